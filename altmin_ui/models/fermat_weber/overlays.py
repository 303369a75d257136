"""Layers that explain a step: the IRLS weights, the step's quadratic, and the pulls."""

import numpy as np

from altmin_core.inputs import Array
from altmin_core.problems.fermat_weber import FermatWeber
from altmin_ui.pictures.palette import Role
from altmin_ui.pictures.parts import Layer, View


def weight_shares(problem: FermatWeber, eta: float, ys: Array) -> Array:
    """Each anchor's share of the IRLS weight, for each row y. An anchor under y has it all."""
    weights = problem.smoothed(eta).irls_weights(ys)
    landed = np.isinf(weights)
    weights = np.where(landed.any(axis=1, keepdims=True), landed * problem.weights, weights)
    return weights / weights.sum(axis=1, keepdims=True)


def weight_layers(anchors: Array, shares: Array, anchor_sizes: Array) -> list[Layer]:
    x, y = anchors.T
    rings = np.sqrt(anchor_sizes**2 + 1100 * shares)  # the area around the anchor is the share
    return [
        Layer("points", "z_step", x, y, size=rings, clock="z", opacity=0.3, label="IRLS weight"),
        Layer("shares", "z_step", x, y, size=shares, clock="z"),
    ]


def quadratic_layers(anchors: Array, shares: Array, ys: Array, view: View) -> list[Layer]:
    """The quadratic is least at the anchors' mean under the IRLS weights, and round about it."""
    centres = shares @ anchors
    x, y = centres[:, :1], centres[:, 1:]
    through_iterate = np.linalg.norm(ys - centres, axis=1, keepdims=True)
    radii = min(view.width, view.height) * np.array([0.12, 0.24, 0.36])
    xs, ys = (np.repeat(column, len(radii), axis=1) for column in (x, y))
    return [
        Layer("circles", "y_step", xs, ys, size=radii, clock="z", width=1.2, opacity=0.55),
        Layer("circles", "y_step", x, y, size=through_iterate, clock="z", label="step's quadratic"),
        Layer("points", "y_step", x, y, marker="cross", hollow=True, clock="z"),
    ]


def pull_layers(problem: FermatWeber, view: View) -> list[Layer]:
    """Each anchor pulls with its weight. An anchor under the optimum, or a wall, holds the rest."""
    best = problem.best.y
    arms = problem.anchors - best
    distances = np.linalg.norm(arms, axis=1)
    away = distances > 0
    pulls = arms[away] * (problem.weights[away] / distances[away])[:, np.newaxis]
    net, grip = pulls.sum(axis=0), problem.weights[~away].sum()
    unit = (
        0.24 * np.sqrt(view.width * view.height) / max(problem.weights.max(), np.linalg.norm(net))
    )

    def arrows(forces: Array, label: str, role: Role, width: float) -> Layer:
        x, y = np.broadcast_to(best, forces.shape).T
        x2, y2 = (best + unit * forces).T
        return Layer("arrows", role, x, y, x2=x2, y2=y2, label=label, width=width, front=True)

    layers = [arrows(pulls, "pulls", "data", 1.8)] if away.any() else []
    if np.linalg.norm(net) > 1e-6 * problem.weights.sum():
        layers.append(arrows(net[np.newaxis], "their sum", "optimum", 2.8))
    if grip > 0:
        label = "what the anchor can hold"
        x, y = best[:1], best[1:]
        layers.append(Layer("circles", "optimum", x, y, size=unit * grip, dash="dash", label=label))
    return layers
