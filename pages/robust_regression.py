"""Place points, choose η, and watch IRLS turn a line away from the outliers."""

import streamlit as st

from altmin_ui.models.robust_regression import MODEL
from altmin_ui.models.robust_regression.loading import point_table, scene_from, with_point_table
from altmin_ui.widgets.frame import frame
from altmin_ui.widgets.model_page import ModelPage
from altmin_ui.widgets.table_editor import table_editor
from altmin_ui.widgets.table_input import regression_input

frame(
    "robust_regression",
    "Robust regression",
    "Which line has the least sum of absolute errors? IRLS repeats least squares, "
    "each time with less weight on the points that it missed.",
)
page = ModelPage(MODEL)
page.figure()

with page.panel("What the symbols and curves mean"):
    st.markdown(
        r"""
Each of the $m$ points has a response $c_i$, a weight $w_i$, and a row $B_i$ that holds a 1 for the
intercept and then its predictors. The coefficients $y$ leave the residuals $r_i = B_i y - c_i$, and
the **l1 optimum** has the least true cost $\sum_i w_i |r_i|$. **Least squares** minimizes
$\sum_i w_i r_i^2$ instead, so one far point can tilt it at will. IRLS (iteratively reweighted least
squares) minimizes the smooth stand-in $S_\eta(y) = \sum_i z_i(y)$, where
$z_i(y) = \sqrt{w_i^2 r_i^2 + \eta^2}$. Each step has two halves:

- The **y-step** is a least-squares fit under the IRLS weights $w_i^2 / z_i$.
- The **z-step** works out each $z_i$ for the new fit, so that far points lose weight. A ring's
  width shows a point's share of the weight on a log scale. The farthest one's is also written out.

The l1 fit withstands a wild response, but not a wild predictor: drag a point far enough to the
side, and the line follows it. With several predictors, each point stands above the value that the
l1 optimum fits to it. That optimum is then the diagonal, and the other fits are marks.

The **gap** is $S_\eta(y_k)$ less its least value $S_\eta^*$. The **true gap** is the same for the
true cost, and by (4.1) it exceeds the gap by at most $m\eta$. The **bounds** are proved, from a
radius $R$ around the optimum that the iterates $(y, z)$ never leave. Theorem 4.1's constant grows
with the largest eigenvalue of $\sum_i A_i^T A_i$, where $A_i = w_i B_i$. Putting $s$ in place of
the intercept's 1 changes that eigenvalue, but no fit. Theorem 4.2 does without it, though only
after a step $K$ that is read from the run. The **local rate** is not a bound: it predicts the slope
near the optimum, and is drawn through the run's last gap.

The **ladder** is $\sum_j |y_j| + (1 - 2^{-j})\,|y_j - 1|$ for $j = 1, \dots, 14$. Engel's food
expenditure data and Brownlee's stack loss data are in the public domain, and come from statsmodels.
Their published fits are those that R prints.
"""
    )
page.live_panel(
    "Edit the points in a table",
    lambda: table_editor(page.workspace, point_table, with_point_table),
)
with page.panel("Use your own data"):
    regression_input("regression", page.loader(scene_from))
page.closing_panels()
