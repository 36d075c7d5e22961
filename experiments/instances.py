"""Seeded problems for the experiments."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..algorithms import L1, GroupL1, InputError, Nuclear, Regularised, TotalVariation
from ..algorithms.penalties.base import Norm
from ..algorithms.precision import whole

GROUP_LENGTH = 4
NOISE = 0.01
"""The standard deviation of the noise, over the root mean square of the clean measurements."""
SMALLEST_SIZE = 16

# Random numbers are rounded to multiples of this. Sums of their products are then exact, so an
# instance has the same bits under every BLAS.
_GRID = 2.0**-12


@dataclass(frozen=True, eq=False)
class Recovery:
    """Recover ``signal`` from y = A·signal + noise, by minimising ½‖y − Ax‖² + penalty(x)."""

    A: np.ndarray
    y: np.ndarray
    penalty: Norm
    signal: np.ndarray

    @property
    def problem(self) -> Regularised:
        return Regularised(self.A, self.y, self.penalty)


def recovery(penalty: str, rows: int, columns: int, seed: int) -> Recovery:
    """Gaussian measurements of a signal with the structure that ``penalty`` favours.

    The signal's complexity grows with the sizes, so that it stays recoverable.
    """
    if penalty not in _SIGNALS:
        raise InputError(f"no penalty {penalty!r}; choose from {', '.join(_SIGNALS)}")
    rows, columns = whole(rows, "rows", SMALLEST_SIZE), whole(columns, "columns", SMALLEST_SIZE)
    rng = np.random.default_rng(whole(seed, "seed", 0))
    A = _on_grid(rng.standard_normal((rows, columns)) / math.sqrt(rows))
    signal, norm = _SIGNALS[penalty](rng, min(rows, columns), columns)
    clean = A @ signal
    scale = math.sqrt(math.fsum(clean**2) / rows)
    y = _on_grid(clean + NOISE * scale * rng.standard_normal(rows))
    return Recovery(A, y, norm(scale), signal)


def spread(count: int, least: float) -> np.ndarray:
    """Curvatures or slopes from 1 down to ``least``, evenly in the logarithm.

    Until the flattest direction is reached, a scheme converges no faster than its worst case.
    """
    return np.geomspace(1, least, count)


def starting_point(size: int, seed: int) -> np.ndarray:
    """Entries of random sign, from 0.5 to 1.5 in size."""
    return _amplitudes(np.random.default_rng(seed), size)


def matrix_shape(entries: int) -> tuple[int, int]:
    """The most nearly square matrix with this many entries."""
    side = max(d for d in range(1, math.isqrt(entries) + 1) if entries % d == 0)
    if side < 4:
        raise InputError(
            f"{entries} columns only fill a {side} × {entries // side} matrix, which has no room "
            "for a low rank: take a product of two numbers from 4 up, "
            f"as {math.isqrt(entries) ** 2}"
        )
    return side, entries // side


def _on_grid(values: np.ndarray) -> np.ndarray:
    return np.round(values / _GRID) * _GRID


def _amplitudes(rng: np.random.Generator, count: int) -> np.ndarray:
    return _on_grid(rng.choice([-1, 1], count) * rng.uniform(0.5, 1.5, count))


def _weight(value: float) -> Fraction:
    return Fraction(f"{value:.2g}")


# The signal, and the penalty as a function of the size of one measurement. Each weight is a few
# times the dual norm of Aᵀ·noise, so that the minimiser has about the signal's structure.
_Signal = tuple[np.ndarray, Callable[[float], Norm]]


def _sparse(rng: np.random.Generator, measured: int, size: int) -> _Signal:
    signal, count = np.zeros(size), measured // 6
    signal[rng.choice(size, count, replace=False)] = _amplitudes(rng, count)
    return signal, lambda scale: L1(_weight(0.05 * scale))


def _group_sparse(rng: np.random.Generator, measured: int, size: int) -> _Signal:
    groups = np.split(np.arange(size), range(GROUP_LENGTH, size, GROUP_LENGTH))
    signal = np.zeros(size)
    for chosen in rng.choice(len(groups), measured // (4 * GROUP_LENGTH), replace=False):
        signal[groups[chosen]] = _amplitudes(rng, groups[chosen].size)
    return signal, lambda scale: GroupL1(_weight(0.08 * scale), groups)


def _piecewise_constant(rng: np.random.Generator, measured: int, size: int) -> _Signal:
    jumps, count = np.zeros(size), measured // 6
    jumps[1 + rng.choice(size - 1, count, replace=False)] = _amplitudes(rng, count)
    signal = np.cumsum(jumps)
    signal -= _on_grid(signal.mean(keepdims=True))
    return signal, lambda scale: TotalVariation(_weight(0.02 * scale))


def _low_rank(rng: np.random.Generator, measured: int, size: int) -> _Signal:
    shape = matrix_shape(size)
    rank = max(1, measured // (2 * sum(shape)))
    left, right = (_on_grid(rng.standard_normal((side, rank))) for side in shape)
    signal = _on_grid(left @ right.T).ravel()
    return signal, lambda scale: Nuclear(_weight(0.04 * math.sqrt(sum(shape)) * scale), shape)


_SIGNALS = {"l1": _sparse, "nuclear": _low_rank, "group": _group_sparse, "tv": _piecewise_constant}
PENALTIES = tuple(_SIGNALS)
