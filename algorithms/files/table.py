"""CSV, TSV and whitespace text."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..errors import InputError
from . import numerals
from .layout import HEADER_HELP, Layout, find_layout
from .limits import check_shape
from .numerals import is_name, is_number, plain, quoted
from .rows import Line, find_separator, lines_of, trimmed

DECIMAL_HELP = 'say decimal="." or "," (--decimal point or comma)'
ONE_COLUMN = "\0"
"""A separator that no text contains."""

_PADDED = re.compile(r"(?<=\d,)0\d+(?=,|\s*$)")
_NOT_ORDINARY = re.compile(r"[^-+0-9.eE]")


@dataclass(frozen=True)
class Table:
    values: np.ndarray
    decimal: str
    doubts: list[str]


@dataclass(frozen=True)
class Dialect:
    """What the user says about a text file. None leaves it to be found out."""

    header: bool | None = None
    index: bool | None = None
    decimal: Literal[".", ","] | None = None
    expect_commas: bool = False
    """A companion file has decimal commas. This settles toss-ups and nothing else."""


def read_table(text: str, dialect: Dialect, *, vector: bool, exact: bool) -> Table:
    lines, declared = lines_of(text)
    if not lines:
        raise InputError("it is empty, or has only comments")
    separator = declared or find_separator(lines) or ONE_COLUMN
    if separator == "," and not declared and _commas_are_in_numbers(lines, dialect, vector):
        separator = ONE_COLUMN
    layout = find_layout(lines, separator, dialect.header, dialect.index, vector)
    check_shape((len(layout.body), layout.width - layout.first), exact=exact)
    decimal = dialect.decimal or _find_decimal(layout, dialect.expect_commas)
    values = np.empty((len(layout.body), layout.width - layout.first), object if exact else float)
    for i, line in enumerate(layout.body):
        values[i] = _numbers(line, layout, decimal, exact)
    return Table(values, decimal, layout.doubts)


def _commas_are_in_numbers(lines: list[Line], dialect: Dialect, vector: bool) -> bool:
    """Whether lines such as 1,5 are one number each, not two."""
    texts = [line.text.strip() for line in lines]
    start = next((i for i, text in enumerate(texts) if not is_name(text)), len(texts))
    heading, body = texts[:start], texts[start:]
    if dialect.index or not body or not all(map(is_number, body)):
        return False
    if dialect.decimal == ",":
        return True
    if heading and heading[-1].count(",") == body[0].count(",") > 0:
        return False
    if not vector or len(body) == 1:
        return False
    if dialect.expect_commas or heading or len({text.count(",") for text in body}) > 1:
        return True
    if dialect.decimal is None:
        raise InputError(
            f"line {lines[start].number}: {quoted(body[0])} may be one number with a decimal "
            f"comma, or two columns: {DECIMAL_HELP}"
        )
    return False


def _find_decimal(layout: Layout, expect_commas: bool) -> str:
    """The mark that some cell proves; 1,234 alone proves neither."""
    if layout.separator == ",":
        _refuse_split_numbers(layout)
    # Points group thousands only where commas are decimal marks, and those files use semicolons.
    points_may_group = layout.separator == ";" or expect_commas
    doubtful: tuple[Line, str] | None = None
    for line in layout.body:
        if not (points_may_group or "," in line.text) or (
            layout.separator == "," and '"' not in line.text
        ):
            continue
        for cell in line.cells(layout.separator)[layout.first :]:
            point, comma = plain(cell, "."), plain(cell, ",")
            if bool(point) != bool(comma):
                return "." if point else ","
            if point != comma:
                doubtful = doubtful or (line, cell)
    if doubtful is None:
        return "."
    for line in layout.body:
        cells = line.cells(layout.separator)[layout.first :]
        if any(plain(cell, ".") and not plain(cell, ",") for cell in cells):
            return "."
    line, cell = doubtful
    if expect_commas and "," in cell:
        return ","
    readings = " or ".join(str(plain(cell, mark)) for mark in ".,")
    raise InputError(f"line {line.number}: {quoted(cell)} may be {readings}: {DECIMAL_HELP}")


def _refuse_split_numbers(layout: Layout) -> None:
    """No program writes the number 5 as 05, so 1,05 and 1,000 are not two cells."""
    for line in layout.body:
        if '"' not in line.text and (match := _PADDED.search(line.text)):
            raise InputError(
                f"line {line.number}: {quoted(match[0])} follows a comma, which may be a decimal "
                f"mark or group thousands as well as separate cells: {DECIMAL_HELP}"
            )


def _numbers(line: Line, layout: Layout, decimal: str, exact: bool) -> list | np.ndarray:
    cells = line.cells(layout.separator)
    filled = len(trimmed(cells))
    if len(cells) < layout.width or filled > layout.width:
        for column, cell in enumerate(cells[layout.first : filled], layout.first + 1):
            if not is_number(cell):
                _number(line, column, cell, layout, decimal, exact)
        raise InputError(
            f"line {line.number} has {filled} cell{'s' * (filled != 1)} where other rows have "
            f"{layout.width}: the table is ragged"
        )
    cells = cells[layout.first : layout.width]
    if not exact:
        ordinary = (
            cells if decimal == "." else [c.replace(".", "?").replace(",", ".") for c in cells]
        )
        if not _NOT_ORDINARY.search("".join(ordinary)):
            with suppress(ValueError):
                if np.isfinite(row := np.array(ordinary, dtype=float)).all():
                    return row
    return [
        _number(line, column, cell, layout, decimal, exact)
        for column, cell in enumerate(cells, layout.first + 1)
    ]


def _number(
    line: Line, column: int, cell: str, layout: Layout, decimal: str, exact: bool
) -> object:
    try:
        return numerals.value(cell, decimal, exact)
    except InputError as error:
        advice = ""
        if line is layout.body[0] and not numerals.is_missing(cell):
            below = [
                other.cells(layout.separator)[column - 1 : column] for other in layout.body[1:9]
            ]
            if any(word and is_name(word[0]) for word in below):
                advice = "; this column holds text: remove it, or code it as numbers"
            else:
                advice = f"; if this line is a header, {HEADER_HELP}"
        raise InputError(f"line {line.number}, column {column}: {error}{advice}") from None
