"""IRLS: the recursion, Weiszfeld's method, and what the theory says of a run."""

import numpy as np
import pytest

import altmin_core as am
from altmin_core import StopReason
from tests.core.norm_cases import CASES, constraints

LANDING = [[20, 0], [59, 0], [-20, 48], [-20, -48]], [5, 5, 13, 13]
CRITICAL = [[0, 0], [3, 4], [3, -4]], [6, 5, 5]


def slope(trace):
    k = np.arange(100, 1001)
    return np.polyfit(np.log(k), np.log(trace.gap[k]), 1)[0]


@pytest.mark.parametrize("name", CASES)
def test_the_loop_is_recursion_4_2(name):
    case = CASES[name]
    trace = am.irls(case.problem, eta=0.1, iterations=3)
    for k in range(3):
        assert trace.y[k + 1] == pytest.approx(case.step(trace.y[k], 0.1), abs=2e-4)
        assert trace.z(k) == pytest.approx(case.z(trace.y[k], 0.1), rel=1e-12)
        assert trace.objective[k] == pytest.approx(case.value(trace.y[k], 0.1), rel=1e-13)


@pytest.mark.parametrize("name", [name for name in CASES if CASES[name].constraint is None])
def test_free_runs_follow_the_normal_equations_iterate_by_iterate(name):
    case = CASES[name]
    trace = am.irls(case.problem, eta=0.01, iterations=25)
    y = trace.y[0]
    B, c = case.smooth or (np.zeros((0, len(y))), np.zeros(0))
    for ours in trace.y[1:]:
        terms = list(zip(case.A, case.b, case.z(y, 0.01), strict=True))
        M = 2 * B.T @ B + sum(A.T @ A / z for A, _, z in terms)
        y = np.linalg.solve(M, 2 * B.T @ c - sum(A.T @ b / z for A, b, z in terms))
        assert ours == pytest.approx(y, abs=1e-10)


@pytest.mark.parametrize("eta", [1e-12, 1e-6, 1e-2, 1e3])
@pytest.mark.parametrize("name", CASES)
def test_every_run_descends_and_keeps_under_its_bounds(name, eta):
    problem = CASES[name].problem
    trace = am.irls(problem, eta, iterations=60)
    assert trace.model.best.certified
    gap, half, noise = trace.gap, trace.half_gap, trace.noise_floor
    assert (half <= gap[:-1] + noise).all()
    assert (gap[1:] <= half + noise).all()
    assert (gap[:-1] > noise).all()
    assert gap == pytest.approx(
        trace.objective - trace.model.best.value, abs=1e-13 * trace.objective[0]
    )
    assert not (trace.true_gap > gap + problem.m * eta + 1e-13).any()
    found = am.bounds(trace)
    assert {"Theorem 4.1", "Theorem 4.2"} <= set(found)
    assert not any((bound.measured > bound.values).any() for bound in found.values())


@pytest.mark.parametrize("name", CASES)
def test_the_guaranteed_radius_covers_the_level_set(name):
    model = CASES[name].problem.smoothed(0.1)
    start, best, random = model.default_start(), model.best, np.random.default_rng(0)
    radius, level = model.guaranteed_radius(start), model.objective(start, model.argmin_z(start))
    for _ in range(15):
        dy = random.normal(size=len(start)) * random.integers(2)
        dz = np.abs(random.normal(size=len(best.z))) ** 4
        t = 1e3
        while True:
            y = model.g1.prox(best.y + t * dy, 1.0)
            z = model.argmin_z(y) + t * dz * (not dy.any())
            if model.objective(y, z) <= level:
                break
            t *= 0.7
        assert np.linalg.norm(y - best.y) <= radius.y
        assert np.linalg.norm(z - best.z) <= radius.z
    assert radius.joint == pytest.approx(np.hypot(radius.y, radius.z))


def test_no_radius_is_guaranteed_for_an_unbounded_level_set():
    model = am.l1_regression([[1, 2], [2, 4], [3, 6]], [1, 0, 2]).smoothed(0.1)
    assert model.guaranteed_radius(model.default_start()) is None


@pytest.mark.parametrize("name", CASES)
def test_the_model_has_the_papers_gradient_and_constant(name):
    case, random = CASES[name], np.random.default_rng(0)
    model = case.problem.smoothed(0.1)
    y, dy = random.normal(size=(2, case.problem.n))
    z, dz = random.uniform(0.5, 2, size=(2, case.problem.m))
    settled = case.z(y, 0.1)
    assert model.f(y, z) == pytest.approx(
        case.value(y, 0.1) - settled.sum() + (settled**2 / z + z).sum() / 2
    )
    assert model.gap(y, z) == pytest.approx(model.f(y, z) - model.best.value)
    change = (model.f(y + 1e-6 * dy, z + 1e-6 * dz) - model.f(y - 1e-6 * dy, z - 1e-6 * dz)) / 2e-6
    assert np.concatenate(model.gradient(y, z)) @ np.r_[dy, dz] == pytest.approx(change, rel=1e-6)
    smooth = 2 * np.linalg.norm(case.smooth[0], 2) ** 2 if case.smooth else 0
    assert pytest.approx(smooth + np.linalg.norm(np.vstack(case.A), 2) ** 2 / 0.1) == model.L1


@pytest.mark.parametrize("name", CASES)
def test_the_local_rate_is_that_of_the_steps_jacobian(name):
    model = CASES[name].problem.smoothed(0.05)
    y = model.best.y

    def step(point):
        return model.argmin_y(model.argmin_z(point))

    jacobian = [(step(y + h) - step(y - h)) / 2e-6 for h in 1e-6 * np.eye(len(y))]
    assert model.local_rate() == pytest.approx(
        np.abs(np.linalg.eigvals(jacobian)).max() ** 2, rel=1e-5
    )


def test_the_local_rate_of_a_long_signal_matches_dense_algebra():
    c = np.random.default_rng(0).normal(size=100).cumsum()
    D = np.diff(np.eye(100), axis=0)
    model = am.l1_least_squares(np.eye(100), c, 1.0, D).smoothed(1e-3)
    r, z = D @ model.best.y, model.best.z
    jacobian = np.linalg.solve(2 * np.eye(100) + D.T / z @ D, D.T * (r**2 / z**3) @ D)
    assert model.local_rate() == pytest.approx(
        np.linalg.eigvals(jacobian).real.max() ** 2, rel=1e-5
    )


def test_rates_on_an_anchor():
    """The others pull with p = 6 against w = 8."""
    problem = am.fermat_weber(CRITICAL[0], [8, 5, 5])
    weiszfeld = am.irls(problem, eta=0, start=[2, 1], iterations=150)
    assert weiszfeld.model.local_rate() == pytest.approx(0.75)
    assert weiszfeld.gap[-1] / weiszfeld.gap[-2] == pytest.approx(0.75)
    assert problem.smoothed(1e-9).local_rate() == pytest.approx(0.75**4, rel=1e-6)
    assert am.fermat_weber(*CRITICAL).smoothed(0).local_rate() is None
    assert CASES["weber"].problem.smoothed(0).local_rate() >= 0.25


def test_the_l1_ladder_falls_like_one_over_k():
    B, c = np.vstack([np.eye(14)] * 2), np.repeat([0, 1], 14)
    ladder = am.l1_regression(B, c, np.r_[np.ones(14), 1 - 0.5 ** np.arange(1, 15)])
    assert slope(am.irls(ladder, 1e-6, np.full(14, 0.5), 1000)) == pytest.approx(-1.01, abs=0.005)


def test_the_critical_anchor_falls_like_one_over_k_squared():
    trace = am.irls(am.fermat_weber(*CRITICAL), 1e-6, [2, 1], 1000)
    assert slope(trace) == pytest.approx(-1.98, abs=0.005)


def test_rescaling_a_column_changes_no_gap():
    def gaps(s):
        problem = am.l1_regression([[s, i] for i in range(5)], [0, 1, 2, 3, 10])
        return am.irls(problem, 0.1, [0, 0], 20).gap

    assert gaps(100) == pytest.approx(gaps(1), rel=1e-6)
    assert gaps(1e4) == pytest.approx(gaps(1), rel=1e-6)


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (0.1, 0.3), (1e-9, 0), (1 / 3, 1e6)])
def test_weiszfeld_lands_exactly_on_an_anchor_that_is_not_optimal(scale, shift):
    anchors = np.array(LANDING[0]) * scale + shift
    trace = am.irls(am.fermat_weber(anchors, LANDING[1]), 0, np.array([44, 0]) * scale + shift)
    assert trace.stop_reason is StopReason.NON_OPTIMAL_ANCHOR
    assert trace.y[1:].tolist() == [anchors[0].tolist()]
    assert trace.objective[-1] / scale == pytest.approx(1819.53, abs=0.005)
    assert trace.original.best.value / scale == pytest.approx(1747)
    assert np.isfinite(trace.half_gap).all()


@pytest.mark.parametrize(("eta", "k"), [(1e-3, 12), (1e-6, 20), (1e-9, 28)])
def test_smoothing_escapes_the_anchor_later_as_it_shrinks(eta, k):
    trace = am.irls(am.fermat_weber(*LANDING), eta, [44, 0])
    assert np.argmax(trace.y[:, 0] < 19) == k


@pytest.mark.parametrize("constraint", [None, am.Ball([40, 1], 30), am.Box([20, -9], [50, 9])])
def test_vardi_zhang_goes_on_to_the_optimum(constraint):
    problem = am.fermat_weber([*LANDING[0], [25, 30]], [*LANDING[1], 12], constraint)
    assert am.irls(problem, 0, [20, 0]).stop_reason is StopReason.NON_OPTIMAL_ANCHOR
    trace = am.irls(problem, 0, [20, 0], 2000, vardi_zhang=True)
    assert trace.stop_reason is StopReason.CONVERGED
    assert trace.y[-1] == pytest.approx(problem.best.y, abs=1e-8)
    assert (trace.half_gap < trace.gap[:-1]).all()
    assert (trace.gap[1:] <= trace.half_gap).all()
    assert constraint is None or all(constraint.contains(y) for y in trace.y)


def test_the_vardi_zhang_step_has_its_published_form():
    anchors, weights = np.array(LANDING[0], float), np.array(LANDING[1], float)
    pulls = weights[1:] / np.linalg.norm(anchors[1:] - anchors[0], axis=1)
    share = weights[0] / np.linalg.norm(pulls @ (anchors[1:] - anchors[0]))
    expected = (1 - share) * pulls @ anchors[1:] / pulls.sum() + share * anchors[0]
    trace = am.irls(am.fermat_weber(*LANDING), 0, anchors[0], 1, vardi_zhang=True)
    assert trace.y[1] == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize("vardi_zhang", [False, True])
def test_an_optimal_anchor_is_named(vardi_zhang):
    held_by_a_wall = am.fermat_weber(*LANDING, am.HalfSpace([-1, 0], -20))
    for problem, anchor in (am.fermat_weber(*CRITICAL), [0, 0]), (held_by_a_wall, [20, 0]):
        trace = am.irls(problem, 0, anchor, vardi_zhang=vardi_zhang)
        assert trace.stop_reason is StopReason.OPTIMAL_ANCHOR
        assert trace.gap.tolist() == [0]


@pytest.mark.parametrize("shift", [0, 1.7, 1e6])
def test_creeping_up_to_an_optimal_anchor_ends_cleanly(shift):
    problem = am.fermat_weber(np.array(CRITICAL[0]) + shift, [8, 5, 5])
    trace = am.irls(problem, 0, [2 + shift, 1 + shift], 5000)
    assert trace.stop_reason in (StopReason.CONVERGED, StopReason.OPTIMAL_ANCHOR)
    assert (np.diff(trace.gap) < 0).all()
    assert trace.gap[-1] < 1e-22 + 1e-12 * shift


def test_the_default_start_avoids_an_anchor_that_is_not_optimal():
    anchors = [[1, 1], [3, 2], [3, 0], [6, 1], [-8, 1]]
    for constraint in None, am.Box([1, -5], [9, 5]), *constraints(2).values():
        trace = am.irls(am.fermat_weber(anchors, None, constraint), eta=0, iterations=1000)
        assert trace.stop_reason is StopReason.CONVERGED


def test_an_anchor_of_weight_zero_is_no_landing_place():
    problem = am.fermat_weber([[0, 0], [4, 0], [1, 3], [9, 9]], [1, 1, 1, 0])
    trace = am.irls(problem, 0, [9, 9])
    assert trace.stop_reason is StopReason.CONVERGED
    assert (trace.model.irls_weights(trace.y)[:, 3] == 0).all()


def test_irls_weights_are_the_coefficients_of_the_step():
    trace = am.irls(CASES["weber"].problem, 0.1, iterations=5)
    weights = trace.model.irls_weights(trace.y[:-1])
    means = weights @ trace.original.anchors / weights.sum(axis=1, keepdims=True)
    assert means == pytest.approx(trace.y[1:], abs=1e-14)
    B, c, w = np.array([[1, 0], [1, 1], [1, 2], [1, 4]]), np.array([0, 3, 1, 5]), [1, 2, 3, 1]
    trace = am.irls(am.l1_regression(B, c, w), 0.1, iterations=1)
    root = np.sqrt(trace.model.irls_weights(trace.y)[0])
    assert np.linalg.lstsq(root[:, None] * B, root * c)[0] == pytest.approx(trace.y[1])
