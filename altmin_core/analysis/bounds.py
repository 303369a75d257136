"""The proven bounds, evaluated along a run."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from altmin_core.analysis.applicability import as_trace, bound_names, objection, silent_bounds
from altmin_core.analysis.gradient_mapping import gradient_mapping_y
from altmin_core.analysis.radii import RadiusKind, choose_radius, radius_kind, survey
from altmin_core.analysis.statements import STATEMENTS, Statement
from altmin_core.inputs import Array, as_number
from altmin_core.methods.trace import Trace
from altmin_core.problems.penalized import Penalized
from altmin_core.problems.reweighted import Reweighted
from altmin_core.problems.two_block import Radius

__all__ = ["Bound", "bounds", "promised_steps", "silent_bounds", "true_gap_allowance"]

Limits = Literal["gap", "true_gap", "gradient_mapping"]


@dataclass(frozen=True, eq=False)
class Bound:
    statement: Statement
    values: Array = field(repr=False)  # lines up with trace.gap; NaN where the statement is silent
    limits: Limits
    constant: float  # the numerator of the term that falls with k; ε for Theorem 5.1
    radius: float | None  # R; for the sharper bounds, the radius of the one block that they use
    radius_kind: RadiusKind | None
    trace: Trace = field(repr=False)
    K: int | None = None  # of Theorem 4.2. It is read from the run, and holds for that run alone.

    @cached_property
    def measured(self) -> Array:
        """The series that `values` limits. For Theorem 3.1, the least ‖G¹‖ so far."""
        trace, model = self.trace, self.trace.model
        if self.limits == "gradient_mapping":
            mappings = [gradient_mapping_y(model, y, model.argmin_z(y), model.L1) for y in trace.y]
            return np.minimum.accumulate(np.linalg.norm(mappings, axis=1))
        return trace.gap if self.limits == "gap" else trace.true_gap


def bounds(trace: Trace, radius: str = "guaranteed") -> dict[str, Bound]:
    """Every bound whose assumptions hold, by name. `radius` is "guaranteed" or "run"."""
    formulas = Formulas(as_trace(trace), radius_kind(radius))
    names = (name for name in bound_names(trace.model) if not objection(trace.model, name))
    return {name: formulas.bound(name) for name in names}


def true_gap_allowance(trace: Trace) -> float:
    """By how much the true gap can exceed the gap: mη for IRLS, Lᵣ²/(2ρ) for a penalty."""
    model = trace.model
    if isinstance(model, Reweighted):
        return model.original.m * model.eta
    if isinstance(model, Penalized):
        return model.original.lipschitz**2 / (2 * model.rho)
    return 0.0


def promised_steps(trace: Trace, epsilon: float, radius: str = "guaranteed") -> float:
    """The steps after which the paper promises a true gap of at most ε; inf if it does not.

    The run's own radius makes this a promise only if later steps stay within it too.
    """
    formulas = Formulas(as_trace(trace), radius_kind(radius))
    room = as_number("epsilon", epsilon) - true_gap_allowance(trace)
    if room <= 0 or objection(trace.model, "Theorem 3.3"):
        return math.inf
    if isinstance(trace.model, Penalized):
        return formulas.penalty_steps(room)
    steps = max(_halving_steps(formulas.first_gap / room), 8 * formulas.LR2 / room) + 2
    return float(np.floor(steps))


def _halving_steps(ratio: float) -> float:
    """The steps in which (1/2)^(k/2) falls by `ratio`."""
    return 2 * math.log2(max(ratio, 1.0))


class Formulas:
    """The right-hand sides of the bounds for one run, whether or not their assumptions hold."""

    def __init__(self, trace: Trace, wanted: RadiusKind) -> None:
        self.trace, self.model, self.wanted = trace, trace.model, wanted

    def bound(self, name: str) -> Bound:
        return _FORMULAS[name](self, name)

    @cached_property
    def _chosen(self) -> tuple[Radius, RadiusKind]:
        return choose_radius(self.trace, self.wanted)

    @property
    def R2(self) -> float:
        return self._chosen[0].joint ** 2

    @property
    def LR2(self) -> float:
        return min(self.model.L1, self.model.L2) * self.R2

    @property
    def first_gap(self) -> float:
        return max(float(self.trace.gap[0]), 0.0)

    @property
    def _first_true_gap(self) -> float:
        """T(y_0) − T* + Lᵣ²/(2ρ). It is never below the first gap, which stands in for a NaN."""
        true_gap = float(np.nan_to_num(self.trace.true_gap[0]))
        return max(self.first_gap, true_gap + true_gap_allowance(self.trace))

    def _steps_from(self, first: float) -> Array:
        """k for each iterate, and NaN before `first`."""
        k = np.arange(len(self.trace.y), dtype=float)
        return np.where(k >= first, k, np.nan)

    def _two_phases(self, first_gap: float, constant: float) -> Array:
        k = self._steps_from(2)
        return np.maximum(np.exp2((1 - k) / 2) * first_gap, constant / (k - 1))

    def _record(
        self,
        name: str,
        constant: float,
        values: Array,
        *,
        limits: Limits = "gap",
        radius: float | None = None,
        K: int | None = None,
    ) -> Bound:
        chosen, kind = self._chosen
        radius = chosen.joint if radius is None else radius
        return Bound(STATEMENTS[name], values, limits, constant, radius, kind, self.trace, K)

    def theorem_3_1(self, name: str) -> Bound:
        constant = math.sqrt(2 * self.model.L1 * self.first_gap)
        values = constant / np.sqrt(self._steps_from(1) + 1)
        return Bound(STATEMENTS[name], values, "gradient_mapping", constant, None, None, self.trace)

    def theorem_3_2(self, name: str) -> Bound:
        constant = 3 * max(self.first_gap, self.LR2)
        return self._record(name, constant, constant / self._steps_from(1))

    def remark_3_2(self, name: str) -> Bound:
        return self._record(name, 2 * self.LR2, 2 * self.LR2 / (self._steps_from(2) - 1))

    def theorem_3_3(self, name: str) -> Bound:
        return self._record(name, 8 * self.LR2, self._two_phases(self.first_gap, 8 * self.LR2))

    def theorem_4_2(self, name: str) -> Bound:
        assert isinstance(self.model, Reweighted)
        scale = self.R2 / self.model.eta
        unsettled = self.trace.gap >= 16 * scale
        unsettled[:-1] |= survey(self.trace).weight_ratio < 0.5
        K = 1 + int(np.flatnonzero(unsettled).max(initial=0))
        return self._record(name, 48 * scale, 48 * scale / (self._steps_from(K + 1) - K), K=K)

    @property
    def _penalty_constant(self) -> float:
        return 8 * self.model.L2 * self.R2  # L2 is ρ

    def lemma_5_2(self, name: str) -> Bound:
        constant = self._penalty_constant
        return self._record(name, constant, self._two_phases(self.first_gap, constant))

    def lemma_5_3(self, name: str) -> Bound:
        constant = self._penalty_constant
        values = self._two_phases(self._first_true_gap, constant) + true_gap_allowance(self.trace)
        return self._record(name, constant, values, limits="true_gap")

    def penalty_steps(self, room: float) -> float:
        """The steps that bring Lemma 5.3 within `room` of its floor: (5.5), if `room` is ε/2."""
        halving = _halving_steps(self._first_true_gap / (2 * room))
        return float(np.ceil(max(self._penalty_constant / room, halving) + 3))

    def theorem_5_1(self, name: str) -> Bound:
        epsilon = 2 * true_gap_allowance(self.trace)
        silent = np.isnan(self._steps_from(self.penalty_steps(epsilon / 2)))
        return self._record(name, epsilon, np.where(silent, np.nan, epsilon), limits="true_gap")

    def sharper(self, name: str) -> Bound:
        radius = self._chosen[0]
        blocks = ((self.model.L1, radius.y), (self.model.L2, radius.z))
        C, R = min((L * R**2, R) for L, R in blocks if math.isfinite(L))
        return self._record(name, 2 * C, 2 * C / (self._steps_from(1) + 3), radius=R)

    def sharper_true_gap(self, name: str) -> Bound:
        R = self._chosen[0].z
        constant = 2 * self.model.L2 * R**2
        values = constant / (self._steps_from(1) + 3) + true_gap_allowance(self.trace)
        return self._record(name, constant, values, limits="true_gap", radius=R)


_FORMULAS: dict[str, Callable[[Formulas, str], Bound]] = {
    "Theorem 3.1": Formulas.theorem_3_1,
    "Theorem 3.2": Formulas.theorem_3_2,
    "Remark 3.2": Formulas.remark_3_2,
    "Theorem 3.3": Formulas.theorem_3_3,
    "Theorem 4.1": Formulas.theorem_3_3,  # with the L1 of the auxiliary function, and L2 = ∞
    "Theorem 4.2": Formulas.theorem_4_2,
    "Lemma 5.2": Formulas.lemma_5_2,
    "Lemma 5.3": Formulas.lemma_5_3,
    "Theorem 5.1": Formulas.theorem_5_1,
    "Sharper bound": Formulas.sharper,
    "Sharper bound (true gap)": Formulas.sharper_true_gap,
}
