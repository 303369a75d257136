"""Split a composite model with a penalty, and see what ρ buys and what it costs."""

import streamlit as st

from altmin_ui.models.penalty_decomposition import MODEL
from altmin_ui.models.penalty_decomposition.presets import scene_from
from altmin_ui.models.penalty_decomposition.race import race_table
from altmin_ui.widgets.frame import frame
from altmin_ui.widgets.model_page import ModelPage
from altmin_ui.widgets.table_input import signal_input


def whole_race() -> None:
    st.markdown(
        "Steps until the true gap first reaches ε = 0.01, with ρ = 200. The bound for alternating "
        "minimization has no ‖A‖ in it, yet that freedom shows only from the origin. Elsewhere "
        "‖A‖ comes back through the radius R, which measures z ≈ Ay as well as y."
    )
    with st.spinner("Running the eighteen races"):
        st.markdown(race_table())


frame(
    "penalty_decomposition",
    "Penalty decomposition",
    "To minimize T(y) = ½‖y − c‖² + r(Ay), give r its own copy z of Ay, charge ½ρ‖z − Ay‖² for "
    "the difference, and alternate.",
)
page = ModelPage(MODEL)
page.figure()

with page.panel("What the symbols and curves mean"):
    st.markdown(
        r"""
The data is $c$, and $r$ is $\lambda$ times a norm. In the plane $A = \mathrm{diag}(1, s)$; for a
signal, $Ay$ holds the differences of neighbouring samples. The method minimizes the penalized
objective $T_\rho(y, z) = \tfrac12\lVert y - c\rVert^2 + r(z) + \tfrac\rho2\lVert z - Ay\rVert^2$:

- The **y-step** is a least-squares problem, whose matrix is factored once.
- The **z-step** shrinks $Ay$ towards zero, by $\lambda/\rho$.

The **penalized gap** is $T_\rho(y_k, z_k)$ less its least value. It falls to zero, and Lemma 5.2
and the sharper bound limit it. The **true gap** is $T(y_k)$ less its least value. It settles on a
floor of at most $L_r^2/(2\rho)$, and Lemma 5.3 limits it. Here $L_r$ is the steepest slope of $r$:
$\lambda$ for the l2 norm, and $\lambda\sqrt{m}$ for the l1 norm of $m$ numbers. For an accuracy
$\varepsilon$, Theorem 5.1 takes $\rho = L_r^2/\varepsilon$, so the two sliders move together.
"""
    )
page.live_panel("The whole race, for three sizes of A and both starts", whole_race)
with page.panel("Use your own signal"):
    signal_input("penalty_signal", page.loader(scene_from))
page.closing_panels()
