"""How the names of a grid meet the settings that are held fixed."""

from collections.abc import Collection, Mapping
from typing import Any

from ...algorithms.errors import InputError
from ...theory.formulas.reading import read
from ...theory.formulas.tokens import GREEK
from ...theory.formulas.tree import Node
from .grid import Grid

_SIGNS = {**GREEK, "lam": "λ"}


def read_settings(
    given: Mapping[str, Any], functions: Collection[str], variable: str
) -> dict[str, Node]:
    """``functions`` may depend on ``variable``; the others may not. Fixed ones are put in."""
    trees = {}
    for name, formula in given.items():
        try:
            trees[name] = read(formula, variable if name in functions else None)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    constants = {name: tree for name, tree in trees.items() if not tree.names()}
    return {name: tree.replace(constants) for name, tree in trees.items()}


def swept_settings(
    grid: Grid, trees: Mapping[str, Node], settings: Collection[str], variable: str
) -> list[str]:
    """The settings that the grid gives directly. Its other names must occur in a formula."""
    used = {name for tree in trees.values() for name in tree.names()} - {variable}
    swept = [name for name in grid if name in settings and name not in trees]
    for name in grid:
        if name in swept or name in used:
            continue
        if name in trees:
            raise InputError(f"{name} is both on the grid and fixed at {trees[name].text}")
        raise InputError(
            f"the grid's {name} is a parameter of no formula, and none of {', '.join(settings)}"
        )
    if free := sorted(used - set(grid)):
        raise InputError(
            f"{', '.join(free)} must be on the grid; to hold one fixed, give it a single value, "
            f"as in {free[0]}=1"
        )
    return swept


def describe(settings: Mapping[str, Any]) -> str:
    return ", ".join(f"{_SIGNS.get(name, name)} = {value}" for name, value in settings.items())
