"""A coefficient β or b as the user gives it: a number, a function or a parsed formula."""

import math
from typing import Any

from .errors import InputError
from .precision import Precision
from .schemes.kinds import Scalar, Schedule


def coefficient(given: Any, name: str, variable: str, precision: Precision) -> Schedule:
    """A function of ``variable``, t or k, whose values are finite numbers of ``precision``."""
    if not callable(given):
        try:
            number = precision.parameter(given, name)
        except InputError as error:
            advice = f"; for a formula, pass hessdamp.theory.formulas.schedule(text, {variable!r})"
            raise InputError(f"{error}{advice * isinstance(given, str)}") from None
        return lambda _: number
    if (used := getattr(given, "variable", variable)) != variable:
        raise InputError(f"{name} is a formula in {used}, but one in {variable} is needed")
    # In float64 a counter stays an int, which can index a table. A formula would take an int as
    # a wish for fractions.
    converts = precision.digits is not None or hasattr(given, "variable")

    def at(point: Scalar) -> Scalar:
        try:
            value = given(precision.number(point) if converts and type(point) is int else point)
        except InputError:
            raise
        except (ArithmeticError, ValueError) as error:
            raise InputError(f"{name}({float(point):.6g}) is undefined: {error}") from error
        if not isinstance(value, float):
            value = precision.returned(value, name, ())[()]
        elif precision.digits is not None and math.isfinite(value):
            # A short decimal is a constant as typed; a long one was computed in float64.
            if value == float(f"{value:.12g}"):
                return precision.parameter(value, name)
            value = precision.returned(value, name, ())[()]
        if not abs(value) < math.inf:
            raise InputError(f"{name}({float(point):.6g}) is {value}, not a finite number")
        return value

    return at
