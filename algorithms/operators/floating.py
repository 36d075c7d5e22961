"""Dense and sparse matrices in float64."""

from typing import Any

import numpy as np

from .base import Operator

# Below this many entries a whole product costs less than finding the support of x.
_WORTH_SKIPPING_ZEROS = 200_000


class Stored(Operator):
    """A matrix whose columns can be taken: a numpy array or a scipy sparse one."""

    def __init__(self, matrix: Any) -> None:
        self.matrix = matrix
        self.shape = matrix.shape
        self._transpose = matrix.T

    def apply(self, x: np.ndarray) -> np.ndarray:
        return self.matrix @ x

    def adjoint(self, r: np.ndarray) -> np.ndarray:
        return self._transpose @ r

    def columns(self, indices: np.ndarray) -> Any:
        return self.matrix[:, indices]


class Dense(Stored):
    """Skips the columns on which x is zero, as most are once a sparse solution takes shape."""

    def __init__(self, matrix: np.ndarray) -> None:
        # BLAS would copy a strided matrix at every product.
        super().__init__(matrix if matrix.flags.forc else np.ascontiguousarray(matrix))
        self._support = np.empty(0, dtype=np.intp)
        self._block = self.matrix[:, :0]
        # Gathering a column of a row-major matrix reads a cache line of 8 entries for each.
        share = 4 if self.matrix.flags.f_contiguous else 16
        self.few_columns = self.shape[1] // share if matrix.size >= _WORTH_SKIPPING_ZEROS else 0
        """How many columns are still quicker to gather and multiply than the whole matrix."""

    def apply(self, x: np.ndarray) -> np.ndarray:
        if not self.few_columns:
            return self.matrix.dot(x)
        count = np.count_nonzero(x)
        if np.count_nonzero(x[self._support]) < count:
            if count > self.few_columns:
                return self.matrix.dot(x)
            self.columns(np.flatnonzero(x))
        elif count <= self.few_columns < self._support.size // 2:
            self.columns(np.flatnonzero(x))
        return self._block.dot(x[self._support])

    def adjoint(self, r: np.ndarray) -> np.ndarray:
        return r.dot(self.matrix)

    def columns(self, indices: np.ndarray) -> np.ndarray:
        if self.matrix.flags.f_contiguous:
            block = self._transpose.take(indices, axis=0).T
        else:
            block = self.matrix.take(indices, axis=1)
        self._support, self._block = indices, block
        return block
