"""The minimiser of each instance is exact, and its Lipschitz constant is one."""

from fractions import Fraction

import numpy as np
import pytest
from hessdamp.algorithms.precision import Float64, precision_of
from hessdamp.experiments.testing import Instance, assert_gradient, assert_lipschitz, instances
from hessdamp.experiments.testing.functions import PENALTIES, REGRESSIONS, SMOOTH
from hessdamp.experiments.testing.landscape import Landscape
from hessdamp.experiments.testing.properties import EXACT_KINDS
from hypothesis import given


@given(instances(SMOOTH + PENALTIES + REGRESSIONS, sizes=(1, 2, 3, 4, 9, 24)))
def test_drawn_minimisers(instance):
    assert_minimiser(instance)


@pytest.mark.parametrize("kind", SMOOTH + PENALTIES + REGRESSIONS)
def test_the_minimiser_of_each_kind(kind):
    for seed, size in enumerate((1, 2, 5, 16)):
        assert_minimiser(Instance(kind, size, curvature=16, scale=0.125, seed=seed))


def assert_minimiser(instance):
    exact = instance.kind in EXACT_KINDS
    precision = precision_of("exact" if exact else 50)
    envelope = {"theta": 1} if instance.kind in PENALTIES else {}
    if instance.kind in REGRESSIONS:
        envelope = {"lam": 0.5 / instance.lipschitz}
    f = Landscape(instance, precision, **envelope)
    # At 50 digits five are left for rounding: far below the spacing of the float64 data.
    allowed = 0 if exact else 1e-45 * f.gain * f.reach
    assert max(abs(f.objective.grad(f.x_star.value))) <= allowed


def test_a_tied_lasso_has_other_solutions():
    instance = Instance("tied lasso", 4, seed=3)
    x = np.array([Fraction(entry) for entry in instance.minimiser])
    assert instance.problem.value(x + np.array([1, 0, 0, -1])) == instance.problem.value(x)


def test_minimiser_and_minimum_are_not_zero():
    instance = Instance("singular quadratic", 4, seed=1)
    assert np.linalg.matrix_rank(instance.problem.Q) == 2
    assert instance.minimiser.all() and instance.problem.value(instance.minimiser) != 0


@pytest.mark.parametrize("kind", SMOOTH)
def test_gradient_and_lipschitz_constant(kind):
    instance = Instance(kind, 4, curvature=4, seed=2)
    oracle = instance.problem.at(Float64())
    for point in (instance.x0, instance.minimiser):
        assert_gradient(oracle.grad, oracle.value, at=point)
        assert_lipschitz(oracle.grad, instance.lipschitz, at=point)
