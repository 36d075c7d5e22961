"""Naming a well-known fault. A name is given only if it accounts for every step of two runs."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ...algorithms.errors import InputError
from ...algorithms.precision import Float64
from .calling import Solver, iterates
from .case import Case
from .failures import BadOutput
from .instance import Instance
from .judging import trace_of

_FLOAT32_EPS = float(np.finfo(np.float32).eps)


def diagnose(solver: Solver, case: Case) -> str | None:
    """On a shrunk case many faults look alike, so they are told apart on a generic one."""
    failing, generic = (list(_causes(solver, c)) for c in (case, _generic(case)))
    return next((cause for cause in failing if cause in generic), None)


def _generic(case: Case) -> Case:
    kind = "lasso" if case.lam else "l1" if case.theta else "huber"
    instance = Instance(kind, size=6, seed=1)
    values: dict[str, Any] = {"alpha": 4.7, "beta": 0.9, "s": 0.6, "lam": 0.8 / instance.lipschitz}
    if case.proximal:
        values |= {"beta": "1 + k/4", "b": "2 + k", "h": 0.3, "theta": 0.7}
    return Case(case.scheme, instance, 8, **{n: values[n] for n in case.signature.parameters})


def _causes(solver: Solver, case: Case) -> Iterator[str]:
    try:
        yield from _causes_of_iterates(case, iterates(solver, case))
    except BadOutput as error:
        if isinstance(error.__cause__, ZeroDivisionError):
            yield "the counter is off by one: it starts at 0, not 1"


def _causes_of_iterates(case: Case, points: np.ndarray) -> Iterator[str]:
    def fits(*rows: np.ndarray, eps: float = Float64.eps) -> bool:
        return not trace_of(case, np.vstack(rows), Float64(), eps).recurrence().violation()

    if fits(points):
        return
    x0, x1, rest = points[0], points[1], points[2:]
    if (rest == rest[-1]).all():
        yield "every entry of the list is the same array, which was updated in place"
    if np.array_equal(rest[0], x1) and (len(rest) == 1 or fits(x0, rest)):
        yield "the list begins with x1, where it should begin with x_2"
    if fits(x1, x0, rest):
        yield "x0 and x1 are swapped"
    if fits(x1, x1, rest):
        yield "x0 is ignored: the run starts from x1 at rest"
    if fits(x0, x0, rest):
        yield "x1 is ignored: the run starts from x0 at rest"
    if fits(points, eps=_FLOAT32_EPS):
        if np.array_equal(rest, rest.astype(np.float32)):
            yield "the arithmetic is float32, not float64"
        yield "a constant has too few digits, or a value passes through float32"
    trace = trace_of(case, points, Float64(), Float64.eps)
    for cause, rule in trace.suspects().items():
        # A wrong step may read a schedule where it is undefined, at k = 0.
        with suppress(InputError):
            if not trace.recurrence(rule).violation():
                yield cause
