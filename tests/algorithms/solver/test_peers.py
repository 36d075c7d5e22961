"""``solve`` against scikit-learn, cvxpy and PyProximal."""

import numpy as np
import pytest
from hessdamp.algorithms import L1, Box, GroupL1, InputError, Nuclear, TotalVariation, solve

rng = np.random.default_rng(1)
A, Y = rng.standard_normal((20, 12)), rng.standard_normal(20)


@pytest.mark.parametrize("share", [0.3, 0.01, 1e-4])
@pytest.mark.parametrize("data", ["gaussian", "diabetes"])
def test_lasso_agrees_with_scikit_learn(data, share):
    models = pytest.importorskip("sklearn.linear_model")
    datasets = pytest.importorskip("sklearn.datasets")
    matrix, y = datasets.load_diabetes(return_X_y=True) if data == "diabetes" else (A, Y)
    weight = share * np.abs(matrix.T @ y).max()
    peer = models.Lasso(weight / y.size, fit_intercept=False, tol=1e-14, max_iter=10**6)
    theirs, ours = peer.fit(matrix, y).coef_, solve(matrix, y, L1(weight), tol=1e-14).x
    # By strong convexity a gap g puts x within √(2g)/σ_min of the minimiser; theirs is tol·‖y‖².
    radius = np.sqrt(2e-14 * (y @ y)) / np.linalg.svd(matrix, compute_uv=False)[-1]
    assert np.linalg.norm(theirs - ours) <= 2 * radius


MODELS = {
    "group": (GroupL1(3, 3), lambda cp, x: 3 * sum(cp.norm(x[i : i + 3]) for i in (0, 3, 6, 9))),
    "tv": (TotalVariation(2), lambda cp, x: 2 * cp.norm1(cp.diff(x))),
    "nuclear": (Nuclear(4, (3, 4)), lambda cp, x: 4 * cp.normNuc(x.reshape((3, 4), order="C"))),
    "box": (Box(-0.1, 0.2), lambda cp, x: cp.transforms.indicator([x >= -0.1, x <= 0.2])),
    "non-negative": (Box(0), lambda cp, x: cp.transforms.indicator([x >= 0])),
}


@pytest.mark.parametrize("name", MODELS)
def test_agrees_with_cvxpy(name):
    cp = pytest.importorskip("cvxpy")
    penalty, model = MODELS[name]
    x = cp.Variable(12)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(Y - A @ x) / 2 + model(cp, x)))
    problem.solve(solver="CLARABEL")
    ours = solve(A, Y, penalty, tol=1e-13)
    # Clarabel stops at a relative gap of 1e-8, which leaves about its root in x.
    assert problem.solution.opt_val == pytest.approx(ours.objective, rel=1e-7)
    assert x.value == pytest.approx(ours.x, abs=3e-4)


def test_pyproximal_operators_are_taken_as_they_are():
    pyproximal = pytest.importorskip("pyproximal")
    for theirs, ours in ((pyproximal.L1(sigma=2), L1(2)), (pyproximal.Box(0, 0.2), Box(0, 0.2))):
        found = solve(A, Y, theirs, tol=1e-13)
        assert found.criterion == "prox-gradient residual"
        assert found.objective == pytest.approx(solve(A, Y, ours, tol=1e-13).objective, rel=1e-12)
        with pytest.raises(InputError, match="float64 only"):
            solve(A, Y, theirs, digits=30)
