"""Shape a signal, choose λ and η, and watch IRLS find its few spikes or jumps."""

import streamlit as st

from altmin_ui.models.sparse_recovery import MODEL
from altmin_ui.models.sparse_recovery.loading import scene_from, signal_table, with_signal_table
from altmin_ui.widgets.frame import frame
from altmin_ui.widgets.model_page import ModelPage
from altmin_ui.widgets.table_editor import table_editor
from altmin_ui.widgets.table_input import signal_input

frame(
    "sparse_recovery",
    "Sparse recovery",
    "Which signal fits the data with few spikes, or few jumps? Each costs λ times its size, "
    "and IRLS squeezes the small ones towards zero.",
)
page = ModelPage(MODEL)
page.figure()

with page.panel("What the symbols and curves mean"):
    st.markdown(
        r"""
The true cost of a signal $y$ is $\lVert By - c\rVert^2 + \lambda \lVert Dy\rVert_1$. The first term
asks it to fit the data $c$. The second adds up the sizes of the $m$ entries of $Dy$: a large
$\lambda$ makes most of them exactly zero, and shrinks the others.

- For **spikes**, $D = I$. The data is $B$ times the true signal, plus noise. $B$ has one row a
  measurement, with random normal entries whose variance is one over the number of rows. The run
  starts from a ridge regression, which smears the spikes over all entries.
- For **steps**, $B = I$ and $D$ takes the differences of neighbours: this is total variation
  denoising. The run starts from the samples. What you draw is the original signal, to which the
  noise is added; hold Shift to pan instead. Your own data is treated so too, with no noise added.

**Noise** is the standard deviation of the random error in each $c_i$. IRLS (iteratively reweighted
least squares) minimizes the smooth stand-in $S_\eta(y) = \lVert By - c\rVert^2 + \sum_i z_i(y)$,
where $z_i(y) = \sqrt{\lambda^2 (Dy)_i^2 + \eta^2}$. Each step has two halves:

- The **y-step** minimizes $\lVert By - c\rVert^2 + \tfrac12 \sum_i \lambda^2 (Dy)_i^2 / z_i$.
- The **z-step** works out each $z_i$ for the new $y$. What was small is then pressed harder. With
  $\eta > 0$ it ends near zero, whereas the **optimum** of the true cost has exact zeros.

The **gap** is $S_\eta(y_k)$ less its least value $S_\eta^*$. The **true gap** is the same for the
true cost, and by (4.1) it exceeds the gap by at most $m\eta$. The **bounds** are proved, from a
radius $R$ around the optimum that the iterates $(y, z)$ never leave. Theorem 4.2 holds after a step
$K$ that is read from the run. The **local rate** is not a bound: it predicts the slope near the
optimum, and is drawn through the run's last gap.

The Nile's yearly flow at Aswan is in the public domain, and comes from statsmodels.
"""
    )
page.live_panel(
    "Edit the signal in a table",
    lambda: table_editor(page.workspace, signal_table, with_signal_table),
)
with page.panel("Use your own data"):
    signal_input("signal", page.loader(scene_from))
page.closing_panels()
