"""A figure's numbers: named columns of text, integers or floats, one row for each point."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np


class Table:
    def __init__(self, blocks: Iterable[Mapping[str, Any]]) -> None:
        """Stack blocks of rows. In a block, a single value stands for a constant column."""
        blocks = [
            dict(zip(block, np.broadcast_arrays(*map(np.atleast_1d, block.values())), strict=True))
            for block in blocks
        ]
        self.columns = {name: np.concatenate([b[name] for b in blocks]) for name in blocks[0]}

    def __getitem__(self, column: str) -> np.ndarray:
        return self.columns[column]

    def where(self, **values: Any) -> "Table":
        chosen = np.logical_and.reduce([self[name] == value for name, value in values.items()])
        return Table([{name: column[chosen] for name, column in self.columns.items()}])

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(column.tolist() for column in self.columns.values()), strict=True)

    def to_csv(self) -> bytes:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(self.columns)
        writer.writerows(map(cell, row) for row in self.rows())
        return text.getvalue().encode()


def cell(value: Any) -> str:
    """Floats have nine digits. One that is not finite, such as a missing bound, is left empty."""
    if isinstance(value, float):
        return f"{value:.9g}" if math.isfinite(value) else ""
    return str(value)


def thinned(count: int, per_decade: int = 60) -> np.ndarray:
    """Indices of ``count`` rows, evenly spaced on a logarithmic axis. Both ends are kept."""
    places = np.geomspace(1, count, 1 + math.ceil(per_decade * math.log10(count)))
    return np.unique(np.rint(places).astype(int)) - 1
