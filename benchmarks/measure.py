"""Timers, and the row that every benchmark reports."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """Our figure over a reference in the same unit: a peer's, a floor or a budget."""

    work: str
    ours: float
    reference: float
    reference_name: str
    target: float
    """The largest ratio that meets the target."""
    unit: str = "s"
    note: str = ""

    @property
    def ratio(self) -> float:
        return self.ours / self.reference


def seconds(work: Callable[[], object], pause: float = 0) -> float:
    time.sleep(pause)
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(
    runners: Mapping[str, Callable[[], object]], rounds: int = 7, pause: float = 0
) -> dict[str, float]:
    """Median seconds of each runner, after one warm-up. They take turns, so drift hits all."""
    laps = [{name: seconds(run, pause) for name, run in runners.items()} for _ in range(rounds + 1)]
    return {name: statistics.median(lap[name] for lap in laps[1:]) for name in runners}


def python(*arguments: str) -> Callable[[], object]:
    """A runner for a whole Python process, which must exit with status 0."""
    return lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


def hessdamp(*arguments: str) -> Callable[[], object]:
    return python("-m", "hessdamp.cli", *arguments)
