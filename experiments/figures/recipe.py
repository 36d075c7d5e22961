"""What a figure is made of: numbers computed from parameters, and a drawing of those numbers."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ...algorithms import EarlyStepsWarning, HypothesisWarning, Run, Trajectory
from .table import Table

Parameters = Mapping[str, Any]


@dataclass(frozen=True)
class Check:
    """Something that must be true of a figure's numbers."""

    statement: str
    passed: bool
    detail: str


class Tolerance(NamedTuple):
    """Two numbers agree if they differ by at most ``absolute`` + ``relative``·|recomputed|."""

    relative: float = 1e-7
    """Nine digits are stored, and a well-conditioned number keeps them under any BLAS."""
    absolute: float = 0.0


@dataclass(frozen=True, eq=False)
class Data:
    table: Table
    findings: Sequence[str]
    """Sentences. They say only what another BLAS would find too, since they are verified."""
    checks: Sequence[Check]


@dataclass(frozen=True, eq=False)
class Recipe:
    name: str
    title: str
    defaults: Parameters
    """A tuple marks a parameter that takes several values."""
    compute: Callable[..., Data]
    """Takes the parameters by name."""
    draw: Callable[[Table, Parameters], Figure]
    caption: Callable[[Parameters], str]
    validate: Callable[[Parameters], object] = lambda _: None
    """Raises ``InputError`` for parameters that are out of this figure's range."""
    tolerances: Mapping[str, Tolerance] = field(default_factory=dict)
    """For the columns that need more than the default."""

    def tolerance(self, column: str) -> Tolerance:
        return self.tolerances.get(column, Tolerance())


def from_the_first_step() -> AbstractContextManager[object]:
    """The paper counts from k = 1 whatever α is, so its figures show the early growth."""
    return warnings.catch_warnings(action="ignore", category=EarlyStepsWarning)


def whatever_the_hypotheses() -> AbstractContextManager[object]:
    """A schedule that breaks them is still drawn, without a bound."""
    return warnings.catch_warnings(action="ignore", category=HypothesisWarning)


def under_bound(statement: str, values: np.ndarray, bounds: np.ndarray) -> list[Check]:
    """One check, or none if the runs end before their bounds apply."""
    bounded = np.isfinite(bounds)
    if not bounded.any():
        return []
    share = float((values[bounded] / bounds[bounded]).max())
    return [Check(statement, share <= 1, f"the closest value is {share:.2g} of its bound")]


def history_of(run: Run | Trajectory, name: str) -> np.ndarray:
    """A column that a run has because it was given a minimiser, or asked for its points."""
    return getattr(run.history if isinstance(run, Run) else run, name)


def late_slope(x: np.ndarray, y: np.ndarray) -> float:
    """The least-squares slope of log y against log x, over the last decade of x."""
    late = (x >= x[-1] / 10) & (y > 0)
    return float(np.polyfit(np.log(x[late]), np.log(y[late]), 1)[0])


def listed(values: Sequence[Any]) -> str:
    """4, 8 and 12."""
    words = [value if isinstance(value, str) else f"{value:.10g}" for value in values]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
