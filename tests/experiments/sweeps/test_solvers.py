import numpy as np
import pytest
import scipy.sparse
from hessdamp.algorithms import L1, Box, Function, GroupL1, InputError, solve
from hessdamp.experiments.sweeps import sweep_solver
from scipy.sparse.linalg import aslinearoperator

QUICK = {"tol": "1e-4", "workers": 0}


def test_the_count_is_that_of_the_first_step_within_the_gap(lasso):
    fista, igahd = sweep_solver({"beta": "0,1"}, *lasso, L1(1), alpha=5, **QUICK).rows
    for row in (fista, igahd):
        run = solve(*lasso, L1(1), scheme="igahd-rls", alpha=5, beta=row["beta"], history=True)
        first = next(step for step in run.history if step.relative <= 1e-4)
        assert (row["steps"], row["gradients"]) == (first.iterations, first.gradient_calls)
    assert fista["gradients"] <= fista["steps"] + 1 < 2 * fista["steps"]
    assert igahd["gradients"] >= 2 * igahd["steps"]


def test_formulas_and_the_weight_can_be_swept(lasso):
    penalty = L1(7)
    grid = {"c": "1.5", "s": "1/4", "weight": "0.5"}
    (row,) = sweep_solver(grid, *lasso, penalty, beta="c*sqrt(s)", start="certified", **QUICK).rows
    parameters = {"beta": 0.75, "s": 0.25, "start": "certified", "tol": 1e-4}
    direct = solve(*lasso, L1(0.5), scheme="igahd-rls", history=True, **parameters)
    assert (row["gradients"], row["relative_gap"]) == (direct.gradient_calls, direct.relative)
    assert penalty.weight == 7


def test_a_proximal_scheme_takes_a_schedule_in_k(lasso):
    sweep = sweep_solver(
        {"r": "0,2"}, *lasso, L1(1), scheme="ipahd-ns", alpha=6, b="k^r", tol=1e-6, workers=0
    )
    slow, fast = sweep.rows
    assert fast["steps"] < slow["steps"]
    assert sweep.mapped == ("steps",)


def test_each_way_of_not_converging_is_told_apart(lasso):
    grid = {"s": "-1,1e-6,1,50"}
    rows = sweep_solver(grid, *lasso, L1(1), max_steps=300, **QUICK).rows
    assert [row["status"] for row in rows] == ["failed", "step limit", "converged", "diverged"]
    assert [row["gradients"] is None for row in rows] == [True, True, False, True]
    assert "s must be above 0" in rows[0]["note"]
    assert rows[2]["note"] is None
    assert "s ≤ 1" in rows[3]["note"]


@pytest.mark.parametrize(
    ("grid", "settings", "cause"),
    [
        ({"gamma": "1"}, {}, "parameter of no formula"),
        ({"beta": "1"}, {"scheme": "fista"}, "parameter of no formula"),
        ({"alpha": "4"}, {"alpha": 5}, "both on the grid and fixed at 5"),
        ({"alpha": "4"}, {"beta": "c"}, "c must be on the grid"),
        ({"alpha": "4"}, {"beta": "k"}, "beta: this must be a constant"),
        ({"alpha": "4"}, {"scheme": "newton"}, "no scheme"),
        ({"alpha": "4"}, {"workers": -1}, "workers must be"),
        ({"alpha": "4"}, {"workers": 1, "scheduler": "unused"}, "not both"),
    ],
)
def test_bad_settings_are_refused_before_anything_is_written(
    tmp_path, lasso, grid, settings, cause
):
    with pytest.raises(InputError, match=cause):
        sweep_solver(grid, *lasso, L1(1), out=tmp_path / "out", **settings)
    assert not list(tmp_path.iterdir())


def test_what_cannot_be_sent_to_a_worker_says_what_to_do(lasso):
    zero = Function(f=lambda x: 0.0, prox=lambda v, step: v)
    with pytest.raises(InputError, match="workers=0"):
        sweep_solver({"alpha": "4"}, *lasso, zero)
    (row,) = sweep_solver({"alpha": "4"}, *lasso, zero, **QUICK).rows
    assert row["status"] == "converged"
    assert "no duality gap" in row["note"]


@pytest.mark.parametrize("kind", [np.asarray, scipy.sparse.csr_array, aslinearoperator])
def test_other_data_is_another_sweep(tmp_path, no_files, lasso, kind):
    def sweep(A, y, penalty):
        return sweep_solver({"alpha": "4"}, kind(A), y, penalty, out=tmp_path, max_steps=1, **QUICK)

    A, y = lasso
    sweep(A, y, GroupL1(1, 2))
    assert sweep(A.copy(), list(y), GroupL1("1.0", 2)).resumed == 1
    nudged = A.copy()
    nudged[3, 4] += 1e-9
    for other, cause in [
        ((nudged, y, GroupL1(1, 2)), "checksum of A"),
        ((A, -y, GroupL1(1, 2)), "checksum of y"),
        ((A, y, GroupL1(2, 2)), "weight was '1' and is now '2'"),
        ((A, y, GroupL1(1, 3)), "checksum of the penalty"),
        ((A, y, Box(0, 1)), "checksum of the penalty"),
    ]:
        with pytest.raises(InputError, match=cause):
            sweep(*other)
