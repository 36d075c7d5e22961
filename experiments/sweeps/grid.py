"""The grid of a sweep. Its values are fractions: the interesting schedules sit on exact ties."""

import itertools
import math
from collections.abc import Iterable, Mapping
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any, TypeAlias

from ...algorithms.errors import InputError
from ...algorithms.precision import constant
from ...theory.formulas.tokens import tokenize

MAX_POINTS = 100_000
MAX_DIGITS = 100
"""Of a value's numerator and denominator."""

Grid: TypeAlias = dict[str, tuple[Fraction, ...]]
Point: TypeAlias = dict[str, Fraction]


def read_grid(axes: Mapping[str, Any]) -> Grid:
    """Each axis is a sequence of numbers, or text: "1,2,5", "0:2:0.5" or "1e-3:1:*10"."""
    if not isinstance(axes, Mapping) or not axes:
        raise InputError('a sweep needs a grid of at least one parameter, such as r = "0:2:0.5"')
    grid: Grid = {}
    for typed, values in axes.items():
        name = _name(typed)
        if name in grid:
            raise InputError(f"the grid names {name} twice")
        grid[name] = _axis(name, values)
    if (size := math.prod(map(len, grid.values()))) > MAX_POINTS:
        raise InputError(f"the grid has {size:,} points; the limit is {MAX_POINTS:,}")
    return grid


def points_of(grid: Grid) -> list[Point]:
    """Every point, the last parameter changing fastest."""
    return [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]


def exact_text(value: Fraction) -> str:
    """The decimal where it ends, and otherwise p/q."""
    with localcontext(prec=5 * MAX_DIGITS):
        decimal = Decimal(value.numerator) / value.denominator
    return f"{decimal:f}" if decimal == value else str(value)


def _name(typed: Any) -> str:
    """The name as formulas spell it, so that α and alpha are one parameter."""
    try:
        first, *others = tokenize(str(typed))
        if first.kind == "name" and len(others) == 1:
            return first.text
    except InputError:
        pass
    raise InputError(f"{str(typed)[:40]!r} is not the name of a parameter, as r, c1 or alpha are")


def _axis(name: str, given: Any) -> tuple[Fraction, ...]:
    if isinstance(given, str):
        values = (value for piece in given.split(",") for value in _piece(name, piece))
    else:
        listed = given if isinstance(given, Iterable) else [given]
        values = (_value(name, value) for value in listed)
    found = list(itertools.islice(values, MAX_POINTS + 1))
    if not found:
        raise InputError(f"the grid has no value for {name}")
    if len(found) > MAX_POINTS:
        raise InputError(f"the grid has more than {MAX_POINTS:,} values of {name}")
    return tuple(sorted(set(found)))


def _piece(name: str, text: str) -> Iterable[Fraction]:
    parts = [part.strip() for part in text.split(":")]
    if len(parts) == 1:
        return [_value(name, text)]
    if len(parts) != 3:
        raise InputError(
            f"{name}: {text[:40]!r} is not a range FIRST:LAST:STEP such as 0:2:0.5 "
            "(a comma separates values, so write decimals with a point)"
        )
    first, last, step = (_value(name, part) for part in (*parts[:2], parts[2].removeprefix("*")))
    if last < first:
        raise InputError(f"{name}: the range {text[:40]} ends below its start")
    if parts[2].startswith("*"):
        if first <= 0 or step <= 1:
            raise InputError(f"{name}: FIRST:LAST:*FACTOR needs FIRST above 0 and FACTOR above 1")
        values = (_value(name, first * step**n) for n in itertools.count())
    elif step <= 0:
        raise InputError(f"{name}: the step of {text[:40]} must be above 0")
    else:
        values = (first + n * step for n in itertools.count())
    return itertools.takewhile(lambda value: value <= last, values)


def _value(name: str, given: Any) -> Fraction:
    value = constant(given, name)
    if max(abs(value.numerator), value.denominator) > 10**MAX_DIGITS:
        raise InputError(f"{name}: a value of the grid has more than {MAX_DIGITS} digits")
    return value
