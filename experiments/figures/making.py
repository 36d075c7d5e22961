"""``make_figures``: compute, draw and store."""

import os
import platform
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeAlias

from ...algorithms import InputError
from .catalogue import recipes_named
from .folder import Folder
from .parameters import settle
from .recipe import Check, Data, Parameters, Recipe
from .style import journal_style, laid_out, render

Progress: TypeAlias = Callable[[str, int, int], object]
"""Called before each figure with its name, the number finished and their total."""

_LIBRARIES = ("hessdamp", "numpy", "scipy", "mpmath", "python-flint", "sympy", "matplotlib")


@dataclass(frozen=True)
class MadeFigure:
    name: str
    title: str
    caption: str
    """Plain text, as are the findings."""
    findings: tuple[str, ...]
    """What the numbers show, one sentence each."""
    checks: tuple[Check, ...]
    parameters: Mapping[str, Any]
    files: Mapping[str, Path]
    """By suffix: "pdf", "png" and "csv"."""

    @property
    def as_expected(self) -> bool:
        return all(check.passed for check in self.checks)


def make_figures(
    out: str | os.PathLike[str] = "paper_figures",
    names: str | Iterable[str] | None = None,
    progress: Progress | None = None,
    **parameters: Any,
) -> tuple[MadeFigure, ...]:
    """Write the named figures, or all, into the folder ``out`` as PDF, PNG and CSV.

    ``parameters`` (alpha, beta, rows, columns, seed, seeds, steps) replace the defaults of each
    figure that has them. A file that hessdamp did not write, or that has changed since, is never
    replaced: ``InputError`` is raised before any work.
    """
    recipes, folder = recipes_named(names), Folder(out)
    given = {name: value for name, value in parameters.items() if value is not None}
    known = list(dict.fromkeys(name for recipe in recipes for name in recipe.defaults))
    for name in given:
        if name not in known:
            owner = f"{recipes[0].name} has" if len(recipes) == 1 else "these figures have"
            raise InputError(f"{owner} no parameter {name}, only {', '.join(known)}")
    settled = {recipe: settle(recipe, given) for recipe in recipes}
    for recipe in recipes:
        folder.claim(recipe.name)
    folder.create()
    return tuple(
        _make(folder, recipe, settled[recipe], data) for recipe, data in computed(settled, progress)
    )


def computed(
    settled: Mapping[Recipe, Parameters], progress: Progress | None
) -> Iterator[tuple[Recipe, Data]]:
    """Each figure's numbers in turn. Neighbours that draw the same numbers share them."""
    work, data = None, None
    for finished, (recipe, parameters) in enumerate(settled.items()):
        if progress:
            progress(recipe.name, finished, len(settled))
        if data is None or work != (recipe.compute, parameters):
            try:
                work, data = (recipe.compute, parameters), recipe.compute(**parameters)
            except InputError as error:
                raise InputError(f"{recipe.name}: {error}") from None
        yield recipe, data


def _make(folder: Folder, recipe: Recipe, parameters: Parameters, data: Data) -> MadeFigure:
    caption = recipe.caption(parameters)
    with journal_style():
        figure = laid_out(recipe.draw(data.table, parameters))
    contents = {"pdf": render(figure, "pdf"), "png": render(figure, "png")}
    contents["csv"] = data.table.to_csv()
    entry = {
        "title": recipe.title,
        "caption": caption,
        "parameters": parameters,
        "findings": data.findings,
        "checks": [asdict(check) for check in data.checks],
        "tolerances": {
            name: recipe.tolerance(name)._asdict()
            for name, column in data.table.columns.items()
            if column.dtype.kind == "f"
        },
        "versions": {"python": platform.python_version()} | {n: version(n) for n in _LIBRARIES},
    }
    folder.store(recipe.name, entry, contents)
    return MadeFigure(
        recipe.name,
        recipe.title,
        caption,
        tuple(data.findings),
        tuple(data.checks),
        parameters,
        folder.files(recipe.name),
    )
