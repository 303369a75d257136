"""Which bounds speak of a run, and why the others do not."""

from altmin_core.inputs import InputError
from altmin_core.methods.trace import Trace
from altmin_core.problems.penalized import Penalized
from altmin_core.problems.reweighted import Reweighted
from altmin_core.problems.term import Zero
from altmin_core.problems.two_block import TwoBlockProblem

GENERAL_BOUNDS = ("Theorem 3.1", "Theorem 3.2", "Theorem 3.3", "Remark 3.2", "Sharper bound")
IRLS_BOUNDS = ("Theorem 4.1", "Theorem 4.2", "Sharper bound")
PENALTY_BOUNDS = (
    "Lemma 5.2",
    "Lemma 5.3",
    "Theorem 5.1",
    "Sharper bound",
    "Sharper bound (true gap)",
)


def as_trace(value: Trace) -> Trace:
    if not isinstance(value, Trace):
        raise InputError(f"This needs the trace of a run, not a {type(value).__name__}.")
    return value


def bound_names(model: TwoBlockProblem) -> tuple[str, ...]:
    if isinstance(model, Reweighted):
        return IRLS_BOUNDS
    return PENALTY_BOUNDS if isinstance(model, Penalized) else GENERAL_BOUNDS


def is_weiszfeld(model: TwoBlockProblem) -> bool:
    return isinstance(model, Reweighted) and model.eta == 0


def is_unconstrained(model: TwoBlockProblem) -> bool:
    return isinstance(model.g1, Zero) and isinstance(model.g2, Zero)


def objection(model: TwoBlockProblem, name: str) -> str | None:
    """The assumption of bound `name` that the model breaks, as a sentence; None if none."""
    if is_weiszfeld(model):
        return "It needs η > 0: at η = 0 the Lipschitz constant L₁ is infinite."
    if not model.differentiable:
        return "It needs a differentiable f, but here a term with a kink couples the two blocks."
    if not model.convex and name != "Theorem 3.1":
        return "It needs a convex f, and this one is not convex."
    if model.best is None:
        return "It needs an optimum, and none is known for this problem."
    if name == "Remark 3.2" and not is_unconstrained(model):
        return "It needs g₁ = g₂ = 0: no constraint and no term with a kink."
    return None


def silent_bounds(trace: Trace) -> dict[str, str]:
    """For each bound that `bounds` leaves out, the assumption that fails."""
    model = as_trace(trace).model
    objections = {name: objection(model, name) for name in bound_names(model)}
    return {name: reason for name, reason in objections.items() if reason}
