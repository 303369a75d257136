"""Sums of norms as plain lists of matrices, so that oracles can read them without our code."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

import altmin_core as am


@dataclass
class Case:
    problem: object
    A: list
    b: list
    smooth: tuple | None = None

    @property
    def constraint(self):
        return self.problem.constraint

    def z(self, y, eta):
        pairs = zip(self.A, self.b, strict=True)
        return np.array([np.hypot(np.linalg.norm(A @ y + b), eta) for A, b in pairs])

    def value(self, y, eta=0.0):
        misfit = self.smooth[0] @ y - self.smooth[1] if self.smooth else np.zeros(0)
        return self.z(y, eta).sum() + misfit @ misfit

    def minimum(self, eta=0.0):
        """The optimal value of (P_η), by cvxpy."""
        return self._minimize(lambda r, i: cp.norm(cp.hstack([r, np.array([eta])])))[0]

    def step(self, y, eta):
        """Recursion (4.2), by cvxpy."""
        z = self.z(y, eta)
        return self._minimize(lambda r, i: cp.sum_squares(r) / (2 * z[i]))[1]

    def _minimize(self, term):
        y = cp.Variable(self.A[0].shape[1])
        pairs = enumerate(zip(self.A, self.b, strict=True))
        total = cp.sum(cp.hstack([term(A @ y + b, i) for i, (A, b) in pairs]))
        if self.smooth:
            total += cp.sum_squares(self.smooth[0] @ y - self.smooth[1])
        return cp.Problem(cp.Minimize(total), limits(self.constraint, y)).solve("CLARABEL"), y.value


def limits(constraint, y):
    if isinstance(constraint, am.Box):
        return [y >= constraint.lower, y <= constraint.upper]
    if isinstance(constraint, am.Ball):
        return [cp.norm(y - constraint.center) <= constraint.radius]
    return [constraint.normal @ y <= constraint.offset] if constraint else []


def weber(anchors, weights=None, constraint=None):
    problem = am.fermat_weber(anchors, weights, constraint)
    anchors = np.asarray(anchors, float)
    weights = np.ones(len(anchors)) if weights is None else np.asarray(weights, float)
    A = [w * np.eye(anchors.shape[1]) for w in weights]
    return Case(problem, A, list(-weights[:, None] * anchors))


def regression(B, c, weights):
    weights = np.asarray(weights, float)[:, None]
    A, b = (weights * B)[:, None], -weights * np.asarray(c)[:, None]
    return Case(am.l1_regression(B, c, weights), list(A), list(b))


def penalized_fit(B, c, lam, D, storage=np.asarray):
    problem = am.l1_least_squares(storage(B), c, lam, storage(D))
    return Case(problem, list(lam * D[:, None]), [np.zeros(1)] * len(D), (B, c))


def general(A, b, smooth=None, constraint=None):
    return Case(am.sum_of_norms(A, b, smooth, constraint), A, b, smooth)


def constraints(n):
    return {
        "box": am.Box(np.r_[1.0, np.full(n - 1, -2.0)], np.full(n, 2.0)),
        "ball": am.Ball(np.full(n, 1.5), 1.0),
        "half-space": am.HalfSpace(-np.arange(1.0, n + 1), -3.0),
    }


def _cases():
    normal = np.random.default_rng(7).normal
    anchors, weights = normal(size=(7, 2)), [1, 2, 0.5, 1, 0, 1.5, 1]
    design = np.column_stack([np.ones(12), normal(size=(12, 2))])
    signal = np.repeat([0.0, 2, 1], 11) + 0.3 * normal(size=33)
    differences = np.diff(np.eye(33), axis=0)
    grid = np.vstack(
        [np.kron(np.eye(6), differences[:5, :6]), np.kron(differences[:5, :6], np.eye(6))]
    )
    A, b = [normal(size=(k, 4)) for k in (1, 2, 3, 2, 1)], [normal(size=k) for k in (1, 2, 3, 2, 1)]
    smooth = normal(size=(3, 4)), normal(size=3)
    seen = np.arange(33) % 4 != 1
    csr = sparse.csr_array
    cases = {
        "weber": weber(anchors, weights),
        "weber in 5-D": weber(normal(size=(9, 5))),
        "weber on an anchor": weber(anchors, [6, 2, 0.5, 1, 1, 1.5, 1]),
        "regression": regression(design, normal(size=12), np.arange(12) % 4 / 2),
        "lasso": penalized_fit(normal(size=(6, 12)), normal(size=6), 0.5, np.eye(12)),
        "dense D": penalized_fit(normal(size=(8, 5)), normal(size=8), 1.0, normal(size=(4, 5))),
        "total variation": penalized_fit(np.eye(33), signal, 1.0, differences, csr),
        "trend with holes": penalized_fit(
            np.eye(33)[seen], signal[seen], 1.0, np.diff(differences, axis=0), csr
        ),
        "image": penalized_fit(np.eye(36), normal(size=36), 0.5, grid, csr),
        "general": general(A, b),
        "general, smooth": general(A, b, smooth),
    }
    for name, constraint in constraints(2).items():
        cases[f"weber, {name}"] = weber(anchors, weights, constraint)
    for name, constraint in constraints(4).items():
        cases[f"general, {name}"] = general(A, b, smooth, constraint)
    return cases


CASES = _cases()
