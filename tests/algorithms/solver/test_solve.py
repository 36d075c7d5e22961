import pickle

import numpy as np
import pytest
from hessdamp.algorithms import (
    L1,
    Box,
    Function,
    GroupL1,
    HypothesisWarning,
    InputError,
    Interrupted,
    Nuclear,
    TotalVariation,
    reference,
    solve,
)
from hessdamp.algorithms.precision import precision_of
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

rng = np.random.default_rng(0)
A, Y = rng.standard_normal((9, 6)), rng.standard_normal(9)
WIDE, WIDE_Y = rng.standard_normal((30, 150)), rng.standard_normal(30)
PENALTIES = {
    "l1": L1(1),
    "group": GroupL1(2, 2),
    "tv": TotalVariation(1),
    "nuclear": Nuclear(2, (2, 3)),
    "box": Box(-0.2, 0.1),
}


def lasso_gap(A, y, weight, x):
    """The textbook primal less the textbook dual, over ½‖y‖²."""
    r = y - A @ x
    theta = r * weight / max(weight, np.abs(A.T @ r).max())
    return (r @ r + 2 * weight * np.abs(x).sum() - 2 * theta @ y + theta @ theta) / (y @ y)


def strongest(A, y):
    return np.abs(A.T @ y).max()


GRID = np.linspace(0, 1, 120)
MATRICES = {
    "wide": WIDE,
    "tall": WIDE[:, :8],
    "one column": WIDE[:, :1],
    "zero column": np.hstack([np.zeros((30, 1)), WIDE]),
    "duplicate columns": np.hstack([WIDE, WIDE]),
    "unequal columns": WIDE * np.logspace(-4, 4, 150),
    "powers": np.vander(GRID[::4], 12),
    "blur": np.exp(-((GRID[::4, None] - GRID) ** 2) / 0.01),
}


@pytest.mark.parametrize("kind", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("share", [0.5, 1e-2, 1e-4])
@pytest.mark.parametrize("name", MATRICES)
def test_lasso_reaches_the_gap(name, share, kind):
    matrix = MATRICES[name]
    weight = share * strongest(matrix, WIDE_Y)
    found = solve(kind(matrix), WIDE_Y, L1(weight))
    assert found.status == "converged"
    assert lasso_gap(matrix, WIDE_Y, weight, found.x) <= 1e-8


@pytest.mark.parametrize("scheme", ["auto", "igahd-rls", "fista"])
@pytest.mark.parametrize("of_A", [1e-8, 1, 1e8])
@pytest.mark.parametrize("of_y", [1e-8, 1e8])
def test_scale_of_the_data_does_not_matter(scheme, of_A, of_y):
    found = solve(of_A * A, of_y * Y, L1(of_A * of_y), scheme=scheme)
    assert found.status == "converged"
    assert lasso_gap(A, Y, 1, found.x * of_A / of_y) <= 1e-8


@pytest.mark.parametrize("scheme", ["auto", "igahd-rls", "fista", "ipahd-ns"])
@pytest.mark.parametrize("name", PENALTIES)
def test_the_gap_bounds_the_true_error_all_along(name, scheme):
    minimum = float(reference(A, Y, PENALTIES[name], digits=25).objective)
    found = solve(aslinearoperator(A), Y, PENALTIES[name], scheme=scheme, tol=1e-5, history=True)
    assert (found.status, found.criterion) == ("converged", "duality gap")
    assert found.gap <= 1e-5 * (Y @ Y) / 2
    rounding = 16 * 2.0**-52 * minimum
    for progress in found.history:
        assert -rounding <= progress.objective - minimum <= progress.gap + rounding


@pytest.mark.parametrize("name", PENALTIES)
def test_optimality_conditions_hold_to_40_digits(name):
    """x minimises exactly when it is a fixed point of a proximal gradient step."""
    precision, penalty = precision_of(50), PENALTIES[name]
    x = solve(A, Y, penalty, digits=50).x
    matrix, y = precision.array(A, "A"), precision.array(Y, "y")
    assert np.abs(penalty.prox(x + (y - matrix.dot(x)).dot(matrix), 1) - x).max() < 1e-40


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize("name", PENALTIES)
@pytest.mark.parametrize(("matrix", "y"), [(0 * A, Y), (A, 0 * Y)], ids=["A = 0", "y = 0"])
def test_zero_data(name, matrix, y, digits):
    found = solve(matrix, y, PENALTIES[name], digits=digits)
    assert (found.status, found.gap, found.x.tolist()) == ("converged", 0, [0] * 6)


def test_zero_y_from_another_start():
    found = solve(A, 0 * Y, L1(1), x0=np.ones(6))
    assert (found.status, found.x.tolist()) == ("converged", [0] * 6)


@pytest.mark.parametrize("factor", [1, 1.001, 1e12])
def test_a_strong_weight_gives_zero(factor):
    found = solve(A, Y, L1(factor * strongest(A, Y)))
    assert (found.iterations, found.x.tolist()) == (0, [0] * 6)


@pytest.mark.parametrize("penalty", [None, L1(0), TotalVariation(0), GroupL1(0, 3), Box()])
def test_weight_zero_is_least_squares_and_stops_on_a_residual(penalty):
    found = solve(A, Y, penalty, tol=1e-13)
    assert (found.status, found.criterion) == ("converged", "prox-gradient residual")
    assert found.gap is None
    assert found.x == pytest.approx(np.linalg.lstsq(A, Y)[0], abs=1e-11)


def test_a_users_own_penalty():
    ridge = Function(f=lambda x: x.dot(x) / 2, prox=lambda v, step: v / (1 + step))
    expected = np.linalg.solve(A.T @ A + np.eye(6), A.T @ Y)
    for digits in (None, 20):
        found = solve(A, Y, ridge, tol=1e-13, digits=digits)
        assert found.x.astype(float) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize("scheme", ["auto", "igahd-rls"])
@pytest.mark.parametrize("digits", [None, 30])
def test_the_step_limit_is_kept_and_reported(scheme, digits):
    found = solve(WIDE, WIDE_Y, L1(0.01), scheme=scheme, max_steps=7, digits=digits)
    assert (found.status, found.iterations) == ("step limit", 7)
    assert found.relative > found.tol


@pytest.mark.parametrize("penalty", [L1(1e-16), Box(-1e12, 1e12)])
def test_a_gap_lost_in_rounding_stalls_and_digits_cure_it(penalty):
    found = solve(A, Y, penalty)
    assert (found.status, found.iterations < 10_000) == ("stalled", True)
    assert found.x == pytest.approx(np.linalg.lstsq(A, Y)[0], abs=1e-12)
    assert solve(A, Y, penalty, tol=1e-8, digits=40).status == "converged"


def test_a_history_has_a_record_every_few_steps():
    found = solve(WIDE, WIDE_Y, L1(0.1), history=True)
    steps = [progress.iterations for progress in found.history]
    assert steps[-1] == found.iterations > 50
    assert np.diff(steps).max() <= 10


def test_a_precise_solution_survives_pickling():
    found = solve(A, Y, L1(1), digits=50)
    copy = pickle.loads(pickle.dumps(found))
    assert (copy.x / 3).tolist() == (found.x / 3).tolist()


def test_divergence_is_reported():
    with pytest.warns(HypothesisWarning):
        assert solve(A, Y, L1(1), scheme="fista", lam=10).status == "diverged"


def test_ctrl_c_keeps_a_point_with_its_own_gap():
    def press(progress):
        if progress.iterations:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        solve(WIDE, WIDE_Y, L1(1), scheme="fista", callback=press)
    found = stop.value.result
    assert found.status == "interrupted"
    assert found.relative == pytest.approx(lasso_gap(WIDE, WIDE_Y, 1, found.x))


def test_read_only_inputs_will_do():
    matrix, y, x0 = A.copy(), Y.copy(), np.ones(6)
    for array in (matrix, y, x0):
        array.flags.writeable = False
    assert solve(matrix, y, L1(1), x0=x0).status == "converged"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"tol": 1e-17}, "below rounding"),
        ({"tol": 0}, "tol must be above 0"),
        ({"digits": "exact"}, "give a number of digits"),
        ({"scheme": "newton"}, "no scheme 'newton'"),
        ({"alpha": 4}, "choose the scheme igahd-rls"),
        ({"x0": [1]}, "x0 has 1 entries"),
        ({"penalty": 0.1}, "penalty must be one of"),
        ({"penalty": Nuclear(1, (2, 2))}, "6 columns but the penalty 4"),
    ],
)
def test_bad_input_names_the_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(A, Y, **{"penalty": L1(1)} | options)
