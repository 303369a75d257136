"""The composite model: its optima, penalty decomposition, and hard numbers."""

import numpy as np
import pytest
from scipy import sparse

import altmin_core as am
from tests.core.two_block_cases import composite_data, cvx_composite

SIGNAL = np.array([200, 204, 198, 20, 24, 19, 120, 118], dtype=np.uint8)


def differences(n):
    return sparse.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(n - 1, n))


def denoising(signal, lam, **options):
    n = len(signal)
    return am.composite(sparse.eye_array(n), signal, differences(n), lam, **options)


@pytest.mark.parametrize("seed", range(30))
def test_both_optima_agree_with_cvxpy_and_are_certified(seed):
    data = composite_data(seed)
    problem = am.composite(**data)
    for rho in (None, 3.0):
        best = am.optimum(problem, rho=rho)
        assert best.certified
        assert best.lower_bound <= best.value
        assert best.value == pytest.approx(cvx_composite(**data, rho=rho), rel=1e-6, abs=1e-7)
    assert problem.value(problem.best.y) == problem.best.value


@pytest.mark.parametrize("seed", range(30))
def test_a_run_descends_and_its_gaps_are_differences_of_objectives(seed):
    problem = am.composite(**composite_data(seed))
    trace = am.penalty_am(problem, rho=2, iterations=30)
    assert (np.diff(trace.objective) <= 1e-11).all()
    assert trace.gap == pytest.approx(trace.objective - trace.model.best.value, abs=1e-10)
    halves = [trace.model.objective(trace.y[k + 1], trace.z(k)) for k in range(trace.steps)]
    assert trace.half_objective == pytest.approx(halves, abs=1e-10)
    true_gaps = [problem.value(y) - problem.best.value for y in trace.y]
    assert np.nan_to_num(trace.true_gap) == pytest.approx(true_gaps, abs=1e-10)


def test_zeros_and_jumps_are_exact():
    best = denoising(SIGNAL, 10).best
    assert best.y == pytest.approx(np.repeat([592 / 3, 83 / 3, 114], [3, 3, 2]), rel=1e-14)
    assert np.flatnonzero(np.diff(best.y)).tolist() == np.flatnonzero(best.z).tolist() == [2, 5]
    assert am.composite(np.eye(3), [3, 0.5, -1], np.eye(3), 1).best.y.tolist() == [2, 0, 0]
    assert not am.composite(np.eye(2), [3, 4], np.eye(2), 6, norm=2).best.y.any()


@pytest.mark.parametrize("options", [{}, {"norm": 2}, {"constraint": am.Box(-0.5, 0.5)}])
def test_a_long_signal_stays_sparse_and_gets_everything(options):
    rng = np.random.default_rng(0)
    signal = np.repeat(rng.normal(size=6), 100) + 0.3 * rng.normal(size=600)
    problem = denoising(signal, 2, **options)
    trace = am.penalty_am(problem, iterations=8)
    assert sparse.issparse(problem.A)
    assert problem.best.certified
    assert problem.best.unique
    assert am.bounds(trace)["Lemma 5.2"].radius_kind == "guaranteed"
    assert all(verdict.holds for verdict in am.check(trace))
    if not options:  # the other model is twice this one, and has a solver of its own
        twice = am.l1_least_squares(sparse.eye_array(600), signal, 4, differences(600))
        assert problem.best.value == pytest.approx(twice.best.value / 2, rel=1e-12)


@pytest.mark.parametrize("seed", range(24))
def test_units_change_the_optimum_only_as_they_should(seed):
    data = composite_data(seed)
    plain = am.composite(**data)
    of_c, of_y, of_z = 10 ** np.random.default_rng(seed).uniform(-9, 9, 3)
    box = data["constraint"]
    scaled = am.composite(
        data["B"] * of_c / of_y,
        data["c"] * of_c,
        data["A"] * of_z / of_y,
        data["lam"] * of_c**2 / of_z,
        data["norm"],
        constraint=box and am.Box(box.lower * of_y, box.upper * of_y),
    )
    assert scaled.best.certified
    assert scaled.best.value / of_c**2 == pytest.approx(plain.best.value, rel=1e-9, abs=1e-12)
    assert scaled.best.unique is plain.best.unique
    if plain.best.unique:
        assert scaled.best.y / of_y == pytest.approx(plain.best.y, abs=1e-8)
    run = am.penalty_am(scaled, 5 * (of_c / of_z) ** 2, iterations=5)
    assert run.gap[:2] / of_c**2 == pytest.approx(am.penalty_am(plain, 5, None, 5).gap[:2])
    assert all(verdict.holds for verdict in am.check(run))


@pytest.mark.parametrize("seed", range(12))
def test_reordering_and_rotating_rows_change_nothing(seed):
    data, rng = composite_data(seed), np.random.default_rng(seed)
    turn = np.linalg.qr(rng.normal(size=(len(data["c"]),) * 2))[0]
    moved = {"B": turn @ data["B"], "c": turn @ data["c"], "A": rng.permutation(data["A"])}
    best, plain = am.composite(**data | moved).best, am.composite(**data).best
    assert best.value == pytest.approx(plain.value, rel=1e-9, abs=1e-12)
    assert best.unique is plain.unique


def test_shifting_a_signal_shifts_its_optimum():
    shifted, plain = denoising(SIGNAL + 1e9, 10).best, denoising(SIGNAL, 10).best
    assert shifted.certified
    assert shifted.y - 1e9 == pytest.approx(plain.y, abs=1e-6)


def test_a_repeated_row_of_a_counts_as_a_doubled_one():
    twice = am.composite(np.eye(2), [3, 1], [[1, -1], [1, -1]], 0.7).best
    assert twice.certified
    assert twice.y == pytest.approx([2, 2])


@pytest.mark.parametrize(
    ("B", "A", "norm", "box", "unique"),
    [
        ([[1, 1]], np.eye(2), 1, None, False),
        ([[1, 1]], np.eye(2), 2, None, True),
        ([[1, 2]], np.eye(2), 1, None, True),
        ([[1, 1]], np.eye(2), 1, am.Box([0, -1], [9, 0]), True),
        ([[1, 0]], [[1, 0]], 1, None, False),
        ([[1, 0]], [[1, 0]], 2, None, False),
    ],
)
def test_uniqueness(B, A, norm, box, unique):
    problem = am.composite(B, [3], A, 1, norm, constraint=box)
    assert problem.best.unique is am.optimum(problem, rho=2).unique is unique


@pytest.mark.parametrize("lam", [1e-6, 1e-9, 1e-12])
def test_the_bracket_is_honest_even_where_it_is_wide(lam):
    """All the weight goes on the second column, so the optimum has a closed form."""
    best = am.composite([[1, 2]], [1e6], np.eye(2), lam).best
    exact = lam * 1e6 / 2 - lam**2 / 8
    assert best.lower_bound <= exact * (1 + 1e-14)
    assert best.value >= exact * (1 - 1e-14)
    assert not best.certified or best.value == pytest.approx(exact, rel=2e-9, abs=best.rounding)


@pytest.mark.parametrize("rho", [1e-6, 1e9])
@pytest.mark.parametrize("seed", range(12))
def test_extreme_penalties_raise_no_alarm(seed, rho):
    trace = am.penalty_am(am.composite(**composite_data(seed)), rho, iterations=10)
    assert trace.model.best.certified
    assert all(verdict.holds for verdict in am.check(trace))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"c": [1, 2, 3]}, "c must have 2"),
        ({"A": [[1, 2, 3]]}, "2 columns"),
        ({"A": np.zeros((0, 2))}, "at least one row"),
        ({"B": [[1, np.nan], [0, 1]]}, "row 0"),
        ({"lam": 0}, "lam"),
        ({"lam": 1e200}, "lam"),
        ({"norm": 3}, "norm"),
        ({"constraint": am.Ball([0, 0], 1)}, "Box"),
        ({"constraint": am.Box([0, 0, 0], 1)}, "3 entries"),
    ],
)
def test_bad_data_is_named(change, cause):
    with pytest.raises(am.InputError, match=cause):
        am.composite(**{"B": np.eye(2), "c": [1, 2], "A": np.eye(2), "lam": 1} | change)


def test_bad_runs_are_named():
    problem = denoising(SIGNAL, 1, constraint=am.Box(1, 2))
    with pytest.raises(am.InputError, match="rho"):
        am.penalty_am(problem, rho=0)
    with pytest.raises(am.InputError, match="outside"):
        am.penalty_am(problem, start=np.zeros(8))
    with pytest.raises(am.InputError, match="composite"):
        am.penalty_am(am.fermat_weber([[0, 0]]))
