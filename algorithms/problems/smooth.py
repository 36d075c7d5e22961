"""Smooth convex functions that are not quadratic."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError
from ..operators import Enclosure, Operator, norm_squared, operator_of
from ..precision import Precision, constant, positive
from ..schemes.kinds import Scalar
from .base import Oracle, Problem
from .implicit import Product, newton_prox


class Logistic(Problem):
    """f(x) = Σ log(1 + exp(−label_i ⟨a_i, x⟩)) + ½·ridge·‖x‖². Labels are ±1, or 0 and 1."""

    def __init__(self, A: Any, labels: Any, ridge: Any = 0) -> None:
        self.A, self.labels, self.ridge = A, labels, positive(ridge, "ridge", or_zero=True)

    def at(self, precision: Precision) -> Oracle:
        A = operator_of(self.A, precision)
        labels = precision.vector(self.labels, "labels", A.shape[0])
        if not any(((labels == 1) | (labels == other)).all() for other in (-1, 0)):
            raise InputError("labels must all be −1 or 1, or all be 0 or 1")
        signs = np.where(labels == 1, 1, -1)
        ridge, zero, one = (precision.number(n) for n in (self.ridge, 0, 1))

        def margins(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            margin = signs * A.apply(x)
            return margin, precision.apply("exp", -np.abs(margin))  # which cannot overflow

        def value(x: np.ndarray) -> Scalar:
            margin, small = margins(x)
            losses = np.maximum(-margin, zero) + precision.apply("log1p", small)
            return losses.sum() + ridge * precision.inner(x, x) / 2

        def grad(x: np.ndarray) -> np.ndarray:
            margin, small = margins(x)
            return ridge * x - A.adjoint(signs * np.where(margin > 0, small, one) / (1 + small))

        def hessian_at(x: np.ndarray) -> Product:
            _, small = margins(x)
            curvature = small / (1 + small) ** 2
            return lambda u: A.adjoint(curvature * A.apply(u)) + ridge * u

        def lipschitz() -> Enclosure:
            return Enclosure(*(side / 4 + self.ridge for side in norm_squared(A)))

        prox = newton_prox(grad, hessian_at, lambda: _reach(A, precision), precision)
        return Oracle(value, grad, prox, lipschitz, A.shape[1])


class LogSumExp(Problem):
    """f(x) = ρ log Σ exp((⟨a_i, x⟩ − b_i)/ρ), with L taken as ‖A‖²/(2ρ)."""

    def __init__(self, A: Any, b: Any = None, rho: Any = 1) -> None:
        self.A, self.b, self.rho = A, b, positive(rho, "rho")

    def at(self, precision: Precision) -> Oracle:
        A = operator_of(self.A, precision)
        m, n = A.shape
        b = precision.zeros(m) if self.b is None else precision.vector(self.b, "b", m)
        rho = precision.number(self.rho)

        def softmax(x: np.ndarray) -> tuple[Scalar, np.ndarray]:
            scores = A.apply(x) - b
            weights = precision.apply("exp", (scores - scores.max()) / rho)
            total = weights.sum()
            return scores.max() + rho * precision.apply("log", total), weights / total

        def grad(x: np.ndarray) -> np.ndarray:
            return A.adjoint(softmax(x)[1])

        def hessian_at(x: np.ndarray) -> Product:
            weights = softmax(x)[1]

            def product(u: np.ndarray) -> np.ndarray:
                image = A.apply(u)
                return A.adjoint(weights * (image - precision.inner(weights, image))) / rho

            return product

        return Oracle(
            lambda x: softmax(x)[0],
            grad,
            newton_prox(grad, hessian_at, lambda: rho * _reach(A, precision), precision),
            lambda: norm_squared(A).times(1 / (2 * self.rho)),
            n,
        )


def _reach(A: Operator, precision: Precision) -> Scalar:
    """1/‖A‖: how far x must move to change a score by 1."""
    return precision.number(math.sqrt(1 / (norm_squared(A).upper or 1)))


class Power(Problem):
    """f(x) = weight·Σ|x_i|^p for p > 1. Its gradient is globally Lipschitz only at p = 2."""

    def __init__(self, p: Any, weight: Any = 1) -> None:
        self.p, self.weight = constant(p, "p"), positive(weight, "weight")
        if self.p <= 1:
            raise InputError(f"p must be above 1, not {p}; for p = 1 use L1")

    def at(self, precision: Precision) -> Oracle:
        if precision.digits == "exact" and self.p.denominator != 1:
            raise InputError("a fractional power is not a fraction: give a number of digits")
        p, weight = precision.number(self.p), precision.number(self.weight)

        def prox(v: np.ndarray, step: Scalar) -> np.ndarray:
            slope = step * weight * p
            if self.p == 2 or step == 0:
                return v / (1 + slope)
            if precision.digits == "exact":
                raise InputError("the prox of |x|^p is not a fraction: give a number of digits")
            # |x| + slope·|x|^(p−1) = |v| is convex in |x| for p > 2, and in |x|^(p−1) below.
            if self.p > 2:
                size = _convex_root(1, slope, p - 1, np.abs(v))
            else:
                size = _convex_root(slope, 1, 1 / (p - 1), np.abs(v)) ** (1 / (p - 1))
            return np.where(v < 0, -size, size)

        L: Fraction = 2 * self.weight
        return Oracle(
            lambda x: weight * (np.abs(x) ** p).sum(),
            lambda x: np.where(x < 0, -1, 1) * (weight * p * np.abs(x) ** (p - 1)),
            prox,
            lambda: Enclosure(L, L) if self.p == 2 else None,
            globally_lipschitz=self.p == 2,
        )


def _convex_root(a: Scalar, b: Scalar, q: Scalar, target: np.ndarray) -> np.ndarray:
    """u ≥ 0 with a·u + b·u^q = target, for q > 1. Newton's steps fall to it from above."""
    u = np.minimum(target / a, (target / b) ** (1 / q))
    while True:
        power = b * u ** (q - 1)
        lower = u - ((a + power) * u - target) / (a + q * power)
        if not (lower < u).any():
            return u
        u = np.minimum(u, lower)
