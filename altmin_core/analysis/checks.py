"""Evaluates every inequality of the paper that applies to a run, at every step."""

import math
from collections.abc import Iterator

import numpy as np

from altmin_core.analysis.applicability import as_trace, bound_names, is_unconstrained, is_weiszfeld
from altmin_core.analysis.bounds import Formulas, true_gap_allowance
from altmin_core.analysis.half_steps import ROUNDING, Measurements
from altmin_core.analysis.inequality import Check, Inequality, judge
from altmin_core.analysis.radii import RadiusKind, survey
from altmin_core.analysis.statements import STATEMENTS
from altmin_core.inputs import Array
from altmin_core.methods.trace import Trace
from altmin_core.optima.result import Optimum
from altmin_core.problems.penalized import Penalized
from altmin_core.problems.reweighted import Reweighted

__all__ = ["Check", "check"]

Claims = Iterator[tuple[str, Inequality]]


def check(trace: Trace) -> list[Check]:
    """One verdict for each statement that speaks of this run, in the order of STATEMENTS.

    R is the run's own radius, the least that the proofs allow. An f that is declared not
    differentiable is checked all the same, to show which statements then break.
    """
    claims: dict[str, list[Inequality]] = {name: [] for name in STATEMENTS}
    for name, inequality in _claims(Measurements(as_trace(trace))):
        claims[name].append(inequality)
    return [verdict for name, parts in claims.items() if (verdict := judge(name, parts))]


def _claims(run: Measurements) -> Claims:
    model, rounding = run.model, run.rounding[:-1]
    yield "Monotonicity", Inequality(run.half_heights, run.heights[:-1], run.step_rounding)
    yield "Monotonicity", Inequality(run.heights[1:], run.half_heights, rounding)
    if is_weiszfeld(model):
        return
    yield from _descent(run)
    if model.best is None:
        return
    yield from _stationarity(run)
    if model.convex:
        yield from _convex_steps(run)
        yield from _rates(run)
    if isinstance(model, Reweighted):
        yield from _reweighting(run, model)
    if isinstance(model, Penalized):
        yield from _penalty(run, model)


def _descent(run: Measurements) -> Claims:
    rounding = run.rounding[:-1]
    for name, block in zip(("(2.4)", "(2.5)"), run.blocks, strict=False):
        parabola = block.L / 2 * block.squared_length
        yield "Lemma 2.2", Inequality(block.bend, parabola, block.f_rounding)
        promised = block.least_mapping**2 / (2 * block.L)
        yield name, Inequality(promised, block.before - block.after_prox, rounding)
        yield "Lemma 3.1", Inequality(promised, block.before - block.after, run.step_rounding)


def _stationarity(run: Measurements) -> Claims:
    n = np.arange(run.trace.steps)
    first_gap = run.heights[0] + run.rounding[0]
    for block in run.blocks:
        limit = np.where(n >= 1, np.sqrt(2 * block.L * max(first_gap, 0.0) / (n + 1)), np.nan)
        yield "Theorem 3.1", Inequality(np.minimum.accumulate(block.least_mapping), limit)


def _convex_steps(run: Measurements) -> Claims:
    path = survey(run.trace)
    for block, distance in zip(run.blocks, (path.distance[:-1], path.half_distance), strict=False):
        slope = block.mapping + block.mapping_rounding
        yield "Lemma 3.3", Inequality(block.after, slope * distance, run.step_rounding)
    yield "Lemma 3.4", _recurrence(run, 1 / (2 * min(run.model.L1, run.model.L2)))


def _recurrence(run: Measurements, factor: Array | float) -> Inequality:
    """A_k − A_{k+1} ≥ factor·(A_{k+1}/R)²."""
    gaps, R = run.heights, survey(run.trace).radius.joint
    left = np.maximum(gaps - run.rounding, 0.0)[1:] / (R or math.inf)
    return Inequality(factor * left**2, gaps[:-1] - gaps[1:], run.step_rounding)


def _rates(run: Measurements) -> Claims:
    formulas = Formulas(run.trace, RadiusKind.RUN)
    names = {"Theorem 3.2", "Theorem 3.3", *bound_names(run.model)} - {"Theorem 3.1", "Theorem 5.1"}
    if not is_unconstrained(run.model):
        names.discard("Remark 3.2")
    for name in names:
        bound = formulas.bound(name)
        rounding = run.rounding if bound.limits == "gap" else _true_rounding(run)
        yield name, Inequality(bound.measured, bound.values, rounding)


def _reweighting(run: Measurements, model: Reweighted) -> Claims:
    trace, allowance = run.trace, true_gap_allowance(run.trace)
    yield from _optimal_values("(4.1)", model.original.best, model.best, allowance)
    yield "(4.1)", Inequality(trace.true_gap, trace.gap + allowance, _true_rounding(run))

    # S_η comes from its definition here, and h from the z that the model's own step chose.
    smoothed, auxiliary = np.array([_both_objectives(model, y) for y in trace.y]).T
    rounding = 1e-10 * smoothed + run.rounding
    yield "Lemma 4.1", Inequality(smoothed, auxiliary, rounding)
    yield "Lemma 4.1", Inequality(auxiliary, smoothed, rounding)
    yield "Lemma 4.5", _recurrence(run, model.eta / 16 * survey(trace).weight_ratio)


def _both_objectives(model: Reweighted, y: Array) -> tuple[float, float]:
    """S_η(y), and h_η(y, z) after a z-step."""
    problem, z = model.original, model.argmin_z(y)
    squares = (problem.residuals(y) ** 2).sum(axis=0) + model.eta**2
    s = (problem.misfits(y) ** 2).sum()
    return s + np.sqrt(squares).sum(), s + (squares / z + z).sum() / 2


def _penalty(run: Measurements, model: Penalized) -> Claims:
    assert model.best is not None
    penalized, true, allowance = model.best, model.original.best, true_gap_allowance(run.trace)
    yield "Lemma 5.1", Inequality(penalized.value, true.value, _doubt(penalized, true))
    yield from _optimal_values("(5.4)", penalized, true, allowance)

    # Runs are seldom as long as the promise, so this compares counts: needed against promised.
    missed = run.trace.true_gap - _true_rounding(run) > 2 * allowance
    needed = np.where(missed, np.arange(1, len(missed) + 1), 0)
    promised = Formulas(run.trace, RadiusKind.RUN).penalty_steps(allowance)
    yield "Theorem 5.1", Inequality(needed, promised)


def _optimal_values(name: str, lower: Optimum, higher: Optimum, allowance: float) -> Claims:
    """0 ≤ higher − lower ≤ allowance."""
    rise, doubt = higher.value - lower.value, _doubt(lower, higher)
    yield name, Inequality(0.0, rise, doubt)
    yield name, Inequality(rise, allowance, doubt)


def _doubt(*optima: Optimum) -> float:
    return sum(
        abs(each.value - each.lower_bound) + each.rounding + ROUNDING * abs(each.value)
        for each in optima
    )


def _true_rounding(run: Measurements) -> Array:
    """The rounding of a true gap, which is also unsure of the original problem's optimum."""
    trace = run.trace
    doubt = _doubt(trace.original.best) if trace.original else 0.0
    return run.rounding + doubt + 1e-10 * np.abs(trace.true_gap)
