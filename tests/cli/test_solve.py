import json
import os
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from hessdamp.algorithms import L1, Regularised, igahd_rls, ipahd_ns, read_vector

A = np.array([[2, 1, 0, 1], [0, 3, 1, 0], [1, 0, 2, 1], [1, 1, 1, 4], [0, 2, 0, 1]])
Y = np.array([3, -1, 2, 5, 1])
LASSO = ("A.csv", "y.csv", "--penalty", "l1", "--weight", "0.1")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, table in {"A": A, "y": Y, "I": np.eye(4), "v": [3, 4, 0, -0.1]}.items():
        np.savetxt(f"{name}.csv", table, fmt="%g", delimiter=",")
    (tmp_path / "labels.csv").write_text("group\n7\n7\n2\n2\n")
    return tmp_path


@pytest.fixture
def solved(hessdamp):
    def run(*arguments, status=0):
        outcome = hessdamp("solve", *arguments, "--json")
        assert outcome.status == status, outcome.err
        return json.loads(outcome.out)

    return run


def test_the_lasso_meets_its_optimality_conditions(solved):
    found = solved(*LASSO, "--tol", "1e-13")
    x = np.array(found["x"])
    assert (found["schema"], found["status"], found["warnings"]) == (1, "converged", [])
    assert found["objective"] == pytest.approx(((Y - A @ x) ** 2).sum() / 2 + 0.1 * abs(x).sum())
    assert found["iterations"] > 0 and found["gap"] <= 1e-13 * (Y @ Y) / 2
    # ½‖A(x − x*)‖² ≤ gap, and ‖A‖ < 6.
    assert x.all() and A.T @ (Y - A @ x) == pytest.approx(0.1 * np.sign(x), abs=6 * 2e-6)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--weight 1/2", "5/2 7/2 0 0"),
        ("--penalty group --weight 1 --groups 2", "12/5 16/5 0 0"),
        ("--penalty group --weight 1 --groups 0,1,2;3", "12/5 16/5 0 0"),
        ("--penalty group --weight 1 --groups labels.csv", "12/5 16/5 0 0"),
        ("--penalty tv --weight 1", "3 3 9/20 9/20"),
        ("--penalty nuclear --weight 0 --shape 2x2", "3 4 0 -1/10"),
        ("--penalty box --lower -0.05 --upper 3.3", "3 33/10 0 -1/20"),
        ("--penalty box --lower 0.1 --upper inf", "3 4 1/10 1/10"),
        ("--penalty box --lower labels.csv", "7 7 2 2"),
        ("--penalty none", "3 4 0 -1/10"),
    ],
)
@pytest.mark.parametrize(("precision", "tol"), [((), 1e-13), (("--digits", 50), 1e-45)])
def test_with_the_identity_each_penalty_gives_its_prox(solved, options, expected, precision, tol):
    found = solved("I.csv", "v.csv", *options.split(), *precision, "--tol", tol)
    assert all(isinstance(entry, str if precision else float) for entry in found["x"])
    misses = [Fraction(a) - Fraction(b) for a, b in zip(found["x"], expected.split(), strict=True)]
    # ½‖x − x*‖² ≤ gap ≤ tol·½‖y‖². The float 0.1 in place of a tenth would miss this by far.
    assert sum(miss**2 for miss in misses) <= 26 * tol
    assert (found["gap"] is None) == (found["criterion"] == "prox-gradient residual")


def test_the_nuclear_norm_fills_its_matrix_row_by_row(solved, folder):
    matrix = np.array([[1.0, 2, 3], [4, 5, 7]])
    np.save("I.npy", np.eye(6))
    np.save("m.npy", matrix.ravel())
    found = solved("I.npy", "m.npy", "--penalty", "nuclear", "--shape", "2x3", "--weight", 1)
    left, sigma, right = np.linalg.svd(matrix, full_matrices=False)
    expected = left * np.maximum(sigma - 1, 0) @ right
    assert ((found["x"] - expected.ravel()) ** 2).sum() <= 1e-8 * (matrix**2).sum()


@pytest.mark.parametrize("precision", [(), ("--digits", 30)])
def test_every_format_gives_the_same_answer(solved, folder, precision):
    scipy.io.mmwrite("A.mtx", sp.coo_array(A))
    scipy.io.savemat("both.mat", {"M": sp.csc_array(A * 1.0), "other": A[::-1], "y": Y})
    np.savez("both.npz", A=A, y=Y)
    rows = "".join(";".join(f"{n},0" for n in row) + "\r\n" for row in A)
    (folder / "excel.csv").write_text("Trial\r\na;b;c;d\r\n" + rows, "utf-16", newline="")
    objectives = [
        Fraction(solved(*files.split(), *LASSO[2:], *precision)["objective"])
        for files in ("A.csv y.csv", "A.mtx y.csv", "both.mat:M both.mat", "both.npz both.npz",
                      "excel.csv y.csv")
    ]  # fmt: skip
    assert max(objectives) - min(objectives) <= (1e-25 if precision else 1e-8) * (Y @ Y) / 2


def test_options_settle_an_ambiguous_file(hessdamp, solved, folder):
    (folder / "pandas.csv").write_text("0,1\n1.0,0.0\n0.0,1.0\n")
    (folder / "commas.csv").write_text("1,5\n2,5\n")
    files = ("pandas.csv", "commas.csv", "--penalty", "none")
    assert "--header yes or no" in hessdamp("solve", *files).err
    found = solved(*files, "--header", "yes,no", "--decimal", "point,comma", "--x0", "commas.csv")
    assert (found["x"], found["iterations"]) == ([1.5, 2.5], 0)


@pytest.mark.parametrize("scheme", ["igahd-rls", "IGAHD", "fista", "ipahd", "ipahd-ns"])
def test_every_scheme_reaches_the_minimum(solved, scheme):
    found = solved(*LASSO, "--scheme", scheme, "--tol", "1e-5")
    assert abs(found["objective"] - solved(*LASSO)["objective"]) <= 1e-5 * (Y @ Y) / 2


@pytest.mark.parametrize(
    ("options", "parameters"),
    [
        ("--alpha 5 --beta 1/2", {"alpha": 5, "beta": 0.5}),
        ("--s 0.9 --lam 0.02", {"s": 0.9, "lam": 0.02}),
        ("--as-printed", {"as_printed": True}),
        ("--start certified", {"start": "certified"}),
        ("--start 7", {"start": 7}),
    ],
)  # fmt: skip
def test_options_reach_igahd_rls(solved, options, parameters):
    found = solved(*LASSO, "--scheme", "igahd-rls", "--max-steps", 4, *options.split(), status=3)
    problem = Regularised(A, Y, L1(0.1))
    assert found["x"] == igahd_rls(problem, steps=4, **parameters).point.tolist()
    assert found["x"] != igahd_rls(problem, steps=4).point.tolist()


@pytest.mark.filterwarnings("ignore::hessdamp.algorithms.HypothesisWarning")
@pytest.mark.parametrize("precision", [(), ("--digits", 20)])
def test_formulas_reach_ipahd_ns(solved, precision):
    options = ("--beta", "sqrt(k)/10", "--b", "1 + 1/k", "--h", "0.1", "--theta", "0.01")
    found = solved(*LASSO, "--scheme", "ipahd-ns", "--max-steps", 3, *options, *precision, status=3)
    schedules = {"beta": lambda k: k**0.5 / 10, "b": lambda k: 1 + 1 / k}
    run = ipahd_ns(Regularised(A, Y, L1(0.1)), h=0.1, theta=0.01, steps=3, **schedules)
    assert [float(entry) for entry in found["x"]] == pytest.approx(run.point, abs=1e-12)


def test_divergence_exits_1_with_one_clean_warning(hessdamp):
    outcome = hessdamp("solve", *LASSO, "--scheme", "fista", "--s", 50, "--json")
    found = json.loads(outcome.out)
    assert (outcome.status, found["status"]) == (1, "diverged")
    assert [f"warning: {text}" for text in found["warnings"]] == outcome.err.splitlines()[:1]
    assert "s ≤ 1" in outcome.err and ".py" not in outcome.err


def test_a_large_alpha_names_the_certified_start(solved):
    large = (*LASSO, "--scheme", "igahd-rls", "--alpha", 30)
    assert "--start certified" in solved(*large)["warnings"][0]
    assert not solved(*large, "--start", "certified")["warnings"]


def test_the_summary(hessdamp):
    np.save("I.npy", np.eye(30))
    np.save("v.npy", np.arange(30))
    few, many = (hessdamp("solve", "I.npy", "v.npy", "--weight", w).out for w in (27.5, 0.5))
    lines = [line.split() for line in few.splitlines()]
    assert lines[0] == ["status", "converged"] and ["non-zeros", "2", "of", "30"] in lines
    assert [line[0] for line in lines[-2:]] == ["x[28]", "x[29]"]
    assert "and 9 more non-zeros" in many


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("none.csv y.csv --weight 1", "none.csv: cannot read"),
        ("A.csv v.csv --weight 1", "A.csv has 5 rows"),
        ("A.csv:B y.csv --weight 1", "no variable 'B'"),
        ("A.csv y.csv", "needs --weight"),
        ("A.csv y.csv --weight -1", "weight must be at least 0"),
        ("A.csv y.csv --weight nan", "weight"),
        ("A.csv y.csv --penalty ridge", "choose from l1, group"),
        ("A.csv y.csv --weight 1 --lower 0", "it is for --penalty box"),
        ("A.csv y.csv --penalty box", "needs --lower"),
        ("A.csv y.csv --penalty box --lower 2 --upper 1", "empty"),
        ("A.csv y.csv --penalty box --lower low", "neither a number nor a file"),
        ("A.csv y.csv --penalty group --weight 1 --groups 3", "do not split"),
        ("A.csv y.csv --penalty group --weight 1 --groups 0-3", "--groups"),
        ("A.csv y.csv --penalty group --weight 1 --groups v.csv", "entry 4"),
        ("A.csv y.csv --penalty nuclear --weight 1 --shape 4", "as in 3x4"),
        ("A.csv y.csv --penalty nuclear --weight 1 --shape 3x3", "4 columns"),
        ("A.csv y.csv --weight 1 --digits 0", "digits"),
        ("A.csv y.csv --weight 1 --tol 1e-30", "add digits"),
        ("A.csv y.csv --weight 1 --x0 y.csv", "x0 has 5 entries"),
        ("A.csv y.csv --weight 1 --header maybe", "--header must be"),
        ("A.csv y.csv --weight 1 --scheme newton", "no scheme"),
        ("A.csv y.csv --weight 1 --as-printed", "--as-printed is for --scheme igahd-rls"),
        ("A.csv y.csv --weight 1 --scheme igahd-rls --beta 1/k", "take a formula"),
        ("A.csv y.csv --weight 1 --scheme igahd-rls --start soon", "certified"),
        ("A.csv y.csv --weight 1 --scheme ipahd --beta 1", "IPAHD-NS"),
        ("A.csv y.csv --weight 1 --scheme ipahd --b open('made','w')", "--b: "),
        ("A.csv y.csv --weight 1 --scheme ipahd --b 1/(2-k)", "divides by zero"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(hessdamp, arguments, message):
    before = os.listdir()
    outcome = hessdamp("solve", *arguments.split(), "--json", "--out", "x.csv")
    assert (outcome.status, outcome.out) == (2, "") and message in outcome.err
    assert os.listdir() == before


def test_a_written_solution_is_a_finished_start(solved):
    found = solved(*LASSO, "--digits", 40, "--out", "x.txt")
    written = read_vector("x.txt", digits=40)
    assert max(abs(written - [Fraction(entry) for entry in found["x"]])) < 1e-39
    assert solved(*LASSO, "--digits", 40, "--x0", "x.txt")["iterations"] == 0
