"""Naming the rate of a sequence."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import factorial

import altmin_core as am
from benchmarks.diagnosis import FAMILIES, score

K = np.arange(1.0, 201)


@pytest.mark.parametrize("p", [0.25, 1, 2, 5])
@pytest.mark.parametrize("n", [8, 200, 20_000])
def test_a_power_gets_its_exponent_from_either_first_index(p, n):
    from_one = np.arange(1.0, n + 1) ** -p
    for gaps in (from_one, [2, *from_one]):
        found = am.diagnose(gaps)
        assert (found.kind, found.factor) == ("sublinear", None)
        assert found.exponent == pytest.approx(p, rel=1e-3)


@pytest.mark.parametrize(
    ("gaps", "factor"),
    [
        (0.9**K, 0.9),
        (0.99999**K, 0.99999),
        (0.01 ** K[:7], 0.01),
        (0.5 ** np.arange(2000.0), 0.5),
        (0.5**K + 1e-3 * 0.95**K, 0.95),
        (np.minimum(1 / K, 0.9 ** (K - 140) / 140), 0.9),
        (0.9**K * (1.5 + np.sin(K)), 0.9),
        (np.maximum(0.7**K, 1e-16), 0.7),
        ((1 + 0.7**K) - 1, 0.7),
        (0.8**K - 1e-6, 0.8),
    ],
)
def test_a_linear_rate_gets_its_factor(gaps, factor):
    found = am.diagnose(gaps)
    assert (found.kind, found.exponent) == ("linear", None)
    assert np.log(found.factor) == pytest.approx(np.log(factor), rel=0.01)


@pytest.mark.parametrize(
    ("gaps", "kind"),
    [
        ([1e-1, 1e-2, 1e-4, 1e-8, 1e-16, 1e-16, 1e-16, 0], "superlinear"),
        (1 / factorial(K[:18]), "superlinear"),
        (0.7**K + 1e-8 / K, "sublinear"),
        (np.ones(30), "stalled"),
        (1e-3 + 0.8**K, "stalled"),
        (np.maximum(0.9 ** K[:100], 1e-3), "stalled"),
        ([], "unclear"),
        ([1, 0.5, 0.25], "unclear"),
        (np.zeros(20), "unclear"),
        (K, "unclear"),
        (np.random.default_rng(0).random(200), "unclear"),
        (1 / (K + 1000), "unclear"),
        (np.exp(-np.sqrt(K)), "unclear"),
        (0.97**K + 0.1 * 0.99**K, "unclear"),
    ],
)
def test_kinds(gaps, kind):
    assert am.diagnose(gaps).kind == kind


def test_the_window_leaves_out_the_transient_and_the_floor_and_the_fit_lies_on_it():
    gaps = 1e3 * 0.3**K + 0.8**K + 1e-15
    found = am.diagnose(gaps)
    first, last = found.window
    assert 5 < first < last < 150
    assert found.fitted == pytest.approx(gaps[first : last + 1], rel=0.05, abs=0)
    assert "rounding" in found.reason


def test_a_gap_that_was_not_measured_keeps_its_place():
    assert am.diagnose([np.nan, *(1 / K)]).exponent == pytest.approx(1)


@pytest.mark.parametrize("family", FAMILIES)
def test_seeded_families_are_seldom_misnamed(family):
    found = score(family, range(12))
    assert found.wrong == 0
    assert found.right >= 0.75


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(st.lists(st.floats(allow_infinity=False), max_size=25))
def test_any_numbers_get_a_verdict_whose_fit_matches_its_window(gaps):
    found = am.diagnose(gaps)
    first, last = found.window
    assert 0 <= first <= last <= max(len(gaps) - 1, 0)
    assert found.fitted is None or len(found.fitted) == last - first + 1


@pytest.mark.parametrize("gaps", ["1 2 3", [[1, 2], [3, 4]], [[1], [2, 3]], [1, np.inf]])
def test_bad_input_is_named(gaps):
    with pytest.raises(am.InputError, match="gaps"):
        am.diagnose(gaps)
