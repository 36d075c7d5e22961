import numpy as np
import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments.testing import CheckFailed, assert_gradient, assert_lipschitz

from .profiles import PROFILE

# The top of its spectrum is so crowded that power iteration stops far too early.
D = 1e-4 * np.diff(np.eye(100), axis=0)
L = np.linalg.norm(D, 2) ** 2


def softplus(x):
    return np.logaddexp(0, x).sum()


def sigmoid(x):
    return np.exp(-np.logaddexp(0, -x))


@pytest.mark.parametrize(
    ("grad", "value"),
    [
        (sigmoid, softplus),
        (lambda x: 4 * (x - 3) ** 3, lambda x: ((x - 3) ** 4).sum() - 1e6),
        (np.tanh, lambda x: np.log(np.cosh(x)).sum()),
        (lambda x: -1 / x, lambda x: -np.log(x).sum() if x.min() > 0 else np.inf),
    ],
)
def test_a_correct_gradient_passes(grad, value):
    assert_gradient(grad, value, profile=PROFILE)


@pytest.mark.parametrize(
    ("grad", "value", "words"),
    [
        (lambda x: x, lambda x: x @ x, "not the gradient"),
        (lambda x: sigmoid(-x), softplus, "not the gradient"),
        (lambda x: sigmoid(x) * (1 + 1e-5), softplus, "not the gradient"),
        (lambda x: sigmoid(x) * (np.arange(x.size) < 20), softplus, "not the gradient"),
        (lambda x: -2 * x, lambda x: -x @ x, "not convex, which"),
        (lambda x: np.exp(x) / (1 + np.exp(x)), softplus, "not finite"),
    ],
)
def test_a_faulty_gradient_is_caught(grad, value, words):
    with pytest.raises(CheckFailed, match=words):
        assert_gradient(grad, value)


def test_a_function_that_is_never_finite_does_not_pass():
    with pytest.raises(InputError, match="inf at every point"):
        assert_gradient(lambda x: x, lambda x: np.inf)


@pytest.mark.parametrize(
    ("grad", "constant", "shape"), [(sigmoid, 0.25, 3), (lambda x: D.T @ (D @ x), L, 100)]
)
def test_a_lipschitz_constant_passes_and_99_per_cent_of_it_does_not(grad, constant, shape):
    assert_lipschitz(grad, constant, shape=shape, profile=PROFILE)
    with pytest.raises(CheckFailed, match="it takes at least") as error:
        assert_lipschitz(grad, 0.99 * constant, shape=shape)
    with pytest.raises(CheckFailed):
        exec(error.value.reproduce, {"grad": grad})
