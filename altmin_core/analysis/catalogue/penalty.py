"""Section 5: penalty decomposition for T(y) = q(y) + r(Ay)."""

from altmin_core.analysis.catalogue.statement import Statement

COMPOSITE = "q is closed, proper and convex, r is convex with Lipschitz constant Lᵣ, and ρ > 0."
_WITH_RADIUS = (
    f"{COMPOSITE} The penalized problem has an optimum, each step has a minimizer, and every pair "
    "(y, z) that is no worse than the start lies within R of every optimum."
)

STATEMENTS = (
    Statement(
        "Lemma 5.1",
        "The penalized optimum is lower",
        r"T_\rho^* \le T^*",
        "ρ ≥ 0.",
        "Choosing z = Ay costs no penalty, so setting z free can only lower the optimal value.",
    ),
    Statement(
        "(5.4)",
        "What the penalty costs",
        r"T^* - \frac{L_r^2}{2\rho} \le T_\rho^* \le T^*",
        COMPOSITE,
        "Moving z away from Ay saves at most linearly and costs quadratically, so the optimal "
        "value drops by at most Lᵣ²/(2ρ).",
        rests_on=("Lemma 5.1",),
    ),
    Statement(
        "Lemma 5.2",
        "The rate on the penalized problem",
        r"T_\rho(y_k, z_k) - T_\rho^* \le \max\Big\{\big(\tfrac12\big)^{\frac{k-1}{2}}"
        r"\big(T_\rho(y_0, z_0) - T_\rho^*\big),\ \frac{8\rho R^2}{k - 1}\Big\}, \qquad k \ge 2",
        _WITH_RADIUS,
        "The z block has Lipschitz constant ρ whatever A is, so the penalized gap falls at least "
        "like ρR²/k.",
        rests_on=("Theorem 3.3",),
    ),
    Statement(
        "Lemma 5.3",
        "The true gap falls to a floor",
        r"T(y_k) - T^* \le \max\Big\{\big(\tfrac12\big)^{\frac{k-1}{2}}"
        r"\Big(T(y_0) - T^* + \frac{L_r^2}{2\rho}\Big),\ \frac{8\rho R^2}{k - 1}\Big\} "
        r"+ \frac{L_r^2}{2\rho}, \qquad k \ge 2",
        _WITH_RADIUS,
        "A larger ρ lowers the floor of this bound, and slows its way down.",
        rests_on=("Lemma 5.1", "(5.4)", "Lemma 5.2"),
    ),
    Statement(
        "Theorem 5.1",
        "Accuracy ε in about 1/ε² steps",
        r"k \ge \max\Big\{\frac{16R^2L_r^2}{\varepsilon^2},\ \frac{2}{\ln 2}\ln"
        r"\frac{T(y_0) - T^* + \varepsilon/2}{\varepsilon}\Big\} + 3 "
        r"\implies T(y_k) - T^* \le \varepsilon",
        f"{_WITH_RADIUS} The penalty is ρ = Lᵣ²/ε.",
        "Spend half of ε on the floor and half on the way down, and of the order of 1/ε² steps "
        "are enough.",
        rests_on=("Lemma 5.3",),
    ),
    Statement(
        "Remark 5.1",
        "The rivals",
        r"\text{smoothing: } O\Big(\frac{\|A\|\,L_r\,\Lambda}{\varepsilon}\Big) \text{ steps}, "
        r"\qquad \text{alternating: } O\Big(\frac{R^2L_r^2}{\varepsilon^2}\Big) \text{ steps}",
        f"{_WITH_RADIUS} Both methods take ρ = Lᵣ²/ε, and Λ is a radius like R.",
        "Smoothing with a fast gradient method and ADMM need only about 1/ε steps, but their "
        "counts name ‖A‖, which reaches the count of alternating minimization only through R.",
        rests_on=("Theorem 5.1",),
    ),
)
