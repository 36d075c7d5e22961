"""What a sweep returns, and its CSV form."""

import csv
import io
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .grid import Grid, exact_text

CSV_SCHEMA = 1
FAILED = "failed"
_STARTS_A_FORMULA = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Sweep:
    caption: str
    """What was held fixed."""
    grid: Grid
    columns: tuple[str, ...]
    rows: tuple[dict[str, Any], ...] = field(repr=False)
    """One for each point, the last parameter changing fastest. What does not apply is None."""
    mapped: tuple[str, ...]
    """The columns that the map shows."""
    resumed: int = 0
    """How many points came from the journal."""

    @property
    def failures(self) -> tuple[dict[str, Any], ...]:
        """The rows that could not be computed; their "note" says why."""
        return tuple(row for row in self.rows if row["status"] == FAILED)

    def to_dict(self) -> dict[str, Any]:
        """The grid's values are text, so that they stay exact."""
        rows = [row | {name: exact_text(row[name]) for name in self.grid} for row in self.rows]
        return {
            "caption": self.caption,
            "grid": {name: list(map(exact_text, values)) for name, values in self.grid.items()},
            "resumed": self.resumed,
            "failed": len(self.failures),
            "rows": rows,
        }

    def csv(self) -> str:
        """A parameter with a value such as 1/3 has a second column, NAME_exact."""
        fractions = [
            n for n, values in self.grid.items() if "/" in "".join(map(exact_text, values))
        ]
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*self.columns, *(f"{name}_exact" for name in fractions), "schema"])
        for row in self.rows:
            cells = [row[name] for name in self.columns] + [str(row[name]) for name in fractions]
            writer.writerow([*map(_cell, cells), CSV_SCHEMA])
        return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, Fraction):
        decimal = exact_text(value)
        return float(value) if "/" in decimal else decimal
    if isinstance(value, str):
        line = " ".join(value.split())
        # A spreadsheet would run it as a formula; after an apostrophe it stays text.
        return f"'{line}" if line.startswith(_STARTS_A_FORMULA) else line
    return value
