"""A quick way to the unconstrained Fermat-Weber optimum, and the test of its uniqueness."""

import math

import numpy as np
from scipy.linalg.lapack import dsyev

from altmin_core.inputs import EPSILON, Array
from altmin_core.linear.curvature import dots, lengths
from altmin_core.optima.solution import Solution
from altmin_core.problems.constraints import Constraint

_MAX_PASSES = 30


def geometric_median(columns: Array, weights: Array, centroid: Array) -> Solution | None:
    """Newton's method that keeps the nearest anchor's cone exact, and the rest to second order.

    So it converges as fast on an anchor, or beside one, as in the open. None if it gets stuck,
    as it can where the anchors are almost on a line or in tight clusters.
    """
    n = len(columns)
    ignored = None if weights.all() else weights == 0
    origin, offset = centroid, np.zeros(n)
    start, ceiling = centroid, math.inf
    arms = np.empty_like(columns)
    for _ in range(_MAX_PASSES):
        np.subtract(origin[:, np.newaxis], columns, out=arms)
        arms += offset[:, np.newaxis]
        distances = lengths(arms)
        value = float(weights @ distances)
        if value > ceiling:
            offset = (offset + 2 * (start - origin)) / 3
            continue
        if ignored is not None:
            distances[ignored] = math.inf
        nearest = int(distances.argmin())
        anchor, arm, distance = columns[:, nearest], arms[:, nearest].copy(), distances[nearest]
        twins = np.flatnonzero(distances == distance)
        if len(twins) > 1:
            twins = twins[(arms[:, twins] == arm[:, np.newaxis]).all(axis=0)]
        weight = float(weights[twins].sum())
        distances[twins] = math.inf
        if distance == 0 and not distances.all():
            return None
        inverse = np.reciprocal(distances, out=distances)
        u = arms * inverse
        others = u @ weights
        own = arm / distance if distance > 0 else -others / max(weight, math.sqrt(others @ others))
        g = others + weight * own
        imbalance, total = math.sqrt(g @ g), float(weights.sum())
        if imbalance <= 8 * EPSILON * total:
            u[:, twins] = own[:, np.newaxis]
            # By the triangle inequality, the optimum is within 2·value/total of here.
            bound = value * (1 - 2 * imbalance / total)
            return Solution(0.0, origin, offset, arms * weights, np.zeros(0), u, 0 * g, bound)
        stiffness = np.multiply(inverse, weights, out=inverse)
        across = float(stiffness.sum())
        hessian = across * np.eye(n) - (u * stiffness) @ u.T
        start, ceiling = origin + offset, value * (1 + 16 * EPSILON)
        origin = anchor.copy()
        offset = _cone_minimum(weight, others - hessian @ arm, hessian, 1e-9 * across)
    return None


def _cone_minimum(weight: float, g: Array, hessian: Array, least_curvature: float) -> Array:
    """The x that minimizes weight·‖x‖ + g·x + ½x'Hx."""
    if math.sqrt(g @ g) <= weight:
        return np.zeros_like(g)
    curvatures, axes, _ = dsyev(hessian)
    curvatures, g = np.maximum(curvatures, least_curvature), g @ axes
    # x = −‖x‖·g/(weight + ‖x‖H). Newton's method on 1/‖g/(weight + ‖x‖H)‖ = 1 rises to ‖x‖.
    pairs = list(zip(g.tolist(), curvatures.tolist(), strict=True))
    radius = 0.0
    for _ in range(50):
        square = slope = 0.0
        for entry, curvature in pairs:
            part = (entry / (weight + radius * curvature)) ** 2
            square += part
            slope += part * curvature / (weight + radius * curvature)
        step = (math.sqrt(square) - 1) * square / slope
        radius += step
        if step <= 1e-9 * radius:
            break
    return axes @ (-radius * g / (weight + radius * curvatures))


def is_only_minimizer(
    columns: Array, weights: Array, constraint: Constraint | None, solution: Solution
) -> bool:
    """The objective is flat only between two anchors on a line that halve the total weight."""
    if not weights.all():
        columns, weights = columns[:, weights > 0], weights[weights > 0]
    for some in (columns[:, :8], columns):  # a few anchors usually settle it
        arms = some - some[:, :1]
        squares = dots(arms, arms)
        span = math.sqrt(squares.max())
        axis = arms[:, squares.argmax()] / (span or 1.0)
        positions = axis @ arms
        tolerance = 16 * EPSILON * (span + np.abs(some[:, 0]).max())
        if np.abs(arms - axis[:, np.newaxis] * positions).max() > tolerance:
            return True
    order = np.argsort(positions)
    surplus = 2 * np.cumsum(weights[order])[:-1] - weights.sum()
    ties = np.flatnonzero(np.abs(surplus) <= 16 * EPSILON * weights.sum())
    if len(ties) == 0:
        return True
    low, high = positions[order[ties[0]]], positions[order[ties[-1] + 1]]
    if high - low <= tolerance:
        return True
    if constraint is None:
        return False
    here = axis @ (solution.y - columns[:, 0])
    nearby = np.clip(here + np.array([-2e-6, -1e-6, 0, 1e-6, 2e-6]) * (high - low), low, high)
    inside = [t for t in nearby if constraint.contains(columns[:, 0] + t * axis)]
    return not inside or max(inside) - min(inside) < 5e-7 * (high - low)
