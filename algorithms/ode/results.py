"""What an integration reports."""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from ..schemes.kinds import Scalar


class IntegrationWarning(UserWarning):
    """The trajectory ends before the last time that was asked for."""


class Ending(StrEnum):
    """Where the words are those of a run's ``Status``, the two compare equal."""

    FINISHED = "finished"
    STEP_LIMIT = "step limit"
    DIVERGED = "diverged"
    STALLED = "stalled"
    """No step, however short, meets the tolerance."""
    STOPPED = "stopped"
    INTERRUPTED = "interrupted"


class Halt(Exception):
    """The integration cannot go on."""

    def __init__(self, ending: Ending, reason: str) -> None:
        super().__init__(reason)
        self.ending = ending


@dataclass(frozen=True, eq=False)
class Trajectory:
    """One row or entry for each time reached, in the precision of the run."""

    status: Ending
    message: str
    """Why it ended there."""
    steps: int
    gradient_calls: int
    """Those of the integrator. The one at each output time is not counted."""
    certified_from: Scalar | None
    """The first output time from which the hypotheses of Theorem 2.1 hold at every sampled time."""
    times: np.ndarray = field(repr=False)
    points: np.ndarray = field(repr=False)
    """x(t)."""
    velocities: np.ndarray = field(repr=False)
    """ẋ(t), as vectors."""
    gradient_norms: np.ndarray = field(repr=False)
    values: np.ndarray | None = field(default=None, repr=False)
    """f(x(t)); None for a ``Function`` without ``f``."""
    errors: np.ndarray | None = field(default=None, repr=False)
    """``values`` − min f. It and the rest need ``minimiser``."""
    distances: np.ndarray | None = field(default=None, repr=False)
    energies: np.ndarray | None = field(default=None, repr=False)
    bounds: np.ndarray | None = field(default=None, repr=False)
    """The theorem's bound on ``errors``; infinite before ``certified_from``."""
