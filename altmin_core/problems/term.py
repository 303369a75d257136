"""What the model asks of the terms g1 and g2."""

from typing import Protocol

from altmin_core.inputs import Array


class Term(Protocol):
    """A closed proper convex function with an easy proximal operator."""

    def value(self, x: Array) -> float:
        """g(x), which is infinite outside the domain."""

    def prox(self, x: Array, step: float) -> Array:
        """The minimizer of step·g(u) + ½‖u − x‖²."""


class Zero:
    """No term at all."""

    def value(self, x: Array) -> float:
        return 0.0

    def prox(self, x: Array, step: float) -> Array:
        return x
