"""``verify_figures``: recompute, and compare with what is stored."""

import csv
import io
import math
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ...algorithms import InputError
from .catalogue import recipes_named
from .folder import MANIFEST, Entry, Folder, checksum, read
from .making import Progress, computed
from .parameters import settle
from .recipe import Data, Parameters, Recipe, Tolerance
from .table import Table, cell

MOST_NAMED = 10
"""Of the differing cells of one table; the rest are counted."""


@dataclass(frozen=True)
class Verification:
    name: str
    differences: tuple[str, ...]
    """One sentence each."""

    @property
    def agrees(self) -> bool:
        return not self.differences


def verify_figures(
    out: str | os.PathLike[str] = "paper_figures",
    names: str | Iterable[str] | None = None,
    progress: Progress | None = None,
) -> tuple[Verification, ...]:
    """Recompute the named figures, or all in the manifest of ``out``, from its parameters.

    Numbers must agree within the figure's tolerances, files must have their checksums, and the
    figure's checks must pass. Nothing is written.
    """
    folder = Folder(out)
    entries, manifest = folder.entries(), folder.path / MANIFEST
    if not entries:
        raise InputError(f"there are no figures to verify: {manifest} is missing or lists none")
    recipes = recipes_named(names or entries)
    for recipe in recipes:
        if recipe.name not in entries:
            raise InputError(f"{manifest} does not list {recipe.name}")
        if entries[recipe.name]["parameters"].keys() != recipe.defaults.keys():
            needed = ", ".join(recipe.defaults)
            raise InputError(f"{manifest} is damaged: {recipe.name} has the parameters {needed}")
    settled = {recipe: settle(recipe, entries[recipe.name]["parameters"]) for recipe in recipes}
    return tuple(
        Verification(r.name, tuple(_differences(folder, r, entries[r.name], settled[r], data)))
        for r, data in computed(settled, progress)
    )


def _differences(
    folder: Folder, recipe: Recipe, entry: Entry, parameters: Parameters, data: Data
) -> Iterator[str]:
    files = folder.files(recipe.name)
    if files["csv"].is_file():
        found = _in_table(files["csv"], data.table, recipe)
        yield from islice(found, MOST_NAMED)
        if more := sum(1 for _ in found):
            yield f"{files['csv'].name}: {more} more cells differ"
    for path in files.values():
        if not path.is_file():
            yield f"{path.name} is missing"
        elif checksum(read(path)) != entry["sha256"].get(path.name):
            yield f"{path.name} does not have the checksum that the manifest gives"
    if entry["findings"] != list(data.findings):
        new = [finding for finding in data.findings if finding not in entry["findings"]]
        yield f"the manifest's findings are not those recomputed: {' '.join(new or data.findings)}"
    if entry.get("caption") != recipe.caption(parameters):
        yield "the manifest's caption is not that of its parameters"
    for check in data.checks:
        if not check.passed:
            yield f"it is not true that {check.statement}: {check.detail}"


def _in_table(path: Path, table: Table, recipe: Recipe) -> Iterator[str]:
    text = read(path).decode("utf-8-sig", errors="replace")
    try:
        header, *stored = list(csv.reader(io.StringIO(text, newline=""))) or [[]]
    except csv.Error as error:
        yield f"{path.name} cannot be read as CSV: {error}"
        return
    if header != list(table.columns):
        yield f"{path.name} does not have the columns {', '.join(table.columns)}"
        return
    rows = list(table.rows())
    if len(stored) != len(rows):
        yield f"{path.name} has {len(stored)} rows where {len(rows)} are recomputed"
    for line, (old, new) in enumerate(zip(stored, rows, strict=False), 2):
        if len(old) != len(new):
            yield f"{path.name}, line {line}: {len(old)} cells where there are {len(new)} columns"
            continue
        for column, text, value in zip(header, old, new, strict=True):
            if not _agrees(text, value, recipe.tolerance(column)):
                yield (
                    f"{path.name}, line {line}, column {column}: stored {text[:40]!r}, "
                    f"recomputed {cell(value)!r}"
                )


def _agrees(text: str, value: Any, tolerance: Tolerance) -> bool:
    """Text and whole numbers must be equal."""
    if not (isinstance(value, float) and math.isfinite(value)):
        return text == cell(value)
    try:
        return abs(float(text) - value) <= tolerance.absolute + tolerance.relative * abs(value)
    except ValueError:
        return False
