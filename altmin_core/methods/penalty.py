"""Penalty decomposition: alternating minimization of the penalized problem (5.2)."""

from numpy.typing import ArrayLike

from altmin_core.inputs import InputError
from altmin_core.methods.alternating import drive
from altmin_core.methods.trace import Trace
from altmin_core.problems.composite import Composite
from altmin_core.problems.penalized import Penalized


def penalty_am(
    problem: Composite, rho: float = 10.0, start: ArrayLike | None = None, iterations: int = 200
) -> Trace:
    """Minimize q(y) + r(z) + (ρ/2)‖z − Ay‖² over y and z in turn, from y = `start` or from 0."""
    return drive(penalize(problem, rho), start, iterations, problem)


def penalize(problem: Composite, rho: float) -> Penalized:
    if not isinstance(problem, Composite):
        raise InputError("This method needs a composite model. Make one with composite.")
    return problem.penalized(rho)
