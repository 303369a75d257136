"""l1-regularized least squares, which is (P) with A_i = λ times row i of D, and b_i = 0."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from altmin_core.inputs import Array, InputError, as_array, as_number, check_size
from altmin_core.linear.dense import DenseSystem, DiagonalSystem
from altmin_core.linear.matrix import Matrix
from altmin_core.linear.saddle import SaddleSystem
from altmin_core.optima.denoising import denoise
from altmin_core.optima.solution import Solution
from altmin_core.optima.uniqueness import TIE
from altmin_core.problems.matrix_model import MatrixModel, affine_map, check_columns

# Matrices with at most this share of nonzero entries are treated as sparse, however they came.
_SPARSE_SHARE = 0.1


def l1_least_squares(B: Any, c: ArrayLike, lam: float, D: Any = None) -> "L1LeastSquares":
    """Minimize ‖By − c‖² + lam·‖Dy‖₁. B and D are dense or sparse, and D defaults to I."""
    fit, target = affine_map("B", B, "c", c)
    lam = as_number("λ", lam, allow_zero=True)
    check_size("λ", np.array([lam]))
    penalty = _identity(fit.columns) if D is None else Matrix.checked("D", D).entries
    check_columns("D", Matrix(penalty), fit.columns)
    if penalty.shape[0] == 0:
        raise InputError("D has no rows. It needs at least one; for no penalty, set λ = 0.")
    sparse_B, sparse_D = sparse.csr_array(fit.entries), sparse.csr_array(penalty)
    n = fit.columns
    if _same(sparse_B, _identity(n)) and _same(sparse_D, _differences(n)):
        return TotalVariation(Matrix(sparse_B), target, lam, Matrix(sparse_D))
    if sparse_B.nnz + sparse_D.nnz <= _SPARSE_SHARE * n * min(n, fit.rows + sparse_D.shape[0]):
        return L1LeastSquares(Matrix(sparse_B), target, lam, Matrix(sparse_D))
    if not (fit.fits_dense and Matrix(penalty).fits_dense):
        return L1LeastSquares(Matrix(sparse_B), target, lam, Matrix(sparse_D))
    return L1LeastSquares(Matrix(fit.dense), target, lam, Matrix(sparse_D.toarray()))


def total_variation(c: ArrayLike, lam: float) -> "L1LeastSquares":
    """Minimize ‖y − c‖² + lam·Σ|y_{i+1} − y_i|."""
    signal = as_array("The signal", c, ndim=1)
    if len(signal) < 2:
        raise InputError(f"The signal needs at least 2 samples, but has {len(signal)}.")
    return l1_least_squares(_identity(len(signal)), signal, lam, _differences(len(signal)))


def _identity(n: int) -> Any:
    return sparse.csr_array((np.ones(n), np.arange(n), np.arange(n + 1)), shape=(n, n))


def _differences(n: int) -> Any:
    columns = (np.arange(2 * n - 2) + 1) // 2
    return sparse.csr_array(
        (np.tile([-1.0, 1.0], n - 1), columns, 2 * np.arange(n)), shape=(n - 1, n)
    )


def _same(one: Any, other: Any) -> bool:
    parts = "shape", "indptr", "indices", "data"
    return all(np.array_equal(getattr(one, part), getattr(other, part)) for part in parts)


class L1LeastSquares(MatrixModel):
    """`A` holds D. It and B are both sparse or both dense."""

    def __init__(self, B: Matrix, c: Array, lam: float, D: Matrix) -> None:
        super().__init__(D, np.zeros((1, D.rows)), np.ones(D.rows), (B, c))
        self.lam = lam
        self.factors = np.full(D.rows, lam)

    @cached_property
    def system(self) -> DenseSystem | SaddleSystem:
        D, B = self.A, self.B
        if D.is_sparse:
            system = SaddleSystem(D, self.lam, B, self.c)
            if system.is_regular:
                return system
            if not (D.fits_dense and B.fits_dense):
                raise InputError(
                    "B and λD are both zero along some direction of y, which a sparse problem of "
                    "this size cannot have. Remove the unknowns that neither of them involves."
                )
        elif D.rows == self.n == np.count_nonzero(D.dense):
            diagonal = self.lam * D.dense.diagonal()
            if diagonal.all():
                return DiagonalSystem(diagonal, B.dense, self.c)
        return self.dense_system

    def settled_z(self, y: Array, eta: float) -> Array:
        z = self.A.times(y)
        z *= self.lam
        z *= z
        z += eta * eta
        return np.sqrt(z, out=z)

    def is_unique(self, solution: Solution) -> bool | None:
        if solution.eta > 0 and not isinstance(self.system, DenseSystem):
            return True
        if self.A.is_sparse:
            held = Matrix(self.A.entries[np.flatnonzero(np.abs(solution.u[0]) <= 1 - TIE)])
            if SaddleSystem(held, self.lam, self.B, self.c).is_regular:
                return True
        return super().is_unique(solution) if self.A.fits_dense and self.B.fits_dense else None

    def tidy(self, solution: Solution) -> Array:
        """Entries that a vanishing term sets to zero, or to each other, become exactly so."""
        y = solution.y
        if self.lam == 0:
            return y
        rows = sparse.csr_array(self.A.entries[np.flatnonzero(solution.z == 0)])
        starts, counts = rows.indptr[:-1], np.diff(rows.indptr)
        pairs = starts[counts == 2]
        pairs = pairs[rows.data[pairs] == -rows.data[pairs + 1]]
        groups = np.arange(self.n)
        if len(pairs):
            links = np.ones(len(pairs)), (rows.indices[pairs], rows.indices[pairs + 1])
            _, groups = connected_components(sparse.csr_array(links, shape=(self.n, self.n)))
        levels = np.empty(self.n)
        levels[groups] = y
        levels[groups[rows.indices[starts[counts == 1]]]] = 0.0
        return levels[groups]


class TotalVariation(L1LeastSquares):
    """B = I and D takes differences of neighbours."""

    @cached_property
    def system(self) -> SaddleSystem:
        return SaddleSystem(self.A, self.lam, self.B, self.c)

    @property
    def squared_norm_of_terms(self) -> float:
        return (2 * self.lam * math.cos(math.pi / (2 * self.n))) ** 2

    @cached_property
    def _least_stretch(self) -> float:
        return 1.0

    def default_start(self) -> Array:
        return self.c.copy()

    def misfits(self, ys: Array) -> Array:
        return ys - self.c

    def solve(self, eta: float) -> Solution:
        if eta == 0 and self.lam > 0:
            found = denoise(self.c, self.lam).bracketed(self)
            if found.is_tight(self):
                return found
        return super().solve(eta)

    def is_unique(self, solution: Solution) -> bool:
        return True

    def tidy(self, solution: Solution) -> Array:
        starts_plateau = np.concatenate([[True], (solution.z > 0) | (self.lam == 0)])
        return solution.y[starts_plateau][np.cumsum(starts_plateau) - 1]
