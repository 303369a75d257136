"""Every statement by name. The checks, the chart legends and the theory page all read this."""

from altmin_core.analysis.catalogue import derived, general, irls, penalty
from altmin_core.analysis.catalogue.statement import Source, Statement

__all__ = ["ASSUMPTIONS", "STATEMENTS", "Source", "Statement"]

# In reading order: a statement comes after all that it rests on.
STATEMENTS: dict[str, Statement] = {
    statement.name: statement
    for section in (general, irls, penalty, derived)
    for statement in section.STATEMENTS
}

# What the paper asks of H(y, z) = f(y, z) + g1(y) + g2(z), by the letters that it uses.
ASSUMPTIONS: dict[str, str] = {
    "A": "g₁ and g₂ are closed, proper and convex, with a subgradient wherever they are finite. "
    "They may have kinks, and may be infinite, which is how constraints come in.",
    "B": "f is convex and continuously differentiable wherever g₁ and g₂ are finite.",
    "C": "With z held still, the gradient of f in y is Lipschitz, with one constant L₁ for all z.",
    "D": "The same holds in z with a constant L₂, which is allowed to be infinite.",
    "E": "H has a minimizer, and so has every y-step and every z-step.",
}
