"""Place anchors, choose η, and watch IRLS converge."""

import streamlit as st

from altmin_ui.models.fermat_weber import MODEL
from altmin_ui.models.fermat_weber.loading import anchor_table, scene_from, with_anchor_table
from altmin_ui.widgets.frame import frame
from altmin_ui.widgets.model_page import ModelPage
from altmin_ui.widgets.table_editor import table_editor
from altmin_ui.widgets.table_input import anchor_input

frame(
    "fermat_weber",
    "Fermat-Weber",
    "Which point has the least weighted distance to the anchors? IRLS rounds off each "
    "distance's tip by η, and averages the anchors again and again.",
)
page = ModelPage(MODEL)
page.figure()

with page.panel("What the symbols and curves mean"):
    st.markdown(
        r"""
The $m$ anchors $a_i$ have weights $w_i$, and the true cost of a point $y$ is
$\sum_i w_i \lVert y - a_i\rVert$. IRLS (iteratively reweighted least squares) minimizes the smooth
stand-in $S_\eta(y) = \sum_i z_i(y)$, where $z_i(y) = \sqrt{w_i^2 \lVert y - a_i\rVert^2 + \eta^2}$.
Each step has two halves:

- The **y-step** moves to the mean of the anchors under the IRLS weights $w_i^2 / z_i$, or to the
  allowed point nearest to that mean.
- The **z-step** works out each $z_i$ at the new point. Near anchors gain weight, far ones lose it.

The **gap** is $S_\eta(y_k)$ less its least value $S_\eta^*$. The **true gap** is the same for the
true cost, and by (4.1) it exceeds the gap by at most $m\eta$. The **bounds** are proved for every
run, from a radius $R$ around the optimum that the iterates $(y, z)$ never leave. The **local rate**
is not a bound: it predicts the slope near the optimum, and is drawn through the run's last gap.
With $\eta = 0$ this is Weiszfeld's method, about which the paper's theorems say nothing.
"""
    )
page.live_panel(
    "Edit the anchors in a table",
    lambda: table_editor(page.workspace, anchor_table, with_anchor_table),
)
with page.panel("Use your own data"):
    anchor_input("anchors", page.loader(scene_from))
page.closing_panels()
