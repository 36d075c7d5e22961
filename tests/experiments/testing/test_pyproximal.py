"""The kit on outside code. These are the outcomes that docs/testing.md gives."""

import numpy as np
import pytest
from hessdamp.experiments.testing import CheckFailed, assert_prox

from .profiles import PROFILE, long_only

pp = pytest.importorskip("pyproximal", reason="needs the crosscheck extra")
pylops = pytest.importorskip("pylops", reason="needs the crosscheck extra")

RNG = np.random.default_rng(0)
A, Y, C = RNG.standard_normal((4, 6)), RNG.standard_normal(4), RNG.standard_normal(6)

# Each has the tolerance at which it passes: 0 is rounding alone, and None is none up to 1e-4.
OPERATORS = {
    "L1": (lambda: pp.L1(0.7), 0),
    "L2": (lambda: pp.L2(Op=pylops.MatrixMult(A), b=Y), 0),
    "L21": (lambda: pp.L21(2, 0.7), 0),
    "Euclidean": (lambda: pp.Euclidean(0.7), 0),
    "HuberCircular": (lambda: pp.HuberCircular(0.7), 0),
    "Quadratic": (lambda: pp.Quadratic(pylops.MatrixMult(A.T @ A), C), 0),
    "Box": (lambda: pp.Box(-1, 2), 0),
    "EuclideanBall": (lambda: pp.EuclideanBall(C, 1.5), 0),
    "HalfSpace": (lambda: pp.HalfSpace(C, 0.5), 0),
    "AffineSet": (lambda: pp.AffineSet(pylops.MatrixMult(A), Y, 20), 0),
    "Hankel": (lambda: pp.Hankel((2, 3)), 0),
    "Nuclear": (lambda: pp.Nuclear((2, 3), 0.7), 1e-7),
    "L1Ball": (lambda: pp.L1Ball(6, 1.5), 1e-4),
    "NuclearBall": (lambda: pp.NuclearBall((2, 3), 1.5), 1e-4),
    "Simplex": (lambda: pp.Simplex(6, 1.5), None),
    "Simplex, xtol=1e-16": (lambda: pp.Simplex(6, 1.5, xtol=1e-16), 0),
    "TV": (lambda: pp.TV((6,), 0.7), None),
    "Huber": (lambda: pp.Huber(0.7), None),
}
QUICK = ("L1", "Box", "Nuclear", "Huber")


def passes(operator, tolerance):
    def value(x):
        result = operator(x)
        return (0 if result else np.inf) if isinstance(result, bool | np.bool_) else result

    try:
        assert_prox(operator.prox, value, shape=6, tolerance=tolerance, profile=PROFILE)
    except CheckFailed:
        return False
    return True


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[] if name in QUICK else long_only) for name in OPERATORS]
)
def test_outcome(name):
    build, expected = OPERATORS[name]
    if expected != 0 and not pp.__version__.startswith("0.13."):
        pytest.skip("this shortfall was seen in PyProximal 0.13")
    assert next((tol for tol in (0, 1e-7, 1e-4) if passes(build(), tol)), None) == expected
