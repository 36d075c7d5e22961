"""``reproduce``: the jobs of every part on the local cores, then the page.

A part is a module with ``jobs(setting)`` and ``section(evidence, typeset)``. It may also have
``lead(evidence, typeset)``, for the top of the page, and ``keep(evidence, setting)``, for files.
"""

import importlib
import os
import time
from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from operator import call
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ...algorithms.errors import InputError
from ...algorithms.files.atomic import write_atomically
from ...algorithms.precision import whole
from ..sweeps.processes import Failure, cores, failure_of, in_processes, in_this_process
from .environment import environment
from .page import SIGNATURE, Sections, page
from .results import TITLES, Finding, Job, Part, Report, Setting
from .typeset import Typesetter

PAGE = "report.html"
MAX_DEFAULT_WORKERS = 4
"""More would add memory and little speed: the longest job sets the time."""


def reproduce(
    out: str | os.PathLike[str] = "hessdamp-report",
    *,
    only: Iterable[str] | str | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Report:
    """Run the ledger, the cases, the property checks, a Lasso and the figures; write report.html.

    ``only`` names some of those parts. ``seed`` draws the property checks and the Lasso. A job
    that raises or crashes is reported as failed, and the others go on. ``workers`` is the number
    of processes, with 0 for this one alone; ``progress`` gets the jobs finished and their total.
    """
    started = time.monotonic()
    names, seed = _chosen(only), whole(seed, "seed", 0)
    if workers is None:
        workers = min(cores(), MAX_DEFAULT_WORKERS)
    workers = whole(workers, "workers", 0)
    path = _claim(Path(out))
    typeset = Typesetter()
    parts, sections = [], {}
    with TemporaryDirectory(prefix="hessdamp-", ignore_cleanup_errors=True) as scratch:
        setting = Setting(seed, path.parent, Path(scratch))
        jobs = [(name, job) for name in names for job in _jobs(name, setting)]
        found = _run([job for _, job in jobs], workers, progress or (lambda done, total: None))
        for name in names:
            own = [(job, found[n]) for n, (owner, job) in enumerate(jobs) if owner == name]
            part, sections[name] = _assemble(name, own, setting, typeset)
            parts.append(part)
    facts = {**environment(), "Time": f"{time.monotonic() - started:.0f} s"}
    report = Report(path, seed, tuple(parts), facts)
    write_atomically(path, page(report, sections, typeset))
    return report


def _chosen(only: Iterable[str] | str | None) -> list[str]:
    named = list(TITLES if only is None else [only] if isinstance(only, str) else only)
    for name in named or [""]:
        if name not in TITLES:
            raise InputError(f"the report has no part {name!r}; choose from {', '.join(TITLES)}")
    return [name for name in TITLES if name in named]


def _claim(folder: Path) -> Path:
    """Refuse a folder now, rather than after the work."""
    path = folder / PAGE
    try:
        folder.mkdir(parents=True, exist_ok=True)
        foreign = os.path.lexists(path) and not (
            path.is_file() and SIGNATURE.encode() in path.read_bytes()[:1000]
        )
    except OSError as error:
        raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None
    if foreign:
        raise InputError(f"{path} exists and is not a report of hessdamp: choose another folder")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"cannot write in {folder}: permission denied")
    return path


def _module(name: str) -> Any:
    return importlib.import_module(f".{name}", __package__)


def _jobs(name: str, setting: Setting) -> list[Job]:
    """A part that cannot even be loaded becomes one job, which reports that."""
    try:
        return _module(name).jobs(setting)
    except InputError:
        raise
    except Exception as error:
        return [Job("loading it", partial(_same, failure_of(error)))]


def _same(value: Any) -> Any:
    return value


def _run(jobs: list[Job], workers: int, progress: Callable[[int, int], object]) -> dict[int, Any]:
    works = [job.work for job in jobs]
    results = in_processes(call, works, workers) if workers else in_this_process(call, works)
    found: dict[int, Any] = {}
    progress(0, len(jobs))
    with closing(results):
        for index, result in results:
            found[index] = result
            progress(len(found), len(jobs))
    return found


def _assemble(
    name: str, results: list[tuple[Job, Finding | Failure]], setting: Setting, typeset: Typesetter
) -> tuple[Part, Sections]:
    findings = [found for _, found in results if not isinstance(found, Failure)]
    errors = [f"{job.name}: {found.cause}" for job, found in results if isinstance(found, Failure)]

    def hook(function: str, purpose: str, argument: Any) -> Any:
        if not findings or not hasattr(_module(name), function):
            return None
        try:
            return getattr(_module(name), function)([f.evidence for f in findings], argument)
        except Exception as error:
            errors.append(f"{purpose}: {failure_of(error).cause}")
            return None

    hook("keep", "writing its files", setting)
    sections = Sections(
        hook("lead", "summing it up", typeset), hook("section", "showing its evidence", typeset)
    )
    outcomes = tuple(outcome for found in findings for outcome in found.outcomes)
    return Part(name, outcomes, tuple(errors)), sections
