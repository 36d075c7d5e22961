import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from hessdamp.algorithms import (
    L1,
    EarlyStepsWarning,
    Function,
    HypothesisWarning,
    InputError,
    Interrupted,
    LeastSquares,
    Power,
    Quadratic,
    Regularised,
    fista,
    igahd,
    igahd_rls,
    ipahd,
    ipahd_ns,
    reference,
)
from hessdamp.theory.formulas import schedule

rng = np.random.default_rng(0)
A, Y, X0, X1 = (rng.standard_normal(shape) for shape in ((8, 5), 8, 5, 5))
SMOOTH, LASSO = LeastSquares(A, Y), Regularised(A, Y, L1(0.5))
SCHEMES = {
    "igahd": (igahd, SMOOTH),
    "fista": (fista, SMOOTH),
    "ipahd": (ipahd, SMOOTH),
    "igahd-rls": (igahd_rls, LASSO),
    "fista-rls": (fista, LASSO),
    "ipahd-ns": (ipahd_ns, LASSO),
}
each_scheme = pytest.mark.parametrize(("scheme", "problem"), SCHEMES.values(), ids=SCHEMES)
HALF_SQUARE = Quadratic([[1]])


def minimiser(problem):
    return reference(A, Y, getattr(problem, "penalty", None)).x.astype(float)


@each_scheme
def test_converges_to_the_minimiser(scheme, problem):
    run = scheme(problem, X0, X1, tol=1e-10, steps=5000)
    assert run.status == "converged"
    assert run.steps == run.k - 1 < 5000
    assert run.point == pytest.approx(minimiser(problem), abs=1e-8)


@each_scheme
def test_history_and_its_bound(scheme, problem):
    x_star = minimiser(problem)
    run = scheme(problem, X0, X1, steps=20, history="points", minimiser=x_star)
    history, certified = run.history, slice(run.certified_from - 1, None)
    assert run.status == "step limit"
    assert history.k.tolist() == list(range(1, 22))
    assert history.points[[0, -1]].tolist() == [X1.tolist(), run.x.tolist()]
    moves = np.diff([X0, *history.points], axis=0)
    assert history.velocities == pytest.approx(np.linalg.norm(moves, axis=1))
    assert history.distances == pytest.approx(np.linalg.norm(history.points - x_star, axis=1))
    assert history.errors[-1] == pytest.approx(problem.value(run.point) - problem.value(x_star))
    assert np.isinf(history.bounds[: certified.start]).all()
    assert np.isfinite(history.bounds[certified]).all()
    assert (history.errors <= history.bounds).all()
    assert (np.diff(history.energies[certified]) < 0).all()


@each_scheme
def test_inputs_are_neither_changed_nor_locked_nor_returned(scheme, problem):
    inputs = (A, Y, X0, X1)
    before = [array.copy() for array in inputs]
    for steps in (0, 5):
        run = scheme(problem, X0, X1, steps=steps, callback=lambda step: step.x.fill(np.nan))
        assert run.status == "step limit"
        run.x[:] = run.point[:] = 0
    for array, copy in zip(inputs, before, strict=True):
        assert array.flags.writeable
        assert array.tolist() == copy.tolist()


@pytest.mark.parametrize(("scheme", "calls"), [(fista, 10), (igahd, 21)])
def test_gradient_calls_are_the_real_ones(scheme, calls):
    seen = []
    problem = Function(grad=lambda x: seen.append(x) or x / 3, lipschitz=1)
    assert scheme(problem, X0, X1, steps=10).gradient_calls == len(seen) == calls


def test_a_callback_stops_the_run_only_with_true():
    assert igahd(SMOOTH, steps=9, callback=lambda step: step.k).steps == 9
    run = igahd(SMOOTH, callback=lambda step: step.k == 4)
    assert (run.status, run.k) == ("stopped", 4)


def test_ctrl_c_keeps_the_point():
    def press(step):
        if step.k == 6:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        igahd(SMOOTH, callback=press)
    assert stop.value.result.status == "interrupted"
    assert stop.value.result.x.tolist() == igahd(SMOOTH, steps=5).x.tolist()


@pytest.mark.parametrize("digits", [None, 30])
def test_a_long_step_warns_and_diverges(digits):
    with pytest.warns(HypothesisWarning, match="sL ≤ 1: here sL = 4") as caught:
        run = igahd(HALF_SQUARE, [1], s=4, digits=digits)
    assert caught[0].filename == __file__
    assert (run.status, run.certified_from) == ("diverged", None)
    assert run.steps < 100
    assert np.isfinite(float(run.x[0]))


def test_nan_ends_the_run_at_once():
    seen = []
    problem = Function(grad=lambda x: seen.append(x) or x * (np.nan if len(seen) > 5 else 1))
    run = fista(problem, [1.0], s=0.1)
    assert (run.status, run.steps, len(seen)) == ("diverged", 5, 6)
    assert np.isfinite(run.x).all()


@pytest.mark.parametrize("scheme", [fista, igahd_rls])
def test_stays_at_the_solution_long_after_reaching_it(scheme):
    assert scheme(LASSO, steps=10_000).point == pytest.approx(minimiser(LASSO), abs=1e-13)


def test_memory_does_not_grow_with_the_steps():
    def peak(steps):
        tracemalloc.start()
        igahd_rls(LASSO, steps=steps)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    few = peak(100)
    assert peak(3100) - few < 3000  # less than a byte a step


@pytest.mark.parametrize(
    ("alpha", "beta", "k0"), [(4, 0, 3), (4, 1, 5), (4, 1.5, 10), (4, 1.9, 46), (10, 1, 15)]
)
def test_certified_start(alpha, beta, k0):
    run = igahd(HALF_SQUARE, [1], alpha=alpha, beta=beta, s=1, start="certified", steps=0)
    assert run.k == run.certified_from == k0


def test_energy_rises_at_first_from_the_papers_start():
    run = igahd(HALF_SQUARE, [0], [1], beta=1, s=1, steps=1, minimiser=[0], digits="exact")
    assert run.history.energies.tolist() == [0, Fraction(1, 2)]


def test_a_large_alpha_warns_and_the_certified_start_cures_it():
    problem, x0 = Quadratic(np.diag(np.logspace(-4, 0, 50))), np.ones(50)
    settings = {"alpha": 50, "beta": 1, "s": 1, "steps": 300, "history": True}
    with pytest.warns(EarlyStepsWarning, match='start="certified"'):
        early = igahd(problem, x0, **settings)
    assert early.status == "step limit"
    assert early.history.values.max() > 1e20 * problem.value(x0)
    assert igahd(problem, x0, start="certified", **settings).history.values.argmax() == 0


@pytest.mark.parametrize(
    ("run", "hypothesis"),
    [
        (lambda: igahd(SMOOTH, alpha=2.5, steps=1), "α ≥ 3"),
        (lambda: igahd(HALF_SQUARE, beta=2, s=1, steps=1), "β < 2√s"),
        (lambda: igahd(Power(4), [0.1], s=1, steps=1), "Lipschitz gradient"),
        (lambda: igahd_rls(LASSO, lam=1, steps=1), "λ‖A‖² < 1"),
        (lambda: igahd_rls(LASSO, s=1.5, steps=1), "s ≤ 1"),
        (lambda: ipahd(SMOOTH, alpha=1, steps=1), "α > 1"),
        (lambda: ipahd(SMOOTH, lam=5, steps=1), "λ ≤ α − 1"),
        (lambda: ipahd(SMOOTH, beta=1, b=0, steps=20), "G1"),
        (lambda: ipahd(SMOOTH, b=lambda k: k**3, steps=20), "G2"),
    ],
)
def test_outside_the_theorems_a_run_warns_and_certifies_nothing(run, hypothesis):
    with pytest.warns(HypothesisWarning, match=hypothesis):
        assert run().certified_from is None


def test_a_schedule_may_be_a_formula_or_a_table():
    table = np.sqrt(np.arange(40))
    runs = [ipahd(SMOOTH, b=b, steps=30) for b in (schedule("sqrt(k)", "k"), table.__getitem__)]
    assert runs[0].x == pytest.approx(runs[1].x, rel=1e-14)


@pytest.mark.parametrize(("b", "start"), [(lambda k: 2.0**k, 1008), (lambda k: k**2, 10**15)])
def test_a_margin_lost_to_overflow_or_rounding_certifies_nothing(b, start):
    with pytest.warns(HypothesisWarning, match="this precision can resolve"):
        assert ipahd(HALF_SQUARE, [1], b=b, start=start, steps=4).certified_from is None


@pytest.mark.parametrize(("lipschitz", "steps"), [(None, 12), (0.1, 200)])
def test_no_bound_is_claimed_on_an_unknown_or_refuted_constant(lipschitz, steps):
    problem = Function(lambda x: x @ x / 2, lambda x: x, lipschitz=lipschitz)
    run = igahd(problem, [1], s=3, steps=steps, minimiser=[0])
    assert run.certified_from is None
    assert np.isinf(run.history.bounds).all()


def test_a_false_minimiser_is_noticed():
    with pytest.warns(HypothesisWarning, match="minimiser is not one"):
        assert np.isinf(igahd(SMOOTH, steps=20, minimiser=X0).history.bounds).all()


def test_the_printed_variant_certifies_nothing():
    assert igahd_rls(LASSO, as_printed=True, steps=50).certified_from is None


def test_ipahd_starts_where_its_conditions_hold():
    # With α = 4 and β = b = h = 1, B_k = k − 1 and the margin of G2 is k − 4.
    assert ipahd(SMOOTH, beta=1, start="certified", steps=30).k == 4 + 30


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        (lambda: igahd(SMOOTH, [1, 2]), "x0 has 2 entries where 5"),
        (lambda: igahd(SMOOTH, X0, X0 * np.nan), r"x1\[0\] is nan"),
        (lambda: igahd(SMOOTH, s=0), "s must be above 0"),
        (lambda: igahd(SMOOTH, steps=-1), "steps must be"),
        (lambda: igahd(SMOOTH, start=0), "start"),
        (lambda: igahd(SMOOTH, alpha=2, start="certified"), "no certified start"),
        (lambda: igahd(LASSO, s=1), "not smooth"),
        (lambda: igahd(Power(2)), "x0 is needed"),
        (lambda: igahd_rls(SMOOTH), "needs a Regularised"),
        (lambda: fista(SMOOTH, beta=1), "no parameter beta"),
        (lambda: igahd(SMOOTH, step=3), "no parameter step"),
        (lambda: igahd(SMOOTH, history="full"), "history must be"),
        (lambda: igahd(SMOOTH, callback=3), "callback must be"),
        (lambda: ipahd(SMOOTH, b=lambda k: None), "not NoneType"),
        (lambda: ipahd(SMOOTH, b=lambda k: 1 / (k - 1)), r"b\(1\) is undefined"),
        (lambda: ipahd(SMOOTH, b="1/k"), "for a formula, pass"),
        (lambda: ipahd(SMOOTH, b=schedule("t", "t")), "one in k is needed"),
        (lambda: ipahd(SMOOTH, b=-1), "negative"),
        (lambda: ipahd(SMOOTH, b=lambda k: np.inf), "not a finite number"),
    ],
)
def test_bad_input_names_the_cause(run, cause):
    with pytest.raises(InputError, match=cause):
        run()
