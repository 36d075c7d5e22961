"""Running a task over a grid: where it is computed, what resumes, and what is written."""

import os
from collections.abc import Callable
from contextlib import ExitStack, closing
from importlib.metadata import version
from pathlib import Path
from typing import Any, Protocol, TypedDict

from ...algorithms.errors import InputError
from ...algorithms.files.atomic import write_atomically
from ...algorithms.precision import whole
from .cluster import on_cluster
from .grid import Grid, Point, points_of
from .journal import Journal
from .processes import Failure, Results, cores, in_processes, in_this_process
from .results import FAILED, Sweep

JOURNAL, TABLE, MAPS = "journal.jsonl", "sweep.csv", {"png": "map.png", "pdf": "map.pdf"}


class Task(Protocol):
    caption: str
    columns: tuple[str, ...]
    """Those of a result, beside "status" and "note"."""
    mapped: tuple[str, ...]

    def identity(self) -> dict[str, Any]:
        """All that a result depends on beside the point, as JSON values."""
        ...

    def __call__(self, point: Point, /) -> dict[str, Any]: ...


class SweepOptions(TypedDict, total=False):
    out: str | os.PathLike[str] | None
    """A folder for the CSV, the map and the journal. Without one, nothing is written."""
    workers: int | None
    """Local processes: by default one for each core, and with 0 this process alone."""
    scheduler: str | None
    """The address of a Dask scheduler, to use in place of local processes."""
    restart: bool
    """Discard the points that ``out`` holds."""
    progress: Callable[[int, int], object] | None
    """Called with the number of points finished and their total."""


def run(
    task: Task,
    grid: Grid,
    *,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    restart: bool = False,
    progress: Callable[[int, int], object] | None = None,
) -> Sweep:
    columns = ("status", *task.columns, "note")
    for name in grid:
        if name in (*columns, "schema") or name.endswith("_exact"):
            raise InputError(f"{name} is the name of a column of results: rename the parameter")
    if scheduler is not None and workers is not None:
        raise InputError("give a number of local workers or a scheduler, not both")
    workers = cores() if workers is None else whole(workers, "workers", 0)
    points = points_of(grid)
    with ExitStack() as stack:
        journal = None
        if out is not None:
            journal = stack.enter_context(_journal(Path(out), task, grid, restart))
        kept = {i: journal.result(point) for i, point in enumerate(points)} if journal else {}
        # A failure may have been the machine's, so it is tried again.
        results = {i: found for i, found in kept.items() if found and found["status"] != FAILED}
        resumed = len(results)
        missing = [i for i in range(len(points)) if i not in results]
        computed = _compute(task, [points[i] for i in missing], workers, scheduler)
        if progress:
            progress(len(results), len(points))
        for n, found in stack.enter_context(closing(computed)):
            result = (
                {"status": FAILED, "note": found.cause} if isinstance(found, Failure) else found
            )
            if journal:
                journal.record(points[missing[n]], result)
            results[missing[n]] = result
            if progress:
                progress(len(results), len(points))
        rows = tuple(
            point | {name: results[i].get(name) for name in columns}
            for i, point in enumerate(points)
        )
        sweep = Sweep(task.caption, grid, (*grid, *columns), rows, task.mapped, resumed)
        if out is not None:
            _write(sweep, Path(out))
    return sweep


def _compute(task: Task, points: list[Point], workers: int, scheduler: str | None) -> Results:
    if points and scheduler is not None:
        return on_cluster(task, points, scheduler)
    return (
        in_processes(task, points, workers) if points and workers else in_this_process(task, points)
    )


def _journal(folder: Path, task: Task, grid: Grid, restart: bool) -> Journal:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        ours = (folder / JOURNAL).exists() and (folder / JOURNAL).stat().st_size > 0
    except OSError as error:
        raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None
    for name in (TABLE, *MAPS.values()):
        if not ours and os.path.lexists(folder / name):
            raise InputError(
                f"{folder / name} exists and is not from a sweep: choose another folder"
            )
    # The grid's values are left out, so that a finer or wider grid keeps the points it shares.
    identity = {**task.identity(), "the grid": sorted(grid), "hessdamp": version("hessdamp")}
    return Journal(folder / JOURNAL, identity, restart=restart)


def _write(sweep: Sweep, folder: Path) -> None:
    from ..figures.style import journal_style, render
    from .maps import whole_map

    write_atomically(folder / TABLE, sweep.csv())
    with journal_style():
        figure = whole_map(sweep)
    write_atomically(folder / MAPS["png"], render(figure, "png"))
    write_atomically(folder / MAPS["pdf"], render(figure, "pdf"))
