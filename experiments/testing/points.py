"""The points at which a prox, a gradient or a Lipschitz constant is tried."""

import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeAlias

import numpy as np
from hypothesis import strategies as st

from ...algorithms.errors import InputError
from ...algorithms.precision import Float64
from .failures import (
    BadOutput,
    CheckFailed,
    Finding,
    finite_array,
    guarded,
    reproducing_lines,
    show,
)
from .search import Profile, effort, search

Shape: TypeAlias = int | tuple[int, ...] | None

EXAMPLES = 60
LENGTHS = (1, 2, 3, 4, 6, 9, 30)
MAGNITUDES = (1.0, 4.0, 0.25, 32.0, 1 / 32, 1024.0, 1 / 1024)
PATTERNS = ("integers", "random", "sparse", "blocks", "rank one", "constant", "zero")


@dataclass(frozen=True)
class Point:
    """A recipe for an array. Ties, zeros and low rank are where a prox tends to go wrong."""

    shape: tuple[int, ...]
    pattern: str
    magnitude: float
    seed: int

    def array(self) -> np.ndarray:
        rng = np.random.default_rng(self.seed)
        size = math.prod(self.shape)
        entries = rng.standard_normal(size)
        match self.pattern:
            case "integers":
                entries = rng.integers(-3, 4, size)
            case "sparse":
                entries = entries * (rng.random(size) < 0.4)
            case "blocks":
                entries = entries[np.cumsum(rng.random(size) < 0.3) % size]
            case "rank one":
                entries = np.outer(
                    entries[: self.shape[0]], rng.standard_normal(size // self.shape[0])
                )
            case "constant":
                entries = np.full(size, entries[0])
            case "zero":
                entries = np.zeros(size)
        return self.magnitude * np.reshape(entries, self.shape) + 0.0


def points(shape: Shape) -> st.SearchStrategy[Point]:
    return st.builds(
        Point,
        st.sampled_from(_shapes(shape)),
        st.sampled_from(PATTERNS),
        st.sampled_from(MAGNITUDES),
        st.integers(0, 99),
    )


def _shapes(shape: Shape) -> list[tuple[int, ...]]:
    if shape is None:
        return [(length,) for length in LENGTHS]
    sides = tuple(shape) if isinstance(shape, tuple | list) else (shape,)
    if not sides or not all(isinstance(n, numbers.Integral) and int(n) >= 1 for n in sides):
        raise InputError(f"shape must be a positive whole number or a tuple of them, not {shape!r}")
    return [tuple(map(int, sides))]


def positive(name: str, value: Any, *, or_zero: bool = False) -> float:
    if isinstance(value, numbers.Real) and math.isfinite(value):
        number = float(value)
        if number > 0 or (or_zero and number == 0):
            return number
    raise InputError(
        f"{name} must be a {'non-negative' if or_zero else 'positive'} number, not {value!r}"
    )


def vector_call(name: str, function: Callable[..., Any], x: np.ndarray, *more: float) -> np.ndarray:
    """``function`` gets a copy, and its answer is copied: either may be written over."""
    try:
        return finite_array(
            f"the result of {name}", guarded(name, lambda: function(x.copy(), *more)), x.shape
        )
    except BadOutput as error:
        arguments = ", ".join([show(x), *map(repr, more)])
        raise BadOutput(f"{error}\nThe call was {name}({arguments}).") from error.__cause__


def scalar_call(name: str, function: Callable[..., Any], x: np.ndarray) -> float:
    """A value that is real or +∞."""
    value = guarded(name, lambda: function(x.copy()))
    if isinstance(value, bool | np.bool_):
        raise BadOutput(f"{name} returned {value}: an indicator must return 0 or inf")
    number = guarded(f"converting the result of {name}", lambda: float(np.asarray(value).item()))
    if math.isnan(number) or number == -math.inf:
        raise BadOutput(f"{name}({show(x)}) is {number}")
    return number


def assert_at_points(
    check: str,
    functions: Mapping[str, Callable[..., Any]],
    judge: Callable[..., Finding | None],
    *,
    fixed: Mapping[str, Any] | None = None,
    drawn: Mapping[str, Sequence[Any]] | None = None,
    shape: Shape,
    at: Any,
    profile: Profile,
    seed: int,
) -> None:
    """Search for a point where ``judge(point, *drawn values)`` finds something, and raise it.

    ``fixed`` and ``drawn`` are the check's other arguments, by the names that it gives them.
    """
    __tracebackhide__ = True
    fixed, drawn = fixed or {}, drawn or {}
    examples = EXAMPLES * effort(profile, seed)
    given = None if at is None else np.atleast_1d(Float64().array(at, "at"))
    if given is not None and given.size == 0:
        raise InputError("at is empty")

    def array(point: Point | None) -> Any:
        return given if point is None else point.array()

    def verdict(values: tuple[Any, ...]) -> Finding | None:
        try:
            with np.errstate(all="ignore"):
                return judge(array(values[0]), *values[1:])
        except BadOutput as error:
            advice = "\nIf only one shape of array is valid, pass it as shape=."
            unshaped = shape is None and at is None and error.__cause__ is not None
            return Finding("output", f"{error}{advice * unshaped}", cause=error.__cause__)

    if at is None:
        strategy = st.tuples(points(shape), *map(st.sampled_from, drawn.values()))
        found = search(strategy, verdict, examples, seed)
    else:
        # No search is made, so this can be called inside the user's own Hypothesis test.
        tried = ((values, verdict(values)) for values in product([None], *drawn.values()))
        found = next(((values, finding) for values, finding in tried if finding), None)
    if found:
        (point, *others), finding = found
        case = {"at": array(point).tolist(), **dict(zip(drawn, others, strict=True))}
        lines = reproducing_lines(check, functions, {**fixed, **case})
        raise CheckFailed(finding.text, finding.kind, case, lines) from finding.cause
