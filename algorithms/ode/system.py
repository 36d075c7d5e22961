"""DIN-AVD as the integrators see it: a first-order system in the rows x and u of one array."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..schemes import din_avd
from ..schemes.kinds import Gradient, Scalar
from .coefficients import Coefficients

MAX_IMPLICIT_SIZE = 1000
"""Unknowns. An implicit step factorises a dense matrix of differences of gradients."""


class Stride(NamedTuple):
    """One accepted step."""

    t: Scalar
    state: np.ndarray
    between: Callable[[Scalar], np.ndarray]
    """The state at a time within the step. Valid until the next step is taken."""


class System:
    def __init__(self, coefficients: Coefficients, grad: Gradient) -> None:
        self.at, self.precision = coefficients, coefficients.precision
        self._grad = grad
        self.gradient_calls = 0

    def grad(self, x: np.ndarray) -> np.ndarray:
        self.gradient_calls += 1
        return self._grad(x)

    def field(self, at: din_avd.Instant, state: np.ndarray) -> np.ndarray:
        return np.array(din_avd.field(at, state[1], self.grad(state[0])))

    def curvature(self, x: np.ndarray, step: Scalar) -> np.ndarray:
        """∇²f(x) in float64, from differences. It steers Newton's method and not the result."""
        columns = []
        for j in range(x.size):
            below, above = x.copy(), x.copy()
            below[j], above[j] = x[j] - step, x[j] + step
            columns.append((self.grad(above) - self.grad(below)) / (above[j] - below[j]))
        matrix = np.nan_to_num(np.array(columns, dtype=float), posinf=0, neginf=0)
        return (matrix + matrix.T) / 2


def linear_parts(at: din_avd.Instant) -> np.ndarray:
    """The field is linear in ∇f(x) and u. Rows: ẋ and u̇; columns: the factors of ∇f(x) and u."""
    return np.array([din_avd.field(at, 0, 1), din_avd.field(at, 1, 0)], dtype=float).T
