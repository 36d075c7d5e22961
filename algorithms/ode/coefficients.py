"""α, β(t), β̇(t) and b(t) in one precision, and the hypotheses on them."""

import math
from collections.abc import Iterable
from typing import Any

from ..coefficient import coefficient
from ..errors import InputError
from ..precision import Precision
from ..schemes import din_avd
from ..schemes.kinds import Scalar, Schedule

_LEVELS, _ORDERS = 30, 8
_C2 = "C2 ((α − 3)w ≥ tẇ)"


class Coefficients:
    """They are evaluated only from ``t0`` to ``t1``."""

    def __init__(
        self,
        precision: Precision,
        alpha: Scalar,
        beta: Any,
        beta_dot: Any,
        b: Any,
        span: tuple[Scalar, Scalar],
    ) -> None:
        self.precision, self.alpha, self.span = precision, alpha, span
        self._beta, self._b = (
            coefficient(beta, "beta", "t", precision),
            coefficient(b, "b", "t", precision),
        )
        # Differences lose about a third of the digits of float64, and part of the guard digits.
        self._accuracy = precision.eps * (10**7 if precision.digits is None else 10**17)
        if beta_dot is not None:
            self._beta_dot = coefficient(beta_dot, "beta_dot", "t", precision)
            self._check_beta_dot()
        elif not callable(beta):
            self._beta_dot = coefficient(0, "beta_dot", "t", precision)
        elif derivative := getattr(beta, "derivative", None):
            self._beta_dot = coefficient(derivative(), "the derivative of beta", "t", precision)
        else:
            self._beta_dot = self._differenced

    def __call__(self, t: Scalar) -> din_avd.Instant:
        return din_avd.Instant(self.alpha, t, self._beta(t), self._beta_dot(t), self._b(t))

    def slope(self, function: Schedule, t: Scalar) -> tuple[Scalar, Scalar, bool]:
        """The derivative by Richardson's extrapolation, its estimated error, and if that is small.

        The error is judged against |f′| + |f|/t, the size of the terms of w(t).
        """
        t0, t1 = self.span
        h = min(t / 64, (t1 - t0) / 4)
        left, right = int(t - h >= t0), int(t + h <= t1)
        # Not a ratio of small integers, so that a period cannot hide in two levels running.
        ratio = self.precision.number("2.718" if self.precision.digits is None else "27.18")
        if self.precision.digits is not None:
            h = h * self.precision.number("1e-6")
        gain = ratio ** (left + right)
        best, row = (0 * t, math.inf, False), []
        for _ in range(_LEVELS):
            lower, upper = t - left * h, t + right * h
            below, above = function(lower), function(upper)
            size = max(abs(below), abs(above))
            rounding = 4 * self.precision.eps * size / (upper - lower)
            if rounding > best[1]:
                break
            previous, row = row, [(above - below) / (upper - lower)]
            orders = _ORDERS if self.precision.digits is None else _LEVELS
            for order, coarser in enumerate(previous[:orders], 1):
                row.append(row[-1] + (row[-1] - coarser) / (gain**order - 1))
                error = max(abs(row[-1] - row[-2]), abs(row[-1] - coarser), rounding)
                if error < best[1]:
                    best = (row[-1], error, error <= self._accuracy * (abs(row[-1]) + size / t))
            if best[1] <= rounding:
                break
            h = h / ratio
            if t + h == t:
                break
        return best

    def _differenced(self, t: Scalar) -> Scalar:
        slope, error, accurate = self.slope(self._beta, t)
        if not accurate:
            raise InputError(
                f"differences give the derivative of beta at t = {float(t):.6g} only to "
                f"±{float(error):.1g}: pass beta_dot, or make beta with schedule(text, 't')"
            )
        return slope

    def _check_beta_dot(self) -> None:
        """A wrong β̇ would silently integrate another equation."""
        t0, t1 = self.span
        for share in ("0.0137", "0.383", "0.911"):
            t = t0 + (t1 - t0) * self.precision.number(share)
            (slope, _, accurate), given = self.slope(self._beta, t), self._beta_dot(t)
            # Six digits: far above the error of the differences, far below that of a slip.
            if accurate and abs(slope - given) * 10**6 > abs(slope) + abs(self._beta(t)) / t:
                raise InputError(
                    f"beta_dot({float(t):.6g}) is {float(given):.9g}, but the derivative of beta "
                    f"there is {float(slope):.9g}"
                )

    def last_failure(self, lam: Scalar, times: Iterable[Scalar]) -> tuple[Scalar, str] | None:
        """The latest of ``times`` at which E_λ is not known to decrease, and the hypothesis."""
        later = None
        for t in sorted(times, reverse=True):
            at = self(t)
            if at.beta < 0:
                return t, "β(t) ≥ 0"
            if not din_avd.w(at) > 0:
                return t, "C1 (b > β̇ + β/t)"
            w_dot, error, _ = self.slope(lambda s: din_avd.w(self(s)), t)
            # C2 may be an equality, so the error of ẇ and the rounding of w count in its favour.
            terms = abs(at.b) + abs(at.beta_dot) + at.beta / t
            doubt = 16 * (error + self.precision.eps * self.alpha * terms / t)
            # C2 says that w/t^(α − 3) never rises, so a jump between two samples shows too.
            # Six digits are far above the error of a β̇ from differences.
            ceiling = din_avd.w(at) + terms / 10**6
            if later and din_avd.w(later) * (t / later.t) ** (self.alpha - 3) > ceiling:
                return later.t, _C2
            later = at
            if not 0 <= din_avd.gap_weight(at, lam, w_dot - doubt) < math.inf:
                epsilon = din_avd.gamma(at, lam)
                if epsilon > self.precision.eps * self.alpha:
                    return t, f"C3 with ε = α − 1 − λ = {float(epsilon):.6g}"
                return t, _C2
        return None
