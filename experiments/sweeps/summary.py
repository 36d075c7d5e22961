"""A sweep in a few lines of text."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from .grid import exact_text
from .results import Sweep
from .settings import describe

_GUARANTEES = {
    "convergence": "converge, with a rate",
    "little-o": "have a little-o rate",
    "big-O": "have a big-O rate",
    "none": "have no guarantee",
    "unknown": "are undecided",
}


def summary(sweep: Sweep) -> Iterator[str]:
    """Failed points are counted in the first line alone."""
    extras = [(sweep.resumed, "from the journal"), (len(sweep.failures), "failed")]
    counts = [f"{len(sweep.rows)} point{'s' * (len(sweep.rows) != 1)}"]
    yield ", ".join(counts + [f"{count} {words}" for count, words in extras if count])
    rows = [row for row in sweep.rows if row["status"] != "failed"]
    yield from _of_schedule(rows) if "guarantee" in sweep.columns else _of_solver(sweep, rows)


def _of_schedule(rows: list[dict[str, Any]]) -> Iterator[str]:
    for guarantee, words in _GUARANTEES.items():
        if starts := [row["start"] for row in rows if row["guarantee"] == guarantee]:
            later = starts.count("later")
            yield f"  {len(starts)} {words}" + f" ({later} only from a later start)" * bool(later)


def _of_solver(sweep: Sweep, rows: list[dict[str, Any]]) -> Iterator[str]:
    for status, count in Counter(row["status"] for row in rows).most_common():
        yield f"  {count} {'stopped at the ' * (status == 'step limit')}{status}"
    (cost,) = sweep.mapped
    if converged := [row for row in rows if row["status"] == "converged"]:
        best = min(converged, key=lambda row: row[cost])
        where = describe({name: exact_text(best[name]) for name in sweep.grid})
        yield f"Fewest {cost}: {best[cost]}, at {where}"
