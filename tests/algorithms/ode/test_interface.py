import math

import numpy as np
import pytest
from hessdamp.algorithms import (
    L1,
    Function,
    HypothesisWarning,
    InputError,
    Interrupted,
    Quadratic,
    integrate,
)
from hessdamp.algorithms.ode import IntegrationWarning
from hessdamp.theory.formulas import schedule

BOWL = Quadratic([[2, 1], [1, 1]], [3, 2], offset=7)
MINIMISER = [1, 1]
LINE = Quadratic([[1]])


@pytest.mark.parametrize("lam", [None, 3])
def test_the_energy_decreases_and_bounds_the_error(lam):
    run = integrate(BOWL, [3, -2], [1, 1], alpha=5, beta=1, t1=20, minimiser=MINIMISER, lam=lam)
    # With w = 1 − 1/t, C2 is t ≥ 3/2, and C3 with ε = 1 is t ≥ 3.
    threshold = 1.5 if lam is None else 3
    assert run.certified_from == run.times[run.times >= threshold][0]
    covered = run.times >= run.certified_from
    assert (np.diff(run.energies[covered]) < 0).all()
    assert (run.errors <= run.bounds).all() and np.isfinite(run.bounds[covered]).all()
    assert np.isinf(run.bounds[~covered]).all()


def test_what_is_recorded_at_the_start():
    run = integrate(BOWL, [2, 1], [0, 1], beta=1, b=3, times=[2, 3], minimiser=MINIMISER)
    assert run.times.tolist() == [2, 3]
    assert (run.points[0].tolist(), run.velocities[0].tolist()) == ([2, 1], [0, 1])
    assert (run.values[0], run.errors[0], run.distances[0]) == (5.5, 1, 1)
    assert run.gradient_norms[0] == math.sqrt(5)
    # δ = 4·(3 − ½) and v = 3·(1, 0) + 2·((0, 1) + (2, 1)).
    assert run.energies[0] == 10 + (7**2 + 4**2) / 2


@pytest.mark.parametrize(
    ("options", "hypothesis"),
    [
        ({"alpha": 2}, "C2"),
        ({"alpha": 1}, "α > 1"),
        ({"beta": 50}, "C1"),
        ({"beta": -0.1}, "β\\(t\\) ≥ 0"),
        ({"lam": 1}, "C3"),
        ({"lam": 4}, "0 < λ"),
    ],
)
def test_a_broken_hypothesis_is_named_and_gives_no_bound(options, hypothesis):
    with pytest.warns(HypothesisWarning, match=hypothesis):
        run = integrate(LINE, [1], t1=5, minimiser=[0], **options)
    assert run.status == "finished" and run.certified_from is None and np.isinf(run.bounds).all()


def test_equality_in_c2_is_not_a_failure():
    assert integrate(LINE, [1], alpha=5, b=lambda t: t**2, t1=4).certified_from == 1


def test_a_jump_between_the_sampled_times_is_not_certified():
    run = integrate(LINE, [1], b=lambda t: 1 + 50 * (t > 2.0123), t1=5, minimiser=[0])
    assert 2.0123 < run.certified_from < 2.1 and (run.errors <= run.bounds).all()


@pytest.mark.parametrize("digits", [None, 20])
def test_rest_at_the_minimiser(digits):
    run = integrate(BOWL, MINIMISER, t1=50, times=3, digits=digits)
    assert (run.points == 1).all() and not run.velocities.any()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"t0": 0}, "singular at t = 0"),
        ({"t0": -1}, "t0 must be above 0"),
        ({"t0": 5}, "must be after t0"),
        ({"t1": None}, "give the end"),
        ({"t1": math.inf}, "t1"),
        ({"times": [1, 3, 2]}, "last of the times"),
        ({"times": [2, 1, 5]}, "must increase"),
        ({"times": 1}, "at least 2"),
        ({"x0": [math.nan]}, "x0"),
        ({"v0": [1, 2]}, "v0 has 2 entries"),
        ({"alpha": -1}, "alpha"),
        ({"tol": 1e-20}, "more digits"),
        ({"digits": "exact"}, "up to 300 digits"),
        ({"method": "RK45"}, "method must be"),
        ({"beta": "1/t"}, "schedule"),
        ({"beta": schedule("k", "k")}, "formula in k"),
        ({"beta": lambda t: t, "beta_dot": 0}, "the derivative of beta there is 1"),
        ({"b": lambda t: math.sqrt(2 - t)}, "is undefined"),
        ({"b": lambda t: math.nan}, "not a finite number"),
        ({"b": math.sqrt, "digits": 30}, "15 digits"),
        ({"problem": Function(grad=lambda x: x.astype(float) / 3), "digits": 30}, "15 digits"),
        ({"problem": Function(grad=lambda x: x * math.inf)}, "gradient at x0"),
        ({"problem": L1(1)}, "no gradient"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        integrate(**{"problem": LINE, "x0": [1], "t1": 5, **options})


@pytest.mark.parametrize("options", [{"method": "explicit"}, {"method": "implicit"}, {"digits": 8}])
def test_nan_is_never_passed_off_as_success(options):
    holed = Function(grad=lambda x: x if x[0] > 0.9 else [math.nan])
    with pytest.warns(IntegrationWarning, match="finite"):
        run = integrate(holed, [1], t1=10, tol=1e-6, **options)
    assert run.status in ("stalled", "diverged") and run.values is None
    assert len(run.times) > 1 and (run.points > 0.9).all()


def test_divergence_is_reported():
    with pytest.warns(IntegrationWarning, match="diverged"):
        run = integrate(Function(grad=lambda x: -x), [1], t1=1000, tol=1e-4)
    assert run.status == "diverged" and np.isfinite(run.points).all()


def test_the_step_limit():
    with pytest.warns(IntegrationWarning, match="raise max_steps"):
        run = integrate(LINE, [1], t1=100, max_steps=20)
    assert (run.status, run.steps) == ("step limit", 20) and run.times[-1] < 100


def test_an_end_out_of_reach_is_given_up_early():
    with pytest.warns(IntegrationWarning, match="oscillates fast"):
        run = integrate(Quadratic([[10**12]]), [1], t1=1000, digits=5)
    assert run.status == "step limit" and run.steps < 500


def test_stopping_and_interrupting_keep_the_trajectory():
    def press_ctrl_c(t, x):
        if t > 3:
            raise KeyboardInterrupt

    stopped = integrate(LINE, [1], t1=10, callback=lambda t, x: t > 3)
    with pytest.raises(Interrupted) as caught:
        integrate(LINE, [1], t1=10, callback=press_ctrl_c)
    kept = caught.value.result
    assert (stopped.status, kept.status) == ("stopped", "interrupted")
    assert 2.9 < kept.times[-1] < 4 and np.array_equal(kept.points, stopped.points)


def test_inputs_are_unchanged_and_gradients_counted():
    calls = []

    def in_place(x):
        calls.append(1)
        x *= 2
        return x

    x0, v0 = np.ones(2), np.ones(2)
    run = integrate(Function(grad=in_place), x0, v0, t1=3, times=7)
    assert (x0 == 1).all() and (v0 == 1).all() and x0.flags.writeable
    assert run.gradient_calls == len(calls) - 7


def test_many_unknowns_need_no_matrix():
    bowl, x0 = Function(grad=lambda x: x), np.ones(5000)
    run = integrate(bowl, x0, t1=2, times=2)
    assert run.points[-1] == pytest.approx(integrate(LINE, [1], t1=2).points[-1, 0], abs=1e-10)
    with pytest.raises(InputError, match="limited to 1000 unknowns"):
        integrate(bowl, x0, t1=2, method="implicit")
