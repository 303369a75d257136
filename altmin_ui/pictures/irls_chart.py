"""The chart, timeline and sentences that every IRLS page shares."""

from collections.abc import Mapping
from dataclasses import replace

from altmin_core.analysis.bounds import Bound, true_gap_allowance
from altmin_ui.pictures.frames import Frames
from altmin_ui.pictures.gap_chart import (
    bound_curves,
    curve,
    gap_chart,
    measured,
    measured_gap,
    predicted_curve,
)
from altmin_ui.pictures.parts import Panel, Timeline
from altmin_ui.pictures.words import symbols


def irls_chart(frames: Frames, bounds: Mapping[str, Bound], log_log: bool) -> Panel:
    trace = frames.trace
    layers = [*predicted_curve(frames), *bound_curves(frames, bounds)]
    allowance = true_gap_allowance(trace)
    if allowance == 0 or trace.steps == 0:
        return gap_chart([*layers, *measured_gap(frames)], "gap to the optimal value", log_log)
    ceiling = curve(frames, trace.gap + allowance, "bound", "Gap + mη", "", "solid")
    layers += [
        replace(ceiling, note="bound (4.1) on true gap", width=1.1),
        replace(
            measured(frames, trace.true_gap, "optimum", "True gap"), note="measured, without η"
        ),
        *measured_gap(frames),
    ]
    return gap_chart(layers, symbols("gap  S_{η}(y_{k}) − S_{η}*"), log_log)


def irls_timeline(frames: Frames) -> Timeline:
    return frames.timeline("objective", "weighted least squares", "new weights")
