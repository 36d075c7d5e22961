"""One-dimensional total variation, for piecewise constant signals."""

from collections import deque

import numpy as np

from ..precision import Precision
from ..schemes.kinds import Scalar
from .base import Norm


class TotalVariation(Norm):
    """g(x) = weight·Σ|x_{i+1} − x_i|."""

    ignores_constants = True

    def _norm(self, x: np.ndarray, precision: Precision) -> Scalar:
        return np.abs(np.diff(x)).sum()

    def _dual_norm(self, z: np.ndarray, precision: Precision) -> Scalar:
        return np.abs(np.cumsum(z)).max()

    def _shrink(self, v: np.ndarray, threshold: Scalar, precision: Precision) -> np.ndarray:
        if threshold == 0:
            return v.copy()
        mean = v.sum() / v.size
        # This also keeps a huge threshold from swamping the data in the sums below.
        if threshold >= self._dual_norm(v - mean, precision):
            return np.full(v.size, mean)
        return np.array(_denoise(v.tolist(), threshold), dtype=v.dtype)


def _denoise(v: list[Scalar], threshold: Scalar) -> list[Scalar]:
    """The exact prox in linear time, by dynamic programming.

    The least cost of x_0 … x_i, as a function of x_i, has a piecewise linear increasing
    derivative. ``knots`` holds where its slope and offset jump, and by how much. Passing to
    x_{i+1} clips the derivative to ±threshold, which confines the best x_i to an interval.
    """
    knots: deque[tuple[Scalar, int, Scalar]] = deque()

    def crossing_from_left(offset: Scalar, level: Scalar) -> tuple[Scalar, int, Scalar]:
        slope = 1
        while knots and slope * knots[0][0] + offset < level:
            _, slope_jump, offset_jump = knots.popleft()
            slope, offset = slope + slope_jump, offset + offset_jump
        return (level - offset) / slope, slope, offset - level

    intervals = []
    edge = 0
    for value in v[:-1]:
        low = crossing_from_left(-edge - value, -threshold)
        slope, offset = 1, edge - value
        while knots and slope * knots[-1][0] + offset > threshold:
            _, slope_jump, offset_jump = knots.pop()
            slope, offset = slope - slope_jump, offset - offset_jump
        high = ((threshold - offset) / slope, -slope, threshold - offset)
        knots.appendleft(low)
        knots.append(high)
        intervals.append((low[0], high[0]))
        edge = threshold

    x = [crossing_from_left(-edge - v[-1], 0)[0]]
    for least, most in reversed(intervals):
        x.append(min(max(x[-1], least), most))
    return x[::-1]
