"""The IRLS weights, and the points that they turn away from."""

import numpy as np
from numpy.typing import NDArray

from altmin_core.inputs import Array
from altmin_core.methods.trace import Trace
from altmin_core.problems.reweighted import Reweighted
from altmin_ui.models.robust_regression.run import Data
from altmin_ui.pictures.parts import Layer

# A ring begins at this part of an equal share, and each tenfold weight widens it by so many radii.
_FAINTEST = 1 / 50
_RADII_A_DECADE = 1.5


def weight_shares(trace: Trace, ys: Array) -> Array:
    """Each point's share of the weight in the step from y, for each row y."""
    assert isinstance(trace.model, Reweighted)
    weights = trace.model.irls_weights(ys)
    return weights / weights.sum(axis=1, keepdims=True)


def farthest(data: Data, y: Array) -> NDArray[np.intp]:
    """The rows that have a weight, by falling size of their residual."""
    rows = np.flatnonzero(data.w)
    return rows[np.argsort(-np.abs(data.B @ y - data.c)[rows], kind="stable")]


def weight_layers(x: Array, c: Array, sizes: Array, shares: Array, named: int) -> list[Layer]:
    """A ring around each point, and a percentage beside one of them.

    The weights span many powers of ten, so on a linear scale no outlier would be seen to fade.
    """
    decades = np.log10(np.maximum(shares * len(x) / _FAINTEST, 1))
    rings = sizes + np.median(sizes) * _RADII_A_DECADE * decades
    label = "IRLS weight (log scale)"
    return [
        Layer("points", "z_step", x, c, size=rings, clock="z", opacity=0.3, label=label),
        Layer("shares", "z_step", x[[named]], c[[named]], size=shares[:, [named]], clock="z"),
    ]
