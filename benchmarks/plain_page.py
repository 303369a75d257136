"""The yardstick: the Fermat-Weber page as one would write it in plain Streamlit."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

power = st.slider("log η", -10.0, 1.0, -3.0, 0.1)
eta = 10**power
anchors = np.random.default_rng(0).uniform(0, 10, (10, 2))

path = [np.array([9.0, 1.0])]
for _ in range(200):
    weights = 1 / np.hypot(np.linalg.norm(anchors - path[-1], axis=1), eta)
    path.append(weights @ anchors / weights.sum())
side = np.linspace(0, 10, 60)
grid = np.stack(np.meshgrid(side, side), axis=-1)
heights, values = (
    np.hypot(np.linalg.norm(points[..., np.newaxis, :] - anchors, axis=-1), eta).sum(axis=-1)
    for points in (grid, np.array(path))
)

x, y = np.transpose(path)
stage = [go.Contour(x=side, y=side, z=heights), go.Scatter(x=x, y=y)]
stage.append(go.Scatter(x=anchors[:, 0], y=anchors[:, 1], mode="markers"))
title = {"title": f"log η = {power:.1f}"}
left, right = st.columns(2)
left.plotly_chart(go.Figure(stage, title))
right.plotly_chart(go.Figure(go.Scatter(y=values - values.min()), title).update_yaxes(type="log"))
