"""The proximal schemes: IPAHD and IPAHD-NS."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any, Unpack

import numpy as np

from ..coefficient import coefficient
from ..errors import InputError, warn
from ..iteration import State, ipahd_states
from ..precision import Digits, Precision, constant, positive, precision_of, whole
from ..problems.base import Oracle
from ..problems.custom import problem_of
from ..schemes import ipahd as scheme
from ..schemes.kinds import Scalar
from ..schemes.moreau import Envelope
from .driver import DEFAULT_STEPS, RunOptions, drive
from .method import Method, Start
from .objective import direct, in_moreau
from .results import Run

_LATEST_CERTIFIED_START = 100_000
# A margin of G2 counts as a tie only if rounding is below this share of hB_k.
_TIE = Fraction(1, 10**6)


def ipahd(
    problem: Any,
    x0: Any = None,
    x1: Any = None,
    *,
    alpha: Any = 4,
    beta: Any = 0,
    b: Any = 1,
    h: Any = 1,
    lam: Any = None,
    start: Start = 1,
    digits: Digits = None,
    **options: Unpack[RunOptions],
) -> Run:
    """Run IPAHD (Section 3) on a smooth convex function with a prox.

    ``beta`` and ``b`` are numbers or functions of k: an int in float64, else a number of the run.
    Under G1 and G2, f(x_k) − min f = O(1/δ_k) (Theorem 3.1). ``lam`` is the λ of those
    conditions and of the energy, α − 1 by default; it does not change the iterates.
    """
    precision = precision_of(digits)
    oracle = problem_of(problem).at(precision)
    method = Ipahd(oracle, precision, alpha=alpha, beta=beta, b=b, h=h, lam=lam)
    method.begin(start, options.get("steps", DEFAULT_STEPS))
    return drive(method, x0, x1, **options)


def ipahd_ns(
    problem: Any,
    x0: Any = None,
    x1: Any = None,
    *,
    theta: Any = 1,
    alpha: Any = 4,
    beta: Any = 0,
    b: Any = 1,
    h: Any = 1,
    lam: Any = None,
    start: Start = 1,
    digits: Digits = None,
    **options: Unpack[RunOptions],
) -> Run:
    """Run IPAHD-NS (Section 3.3): ``ipahd`` on the Moreau envelope f_θ, through the prox alone.

    Under G1 and G2, f(prox_{θf}(x_k)) − min f = O(1/δ_k) (Theorem 3.3).
    """
    precision = precision_of(digits)
    oracle, theta = problem_of(problem).at(precision), positive(theta, "theta")
    method = Ipahd(oracle, precision, theta=theta, alpha=alpha, beta=beta, b=b, h=h, lam=lam)
    method.begin(start, options.get("steps", DEFAULT_STEPS))
    return drive(method, x0, x1, **options)


class Ipahd(Method):
    """G1 and G2 are tested at each k of the run. For all k, ask the schedule checker."""

    def __init__(
        self,
        oracle: Oracle,
        precision: Precision,
        *,
        theta: Any = None,
        alpha: Any = 4,
        beta: Any = 0,
        b: Any = 1,
        h: Any = 1,
        lam: Any = None,
    ) -> None:
        alpha = positive(alpha, "alpha")
        lam = alpha - 1 if lam is None else constant(lam, "lam")
        self._lam, h = precision.number(lam), precision.number(positive(h, "h"))
        self.parameters = {"alpha": precision.number(alpha), "h": h, "lam": self._lam}
        if theta is None:
            objective, self._prox = direct(oracle, precision), oracle.prox
        else:
            envelope = Envelope(oracle.prox, precision.number(positive(theta, "theta")))
            objective, self._prox = in_moreau(oracle, envelope, precision), envelope.prox
            self.parameters["theta"] = envelope.theta
        super().__init__(objective, precision.number(alpha))
        remembered = lru_cache(maxsize=4)
        beta_k = remembered(coefficient(beta, "beta", "k", precision))
        b_k = remembered(coefficient(b, "b", "k", precision))
        self._p = scheme.Parameters(self.alpha, beta_k, b_k, h)
        self._out_of_range = None
        if alpha <= 1:
            self._out_of_range = f"α > 1: here α = {float(alpha):.6g}"
        elif not 0 < lam <= alpha - 1:
            self._out_of_range = f"0 < λ ≤ α − 1: here λ = {float(lam):.6g}"
        self._last_failure: tuple[int, str] | None = None

    def begin(self, start: Start, steps: int) -> None:
        if start != "certified":
            self.first_k = whole(start, 'start, unless it is "certified",', 1)
        elif self._out_of_range:
            raise InputError(f"there is no certified start without {self._out_of_range}")
        else:
            self.first_k = self._certified_start(min(whole(steps, "steps", 0), DEFAULT_STEPS))
        if self._out_of_range:
            warn(f"Theorem 3.1 does not apply without the hypothesis {self._out_of_range}")

    def _certified_start(self, horizon: int) -> int:
        first = k = 1
        while k <= first + horizon:
            if failure := self._failure(k):
                first = k + 1
                if k >= _LATEST_CERTIFIED_START:
                    raise InputError(f"there is no certified start: {failure} fails at k = {k}")
            k += 1
        return first

    def _failure(self, k: int) -> str | None:
        """The first hypothesis of Theorem 3.1 that the step from x_k breaks."""
        p = self._p
        try:
            if min(p.beta(k), p.beta(k + 1), p.beta(k + 2), p.b(k)) < 0:
                return "β_k ≥ 0 and b_k ≥ 0"
            if not (scheme.B(p, k) > 0 and scheme.B(p, k + 1) > 0):
                return "G1 (B_k > 0)"
            # G2 may be an equality. Its margin is a difference of terms of this size, each
            # rounded about sixteen times.
            size = p.h * (k + 2 + p.alpha) ** 2 * (p.h * p.b(k) + p.beta(k) + p.beta(k + 1))
            rounding = 16 * self.objective.precision.eps * size
            margin = scheme.growth_margin(p, self._lam, k)
            if margin < -rounding:
                return "G2 (δ_{k+1} − δ_k ≤ hλB_k)"
            if not (margin > rounding or rounding < _TIE * p.h * scheme.B(p, k) < math.inf):
                return "a margin of G2 that this precision can resolve"
        except IndexError:
            return "a schedule that is defined two steps ahead"
        return None

    def states(self, start: State) -> Iterator[State]:
        def prox(v: np.ndarray, step: Scalar) -> np.ndarray:
            if step < 0:
                raise InputError("β_k + h·b_k is negative, and no prox has a negative step")
            return self._prox(v, step)

        for state in ipahd_states(self._p, self.grad, prox, start):
            if failure := self._failure(state.k - 1):
                self._last_failure = (state.k - 1, failure)
            yield state

    def energy(
        self, state: State, g: np.ndarray, g_prev: np.ndarray, gap: Scalar, x_star: np.ndarray
    ) -> Scalar:
        return scheme.energy(self._p, self._lam, *state, g, gap, x_star, self.objective.inner)

    def rate(self, k: int) -> Scalar:
        return scheme.delta(self._p, self._lam, k)

    def conclude(self, last_k: int) -> int | None:
        if self._out_of_range or last_k == self.first_k:
            return None
        if self._last_failure is None:
            return self.first_k
        k, failure = self._last_failure
        # Nearly every schedule fails G2 for a few first k, which changes only the constant.
        if 2 * k >= self.first_k + last_k - 1:
            warn(f"Theorem 3.1 needs {failure}, which fails as late as k = {k} in this run")
        return k + 1 if k + 1 < last_k else None
