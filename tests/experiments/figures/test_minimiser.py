from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hessdamp.algorithms import L1, InputError, reference
from hessdamp.algorithms.precision import Float64, HighPrecision
from hessdamp.algorithms.problems.regularised import Composite
from hessdamp.experiments.figures.minimiser import certify, solved
from hessdamp.experiments.figures.races import race, race_checks
from hessdamp.experiments.instances import PENALTIES, Recovery


@pytest.mark.parametrize("penalty", PENALTIES)
def test_the_error_bounds_hold_against_forty_digits(penalty):
    (instance, minimiser), precision = solved(penalty, 20, 20, 3), HighPrecision(40)
    truth = reference(instance.A, instance.y, instance.penalty, digits=40)
    assert precision.norm(truth.x - minimiser.x) <= minimiser.radius < 1e-8

    fine, rough = (Composite(instance.problem, each) for each in (precision, Float64()))
    fine_prox, rough_prox = (each.envelope(each.safe_lam).point for each in (fine, rough))
    # Near the minimiser the gap is quadratic, and a difference of values would lose it.
    steps = np.logspace(0, -7, 8)[:, None] * np.random.default_rng(0).standard_normal((8, 20))
    iterates = minimiser.x + steps
    values = [fine.value(fine_prox(precision.vector(x, "x"))) for x in iterates]
    exact = np.array([float(value - truth.objective) for value in values])
    gaps, errors = minimiser.gaps(np.array([rough_prox(x) for x in iterates]))
    assert (np.abs(gaps - exact) <= errors).all()
    assert (errors < exact / 100).all()


def test_twin_columns_share_their_weight_so_no_minimiser_is_certified():
    A, y = np.array([[1.0, 1, 0], [0, 0, 1]]), np.array([2.0, 0])
    instance = Recovery(A, y, L1(Fraction(1, 2)), np.zeros(3))
    for minimiser in ([1.5, 0, 0], [0.75, 0.75, 0]):
        with pytest.raises(InputError, match="not certified unique"):
            certify(instance, np.array(minimiser))


def test_a_poor_guess_is_not_certified():
    instance, minimiser = solved("l1", 24, 32, 0)
    with pytest.raises(InputError, match="not certified unique"):
        certify(instance, 1.1 * minimiser.x)


def test_a_race_is_the_papers_iteration():
    (instance, minimiser), alpha, beta = solved("l1", 24, 32, 0), 5, 1.5
    A, y, weight = instance.A, instance.y, float(instance.penalty.weight)
    curve = race(instance, minimiser, alpha, beta, steps=20)
    lam = float(Composite(instance.problem, Float64()).safe_lam)
    assert 0.99 < lam * np.linalg.norm(A, 2) ** 2 < 1

    def prox(x):
        v = x + lam * A.T @ (y - A @ x)
        return np.sign(v) * np.maximum(np.abs(v) - lam * weight, 0)

    def f(x):
        return ((y - A @ x) ** 2).sum() / 2 + weight * np.abs(x).sum()

    x = before = np.zeros(32)
    for k in range(1, 21):
        z, z_before = x - prox(x), before - prox(before)
        ahead = x + (1 - alpha / k) * (x - before) - beta * (z - z_before) - beta / k * z_before
        x, before = prox(ahead), x
    assert (curve.k[-1], curve.gradients[-1], curve.arrived) == (21, 40, False)
    assert curve.gap[-1] == pytest.approx(f(prox(x)) - f(minimiser.x), rel=1e-9)
    assert curve.distance[-1] == pytest.approx(np.linalg.norm(x - minimiser.x), rel=1e-9)


def test_the_checks_of_a_race_can_fail():
    instance, minimiser = solved("l1", 24, 32, 0)
    curve = race(instance, minimiser, 4, 1, steps=1000)
    assert [check.passed for check in race_checks([minimiser], [curve])] == [True] * 3
    spoilt = replace(curve, gap=100 * curve.gap, error=curve.error + 1)
    checks = race_checks([replace(minimiser, uniqueness=2)], [spoilt])
    assert [check.passed for check in checks] == [False] * 3
