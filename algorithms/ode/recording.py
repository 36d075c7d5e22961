"""Sampling a trajectory at the output times."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError, warn
from ..precision import Precision
from ..problems.base import Oracle
from ..schemes import din_avd
from ..schemes.kinds import Scalar
from .coefficients import Coefficients
from .results import Ending, Trajectory
from .system import Stride

_SAMPLES = 100
"""Times at which the hypotheses are tested, on each of an even and a geometric grid."""


class Recorder:
    def __init__(
        self,
        coefficients: Coefficients,
        oracle: Oracle,
        shown: Precision,
        times: list[Scalar],
        state: np.ndarray,
        minimiser: Any,
        alpha: Fraction,
        lam: Fraction,
    ) -> None:
        self._at, self._oracle, self._shown, self._times = coefficients, oracle, shown, times
        self._precision = precision = coefficients.precision
        self._lam, self._x_star = precision.number(lam), None
        self._has_values = minimiser is not None or _has_values(oracle, state[0])
        if minimiser is not None:
            self._x_star = precision.vector(minimiser, "minimiser", state.shape[1])
            self._minimum = oracle.value(self._x_star)
        self._in_range = 0 < lam <= alpha - 1
        if not self._in_range:
            hypothesis = f"α > 1: here α = {float(alpha):.6g}"
            if alpha > 1:
                hypothesis = f"0 < λ ≤ α − 1: here λ = {float(lam):.6g}"
            warn(f"Theorem 2.1 gives no bound without the hypothesis {hypothesis}")
        self.reached = coefficients.span[0]
        self._start = self._row(self.reached, state)
        self._rows = [self._start] if times[0] == self.reached else []

    def record(self, stride: Stride) -> None:
        while (
            len(self._rows) < len(self._times) and (t := self._times[len(self._rows)]) <= stride.t
        ):
            self._rows.append(self._row(t, stride.state if t == stride.t else stride.between(t)))
        self.reached = stride.t

    def _row(self, t: Scalar, state: np.ndarray) -> dict[str, Any]:
        precision, (x, u), at = self._precision, state.copy(), self._at(t)
        g = self._oracle.grad(x)
        velocity, _ = din_avd.field(at, u, g)
        row = {"times": t, "points": x, "velocities": velocity, "gradient_norms": precision.norm(g)}
        if self._has_values:
            row["values"] = self._oracle.value(x)
        if self._x_star is not None:
            gap = row["errors"] = row["values"] - self._minimum
            row["distances"] = precision.norm(x - self._x_star)
            row["energies"] = din_avd.energy(
                at, self._lam, x, velocity, g, gap, self._x_star, precision.inner
            )
        return row

    def rounded(self, values: Any) -> np.ndarray:
        """A copy in the precision of the result."""
        if self._shown.digits is None:
            return np.array(values, dtype=float)
        convert = np.frompyfunc(lambda v: self._shown.number(v) if abs(v) < math.inf else v, 1, 1)
        return np.asarray(convert(np.array(values, dtype=object)))

    def trajectory(self, ending: Ending, message: str, steps: int, calls: int) -> Trajectory:
        anchor = self._anchor()
        columns = {name: [row[name] for row in self._rows] for name in self._start}
        if self._x_star is not None:
            columns["bounds"] = [
                math.inf
                if anchor is None or t < anchor["times"]
                else anchor["energies"] / din_avd.delta(self._at(t), self._lam)
                for t in columns["times"]
            ]
        arrays = {name: self.rounded(column) for name, column in columns.items()}
        for name in ("points", "velocities"):
            arrays[name] = arrays[name].reshape(len(self._rows), self._start["points"].size)
        certified_from = anchor and self._shown.number(anchor["times"])
        return Trajectory(ending, message, steps, calls, certified_from, **arrays)

    def _anchor(self) -> dict[str, Any] | None:
        """The first row after which no sampled time breaks a hypothesis."""
        if not self._in_range:
            return None
        t0, end = self._start["times"], self.reached
        shares = [self._precision.number(Fraction(k, _SAMPLES)) for k in range(1, _SAMPLES)]
        grid = {t0, end, *(row["times"] for row in self._rows[:: 1 + len(self._rows) // 500])}
        grid |= {t0 + (end - t0) * share for share in shares}
        grid |= {min(t0 * (end / t0) ** share, end) for share in shares}
        failure = self._at.last_failure(self._lam, grid)
        if failure is None:
            return self._start
        t, hypothesis = failure
        # Most schedules fail C2 for a short while at first, which changes only the constant.
        if 2 * t >= t0 + end > 2 * t0:
            warn(f"Theorem 2.1 needs {hypothesis}, which fails as late as t = {float(t):.6g}")
        later = (row for row in self._rows if row["times"] > t)
        return next((r for r in later if not self._at.last_failure(self._lam, [r["times"]])), None)


def _has_values(oracle: Oracle, x: np.ndarray) -> bool:
    try:
        oracle.value(x)
    except InputError as error:
        if "has no f" not in str(error):
            raise
        return False
    return True
