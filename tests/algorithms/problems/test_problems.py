import mpmath
import numpy as np
import pytest
from hessdamp.algorithms import (
    L1,
    Function,
    InputError,
    LeastSquares,
    Logistic,
    LogSumExp,
    Power,
    Quadratic,
    Regularised,
    igahd,
)
from hessdamp.algorithms.precision import precision_of
from scipy import sparse

A = np.array([[1, -2, 0], [0.5, 1, 3], [2, 0, -1], [1, 1, 1]])
Y, V = np.array([1, -1, 2, 0.5]), np.array([0.75, -1.5, 2])
SMOOTH = {
    "quadratic": Quadratic(A.T @ A, [1, 2, 3], offset=7),
    "singular": Quadratic(np.outer(V, V), V),
    "sparse quadratic": Quadratic(sparse.csr_array(A.T @ A)),
    "least squares": LeastSquares(A, Y),
    "sparse least squares": LeastSquares(sparse.csr_array(A), Y),
    "logistic": Logistic(A, [1, 0, 0, 1], ridge=0.1),
    "log-sum-exp": LogSumExp(A, Y, rho=0.5),
    "square": Power(2, weight=4),  # L is attained, and a power of two does not round
    "flat power": Power(8),
    "steep power": Power(1.5),
}
each_smooth = pytest.mark.parametrize("name", SMOOTH)


@each_smooth
def test_gradient_is_the_derivative_of_the_value(name):
    problem, precision = SMOOTH[name], precision_of(90)
    x, h = precision.array(V, "x"), precision.number("1e-30")
    for entry, unit in zip(problem.grad(x), np.eye(3, dtype=int), strict=True):
        slope = (problem.value(x + h * unit) - problem.value(x - h * unit)) / (2 * h)
        assert abs(slope - entry) < 1e-55  # truncation and rounding are both near 1e-60


@each_smooth
@pytest.mark.parametrize("digits", [None, 50])
@pytest.mark.parametrize("step", [0, 0.25, 1000])
def test_prox_solves_the_implicit_step(name, digits, step):
    problem, precision = SMOOTH[name], precision_of(digits)
    v = precision.array(V, "v")
    p = problem.prox(v, step)
    # Rounding p moves step·∇f(p) by step·L·eps·|p|, and L is below 50 here.
    rounding = 50 * (1 + step) * precision.eps * max(1, np.abs(p).max())
    assert np.abs(p + step * problem.grad(p) - v).max() <= rounding


@pytest.mark.parametrize("name", [name for name in SMOOTH if "power" not in name])
def test_default_step_is_within_the_lipschitz_constant(name):
    problem = SMOOTH[name]
    s = igahd(problem, V, steps=0).parameters["s"]
    for u, v in np.random.default_rng(0).standard_normal((50, 2, 3)) / 4:
        assert s * np.linalg.norm(problem.grad(u) - problem.grad(v)) <= np.linalg.norm(u - v)


def test_prox_where_the_gradient_saturates():
    problem, v = Logistic([[0, 1], [-2, 0], [0, -1], [2, 0]], [1, 1, 1, 1]), np.array([53.0, 191])
    # Near 0 the gradient is diag(2, ½)·x, up to a cubic term.
    assert problem.prox(v, 1e8) == pytest.approx(v / (1 + 1e8 * np.array([2, 0.5])), rel=1e-9)


def test_prox_near_a_minimiser_at_zero():
    # The gradient's terms, of size 1, cancel there; its Hessian is ½aaᵀ, and a is an eigenvector.
    a = np.array([1.5, 1])
    assert Logistic([-a, a], [1, 1]).prox(1e-11 * a, 10) == pytest.approx(
        1e-11 * a / (1 + 5 * (a @ a)), abs=4 * 2.0**-52
    )


def test_large_scores_do_not_overflow():
    assert Logistic([[1.0], [1.0]], [1, -1]).value([1e4]) == 1e4
    assert LogSumExp([[1.0], [-1.0]]).grad([1e4]) == [1.0]


def test_prox_of_a_regularised_problem():
    p = Regularised(A, Y, L1(3)).prox(V, 0.5)
    pull = (V - p) / 0.5 + A.T @ (Y - A @ p)
    assert 0 < np.count_nonzero(p) < 3
    assert pull[p != 0] == pytest.approx(3 * np.sign(p[p != 0]), abs=1e-12)
    assert np.abs(pull[p == 0]).max() <= 3


def test_a_function_may_work_in_place_and_reuse_its_buffer():
    buffer = np.empty(3)

    def grad(x):
        x -= V
        buffer[:] = x
        return buffer

    theirs = igahd(Function(grad=grad), np.zeros(3), s=0.25, steps=9)
    ours = igahd(Quadratic(np.eye(3), V), s=0.25, steps=9)
    assert theirs.x.tolist() == ours.x.tolist()


@pytest.mark.parametrize("grad", [lambda x: x.astype(float) / 3, lambda x: [mpmath.sin(x[0])]])
def test_a_gradient_with_too_few_digits_is_refused(grad):
    with pytest.raises(InputError, match="15 digits in a run with digits=50"):
        igahd(Function(grad=grad), [1], s=1, digits=50)


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (Quadratic([[1, 2], [0, 1]]), "symmetric"),
        (Quadratic([[1, 0], [0, -1]]), "not convex"),
        (Quadratic(sparse.diags_array([1.0, -1.0, 1.0])), "not convex"),
        (Quadratic(A), "square"),
        (LeastSquares(A, [1, 2]), "4 rows but y has 2"),
        (LeastSquares([[1, 2], [3]], [1, 2]), "ragged"),
        (LeastSquares([[1, 2], [3, np.nan]], [1, 2]), r"A\[1, 1\] is nan"),
        (LeastSquares([[1, np.inf], [3, 4]], [0, 2]), r"A\[0, 1\] is inf"),
        (LeastSquares(A * 1j, Y), "real numbers"),
        (LeastSquares(A * 1e200, Y), "rescale"),
        (Logistic(A, [1, 2, 1, 2]), "labels"),
        (Function(f=sum, lipschitz=1), "no grad"),
        (Function(grad=lambda x: x[:1], lipschitz=1), "returned shape"),
        (Function(grad=lambda x: x), "s is needed"),
        (lambda x: x, "must be one of"),
    ],
)
def test_bad_input_names_the_cause(problem, cause):
    with pytest.raises(InputError, match=cause):
        igahd(problem, V)
