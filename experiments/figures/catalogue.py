"""Every figure, in the order of the manual."""

from collections.abc import Iterable

from ...algorithms import InputError
from .recipe import Recipe
from .recipes import (
    case_4_map,
    cases,
    claims,
    energy,
    recovery,
    rounding,
    time_scaling,
    trajectories,
    velocity,
)

RECIPES: tuple[Recipe, ...] = (
    *recovery.RECIPES,
    claims.RECIPE,
    trajectories.RECIPE,
    cases.RECIPE,
    case_4_map.RECIPE,
    time_scaling.RECIPE,
    energy.RECIPE,
    velocity.RECIPE,
    rounding.RECIPE,
)


def figure_names() -> tuple[str, ...]:
    """The names that ``make_figures`` takes, in the order in which it makes them."""
    return tuple(recipe.name for recipe in RECIPES)


def recipes_named(names: str | Iterable[str] | None) -> tuple[Recipe, ...]:
    """All of them if no name is given."""
    wanted = [names] if isinstance(names, str) else list(names or ())
    known = figure_names()
    for name in wanted:
        if name not in known:
            raise InputError(f"no figure {str(name)[:40]!r}; choose from {', '.join(known)}")
    return tuple(recipe for recipe in RECIPES if not wanted or recipe.name in wanted)
