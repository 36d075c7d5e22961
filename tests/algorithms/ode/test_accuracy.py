import mpmath
import numpy as np
import pytest
from hessdamp.algorithms import Function, LogSumExp, Power, Quadratic, integrate, ipahd
from hessdamp.theory.formulas import schedule
from scipy.integrate import solve_ivp

from .exact import bessel, error, euler, kummer, mp

pytestmark = pytest.mark.filterwarnings("ignore::hessdamp.algorithms.HypothesisWarning")


def follow(solution, curvature=1, **options):
    x0, v0 = solution(1)
    trajectory = integrate(Quadratic([[curvature]]), [x0], [v0], **{"times": 6, **options})
    assert trajectory.status == "finished"
    return trajectory


def allowed(trajectory, tol=1e-11):
    """Each step may add ``tol``."""
    return trajectory.steps * tol


@pytest.mark.parametrize(("alpha", "power"), [(0, 0), (3, 0), (3.5, 0), (10, 0), (6, 1), (4, -1)])
def test_bessel_functions_without_hessian_damping(alpha, power):
    solution = bessel(alpha, 2, power)
    run = follow(solution, 2, alpha=alpha, b=lambda t: t**power, t1=15)
    assert error(run, solution) < allowed(run)


@pytest.mark.parametrize("method", ["auto", "explicit", "implicit"])
@pytest.mark.parametrize("beta", [0.5, 3])
def test_kummer_functions_with_hessian_damping(method, beta):
    solution = kummer(4, beta)
    run = follow(solution, beta=beta, t1=10, method=method, tol=1e-8)
    assert error(run, solution) < allowed(run, 1e-8)


@pytest.mark.parametrize(
    "given",
    [
        {"beta": schedule("2/t", "t")},
        {"beta": lambda t: 2 / t},
        {"beta": lambda t: 2 / t, "beta_dot": lambda t: -2 / t**2},
    ],
    ids=["formula", "differences", "beta_dot"],
)
@pytest.mark.parametrize(("digits", "tol"), [(None, 1e-11), (20, 1e-20)])
def test_a_varying_beta_however_it_is_given(given, digits, tol):
    solution = euler(4, 2, 10)
    run = follow(solution, b=lambda t: 10 / t**2, t1=1.5, digits=digits, **given)
    assert error(run, solution) < allowed(run, tol)


def test_the_amplitude_is_right_at_t_1000():
    solution = bessel(6)
    run = follow(solution, alpha=6, t1=1000)
    assert abs(run.points[-1, 0]) < 1e-8
    assert error(run, solution) < allowed(run)


def test_a_stiff_case_takes_few_steps():
    slow, fast = kummer(4, 1), kummer(4, 1, 10**6)
    (x, v), (y, w) = slow(1), fast(1)
    run = integrate(Quadratic(np.diag([1, 1e6])), [x, y], [v, w], beta=1, t1=8, times=4, tol=1e-9)
    # Explicit steps would have to be shorter than about 6/10⁶.
    assert run.status == "finished" and run.steps < 2000
    assert error(run, slow) < allowed(run, 1e-9)
    assert abs(run.points[-1, 1] / fast(8)[0] - 1) < allowed(run, 1e-9)


@pytest.mark.parametrize(("solution", "beta"), [(bessel(4), 0), (kummer(4, "0.1"), 0.1)])
def test_fifty_digits(solution, beta):
    before = mpmath.mp.dps
    run = follow(solution, beta=beta, t1=5, times=5, digits=50)
    # The results are rounded to 50 digits, and the steps keep three more.
    assert error(run, solution) < 1e-50
    assert run.points[0, 0].context.dps == 50 and mpmath.mp.dps == before


def test_high_precision_with_damping_1e4():
    solution = kummer(4, 10**4)
    run = follow(solution, beta=10**4, t1=5, times=5, digits=30)
    assert run.steps < 100 and error(run, solution) < 1e-30


def test_a_fast_transient_in_high_precision():
    """From rest, the fast mode is excited. Restarting after it must give the same end."""
    options = {"beta": 10**4, "t1": 3, "times": 3, "digits": 20}
    whole = integrate(Quadratic([[1]]), [1], **options)
    rest = integrate(Quadratic([[1]]), whole.points[1], whole.velocities[1], t0=2, **options)
    assert whole.steps < 100 and abs(whole.points[-1, 0] - rest.points[-1, 0]) < 1e-20


def test_high_precision_on_a_function_that_is_not_quadratic():
    """x = 1/t solves it for f = x⁴/4, α = 4, β = t and b = 5."""
    quartic = Power(4, "1/4")
    run = integrate(quartic, [1], [-1], beta=schedule("t", "t"), b=5, t1=2, times=3, digits=30)
    assert error(run, lambda t: (1 / mp.mpf(t), -1 / mp.mpf(t) ** 2)) < 1e-30


def test_the_second_order_form_with_its_hessian():
    A = np.random.default_rng(0).standard_normal((6, 2))

    def second_order(t, state):
        x, v = state.reshape(2, 2)
        p = np.exp(A @ x) / np.exp(A @ x).sum()
        hessian = A.T @ (np.diag(p) - np.outer(p, p)) @ A
        return [*v, *(-5 / t * v - (2 + np.sin(t)) * hessian @ v - t * A.T @ p)]

    end = solve_ivp(second_order, (1, 6), [1, -2, 0.5, 0], "DOP853", rtol=1e-13, atol=1e-14).y.T[-1]
    beta = schedule("2 + sin(t)", "t")
    run = integrate(LogSumExp(A), [1, -2], [0.5, 0], alpha=5, beta=beta, b=lambda t: t, t1=6)
    assert np.abs([*run.points[-1], *run.velocities[-1]] - end).max() < allowed(run)


def test_rounding_in_the_gradient_does_not_stall_it():
    """The minimiser is 0, where x keeps shrinking but this gradient keeps an error of 1e-16."""
    run = integrate(Function(grad=lambda x: (x + 1) - 1), [1], beta=2, t1=200)
    assert run.status == "finished" and run.steps < 2000 and abs(run.points[-1, 0]) < 1e-14


def test_a_stiff_case_that_settles_to_rounding_away_from_zero():
    axes = np.linalg.qr(np.random.default_rng(0).standard_normal((4, 4)))[0]
    Q = axes * np.geomspace(1, 1e6, 4) @ axes.T
    problem = Quadratic(Q, Q.sum(axis=1))
    run = integrate(problem, np.zeros(4), beta=1, t1=1000, times=2, tol=1e-9, max_steps=4000)
    # Rounding in Qx − c blurs the minimiser by about eps times the condition number.
    assert run.status == "finished" and np.abs(run.points[-1] - 1).max() < 1e-9


def test_curvature_that_is_infinite_at_the_minimiser():
    run = integrate(Power(1.8), [1], beta=1, t1=50, times=2, tol=1e-7, max_steps=2000)
    assert run.status == "finished" and abs(run.points[-1, 0]) < 1e-16


@pytest.mark.parametrize("scale", [1e-8, 1e8])
def test_the_accuracy_does_not_depend_on_the_scale(scale):
    def solution(t):
        return tuple(scale * part for part in bessel(4)(t))

    run = follow(solution, t1=20)
    assert error(run, solution) < allowed(run)


@pytest.mark.parametrize(
    ("beta", "b"), [(lambda t: 0, lambda t: 1), (lambda t: 1 + t / 4, lambda t: 1 + 2 / t)]
)
def test_ipahd_tends_to_it_at_first_order(beta, b):
    problem, x0, v0 = Quadratic([[2, 1], [1, 1]], [1, 0]), np.array([1.0, 2]), np.array([0.5, -1])
    end = integrate(problem, x0, v0, beta=beta, b=b, t0=1, t1=3, times=2).points[-1]

    def distance(n):
        h = 1 / n
        schedules = {"beta": lambda k: beta(k * h), "b": lambda k: b(k * h)}
        run = ipahd(problem, x0 - h * v0, x0, h=h, start=n, steps=2 * n, **schedules)
        return np.linalg.norm(run.x - end)

    distances = np.array([distance(n) for n in (100, 200, 400)])
    # The orders differ from 1 by a multiple of h.
    assert np.log2(distances[:-1] / distances[1:]) == pytest.approx(1, abs=0.05)
