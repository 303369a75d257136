"""IRLS at η = 0 on a Fermat-Weber problem: Weiszfeld's method, and what to do on an anchor."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy.optimize import brentq

from altmin_core.inputs import EPSILON, Array
from altmin_core.linear.curvature import lengths
from altmin_core.methods.alternating import Halt
from altmin_core.methods.trace import StopReason
from altmin_core.optima.contraction import linear_or_none
from altmin_core.problems.reweighted import Reweighted

if TYPE_CHECKING:
    from altmin_core.problems.fermat_weber import FermatWeber

# A step that ends within this many of its own rounding errors of an anchor has landed on it.
_LANDING = 8 * EPSILON


class Weiszfeld(Reweighted):
    BALANCED = 16 * EPSILON  # a leftover force below this share of the total weight is rounding

    original: FermatWeber

    def __init__(self, original: FermatWeber, vardi_zhang: bool) -> None:
        super().__init__(original, 0.0)
        self.vardi_zhang = vardi_zhang
        # Added to z, this keeps an anchor of weight zero from looking like a landing.
        self._absent = np.where(original.weights > 0, 0.0, np.inf)
        self._firsts = np.sort(original.columns[0])
        self._coarse_landing = 4 * _LANDING * float(np.abs(original.columns).max())

    def argmin_y(self, z: Array) -> Array:
        problem = self.original
        z = z + self._absent
        nearest = z.argmin()
        if z[nearest] > 0:
            return self._landed(problem.least_squares_step(z), z)
        anchor = problem.anchors[nearest].copy()
        if self._is_optimal(anchor):
            raise Halt(StopReason.OPTIMAL_ANCHOR)
        if not self.vardi_zhang:
            raise Halt(StopReason.NON_OPTIMAL_ANCHOR)
        return self.leave(anchor)

    def _is_optimal(self, anchor: Array) -> bool:
        return self.original.imbalance(self.original.balance(anchor)) <= self.BALANCED

    def _landed(self, y: Array, z: Array) -> Array:
        """The anchor that y is, but for the rounding of the step; otherwise y."""
        first = float(y[0])
        index = self._firsts.searchsorted(first - self._coarse_landing)
        if index == len(z) or self._firsts[index] > first + self._coarse_landing:
            return y
        problem = self.original
        anchor = problem.nearest_anchor(y)
        miss = np.abs(y - anchor).max()
        if miss > self._coarse_landing or miss > _LANDING * problem.step_rounding(y, z).max():
            return y
        return anchor if self.g1.value(anchor) == 0 else y

    def leave(self, anchor: Array) -> Array:
        """The Vardi-Zhang step: keep this anchor's term exact, and reweight only the others.

        It minimizes weight·‖y − anchor‖ + (stiffness/2)‖y − target‖² over the constraint set.
        """
        problem = self.original
        if self._is_optimal(anchor):
            return anchor
        z = self.argmin_z(anchor) + self._absent
        weight = problem.weights[z == 0].sum()
        z[z == 0] = np.inf
        stiffness = (problem.squared_weights / z).sum()
        way = problem.average(z) - anchor
        free_way = way
        if problem.constraint is not None:
            free_way = way - problem.constraint.reaction(anchor, way)

        def surplus(t: float) -> float:
            """The pull less the anchor's hold, at the projection of anchor + t·way."""
            went = problem.project(anchor + t * way) - anchor
            speed = np.linalg.norm(went / t if t > 1e-8 else free_way)
            return float(stiffness * (1 - t) * speed - weight)

        if surplus(0) <= 0:
            return anchor
        return problem.project(anchor + brentq(surplus, 0, 1, xtol=EPSILON, disp=False) * way)

    def local_rate(self) -> float | None:
        """On an anchor the gap is proportional to the distance, so it shrinks by θ and not θ²."""
        best = self.solution
        here = (best.z == 0) & (self.original.weights > 0)
        if here.any():
            return linear_or_none(float(lengths(best.u)[here].max()))
        return super().local_rate()
