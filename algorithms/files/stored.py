"""What the binary formats share: sparse entries, and the choice of one array among several."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from .limits import check_shape
from .numerals import quoted


@dataclass(frozen=True)
class Entries:
    """A sparse matrix: ``values[k]`` is at (``rows[k]``, ``columns[k]``), counted from 0."""

    shape: tuple[int, int]
    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray

    def __post_init__(self) -> None:
        check_shape(self.shape, len(self.values))
        for indices, side in zip((self.rows, self.columns), self.shape, strict=True):
            if indices.dtype.kind not in "iu" or indices.shape != self.values.shape:
                raise InputError("its sparse matrix is damaged: indices and values do not match")
            if indices.size and not 0 <= indices.min() <= indices.max() < side:
                raise InputError("its sparse matrix is damaged: an index is out of range")


def expand(pointers: np.ndarray, side: int, stored: int) -> np.ndarray:
    """The column of each entry from the start of each column, or the same for rows."""
    counts = np.diff(pointers.astype(np.int64))
    if len(counts) != side or pointers[0] != 0 or (counts < 0).any() or pointers[-1] > stored:
        raise InputError("its sparse matrix is damaged: the column or row starts are wrong")
    return np.repeat(np.arange(side), counts)


@dataclass(frozen=True)
class Variable:
    """A numeric array of which only the declared shape has been read."""

    shape: tuple[int, ...]
    load: Callable[[], np.ndarray | Entries]


def choose(variables: Mapping[str, Variable], name: str | None, vector: bool) -> Variable:
    """The one named; else the only one, the only one of the right shape, or A or y."""
    listing = ", ".join(
        f"{quoted(key)} ({' × '.join(map(str, variable.shape)) or 'a number'})"
        for key, variable in list(variables.items())[:20]
    )
    if not variables:
        raise InputError("it holds no numeric array")
    if name is not None:
        if name not in variables:
            raise InputError(f"it has no numeric array {quoted(name)}, only {listing}")
        return variables[name]
    long_sides = 1 if vector else 2
    fitting = [key for key, v in variables.items() if sum(n > 1 for n in v.shape) == long_sides]
    usual = [key for key in variables if key == ("y" if vector else "A")]
    for keys in (list(variables), usual, fitting):
        if len(keys) == 1:
            return variables[keys[0]]
    raise InputError(f"it holds {listing}: choose with variable=NAME (FILE:NAME as an argument)")
