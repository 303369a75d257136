"""Sections 1 to 3: alternating minimization of H(y, z) = f(y, z) + g1(y) + g2(z)."""

from altmin_core.analysis.catalogue.statement import Statement

_ANY_F = "Assumptions A to E, except that f need not be convex."
_CONVEX = "Assumptions A to E."
_WITH_RADIUS = (
    "Assumptions A to E, and every point that is no worse than the start lies within R of every "
    "optimum."
)
_SEQUENCE = "A sequence of numbers that are not negative, and γ > 0."

STATEMENTS = (
    Statement(
        "Monotonicity",
        "No half-step goes uphill",
        r"H(x_k) \ge H(x_{k+\frac12}) \ge H(x_{k+1})",
        "Each step minimizes exactly over its block.",
        "A block could always stay where it is, so its best move cannot raise the objective.",
    ),
    Statement(
        "Lemma 2.1",
        "What the proximal operator returns",
        r"w = \operatorname{prox}_{h/M}(x) \iff "
        r"h(u) \ge h(w) + M\langle x - w,\, u - w\rangle \quad \text{for all } u",
        "h is closed, proper and convex, and M > 0.",
        "The proximal point is the one point w at which M(x − w) is the slope of a plane that "
        "touches h from below.",
    ),
    Statement(
        "Lemma 2.2",
        "Block descent lemma",
        r"f(y + h, z) \le f(y, z) + \langle \nabla_1 f(y, z),\, h\rangle + \tfrac{L_1}{2}\|h\|^2",
        "Assumption C. The same holds in z with L₂, if L₂ is finite.",
        "Along one block, f stays under a parabola whose curvature is that block's Lipschitz "
        "constant.",
    ),
    Statement(
        "(2.4)",
        "Sufficient decrease in y",
        r"H(y, z) - H\big(T^1_{L_1}(x), z\big) \ge \frac{1}{2L_1}\big\|G^1_{L_1}(x)\big\|^2",
        _ANY_F,
        "One proximal gradient step in y gains at least a fixed multiple of the squared gradient "
        "mapping, which is zero just where y is stationary.",
        rests_on=("Lemma 2.1", "Lemma 2.2"),
    ),
    Statement(
        "(2.5)",
        "Sufficient decrease in z",
        r"H(y, z) - H\big(y, T^2_{L_2}(x)\big) \ge \frac{1}{2L_2}\big\|G^2_{L_2}(x)\big\|^2",
        f"{_ANY_F} L₂ is finite.",
        "One proximal gradient step in z gains in the same way as one in y.",
        rests_on=("Lemma 2.1", "Lemma 2.2"),
    ),
    Statement(
        "Lemma 3.1",
        "What a half-step gains",
        r"\begin{aligned} H(x_k) - H(x_{k+\frac12}) &\ge \frac{1}{2L_1}\big\|G^1_{L_1}(x_k)\big\|^2"
        r" \\ H(x_{k+\frac12}) - H(x_{k+1}) &\ge "
        r"\frac{1}{2L_2}\big\|G^2_{L_2}(x_{k+\frac12})\big\|^2 \end{aligned}",
        f"{_ANY_F} The second line needs a finite L₂.",
        "An exact step over a block gains at least as much as a proximal gradient step would.",
        rests_on=("(2.4)", "(2.5)"),
    ),
    Statement(
        "Theorem 3.1",
        "The least gradient mapping falls at least like 1/√n",
        r"\min_{k \le n} \big\|G^1_{L_1}(x_k)\big\| \le "
        r"\sqrt{\frac{2L_1\,(H(x_0) - H^*)}{n + 1}}, \qquad n \ge 1",
        f"{_ANY_F} The same holds in z at the half-steps, if L₂ is finite.",
        "All the gains together cannot exceed the first gap, so some iterate is nearly stationary, "
        "even without convexity.",
        rests_on=("Monotonicity", "Lemma 3.1"),
    ),
    Statement(
        "Lemma 3.2",
        "Limit points are stationary",
        r"x_{k_n} \to \tilde x \implies G_M(\tilde x) = 0 \quad \text{for all } M > 0",
        _ANY_F,
        "Wherever the iterates gather, no direction leads downhill to first order, though without "
        "convexity that may be a saddle.",
        rests_on=("Monotonicity", "Lemma 3.1"),
    ),
    Statement(
        "Lemma 3.3",
        "The gradient mapping limits the gap",
        r"\begin{aligned} H(x_{k+\frac12}) - H^* &\le \big\|G^1_{L_1}(x_k)\big\|\,\|x_k - x^*\| \\ "
        r"H(x_{k+1}) - H^* &\le \big\|G^2_{L_2}(x_{k+\frac12})\big\|\,\|x_{k+\frac12} - x^*\| "
        r"\end{aligned}",
        f"{_CONVEX} The second line needs a finite L₂.",
        "On a convex function, what is left to gain is at most the slope times the distance to the "
        "optimum.",
        rests_on=("Lemma 2.1", "Lemma 2.2"),
    ),
    Statement(
        "Remark 3.1",
        "A Lipschitz constant for one step is enough",
        r"H(x_{k+1}) - H^* \le \big\|G^2_{M}(x_{k+\frac12})\big\|\,\|x_{k+\frac12} - x^*\|",
        f"{_CONVEX} With y held at its new value, the gradient in z has Lipschitz constant M.",
        "The second line of Lemma 3.3 survives an infinite L₂, if each z-step has a constant of "
        "its own.",
        rests_on=("Lemma 3.3",),
    ),
    Statement(
        "Lemma 3.4",
        "A large gap forces a large gain",
        r"H(x_k) - H(x_{k+1}) \ge \frac{\big(H(x_{k+1}) - H^*\big)^2}{2\min\{L_1, L_2\}R^2}",
        _WITH_RADIUS,
        "Each step gains at least a fixed multiple of the square of the gap that it leaves.",
        rests_on=("Monotonicity", "Lemma 3.1", "Lemma 3.3"),
    ),
    Statement(
        "Lemma 3.5",
        "From the recurrence to 1/k",
        r"A_k - A_{k+1} \ge \gamma A_{k+1}^2,\quad A_1 \le \frac{1.5}{\gamma},\quad "
        r"A_2 \le \frac{1.5}{2\gamma} \implies A_k \le \frac{1.5}{\gamma k}, \qquad k \ge 1",
        _SEQUENCE,
        "A sequence that starts low enough, and always drops by a multiple of its next value "
        "squared, falls at least like 1/k.",
    ),
    Statement(
        "Theorem 3.2",
        "The gap falls like 1/k",
        r"H(x_k) - H^* \le \frac{3\max\big\{H(x_0) - H^*,\ \min\{L_1, L_2\}R^2\big\}}{k}, "
        r"\qquad k \ge 1",
        _WITH_RADIUS,
        "The gap falls at least like 1/k, and only the smaller of the two Lipschitz constants "
        "counts.",
        rests_on=("Lemma 3.4", "Lemma 3.5"),
    ),
    Statement(
        "Remark 3.2",
        "The smooth, unconstrained case",
        r"H(x_k) - H^* \le \frac{2\min\{L_1, L_2\}R^2}{k - 1}, \qquad k \ge 2",
        f"{_WITH_RADIUS} Also g₁ = g₂ = 0.",
        "This earlier result of Beck and Tetruashvili, which the paper extends, already lets the "
        "smoother block set the pace.",
    ),
    Statement(
        "Lemma 3.6",
        "The recurrence forgets its start",
        r"A_k - A_{k+1} \ge \gamma A_{k+1}^2 \implies A_n \le \max\Big\{"
        r"\big(\tfrac12\big)^{\frac{n-1}{2}} A_0,\ \frac{4}{\gamma(n - 1)}\Big\}, \qquad n \ge 2",
        _SEQUENCE,
        "Each step either halves the sequence or adds a fixed amount to its reciprocal, and one of "
        "the two happens at least half of the time.",
    ),
    Statement(
        "Theorem 3.3",
        "The main rate",
        r"H(x_n) - H^* \le \max\Big\{\big(\tfrac12\big)^{\frac{n-1}{2}}\big(H(x_0) - H^*\big),\ "
        r"\frac{8\min\{L_1, L_2\}R^2}{n - 1}\Big\}, \qquad n \ge 2",
        _WITH_RADIUS,
        "The first gap is forgotten at a geometric rate, and from then on the smoother block sets "
        "a pace of 1/n or better.",
        rests_on=("Lemma 3.4", "Lemma 3.6"),
    ),
)
