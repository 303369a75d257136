"""The projection and the geographic median, against the haversine formula."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

from altmin_core import InputError
from altmin_core.geography import geographic_median, spherical_mean, to_plane, to_sphere

RADIUS = 6371.0088
KM_A_DEGREE = RADIUS * np.pi / 180
places = st.tuples(st.floats(-180, 360), st.floats(-90, 90))


def haversine(a, b):
    (lon_a, lat_a), (lon_b, lat_b) = (np.moveaxis(np.radians(p), -1, 0) for p in (a, b))
    h = np.sin((lat_a - lat_b) / 2) ** 2
    h = h + np.cos(lat_a) * np.cos(lat_b) * np.sin((lon_a - lon_b) / 2) ** 2
    return 2 * RADIUS * np.arcsin(np.sqrt(np.clip(h, 0, 1)))


@settings(derandomize=True, database=None, deadline=None)
@given(places, places)
def test_the_projection_keeps_distances_from_its_centre_and_inverts(point, centre):
    plane = to_plane(point, centre)
    assert np.hypot(*plane) == pytest.approx(haversine(point, centre), abs=1e-3)
    assert haversine(to_sphere(plane, centre), point) < 1e-6


def test_east_is_x_and_north_is_y():
    assert to_plane([[1, 0], [0, 2]], [0, 0]) / KM_A_DEGREE == pytest.approx(np.diag([1, 2]))


def test_the_mean_crosses_the_date_line_and_survives_antipodes():
    assert spherical_mean([[178, 0], [-176, 0]]) == pytest.approx([-179, 0])
    assert spherical_mean([[200, 10], [20, -10]]) == pytest.approx([-160, 10])


@pytest.mark.parametrize("centre", [(10, 50), (180, -20), (300, 65)])
def test_the_median_agrees_with_a_general_minimizer(centre):
    rng = np.random.default_rng(1)
    points, weights = centre + rng.uniform(-20, 20, (30, 2)), rng.uniform(1, 3, 30)
    tight = {"xatol": 1e-8, "fatol": 1e-9}
    other = minimize(
        lambda p: weights @ haversine(points, p), centre, method="Nelder-Mead", options=tight
    )
    best = geographic_median(points, weights)
    assert haversine(best.lon_lat, other.x) < 1e-3
    assert best.value == pytest.approx(other.fun, rel=1e-12)
    assert abs(best.lon_lat[0]) <= 180
    assert best.certified
    assert not best.may_be_local


def test_a_point_that_is_the_median_keeps_its_digits():
    best = geographic_median([[355.25, 1.1], [3, 4], [-9, 7], [100, 0]], [5, 1, 1, 0])
    assert best.lon_lat.tolist() == [-4.75, 1.1]


def test_a_ring_about_the_pole_has_the_pole_as_its_median():
    best = geographic_median([[0, 80], [120, 80], [240, 80]])
    assert best.lon_lat[1] == pytest.approx(90)
    assert best.value == pytest.approx(30 * KM_A_DEGREE)


def test_points_on_one_great_circle_can_tie():
    best = geographic_median([[7, 0], [7, 3], [7, 9], [7, 20]])
    assert best.unique is False
    assert best.value == pytest.approx(26 * KM_A_DEGREE)


def test_antipodes_go_to_the_heavier():
    best = geographic_median([[10, 20], [-170, -20]], [1, 2])
    assert best.lon_lat.tolist() == [-170, -20]
    assert not best.may_be_local


def test_one_hemisphere_can_hold_several_optima():
    points = np.array([[0, 10], [120, 10], [240, 10]])
    best = geographic_median(points)
    assert best.may_be_local
    assert best.value == pytest.approx(haversine(points, points[0]).sum())
    assert best.value < haversine(points, [0, 90]).sum()  # where the mean leads


@pytest.mark.parametrize("seed", range(6))
def test_over_the_whole_globe_no_place_of_a_grid_is_better(seed):
    rng = np.random.default_rng(seed)
    points, weights = rng.uniform([-180, -80], [180, 80], (12, 2)), rng.uniform(1, 3, 12)
    grid = np.mgrid[-180:180:3, -90:90:3].reshape(2, -1).T
    best = geographic_median(points, weights)
    assert best.value == pytest.approx(weights @ haversine(points, best.lon_lat))
    assert best.lower_bound <= best.value <= (haversine(grid[:, None], points) @ weights).min()


@pytest.mark.parametrize(
    ("points", "weights", "cause"),
    [
        ([[0, 0], [10, 91]], None, "latitude 91 in row 1"),
        ([[400, 0]], None, "longitude 400"),
        ([[0, 0, 0]], None, "a longitude and a latitude"),
        ([[0, 0], [1, 1]], [1, -1], "negative"),
        ([[0, 0]], [0], "positive"),
    ],
)
def test_bad_input_is_refused(points, weights, cause):
    with pytest.raises(InputError, match=cause):
        geographic_median(points, weights)
