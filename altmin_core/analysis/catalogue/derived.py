"""Results that are not in the paper. docs/mathematics.md proves them."""

from altmin_core.analysis.catalogue.penalty import COMPOSITE
from altmin_core.analysis.catalogue.statement import Source, Statement

STATEMENTS = (
    Statement(
        "Sharper bound",
        "A smaller constant, block by block",
        r"H(x_k) - H^* \le \frac{2\min\{L_1R_y^2,\ L_2R_z^2\}}{k + 3}, \qquad k \ge 1",
        "Assumptions A to E, and each block of the iterates stays within its own radius of that "
        "block of an optimum.",
        "Comparing each step with a point on the way to the optimum gives the same 1/k with a "
        "smaller constant, in which each block pays only for its own distance.",
        Source.DERIVED,
        rests_on=("Monotonicity", "Lemma 2.2"),
    ),
    Statement(
        "Sharper bound (true gap)",
        "The sharper bound for the original composite problem",
        r"T(y_k) - T^* \le \frac{2\rho R_z^2}{k + 3} + \frac{L_r^2}{2\rho}, \qquad k \ge 1",
        f"{COMPOSITE} The iterates' z stays within its radius of the penalized optimum's z.",
        "The true gap is at most the penalized gap plus the floor that the penalty leaves.",
        Source.DERIVED,
        rests_on=("Lemma 5.1", "Sharper bound"),
    ),
)
