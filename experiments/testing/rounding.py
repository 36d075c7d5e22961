"""The model of rounding from which every tolerance in this package follows.

1. One call of a gradient, a prox or a step on n numbers may be off by ``roundoff(n, eps)`` times
   the size of what goes into it: n roundings for a sum of n products, and 16 for the few
   operations around it, in whichever order they are written.
2. An energy is computed on balls, numbers that carry a bound on their error, so the tolerance of
   an inequality is whatever the errors of 1 can do to its two sides.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...algorithms.schemes.kinds import Scalar

OPERATIONS_PER_STEP = 16

CONFIRMING_DIGITS = 50
"""A violation in float64 is computed again to this many digits before it is reported."""


def roundoff(dimension: int, eps: Scalar) -> float:
    """The relative error that one step, gradient or prox may make."""
    return (OPERATIONS_PER_STEP + dimension) * float(eps)


def floats(values: Any) -> np.ndarray:
    return np.asarray(values, dtype=np.float64)


def lengths(rows: Any) -> np.ndarray:
    """The Euclidean length of each row, as a column of floats."""
    return np.linalg.norm(floats(rows), axis=-1, keepdims=True)


class Ball:
    """Numbers of any precision, each within ``radius`` of the one that it stands for.

    Vectors are rows and scalars are columns, a row for each step. The formulas of
    ``algorithms.schemes`` then run on all the steps at once.
    """

    __array_ufunc__ = None  # makes `array * ball` call Ball.__rmul__

    def __init__(self, value: Any, radius: Any, eps: Scalar) -> None:
        self.value = value
        self.radius = radius
        self.eps = float(eps)
        self.size = np.abs(floats(value))

    def _ball(self, other: Any) -> "Ball":
        return other if isinstance(other, Ball) else Ball(other, 0.0, self.eps)

    def _rounded(self, value: Any, radius: Any) -> "Ball":
        result = Ball(value, radius, self.eps)
        result.radius = radius + self.eps * result.size
        return result

    def __getitem__(self, rows: Any) -> "Ball":
        return Ball(self.value[rows], np.broadcast_to(self.radius, self.size.shape)[rows], self.eps)

    def __add__(self, other: Any) -> "Ball":
        other = self._ball(other)
        return self._rounded(self.value + other.value, self.radius + other.radius)

    def __sub__(self, other: Any) -> "Ball":
        other = self._ball(other)
        return self._rounded(self.value - other.value, self.radius + other.radius)

    def __rsub__(self, other: Any) -> "Ball":
        return self._ball(other) - self

    def __mul__(self, other: Any) -> "Ball":
        other = self._ball(other)
        radius = self.size * other.radius + (other.size + other.radius) * self.radius
        return self._rounded(self.value * other.value, radius)

    def __truediv__(self, other: Any) -> "Ball":
        """Division by a ball that is clear of 0."""
        other = self._ball(other)
        spread = self.radius + other.radius * self.size / other.size
        return self._rounded(self.value / other.value, spread / (other.size - other.radius))

    def __pow__(self, exponent: int) -> "Ball":
        return self if exponent == 1 else self * self ** (exponent - 1)

    __radd__ = __add__
    __rmul__ = __mul__

    def sum(self) -> "Ball":
        """The sum of each row."""
        error = self.radius + self.size.shape[-1] * self.eps * self.size
        return Ball(self.value.sum(-1, keepdims=True), error.sum(-1, keepdims=True), self.eps)

    def partial_sums(self) -> "Ball":
        """The running sum down a column."""
        running = np.cumsum(self.value, axis=0)
        error = self.radius + self.eps * np.abs(floats(running))
        return Ball(running, np.cumsum(error, axis=0), self.eps)

    def mapped(self, matrix: np.ndarray) -> "Ball":
        """``matrix`` applied to each row."""
        error = self.radius + self.size.shape[-1] * self.eps * self.size
        return Ball(self.value @ matrix.T, error @ np.abs(floats(matrix)).T, self.eps)

    def widened(self, radius: Any) -> "Ball":
        return Ball(self.value, self.radius + radius, self.eps)


def inner(u: Ball, v: Ball) -> Ball:
    return (u * v).sum()


@dataclass(frozen=True)
class Violation:
    """One place where an inequality fails by more than rounding can explain."""

    claim: "Inequality"
    where: float
    left: float
    right: float
    tolerance: float

    def describe(self, variable: str = "k") -> str:
        source = "; ".join(filter(None, (self.claim.theorem, self.claim.setting)))
        return (
            f"At {variable} = {self.where:g}, this should hold{f' ({source})' * bool(source)}:  "
            f"{self.claim.statement}\n{both_sides(self.left, self.right, self.tolerance)}"
        )


def both_sides(left: float, right: float, tolerance: float, excuse: str = "rounding") -> str:
    return (
        f"    left side   {left!r}\n"
        f"    right side  {right!r}\n"
        f"    {excuse} explains a difference of at most {tolerance:.2g}"
    )


@dataclass(frozen=True, eq=False)
class Inequality:
    """``left ≤ right`` at each of the steps or times ``where``."""

    theorem: str
    name: str
    statement: str
    where: np.ndarray
    left: Ball
    right: Ball
    setting: str = ""

    def after(self, row: int) -> "Inequality":
        return replace(self, where=self.where[row:], left=self.left[row:], right=self.right[row:])

    def violation(self) -> Violation | None:
        """The first one. A side or a tolerance that is not finite counts as one."""
        excess = self.left - self.right
        over, tolerance = floats(excess.value)[:, 0], excess.radius[:, 0]
        bad = np.flatnonzero(~((over <= tolerance) & np.isfinite(tolerance)))
        if bad.size == 0:
            return None
        i = bad[0]
        left, right = np.broadcast_arrays(floats(self.left.value), floats(self.right.value))
        return Violation(self, *map(float, (self.where[i], left[i, 0], right[i, 0], tolerance[i])))


def first_violation(claims: Iterable[Inequality]) -> Violation | None:
    return next(filter(None, (claim.violation() for claim in claims)), None)
