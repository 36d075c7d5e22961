"""Matrices in high precision and in fractions."""

from typing import Any

import flint
import numpy as np
from mpmath import libmp

from ..precision import Float64, HighPrecision, Precision
from .base import Operator
from .floating import Dense, Stored


class IntegerDense(Operator):
    """A dense matrix held as integers times one power of two, and multiplied by FLINT.

    Sums of products are exact and rounded once. Unlike Arb's balls, integers have no
    process-wide precision to set.
    """

    def __init__(self, entries: np.ndarray, precision: HighPrecision) -> None:
        self.shape = (entries.shape[0], entries.shape[1])
        self._entries = entries
        self._context = precision.context
        self._matrix, self._exponent = self._integers(entries, self.shape)
        self._transpose = self._matrix.transpose()

    def apply(self, x: np.ndarray) -> np.ndarray:
        return self._product(self._matrix, x)

    def adjoint(self, r: np.ndarray) -> np.ndarray:
        return self._product(self._transpose, r)

    def in_float64(self) -> Operator:
        return Dense(Float64().array(self._entries, "A"))

    def _integers(self, values: np.ndarray, shape: tuple[int, int]) -> tuple[Any, int]:
        parts = [value._mpf_ for value in values.ravel().tolist()]
        top = max((exponent + bits for _, man, exponent, bits in parts if man), default=0)
        lowest = min((exponent for _, man, exponent, _ in parts if man), default=0)
        # An entry keeps all its bits unless it is below eps² times the largest. Without the
        # cut, an iterate that decays to zero would make the integers ever longer.
        unit = max(lowest, top - 3 * self._context.prec)
        integers = []
        for sign, man, exponent, _ in parts:
            size = int(man << (exponent - unit) if exponent >= unit else man >> (unit - exponent))
            integers.append(-size if sign else size)
        return flint.fmpz_mat(*shape, integers), unit

    def _product(self, matrix: Any, vector: np.ndarray) -> np.ndarray:
        column, exponent = self._integers(vector, (vector.size, 1))
        exponent += self._exponent
        make, bits = self._context.make_mpf, self._context.prec
        sums = (matrix * column).entries()
        rounded = (make(libmp.from_man_exp(int(total), exponent, bits, "n")) for total in sums)
        return np.fromiter(rounded, dtype=object, count=len(sums))


class Triplets(Operator):
    """Any matrix as its non-zero entries, in any precision."""

    def __init__(
        self,
        shape: tuple[int, int],
        rows: np.ndarray,
        columns: np.ndarray,
        values: np.ndarray,
        precision: Precision,
    ) -> None:
        self.shape = shape
        self._rows, self._columns, self._values = rows, columns, values
        self._precision = precision

    def apply(self, x: np.ndarray) -> np.ndarray:
        return self._sums(self._rows, x[self._columns], self.shape[0])

    def adjoint(self, r: np.ndarray) -> np.ndarray:
        return self._sums(self._columns, r[self._rows], self.shape[1])

    def in_float64(self) -> Operator:
        from scipy.sparse import csc_array

        values = Float64().array(self._values, "A")
        return Stored(csc_array((values, (self._rows, self._columns)), shape=self.shape))

    def _sums(self, places: np.ndarray, factors: np.ndarray, size: int) -> np.ndarray:
        sums = self._precision.zeros(size)
        np.add.at(sums, places, self._values * factors)
        return sums
