"""The general model (1.1): minimize over y, then over z, and again."""

import streamlit as st

from altmin_ui.models.alternating_minimization import MODEL
from altmin_ui.widgets.frame import frame
from altmin_ui.widgets.model_page import ModelPage

frame(
    "alternating_minimization",
    "Alternating minimization",
    "To minimize H(y, z), hold z still and find the best y, then hold y still and find the "
    "best z, again and again.",
)
page = ModelPage(MODEL)
page.figure()

with page.panel("What the symbols and curves mean"):
    st.markdown(
        r"""
The objective is $H(y, z) = f(y, z) + g_1(y) + g_2(z)$. The part $f$ is smooth and may couple the
two blocks. The terms $g_1$ and $g_2$ may have kinks or walls, but each sees one block only. A run
begins by settling $z$ for the start $y_0$ (the dotted line), and $x_k$ is the pair $(y_k, z_k)$.

- $L_1$ and $L_2$ say how sharply $f$ curves along $y$ and along $z$. The paper's bounds depend only
  on the smaller of the two, and on a radius $R$ around the optimum that the run never leaves.
- The quadratic $f$ has the Hessian
  $\begin{pmatrix} L_1 & -c\sqrt{L_1 L_2} \\ -c\sqrt{L_1 L_2} & L_2 \end{pmatrix}$,
  where $c$ is the **coupling**. Without terms, each step multiplies the gap by exactly $c^4$.
- The **gap** is $H(x_k)$ less the least value $H^*$. The **local rate** is not a bound: it
  predicts the slope near the optimum, and is drawn through the run's last gap.
- The **gradient mapping** $G^1$ is the gradient in $y$, corrected for $g_1$. It is zero at a
  stationary point, and Theorem 3.1 bounds it even where $f$ is not convex.
- The **rival**, proximal gradient, moves both blocks at once by a step of $1/L$, where $L$ is the
  sharpest curvature of $f$ in any direction.
"""
    )
page.closing_panels()
