"""The parameters that a user may change, and their ranges."""

from collections.abc import Iterable
from typing import Any

from ...algorithms import InputError
from ...algorithms.precision import constant, whole
from ..instances import SMALLEST_SIZE
from .recipe import Parameters, Recipe

MOST_VALUES = 5
"""Of α or β in one figure: more panels than this would not be legible."""

# The upper ends keep a slip of the finger from filling the memory.
_WHOLE = {
    "rows": (SMALLEST_SIZE, 2000),
    "columns": (SMALLEST_SIZE, 2000),
    "seed": (0, 2**63),
    "seeds": (2, 1000),
    "steps": (20, 10**7),
}
_REAL = {
    "alpha": (3, 50, "the theorems need α > 3, and the first steps blow up with α"),
    "beta": (0, 2, "the theorems need 0 < β < 2√s, and s = 1"),
}


def settle(recipe: Recipe, given: Parameters) -> dict[str, Any]:
    """The figure's defaults, replaced by those of ``given`` that it has."""
    try:
        settled = {
            name: _read(name, given[name], isinstance(default, tuple)) if name in given else default
            for name, default in recipe.defaults.items()
        }
        recipe.validate(settled)
    except InputError as error:
        raise InputError(f"{recipe.name}: {error}") from None
    return settled


def at_most(parameters: Parameters, name: str, most: int) -> None:
    if parameters[name] > most:
        raise InputError(f"{name} must be at most {most}, not {parameters[name]}")


def _read(name: str, given: Any, several: bool) -> Any:
    if name in _WHOLE:
        least, most = _WHOLE[name]
        value = whole(given, name, least)
        at_most({name: value}, name, most)
        return value
    many = isinstance(given, Iterable) and not isinstance(given, str)
    values = tuple(sorted({_real(name, value) for value in (given if many else [given])}))
    if not 1 <= len(values) <= (MOST_VALUES if several else 1):
        allowed = f"from 1 to {MOST_VALUES} values" if several else "one value"
        raise InputError(f"{name} takes {allowed}, not {len(values)}")
    return values if several else values[0]


def _real(name: str, given: Any) -> float:
    low, high, reason = _REAL[name]
    exact = constant(given, name)
    if not (low < exact < high and low < float(exact) < high):
        raise InputError(
            f"{name} must be above {low} and below {high}, not {str(given)[:40]}: {reason}"
        )
    return float(exact)
