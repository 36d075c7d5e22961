"""What ``solve`` reports."""

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from ..runs.results import Status
from ..schemes.kinds import Scalar


class Candidate(NamedTuple):
    """A point to certify, and the work spent since the one before."""

    x: np.ndarray
    steps: int = 0
    gradient_calls: int = 0


Candidates: TypeAlias = Generator[Candidate, None, None]


@dataclass(frozen=True)
class Progress:
    """One evaluation of the stopping test."""

    iterations: int
    gradient_calls: int
    objective: Scalar
    gap: Scalar | None
    """An upper bound on ``objective`` − min f; None where the penalty has no duality gap."""
    residual: Scalar | None
    """‖x − prox_{λg}(x + λAᵀ(y − Ax))‖/λ, where there is no gap."""
    relative: Scalar
    """The gap over ½‖y‖², or the residual over ‖Aᵀy‖: what ``tol`` bounds."""


@dataclass(frozen=True, eq=False)
class Solution(Progress):
    x: np.ndarray
    status: Status
    criterion: str
    """"duality gap" or "prox-gradient residual"."""
    tol: Scalar
    history: tuple[Progress, ...] | None = field(default=None, repr=False)
