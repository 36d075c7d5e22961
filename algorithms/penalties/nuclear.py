"""The nuclear norm, for matrices of low rank."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..precision import HighPrecision, Precision, whole
from ..schemes.kinds import Scalar
from .base import Norm
from .l1 import soft_threshold


class Nuclear(Norm):
    """g(x) = weight × the sum of the singular values of x, read row by row into ``shape``.

    They come from an SVD: the eigenvalues of XᵀX would lose half the digits.
    """

    def __init__(self, weight: Any, shape: tuple[int, int]) -> None:
        super().__init__(weight)
        if np.shape(shape) != (2,):
            raise InputError(f"shape must be (rows, columns), not {shape!r}")
        self.shape = (whole(shape[0], "shape[0]", 1), whole(shape[1], "shape[1]", 1))
        self.size = self.shape[0] * self.shape[1]

    def _svd(self, x: np.ndarray, precision: Precision, *, vectors: bool) -> Any:
        matrix = x.reshape(self.shape)
        if precision.digits is None:
            return np.linalg.svd(matrix, full_matrices=False, compute_uv=vectors)
        if not isinstance(precision, HighPrecision):
            raise InputError("singular values are not fractions: give a number of digits")
        context = precision.context
        # mpmath's routine wants no more columns than rows.
        wide = self.shape[0] < self.shape[1]
        found = context.svd_r(
            context.matrix((matrix.T if wide else matrix).tolist()), compute_uv=vectors
        )
        if not vectors:
            return np.array(list(found), dtype=object)
        left, sigma, right = (np.array(factor.tolist(), dtype=object) for factor in found)
        return (right.T, sigma.ravel(), left.T) if wide else (left, sigma.ravel(), right)

    def _norm(self, x: np.ndarray, precision: Precision) -> Scalar:
        return self._svd(x, precision, vectors=False).sum()

    def _dual_norm(self, z: np.ndarray, precision: Precision) -> Scalar:
        return self._svd(z, precision, vectors=False).max()

    def _shrink(self, v: np.ndarray, threshold: Scalar, precision: Precision) -> np.ndarray:
        left, sigma, right = self._svd(v, precision, vectors=True)
        return (left * soft_threshold(sigma, threshold)).dot(right).ravel()
