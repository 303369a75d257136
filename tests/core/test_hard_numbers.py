"""Awkward data, changes of units and bad input, for every sum of norms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import altmin_core as am
from altmin_core.problems.l1_least_squares import total_variation
from tests.core.norm_cases import CASES, general, weber

quick = settings(derandomize=True, database=None, deadline=None, max_examples=30)
randoms = st.integers(0, 10**6).map(np.random.default_rng)
scales = st.integers(-9, 9).map(lambda power: 10.0**power)


def draw(random, *shape):
    """Small whole numbers half of the time, which are full of ties and duplicates."""
    return (
        random.integers(-3, 4, shape) * 1.0 if random.random() < 0.5 else random.normal(size=shape)
    )


def draw_weights(random, m):
    return np.r_[1.0, random.choice([0, 0.5, 1, 1, 4], m - 1)]


def assert_moved(before, after, factor, move=lambda y: y, unit=1.0):
    """The value is multiplied by `factor`, and a unique minimizer is moved by `move`."""
    one, other = am.optimum(before), am.optimum(after)
    assert one.certified
    assert other.certified
    assert other.value / factor == pytest.approx(one.value, rel=1e-9, abs=1e-11)
    assert other.unique == one.unique
    if one.unique:
        assert other.y / unit == pytest.approx(move(one.y) / unit, abs=1e-7)


@quick
@given(randoms, scales, scales)
def test_fermat_weber_follows_units_shifts_and_rotations(random, scale, weight_scale):
    m, n = random.integers(1, 9), random.integers(1, 4)
    anchors, weights, center = draw(random, m, n), draw_weights(random, m), draw(random, n)
    turn, shift = np.linalg.qr(random.normal(size=(n, n)))[0], 100 * random.normal(size=n)

    def move(points):
        return scale * (points @ turn + shift)

    balls = [None, None]
    if random.random() < 0.5:
        balls = am.Ball(center, 1.3), am.Ball(move(center), 1.3 * scale)
    before = am.fermat_weber(anchors, weights, balls[0])
    after = am.fermat_weber(move(anchors), weight_scale * weights, balls[1])
    assert_moved(before, after, scale * weight_scale, move, scale)


@quick
@given(randoms)
def test_reordering_and_splitting_rows_changes_nothing(random):
    m = random.integers(3, 10)
    rows, c, weights = draw(random, m, 2), draw(random, m), draw_weights(random, m)
    order = random.permutation(2 * m)
    split = np.r_[weights / 4, 3 * weights / 4][order]
    twice = order % m
    assert_moved(am.fermat_weber(rows, weights), am.fermat_weber(rows[twice], split), 1)
    after = am.l1_regression(rows[twice], c[twice], split)
    assert_moved(am.l1_regression(rows, c, weights), after, 1)


@quick
@given(randoms, scales, scales, scales)
def test_regression_follows_the_units_of_each_column(random, scale, column_scale, weight_scale):
    m = random.integers(3, 15)
    B, c, weights = np.c_[np.ones(m), draw(random, m, 2)], draw(random, m), draw_weights(random, m)
    units, shift = np.array([1, column_scale, 1 / scale]), np.array([64.0, 0, 0])
    after = am.l1_regression(B * units, scale * (c + 64), weight_scale * weights)
    before = am.l1_regression(B, c, weights)
    assert_moved(
        before, after, scale * weight_scale, lambda y: scale * (y + shift) / units, scale / units
    )


@quick
@given(randoms, scales, scales, st.sampled_from([0, 0.01, 1, 100]))
def test_l1_least_squares_follows_units_and_rotations(random, scale, gain, lam):
    m, n = random.integers(1, 9, 2)
    B, c = draw(random, m, n), draw(random, m)
    D = draw(random, 3, n) if random.random() < 0.5 else None
    turn = np.linalg.qr(random.normal(size=(m, m)))[0] if B.all() else np.eye(m)[::-1]
    after = am.l1_least_squares(gain * turn @ B, scale * turn @ c, lam * scale * gain, D)
    unit = scale / gain
    assert_moved(am.l1_least_squares(B, c, lam, D), after, scale**2, lambda y: unit * y, unit)


@quick
@given(randoms, scales, st.sampled_from([0, 1e-3, 1, 1e3]))
def test_total_variation_follows_units_shifts_and_reversal(random, scale, lam):
    c = draw(random, random.integers(2, 40))

    def move(y):
        return scale * (1000 - y[::-1])

    assert_moved(
        total_variation(c, lam), total_variation(move(c), lam * scale), scale**2, move, scale
    )


@quick
@given(randoms, scales)
def test_the_general_model_follows_units_and_shifts(random, scale):
    n, sizes = random.integers(1, 5), random.integers(1, 4, random.integers(1, 6))
    A, b = [draw(random, k, n) for k in sizes], [draw(random, k) for k in sizes]
    corner, shift = draw(random, n), random.integers(-9, 9, n)
    box = am.Box(corner, corner + 2)
    moved_box = am.Box(scale * (box.lower + shift), scale * (box.upper + shift))
    moved_b = [scale * (vector - matrix @ shift) for matrix, vector in zip(A, b, strict=True)]
    after = am.sum_of_norms(A[::-1], moved_b[::-1], None, moved_box)
    assert_moved(
        am.sum_of_norms(A, b, None, box), after, scale, lambda y: scale * (y + shift), scale
    )


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_a_run_in_other_units_is_the_same_run(scale):
    anchors = np.random.default_rng(0).normal(size=(8, 2))
    plain, scaled = (am.irls(am.fermat_weber(s * anchors), 1e-3 * s) for s in (1, scale))
    assert scaled.steps == plain.steps < 200
    assert scaled.gap / scale == pytest.approx(plain.gap, rel=1e-2, abs=0)


@pytest.mark.parametrize(
    ("anchors", "solution"),
    [
        ([[2, 2]], [2, 2]),
        ([[2, 2]] * 3 + [[9, 0], [5, 8], [7, 7]], [2, 2]),
        ([[0, -2], [0, 1], [0, 6], [4, 1]], [0, 1]),
        ([[0, 0], [6, 0], [5, 5], [0, 3]], [2, 2]),
        ([[7e5, 4e6], [7e5 + 6, 4e6], [7e5 + 5, 4e6 + 5], [7e5, 4e6 + 3]], [7e5 + 2, 4e6 + 2]),
    ],
    ids=["one", "duplicates", "borderline", "diagonals", "far away"],
)
def test_awkward_anchors_in_both_models(anchors, solution):
    case = weber(anchors)
    for problem in case.problem, general(case.A, case.b).problem:
        assert problem.best.y == pytest.approx(solution, rel=1e-15, abs=1e-14)
        assert problem.best.value - problem.best.lower_bound <= 1e-12 * problem.best.value


@pytest.mark.parametrize(("first", "spacing"), [(0, 1), (1.6e9, 86400), (1.6e9, 1), (1.6e12, 1000)])
@pytest.mark.parametrize("outlier", [9, 1e15])
def test_a_line_through_most_points_whatever_the_clock_or_the_outlier(first, spacing, outlier):
    c = 1 + 0.5 * np.arange(9)
    c[3] = outlier
    B = np.c_[np.ones(9), first + spacing * np.arange(9)]
    best = am.optimum(am.l1_regression(B, c))
    assert best.y == pytest.approx([1 - 0.5 * first / spacing, 0.5 / spacing], rel=1e-9)
    assert best.certified
    assert best.unique


def test_dependent_columns_leave_the_fit_unique_but_not_the_coefficients():
    groups = np.repeat(np.eye(2), 3, axis=0)
    B = np.c_[np.ones(6), groups, np.zeros(6)]
    problem = am.l1_regression(B, [1, 2, 9, 4, 7, 8])
    assert B @ problem.best.y == pytest.approx([2, 2, 2, 7, 7, 7])
    assert problem.best.certified
    assert problem.best.unique is False
    assert B @ am.irls(problem, 1e-9).y[-1] == pytest.approx([2, 2, 2, 7, 7, 7])


@pytest.mark.parametrize(
    "problem",
    [
        am.l1_regression([[1, 0], [1, 1], [1, 3]], [0.1, 0.4, 1.0]),
        am.l1_regression([[1, 2, 3]], [4]),
        am.l1_regression([[0], [0]], [0, 0]),
        am.l1_least_squares([[1, 2, 3]], [4], 0.0),
        am.l1_least_squares(sparse.eye_array(30, 40), np.ones(30), 0.0),
        total_variation([3, 3, 3], 1.0),
        am.fermat_weber([[1, 2], [1, 2]]),
    ],
)
def test_perfect_fits(problem):
    assert problem.best.value == pytest.approx(0, abs=1e-14)
    assert problem.best.certified
    assert am.irls(problem).stop_reason is am.StopReason.CONVERGED


def test_unsigned_bytes_do_not_wrap_and_inputs_stay_as_they_were():
    c = np.array([250, 252, 10, 12], dtype=np.uint8)
    D = np.diff(np.eye(4, dtype=np.int8), axis=0)
    assert am.optimum(am.l1_least_squares(np.eye(4), c, 8, D)).y.tolist() == [249, 249, 13, 13]
    assert am.optimum(am.fermat_weber(c[:3, None])).value == 242
    assert am.optimum(am.l1_regression(np.ones((3, 1), np.uint8), c[:3])).value == 242
    assert c.tolist() == [250, 252, 10, 12]


TRIANGLE = [[0, 0], [4, 0], [1, 3]]
HUGE = sparse.eye_array(3000, 3001)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: am.fermat_weber([]), "no anchors"),
        (lambda: am.fermat_weber([[0, 0], [1]]), "equal length"),
        (lambda: am.fermat_weber([[0, 0], [None, 1]]), "missing.*row 1"),
        (lambda: am.fermat_weber([[0, 1e200]]), "out of range"),
        (lambda: am.fermat_weber(TRIANGLE, [1, 1, -3]), "row 2.*negative"),
        (lambda: am.fermat_weber(TRIANGLE, [0, 0, 0]), "Every weight is zero"),
        (lambda: am.fermat_weber(TRIANGLE, [1, 1]), "3 entries"),
        (lambda: am.fermat_weber(TRIANGLE, None, am.Ball([0], 1)), "1 coordinates"),
        (lambda: am.Ball([0, 0], 1e200), "out of range"),
        (lambda: am.Ball([0, 0], 10**400), "positive number"),
        (lambda: am.fermat_weber(TRIANGLE, None, "box"), "must be a Box"),
        (lambda: am.l1_regression(TRIANGLE, [1, np.inf, 2]), "c has a missing.*row 1"),
        (lambda: am.l1_regression(TRIANGLE, [1, 2, 3], [1, -1, 1]), "row 1.*negative"),
        (lambda: am.l1_regression(np.zeros((0, 2)), []), "empty"),
        (lambda: am.l1_least_squares(TRIANGLE, [1, 2, 3], -1), "λ must be"),
        (lambda: am.l1_least_squares(TRIANGLE, [1, 2, 3], 1, np.eye(3)), "2 columns"),
        (lambda: am.l1_least_squares(sparse.diags_array([1, np.nan]), [1, 2], 1), "row 1"),
        (lambda: am.l1_least_squares(HUGE, np.ones(3000), 1, HUGE).best, "both zero"),
        (lambda: total_variation([1], 1), "at least 2"),
        (lambda: am.sum_of_norms([], []), "at least one"),
        (lambda: am.sum_of_norms(3, 4), "list of matrices"),
        (lambda: am.sum_of_norms([[[1]], [[1, 2]]], [[0], [0]]), r"A\[1\] must have 1 col"),
        (lambda: am.sum_of_norms([[[1]]], [[0]], smooth=1), "pair"),
        (lambda: am.irls(am.l1_regression(TRIANGLE, [1, 2, 3]), eta=0), "Fermat-Weber problems"),
        (lambda: am.irls(am.fermat_weber(TRIANGLE), eta=-1), "η must be"),
        (lambda: am.irls(am.fermat_weber(TRIANGLE), eta=1e-200), "η must be between"),
        (lambda: am.irls(am.fermat_weber(TRIANGLE), start=[1e200, 0]), "out of range"),
        (
            lambda: am.irls(am.fermat_weber(TRIANGLE, None, am.Ball([9, 9], 1)), start=[0, 0]),
            "outside",
        ),
        (lambda: am.irls(TRIANGLE), "needs a sum of norms"),
        (lambda: am.optimum(TRIANGLE), "needs a problem"),
        (lambda: am.optimum(am.fermat_weber(TRIANGLE), rho=1), "composite"),
        (lambda: am.optimum(am.fermat_weber(TRIANGLE), eta=1, rho=1), "not both"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(am.InputError, match=cause):
        call()


@pytest.mark.parametrize("eta", [1e-12, 1e-6, 1e3])
def test_an_enormous_penalty_on_an_image_gives_a_true_bracket(eta):
    D, c = np.vstack(CASES["image"].A), CASES["image"].smooth[1]
    trace = am.irls(am.l1_least_squares(np.eye(36), c, 1e7, D), eta, iterations=20)
    best, flat = trace.original.best, np.sum((c - c.mean()) ** 2)
    assert best.lower_bound - 1e-12 <= flat <= best.value + 1e-12
    assert np.isfinite(trace.gap).all()
