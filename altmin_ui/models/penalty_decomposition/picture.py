"""The penalty decomposition picture."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from altmin_core.analysis.bounds import Bound, bounds, promised_steps, true_gap_allowance
from altmin_core.methods.trace import Trace
from altmin_core.problems.composite import Composite
from altmin_ui.models.penalty_decomposition import stages
from altmin_ui.models.penalty_decomposition.run import epsilon_of, rivals_of
from altmin_ui.pictures import gap_chart as charts
from altmin_ui.pictures import story as words
from altmin_ui.pictures.frames import Frames
from altmin_ui.pictures.parts import Canvas, Layer, Panel, Picture
from altmin_ui.pictures.words import count, number, symbols
from altmin_ui.scenes.penalty_decomposition import PenaltyScene

_DRAWN = ("Lemma 5.2", "Lemma 5.3", "Theorem 5.1", "Sharper bound")


def draw(scene: PenaltyScene, trace: Trace, canvas: Canvas) -> Picture:
    problem, notes = trace.original, []
    assert isinstance(problem, Composite)
    if scene.problem == "planar":
        frames = Frames(trace, canvas, 24)
        stage = stages.planar_stage(scene, problem, frames, canvas)
    else:
        shown = stages.shown_samples(scene, canvas)
        frames = Frames(trace, canvas, 3 * (shown.stop - shown.start))
        stage = stages.signal_stage(scene, problem, frames, shown)
        if scene.rows > stages.MOST_SAMPLES_SHOWN:
            window = f"{shown.start + 1:,} to {shown.stop:,} of {scene.rows:,}"
            notes.append(f"The stage shows samples {window}. Drag it sideways for the others.")
    drawn = {name: bound for name, bound in bounds(trace, scene.radius).items() if name in _DRAWN}
    parameters = [
        f"ρ = {number(scene.rho, 6)}",
        f"λ = {number(scene.lam, 6)}",
        f"{scene.norm} norm",
    ]
    if scene.problem == "planar":
        parameters.append(f"A = diag(1, {scene.stretch:g})")
    notes += [*words.optimum_notes(problem.best), *words.bound_notes(trace, drawn, scene.radius)]
    return Picture(
        "Penalty decomposition",
        " · ".join(parameters),
        stage,
        _race_chart(scene, frames) if scene.show_race else _chart(scene, frames, drawn),
        frames.timeline(symbols("T_{ρ}"), "least squares", "shrink Ay"),
        [*(_race_story if scene.show_race else _story)(scene, trace), _promise(scene, trace)],
        [*notes, *frames.notes],
    )


def _chart(scene: PenaltyScene, frames: Frames, drawn: Mapping[str, Bound]) -> Panel:
    trace = frames.trace
    floor = np.full(len(trace.y), true_gap_allowance(trace))
    limit = charts.curve(frames, floor, "bound", "Lᵣ²/(2ρ)", "limit of Lemma 5.3", "solid")
    layers = [
        *charts.predicted_curve(frames),
        *charts.bound_curves(frames, drawn),
        replace(limit, width=1.1),
        charts.measured(frames, trace.true_gap, "optimum", "True gap"),
        *charts.measured_gap(frames, "Penalized gap"),
    ]
    return charts.gap_chart(layers, "gap to the optimal value", scene.log_log)


def _race_chart(scene: PenaltyScene, frames: Frames) -> Panel:
    ends, epsilon = (1, scene.iterations), epsilon_of(scene)
    layers = [
        Layer("line", "reference", ends, (epsilon, epsilon), label="ε", note="the finish line"),
        *(
            charts.rival_curve(run.true_gap, name, stages.RIVAL_DASHES[name])
            for name, run in rivals_of(scene).items()
        ),
        *charts.main_curve(frames, frames.trace.true_gap, "optimum", "AM"),
    ]
    chart = charts.gap_chart(layers, symbols("true gap  T(y_{k}) − T*"), scene.log_log)
    # The race is decided at ε. The whole of ADMM's fall would only flatten the other two.
    top = max(chart.y.range[1], 10 * epsilon)
    whole = (min(chart.y.range[0], epsilon / 1e3), top)
    return replace(
        chart, y=replace(chart.y, range=whole, close=(epsilon / 100, top), starts_close=True)
    )


def _story(scene: PenaltyScene, trace: Trace) -> list[str]:
    told = [words.convergence(trace, "penalized gap")]
    if trace.model.best is not None and trace.original is not None:
        floor = float(trace.original.true_gaps(trace.model.best.y[np.newaxis])[0])
        allowance = f"Lᵣ²/(2ρ) = {number(true_gap_allowance(trace))}"
        level = number(floor) if floor > 0 else "zero, to rounding"
        told.append(f"The true gap tends to {level}; Lemma 5.3 allows {allowance}.")
    return told


def _race_story(scene: PenaltyScene, trace: Trace) -> list[str]:
    epsilon = epsilon_of(scene)
    fista, admm = (words.steps_to(run.true_gap, epsilon) for run in rivals_of(scene).values())
    return [
        f"To first reach a true gap of ε = {number(epsilon)}, AM takes "
        f"{words.steps_to(trace.true_gap, epsilon)}, smoothing with FISTA {fista}, "
        f"and ADMM with penalty 1 takes {admm}."
    ]


def _promise(scene: PenaltyScene, trace: Trace) -> str:
    epsilon = epsilon_of(scene)
    promised = promised_steps(trace, epsilon, scene.radius)
    if not math.isfinite(promised):
        return ""
    steps = count(int(promised), "step") if promised < 1e7 else f"{number(promised)} steps"
    promise = f"Theorem 5.1 promises a true gap of at most ε = {number(epsilon)} after {steps}"
    if scene.show_race:
        return f"For AM, {promise}."
    return f"{promise}; this run takes {words.steps_to(trace.true_gap, epsilon)}."
