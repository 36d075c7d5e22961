"""Bounds on each unknown."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError
from ..precision import Precision, constant, real_array
from ..problems.base import Oracle
from ..schemes.kinds import Scalar
from .base import Conjugate, Penalty


class Box(Penalty):
    """g(x) = 0 where lower ≤ x ≤ upper and +∞ elsewhere.

    Each bound is a number or a vector; None or an infinity leaves that side open.
    """

    def __init__(self, lower: Any = None, upper: Any = None) -> None:
        self.lower, self.upper = _side(lower, "lower", -math.inf), _side(upper, "upper", math.inf)
        sizes = {self.lower.size, self.upper.size} - {1}
        if len(sizes) > 1:
            raise InputError(f"lower has {self.lower.size} entries but upper {self.upper.size}")
        self.size = max(sizes, default=None)
        crossed = self.lower > self.upper
        if crossed.any():
            raise InputError(f"the box is empty: lower is above upper at index {crossed.argmax()}")

    def _sides(self, precision: Precision) -> list[np.ndarray]:
        return [
            np.array(
                [precision.number(edge) if isinstance(edge, Fraction) else edge for edge in side],
                dtype=float if precision.digits is None else object,
            )
            for side in (self.lower, self.upper)
        ]

    def at(self, precision: Precision) -> Oracle:
        lower, upper = self._sides(precision)
        return self._oracle(
            lambda x: precision.number(0) if ((lower <= x) & (x <= upper)).all() else math.inf,
            lambda v, _: np.minimum(np.maximum(v, lower), upper),
            self.size,
        )

    def conjugate(self, precision: Precision) -> Conjugate | None:
        if not all(isinstance(edge, Fraction) for edge in (*self.lower, *self.upper)):
            return None
        lower, upper = self._sides(precision)

        def support(z: np.ndarray) -> tuple[Scalar, Scalar]:
            return precision.number(1), np.maximum(lower * z, upper * z).sum()

        return support


def _side(given: Any, name: str, open_end: float) -> np.ndarray:
    edges = real_array(open_end if given is None else given, name).ravel()
    if edges.size == 0:
        raise InputError(f"{name} is empty")
    return np.array(
        [
            open_end
            if edge is None or edge == open_end or edge == str(open_end)
            else constant(edge, name)
            for edge in edges.tolist()
        ],
        dtype=object,
    )
