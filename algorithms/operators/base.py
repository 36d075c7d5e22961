"""What the solvers need of a matrix."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class SparseEntries:
    """A sparse matrix whose entries keep every digit: text, fractions or mpmath numbers.

    Indices start at 0, and entries at the same place add up.
    """

    shape: tuple[int, int]
    rows: Sequence[int] | np.ndarray
    columns: Sequence[int] | np.ndarray
    values: Sequence[Any] | np.ndarray


class Operator(ABC):
    """A linear map in one precision."""

    shape: tuple[int, int]

    @abstractmethod
    def apply(self, x: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def adjoint(self, r: np.ndarray) -> np.ndarray: ...

    def in_float64(self) -> "Operator":
        return self
