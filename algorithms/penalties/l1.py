"""The ℓ1 norm, for sparse vectors."""

import numpy as np

from ..precision import Precision
from ..schemes.kinds import Scalar
from .base import Norm


def soft_threshold(v: np.ndarray, threshold: Scalar) -> np.ndarray:
    return v - np.minimum(np.maximum(v, -threshold), threshold)


class L1(Norm):
    """g(x) = weight·Σ|x_i|."""

    def _norm(self, x: np.ndarray, precision: Precision) -> Scalar:
        return np.abs(x).sum()

    def _dual_norm(self, z: np.ndarray, precision: Precision) -> Scalar:
        return np.abs(z).max()

    def _shrink(self, v: np.ndarray, threshold: Scalar, precision: Precision) -> np.ndarray:
        return soft_threshold(v, threshold)
