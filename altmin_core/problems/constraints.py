"""Closed convex sets. As a term, each is its own indicator function."""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from altmin_core.inputs import EPSILON, Array, InputError, as_array, as_number, as_vector


class Constraint(ABC):
    dimension: int

    @abstractmethod
    def project(self, x: Array) -> Array:
        """The point of the set nearest to x."""

    @property
    @abstractmethod
    def _size(self) -> float:
        """The size of the numbers that a projection rounds, beside x itself."""

    def contains(self, x: Array) -> bool:
        """Membership, up to the rounding of a projection."""
        slack = 64 * EPSILON * (float(np.abs(x).max()) + self._size)
        return bool(np.abs(self.project(x) - x).max() <= slack)

    def value(self, x: Array) -> float:
        return 0.0 if self.contains(x) else math.inf

    def prox(self, x: Array, step: float) -> Array:
        return self.project(x)


class Box(Constraint):
    """lower ≤ x ≤ upper, entry by entry. A side may be infinite."""

    def __init__(self, lower: ArrayLike, upper: ArrayLike) -> None:
        try:
            sides = np.broadcast_arrays(np.asarray(lower, float), np.asarray(upper, float))
        except (TypeError, ValueError):
            raise InputError("A box needs two lists of numbers of the same length.") from None
        self.lower, self.upper = (side.flatten() for side in sides)
        ordered = (self.lower <= self.upper) & (self.lower < math.inf) & (self.upper > -math.inf)
        if not ordered.all():
            raise InputError("The box is empty: each lower limit must be at most its upper limit.")
        self.dimension = len(self.lower)

    def project(self, x: Array) -> Array:
        return np.minimum(np.maximum(x, self.lower), self.upper)

    @property
    def _size(self) -> float:
        return 0.0


class Ball(Constraint):
    """‖x − center‖ ≤ radius."""

    def __init__(self, center: ArrayLike, radius: float) -> None:
        self.center = as_array("The ball's center", center, ndim=1)
        self.radius = as_number("The ball's radius", radius)
        self.dimension = len(self.center)

    def project(self, x: Array) -> Array:
        offset = x - self.center
        distance = math.sqrt(offset @ offset)
        return x if distance <= self.radius else self.center + offset * (self.radius / distance)

    @property
    def _size(self) -> float:
        return float(np.abs(self.center).max()) + self.radius


class HalfSpace(Constraint):
    """normal·x ≤ offset. Both are stored divided by the normal's length."""

    def __init__(self, normal: ArrayLike, offset: float) -> None:
        direction = as_array("The half-space's normal", normal, ndim=1)
        length = math.hypot(*direction)
        if length == 0:
            raise InputError("The half-space's normal must not be zero.")
        self.normal = direction / length
        self.offset = float(as_vector("The half-space's offset", offset, 1)[0]) / length
        self.dimension = len(direction)

    def project(self, x: Array) -> Array:
        excess = float(self.normal @ x) - self.offset
        return x if excess <= 0 else x - excess * self.normal

    @property
    def _size(self) -> float:
        return abs(self.offset)
