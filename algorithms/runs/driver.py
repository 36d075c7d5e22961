"""The one loop that runs every scheme."""

import math
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, Literal, TypedDict

import numpy as np

from ..errors import InputError, Interrupted
from ..iteration import State
from ..precision import positive, whole
from .history import Recorder
from .method import Method
from .results import Run, Status, Step

DEFAULT_STEPS = 1000


class RunOptions(TypedDict, total=False):
    """The arguments that every scheme takes besides its own."""

    steps: int
    """At most this many; 1000 by default."""
    tol: Any
    """Stop once the gradient's norm is at most this. By default all steps are taken."""
    history: bool | Literal["points"]
    minimiser: Any
    """A point x*, with which the history also has errors, distances, energies and bounds."""
    callback: Callable[[Step], object] | None
    """Called after each step; returning True stops the run."""


class Divergence:
    """Tells when an iterate is not finite, or is 10²⁰ times larger than all the early ones.

    The early ones, up to k = 2α, may themselves be huge and still come back.
    """

    def __init__(self, method: Method, start: State) -> None:
        self._inner = method.objective.precision.inner
        self._early_until = max(start.k + 2, math.ceil(2 * float(method.alpha)))
        self._limit = 0
        self(start._replace(x=start.x_prev))
        self(start)

    def __call__(self, state: State) -> bool:
        size = self._inner(state.x, state.x)
        if state.k <= self._early_until or self._limit == 0:
            self._limit = max(self._limit, size * 10**40)
        return not (size <= self._limit and size < math.inf)


def first_state(method: Method, x0: Any, x1: Any) -> State:
    precision, size = method.objective.precision, method.objective.size
    if x0 is not None:
        x_prev = precision.vector(x0, "x0", size).copy()
    elif size is not None:
        x_prev = precision.zeros(size)
    else:
        raise InputError("x0 is needed: this problem does not fix the number of unknowns")
    x = x_prev if x1 is None else precision.vector(x1, "x1", x_prev.size).copy()
    return State(method.first_k, x, x_prev)


@np.errstate(over="ignore", invalid="ignore")
def drive(
    method: Method,
    x0: Any,
    x1: Any,
    *,
    steps: int = DEFAULT_STEPS,
    tol: Any = None,
    history: bool | Literal["points"] = False,
    minimiser: Any = None,
    callback: Callable[[Step], object] | None = None,
    **unknown: Any,
) -> Run:
    refuse_unknown(unknown)
    if history not in (True, False, None, "points"):
        raise InputError(f'history must be True, False or "points", not {history!r}')
    require_callable(callback)
    objective = method.objective
    steps = whole(steps, "steps", 0)
    if tol is not None:
        tol = objective.precision.number(positive(tol, "tol", or_zero=True))
    state = first_state(method, x0, x1)
    diverged = Divergence(method, state)
    recorder = None
    if history or minimiser is not None:
        recorder = Recorder(method, state, minimiser, keep_points=history == "points")
        recorder.record(state)

    def result(status: Status) -> Run:
        certified_from = method.conclude(state.k)
        if status == Status.DIVERGED:  # which refutes whatever was assumed of f
            certified_from = None
        return Run(
            state.x,
            objective.point(state.x).copy(),
            status,
            state.k,
            state.k - method.first_k,
            method.grad.calls,
            certified_from,
            method.parameters,
            recorder.history(certified_from) if recorder else None,
        )

    status = Status.STEP_LIMIT
    try:
        for candidate in islice(method.states(state), steps):
            if diverged(candidate):
                status = Status.DIVERGED
                break
            state = candidate
            if recorder:
                recorder.record(state)
            if callback and asks_to_stop(
                callback(Step(state.k, state.x.copy(), method.grad.calls))
            ):
                status = Status.STOPPED
                break
            if tol is not None:
                g = method.grad(state.x)
                if 0 <= objective.inner(g, g) <= tol * tol:
                    status = Status.CONVERGED
                    break
    except OverflowError:
        status = Status.DIVERGED
    except KeyboardInterrupt:
        raise Interrupted(result(Status.INTERRUPTED)) from None
    return result(status)


def refuse_unknown(options: Iterable[str]) -> None:
    for name in options:
        if name not in RunOptions.__annotations__:
            known = ", ".join(RunOptions.__annotations__)
            raise InputError(f"this scheme has no parameter {name}; a run's options are {known}")


def require_callable(callback: Any) -> None:
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function, not {type(callback).__name__}")


def asks_to_stop(answer: object) -> bool:
    """Only True does: a callback such as ``file.write`` returns other things by the way."""
    return answer is True or answer is np.True_
