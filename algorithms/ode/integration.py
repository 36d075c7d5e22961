"""``integrate``: trajectories of DIN-AVD."""

import numbers
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from ..errors import InputError, Interrupted, warn
from ..precision import Digits, HighPrecision, Precision, constant, positive, precision_of, whole
from ..problems.custom import problem_of
from ..runs.driver import asks_to_stop
from ..schemes import din_avd
from ..schemes.kinds import Scalar
from .coefficients import Coefficients
from .recording import Recorder
from .results import Ending, Halt, IntegrationWarning, Trajectory
from .system import MAX_IMPLICIT_SIZE, Stride, System

DEFAULT_TIMES = 201
MAX_DIGITS = 300
"""The degree of the method grows with the digits, and the work with about their cube."""

_FLOAT_TOL, _LEAST_FLOAT_TOL = Fraction(1, 10**11), Fraction(3, 10**14)
_FLOAT_STEPS, _PRECISE_STEPS = 500_000, 2_000


@np.errstate(over="ignore", invalid="ignore", divide="ignore")
def integrate(
    problem: Any,
    x0: Any,
    v0: Any = None,
    *,
    alpha: Any = 4,
    beta: Any = 0,
    b: Any = 1,
    beta_dot: Any = None,
    t0: Any = None,
    t1: Any = None,
    times: Any = None,
    digits: Digits = None,
    tol: Any = None,
    method: Literal["auto", "explicit", "implicit"] = "auto",
    max_steps: int | None = None,
    minimiser: Any = None,
    lam: Any = None,
    callback: Callable[[Scalar, np.ndarray], object] | None = None,
) -> Trajectory:
    """Integrate ẍ + (α/t)ẋ + β(t)∇²f(x)ẋ + b(t)∇f(x) = 0 from x(t0) = x0 and ẋ(t0) = v0.

    Under C1 and C2, f(x(t)) − min f ≤ E(t0)/(t²w(t)) (Theorem 2.1). Only gradients are used.

    ``beta`` and ``b`` are numbers or functions of t. β̇ is ``beta_dot``, else ``beta.derivative()``,
    else found by differences, which refuse where they cannot vouch for their digits. ``times`` is
    a number of equally spaced outputs from ``t0`` (1 by default) to ``t1``, or the times
    themselves. ``tol`` bounds the relative error of each step. With ``minimiser`` the result has
    the energy E_λ, for λ = ``lam`` or α − 1. ``callback(t, x)`` sees each step, and stops the
    integration by returning True. Ctrl-C raises ``Interrupted``, with the trajectory so far.
    """
    shown, working = _precisions(digits)
    start, outputs = _times(t0, t1, times, working)
    alpha = positive(alpha, "alpha", or_zero=True)
    lam = alpha - 1 if lam is None else constant(lam, "lam")
    oracle = problem_of(problem).at(working)
    x = working.vector(x0, "x0", oracle.size).copy()
    v = working.zeros(x.size) if v0 is None else working.vector(v0, "v0", x.size)
    span = (start, outputs[-1])
    system = System(
        Coefficients(working, working.number(alpha), beta, beta_dot, b, span), oracle.grad
    )
    g = system.grad(x)
    if not (np.abs(g) < np.inf).all():
        raise InputError("the gradient at x0 is not finite")
    state = np.array([x, din_avd.lift(system.at(start), v, g)])
    strides = _strides(system, state, shown, tol, method)
    budget = _Budget(max_steps, shown, span, method == "explicit" or x.size > MAX_IMPLICIT_SIZE)
    recorder = Recorder(system.at, oracle, shown, outputs, state, minimiser, alpha, lam)

    def result(ending: Ending, reason: str) -> Trajectory:
        message = f"{ending} at t = {float(recorder.reached):.9g}" + f": {reason}" * bool(reason)
        return recorder.trajectory(ending, message, budget.steps, system.gradient_calls)

    limit = max(1, np.abs(state).max()) * 10**100
    try:
        for stride in strides:
            if not (np.abs(stride.state) <= limit).all():
                raise Halt(Ending.DIVERGED, "the state has grown by a factor of 1e100")
            recorder.record(stride)
            if callback and asks_to_stop(callback(stride.t, recorder.rounded(stride.state[0]))):
                return result(Ending.STOPPED, "")
            budget.spend(stride.t)
    except Halt as halt:
        trajectory = result(halt.ending, str(halt))
        warn(trajectory.message, IntegrationWarning)
        return trajectory
    except KeyboardInterrupt:
        raise Interrupted(result(Ending.INTERRUPTED, "")) from None
    return result(Ending.FINISHED, "")


def _precisions(digits: Digits) -> tuple[Precision, Precision]:
    """That of the result, and that of the work."""
    shown = precision_of(digits)
    if digits is None:
        return shown, shown
    if digits == "exact" or digits > MAX_DIGITS:
        raise InputError(f"a trajectory can have up to {MAX_DIGITS} digits, not {digits!r}")
    from .collocation import GUARD_DIGITS

    return shown, HighPrecision(int(digits) + GUARD_DIGITS)


def _times(t0: Any, t1: Any, times: Any, precision: Precision) -> tuple[Scalar, list[Scalar]]:
    """The start and the output times. Like other parameters, they are decimals as typed."""
    if times is None or isinstance(times, numbers.Number):
        if t1 is None:
            raise InputError("give the end t1, or the output times")
        start, end = constant(1 if t0 is None else t0, "t0"), constant(t1, "t1")
        count = whole(DEFAULT_TIMES if times is None else times, "times, as a count,", 2)
        exact = [start + (end - start) * Fraction(k, count - 1) for k in range(count)]
    else:
        if np.ndim(times) != 1 or not len(times):
            raise InputError("times must be a count or a non-empty list of times")
        exact = [constant(t, "times") for t in times]
        start, end = exact[0] if t0 is None else constant(t0, "t0"), exact[-1]
        if t1 is not None and constant(t1, "t1") != end:
            raise InputError(f"t1 is {t1} but the last of the times is {float(end):.9g}")
        if exact[0] < start or exact != sorted(set(exact)):
            raise InputError("times must increase, and none may be before t0")
    if not precision.number(start) > 0:
        raise InputError(
            f"t0 must be above 0, not {float(start):.9g}: the damping α/t is singular at t = 0"
        )
    if not precision.number(end) > precision.number(start):
        raise InputError(f"the end, {float(end):.9g}, must be after t0 = {float(start):.9g}")
    return precision.number(start), [precision.number(t) for t in exact]


def _strides(
    system: System, state: np.ndarray, shown: Precision, tol: Any, method: str
) -> Iterator[Stride]:
    t0, t1 = system.at.span
    digits, size = shown.digits, state.shape[1]
    if method not in ("auto", "explicit", "implicit"):
        raise InputError(f'method must be "auto", "explicit" or "implicit", not {method!r}')
    if size > MAX_IMPLICIT_SIZE and (method == "implicit" or digits is not None):
        raise InputError(
            f"implicit steps, which high precision always takes, are limited to "
            f"{MAX_IMPLICIT_SIZE} unknowns, and this problem has {size}"
        )
    # Three digits beyond those shown leave room for the errors of many steps to add up.
    least = Fraction(1, 10 ** (digits + 3)) if isinstance(digits, int) else _LEAST_FLOAT_TOL
    tol = (least if digits else _FLOAT_TOL) if tol is None else positive(tol, "tol")
    if not least <= tol <= Fraction(1, 100):
        raise InputError(f"tol must be from {float(least):.0e} to 0.01; less needs more digits")
    if digits is None:
        from .floating import FloatIntegrator

        return FloatIntegrator(system, t0, state, t1, float(tol)).strides(method)
    if method == "explicit":
        raise InputError("high precision has only the implicit method")
    from .collocation import Collocation

    return Collocation(system, system.precision.number(tol)).strides(t0, state, t1)


class _Budget:
    """Counts steps. Left to its default, it gives up early on an end that is far out of reach."""

    def __init__(
        self,
        max_steps: int | None,
        precision: Precision,
        span: tuple[Scalar, Scalar],
        explicit: bool,
    ) -> None:
        default = _FLOAT_STEPS if precision.digits is None else _PRECISE_STEPS
        self._limit = default if max_steps is None else whole(max_steps, "max_steps", 1)
        self._window = default // 25 if max_steps is None else None
        self._marks, self._end = [span[0]], span[1]
        self._cause = "oscillates fast" + ", is stiff" * explicit + " or is not smooth"
        self.steps = 0

    def spend(self, t: Scalar) -> None:
        self.steps += 1
        if t >= self._end:
            return
        if self.steps >= self._limit:
            raise Halt(Ending.STEP_LIMIT, f"{self.steps} steps were taken; raise max_steps")
        if self._window is None or self.steps % self._window:
            return
        self._marks.append(t)
        if len(self._marks) < 3:
            return
        before, latest = np.diff(self._marks[-3:])
        needed = self._window * (self._end - t) / latest
        # Steps that are lengthening may yet get there, and so may those held up at one point.
        if before / 2 < latest < 2 * before and needed > 2 * self._limit:
            raise Halt(
                Ending.STEP_LIMIT,
                f"the trajectory {self._cause}, and at this pace needs {float(needed):.1e} more "
                "steps; give max_steps to go on regardless",
            )
