"""The two stages on which Ay and z are drawn together: the plane, and a signal."""

from dataclasses import replace

import numpy as np

from altmin_core.problems.composite import Composite
from altmin_ui.limits import MAX_HANDLES
from altmin_ui.models.penalty_decomposition.run import rivals_of
from altmin_ui.pictures import plane
from altmin_ui.pictures.frames import Frames
from altmin_ui.pictures.parts import Axis, Canvas, Dash, Handle, Layer, Panel
from altmin_ui.scenes.penalty_decomposition import PenaltyScene

RIVAL_DASHES: dict[str, Dash] = {"FISTA": "dash", "ADMM": "dot"}
MOST_SAMPLES_SHOWN = 600


def planar_stage(scene: PenaltyScene, problem: Composite, frames: Frames, canvas: Canvas) -> Panel:
    """The second axis is divided by s, so Ay stands where y does and the view holds as s turns."""
    trace = frames.trace
    y, z = trace.y[frames.steps], frames.z_at(frames.steps) / (1, scene.stretch)
    home = plane.fitted_view(np.array([scene.start, scene.target, problem.best.y, (0, 0)]))
    y_now, z_now = frames.after_each_half(y, z)
    layers = [
        plane.level_curves(problem.true_gaps, home, canvas, "level curves of T", side=96),
        plane.optimum_mark(problem.best.y),
    ]
    if trace.model.best:
        layers.append(plane.approximate_optimum_mark(trace.model.best.y, "penalized optimum"))
    layers += [
        plane.rival_path(run.y[frames.steps], name, RIVAL_DASHES[name])
        for name, run in rivals_of(scene).items()
    ]
    earlier = Layer("segments", "reference", *y[:-1].T, x2=z[:-1, 0], y2=z[:-1, 1], width=1)
    layers += [replace(earlier, clock="z", reveal=True, opacity=0.6)] * (trace.steps > 0)
    spring = np.stack([y_now, z_now], axis=-1)
    layers += [
        Layer("line", "z_step", *z.T, clock="z", reveal=True, label="z"),
        Layer("points", "z_step", *z.T, size=2.6, clock="z", reveal=True),
        Layer("line", "data", spring[:, 0], spring[:, 1], clock="frame", width=3),
        Layer("points", "z_step", z[:, :1], z[:, 1:], size=5, marker="diamond", clock="z"),
        *plane.path_layers(y, "Ay"),
    ]
    return Panel(
        "The paths of Ay and of its copy z, over the level curves of T",
        Axis("first coordinate", home.x),
        Axis("second coordinate" + " ÷ s" * (scene.stretch != 1), home.y),
        layers,
        [
            Handle("target", "point", scene.target[0], scene.target[1], "Data c", size=7),
            Handle("start", "start", *scene.start, "Start"),
        ],
        equal=True,
        hint="Drag the start (square), or the data c (dot).",
    )


def shown_samples(scene: PenaltyScene, canvas: Canvas) -> slice:
    """The samples in sight, or the first of them if they are too many to draw."""
    first = int(np.clip(canvas.view.x[0] - 2, 0, scene.rows - 2)) if canvas.view else 0
    if scene.rows <= MOST_SAMPLES_SHOWN:
        first = 0
    return slice(first, min(first + MOST_SAMPLES_SHOWN, scene.rows))


def signal_stage(scene: PenaltyScene, problem: Composite, frames: Frames, shown: slice) -> Panel:
    data, y = np.array(scene.target[shown]), frames.trace.y[frames.steps, shown]
    z = frames.z_at(frames.steps)[:, shown.start : shown.stop - 1]
    places = np.arange(shown.start, shown.stop) + 1.0
    between, jumps = places[:-1] + 0.5, np.diff(y)
    size = float(np.interp(len(data), [40, 300], [3.6, 1.6]))
    layers = [
        Layer("line", "optimum", places, problem.best.y[shown], dash="dash", label="optimum"),
        Layer("line", "iterate", places, y, clock="y", main=True, width=2.4, label="y"),
        Layer("bars", "iterate", between, jumps, size=0.7, clock="y", opacity=0.55, label="Ay"),
        Layer("points", "z_step", between, z, size=size, marker="diamond", clock="z", label="z"),
    ]
    handles = []
    if scene.rows <= MAX_HANDLES:
        handles = [
            Handle(f"sample:{i}", "point", i + 1, value, f"Sample {i + 1}", size, vertical=True)
            for i, value in enumerate(scene.target)
        ]
    else:
        layers.insert(0, Layer("points", "data", places, data, size=size, opacity=0.5, label="c"))
    return Panel(
        "The signal, and under it its jumps Ay with their copy z",
        Axis("sample", (places[0] - 1, places[-1] + 1), whole=True),
        Axis(
            f"{scene.name or 'signal'}, and its jumps", plane.padded([*data, *np.diff(data)], 0.1)
        ),
        layers,
        handles,
        on_empty="paint" if handles else None,
        hint="Drag across to redraw the data c. Shift-drag pans." if handles else "",
    )
