"""The ℓ1–ℓ2 norm, for vectors that are sparse by groups."""

import numbers
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..errors import InputError
from ..precision import Precision, whole
from ..schemes.kinds import Scalar
from .base import Norm


class GroupL1(Norm):
    """g(x) = weight·Σ_G ‖x_G‖₂.

    ``groups`` is the length of consecutive blocks, or lists of indices from 0 that name each
    unknown once.
    """

    def __init__(self, weight: Any, groups: int | Iterable[Iterable[int]]) -> None:
        super().__init__(weight)
        if isinstance(groups, numbers.Number):
            self.groups: int | np.ndarray = whole(groups, "the group length", 1)
        else:
            self.groups = _labels(groups)
            self.size = self.groups.size

    def _labels(self, size: int) -> np.ndarray:
        if isinstance(self.groups, np.ndarray):
            return self.groups
        if size % self.groups:
            raise InputError(f"{size} unknowns do not split into groups of {self.groups}")
        return np.arange(size) // self.groups

    def _lengths(self, x: np.ndarray, precision: Precision) -> np.ndarray:
        labels = self._labels(x.size)
        if precision.digits is None:
            return np.sqrt(np.bincount(labels, x * x))
        squares = precision.zeros(int(labels.max()) + 1)
        np.add.at(squares, labels, x * x)
        return np.array([precision.sqrt(square) for square in squares], dtype=object)

    def _norm(self, x: np.ndarray, precision: Precision) -> Scalar:
        return self._lengths(x, precision).sum()

    def _dual_norm(self, z: np.ndarray, precision: Precision) -> Scalar:
        return self._lengths(z, precision).max()

    def _shrink(self, v: np.ndarray, threshold: Scalar, precision: Precision) -> np.ndarray:
        if threshold == 0:
            return v.copy()
        lengths = np.maximum(self._lengths(v, precision), threshold)
        return v * ((lengths - threshold) / lengths)[self._labels(v.size)]


def _labels(groups: Any) -> np.ndarray:
    """The group of each unknown."""
    try:
        members = [[whole(index, "an index in groups", 0) for index in group] for group in groups]
    except TypeError:
        raise InputError("groups must be a length or lists of indices, as [[0, 1], [2]]") from None
    counts = Counter(index for group in members for index in group)
    for index in range(max(len(counts), 1)):
        if counts[index] != 1:
            raise InputError(f"index {index} is in {counts[index]} groups; each must be in one")
    labels = np.empty(len(counts), dtype=np.intp)
    for label, group in enumerate(members):
        labels[group] = label
    return labels
