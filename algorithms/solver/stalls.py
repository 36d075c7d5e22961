"""Telling when rounding, and not the method, keeps a float64 run from its tolerance."""

import math

from ..precision import Float64
from ..schemes.kinds import Scalar

_PATIENCE = 2000


class Stall:
    """True once neither the objective nor the error has fallen for the second half of a run.

    Half, because an error that is still converging falls at least like 1/k.
    """

    def __init__(self) -> None:
        self._objective = self._error = math.inf
        self._last_gain = 0

    def __call__(self, steps: int, objective: Scalar, error: Scalar) -> bool:
        if objective + 16 * Float64.eps * abs(objective) < self._objective:
            self._objective, self._last_gain = objective, steps
        if error < 0.9 * self._error:
            self._error, self._last_gain = error, steps
        return steps > 2 * self._last_gain + _PATIENCE
