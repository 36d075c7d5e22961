"""Safe bounds on ‖A‖², from which the step sizes come."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from .base import Operator
from .floating import Dense

# Up to these orders the Gram matrix and all its eigenvalues are computed.
_DIRECT_DENSE, _DIRECT_OTHER = 1200, 100
# LAPACK's eigenvalues are off by a small multiple of n·eps, far below this.
_ROUNDING = Fraction(1, 10**9)
_LANCZOS_SHORTFALL = Fraction(1, 50)
_LANCZOS_RISK = 1e-12
# Below this, a sum of squares has terms that matter to it and yet underflow.
SMALLEST_SQUARE = 1e-290
# A user's operator may compute in float32.
SINGLE_ROUNDING = 1e-5


class Enclosure(NamedTuple):
    lower: Fraction
    upper: Fraction

    def times(self, factor: Fraction) -> "Enclosure":
        return Enclosure(self.lower * factor, self.upper * factor)


def norm_squared(A: Operator) -> Enclosure:
    """‖A‖² from both sides. The upper bound is strict unless A = 0.

    It has four digits, so that machines and precisions agree on the step.
    """
    A = A.in_float64()
    with np.errstate(over="ignore", invalid="ignore"):
        found = _norm_squared(A)
    if found.upper < SMALLEST_SQUARE and A.apply(np.cos(np.arange(A.shape[1]))).any():
        raise InputError("‖A‖² underflows in float64: rescale the data")
    return found


def _norm_squared(A: Operator) -> Enclosure:
    m, n = A.shape
    first, second = (A.apply, A.adjoint) if n <= m else (A.adjoint, A.apply)
    order = min(m, n)
    if isinstance(A, Dense) and order <= _DIRECT_DENSE:
        gram = A.matrix.T @ A.matrix if n <= m else A.matrix @ A.matrix.T
        return _enclose(gram, _ROUNDING)
    if order <= _DIRECT_OTHER:
        return _enclose(np.array([second(first(e)) for e in np.eye(order)]), _ROUNDING)
    return largest_eigenvalue(lambda v: second(first(v)), order)


def largest_eigenvalue(product: Callable[[np.ndarray], np.ndarray], order: int) -> Enclosure:
    """Of a positive semidefinite map, by Lanczos steps from a random start.

    After q steps the estimate is short by more than the fraction ε with probability at most
    1.648·√n·exp(−√ε(2q − 1)), whatever the spectrum (Kuczyński and Woźniakowski, 1992). Power
    iteration stopped "when it settles" has no such bound.
    """
    exponent = math.log(1.648 * math.sqrt(order) / _LANCZOS_RISK)
    steps = math.ceil((exponent / math.sqrt(_LANCZOS_SHORTFALL) + 1) / 2)
    v = np.random.default_rng(order).standard_normal(order)
    v, v_prev, coupling = v / np.linalg.norm(v), np.zeros(order), 0.0
    tridiagonal = np.zeros((steps + 1, steps + 1))
    for j in range(steps):
        u = product(v) - coupling * v_prev
        tridiagonal[j, j] = u @ v
        u -= tridiagonal[j, j] * v
        scale = np.abs(u).max()
        if not scale > 0:
            break
        coupling = tridiagonal[j + 1, j] = scale * np.linalg.norm(u / scale)
        v_prev, v = v, u / coupling
    return _enclose(tridiagonal[:steps, :steps], _LANCZOS_SHORTFALL)


def _enclose(symmetric: np.ndarray, shortfall: Fraction) -> Enclosure:
    if not np.isfinite(symmetric).all():
        raise InputError("‖A‖² is not finite in float64: rescale the data")
    eigenvalues = np.linalg.eigvalsh(symmetric)
    if eigenvalues[0] < -SINGLE_ROUNDING * max(eigenvalues[-1], SMALLEST_SQUARE):
        raise InputError(f"the Hessian has an eigenvalue ≤ {eigenvalues[0]:.3g}: f is not convex")
    return top_of_spectrum(eigenvalues, shortfall)


def top_of_spectrum(eigenvalues: np.ndarray, shortfall: Fraction = _ROUNDING) -> Enclosure:
    estimate = Fraction(eigenvalues.max(initial=0.0))
    upper = estimate / (1 - shortfall)
    rounded = Context(prec=4, rounding=ROUND_CEILING).divide(upper.numerator, upper.denominator)
    return Enclosure(estimate * (1 - _ROUNDING), Fraction(rounded))
