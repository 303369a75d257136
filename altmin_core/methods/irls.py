"""Iteratively reweighted least squares: the one loop, run on the auxiliary problem (4.3)."""

from numpy.typing import ArrayLike

from altmin_core.inputs import InputError
from altmin_core.methods.alternating import drive
from altmin_core.methods.trace import Trace
from altmin_core.problems.sum_of_norms import SumOfNorms


def irls(
    problem: SumOfNorms,
    eta: float = 1e-3,
    start: ArrayLike | None = None,
    iterations: int = 200,
    *,
    vardi_zhang: bool = False,
) -> Trace:
    """Run recursion (4.2) from y = `start`, for at most `iterations` steps.

    η = 0 is Weiszfeld's method, for Fermat-Weber problems only. It stops on an anchor, unless
    `vardi_zhang` lets it step off one that is not optimal.
    """
    if not isinstance(problem, SumOfNorms):
        raise InputError(
            "irls needs a sum of norms, from fermat_weber, l1_regression, l1_least_squares "
            "or sum_of_norms."
        )
    model = problem.smoothed(eta)
    if model.eta == 0:
        model = problem.unsmoothed(vardi_zhang)
    return drive(model, start, iterations, original=problem)
