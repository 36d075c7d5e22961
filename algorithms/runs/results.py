"""What a run reports."""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from ..schemes.kinds import Scalar


class Status(StrEnum):
    CONVERGED = "converged"
    STEP_LIMIT = "step limit"
    DIVERGED = "diverged"
    STALLED = "stalled"
    """Rounding keeps ``solve`` from its tolerance."""
    STOPPED = "stopped"
    """The callback returned True."""
    INTERRUPTED = "interrupted"


@dataclass(frozen=True, eq=False)
class Step:
    """What a callback sees after each step."""

    k: int
    x: np.ndarray
    """A copy of x_k."""
    gradient_calls: int


@dataclass(frozen=True, eq=False)
class History:
    """One entry for each x_k, from the start x1 on, in the precision of the run."""

    k: np.ndarray
    gradient_calls: np.ndarray
    values: np.ndarray
    """f(x_k); for IPAHD-NS and IGAHD-RLS, f at the prox of x_k."""
    gradient_norms: np.ndarray
    """‖∇f(x_k)‖; for IPAHD-NS that of f_θ, for IGAHD-RLS that of f_M in the metric M."""
    velocities: np.ndarray
    """‖x_k − x_{k−1}‖."""
    points: np.ndarray | None = None
    """x_k as rows, with ``history="points"``."""
    errors: np.ndarray | None = None
    """``values`` − min f. It and the rest need ``minimiser``."""
    distances: np.ndarray | None = None
    energies: np.ndarray | None = None
    bounds: np.ndarray | None = None
    """The theorem's bound on ``errors``; infinite before ``certified_from``."""


@dataclass(frozen=True, eq=False)
class Run:
    x: np.ndarray
    """The last finite iterate x_k."""
    point: np.ndarray
    """The answer that the theorems speak of: x, or its prox for IPAHD-NS and IGAHD-RLS."""
    status: Status
    k: int
    steps: int
    gradient_calls: int
    """Those of the scheme and its stopping test. A history's are not counted."""
    certified_from: int | None
    """The k from which the energy decreases in this run; None unless the hypotheses were seen to
    hold, which for IGAHD needs a known L."""
    parameters: dict[str, Scalar]
    """The parameters used, defaults included."""
    history: History | None = field(default=None, repr=False)
