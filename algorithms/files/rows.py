"""Cutting text into rows of cells: comments, empty rows and the separator."""

import csv
import re
from dataclasses import dataclass

from ..errors import InputError
from .numerals import is_missing, is_number

SEPARATORS = (";", "\t", "|", ",", " ")
"""In order of preference: 1,5;2,5 is two numbers, not three."""

_EMPTY = re.compile(r'[\s,;|"]*|```\w*')
_EXCEL_HINT = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_WORD = re.compile(r'"[^"]*"(?![^ \t])|[^ \t]+')
_OCTAVE_TYPE = re.compile(r"^# type: (.*)$", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    text: str

    def cells(self, separator: str) -> list[str]:
        if separator == " ":
            cells = [word.strip('"') for word in _WORD.findall(self.text)]
        elif '"' in self.text:
            try:
                cells = next(csv.reader([self.text], delimiter=separator, skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"line {self.number}: {error}") from None
        else:
            cells = self.text.split(separator)
        return [cell.strip() for cell in cells]


def lines_of(text: str) -> tuple[list[Line], str | None]:
    """The lines that hold something, and the separator if the file declares one for Excel."""
    kinds = _OCTAVE_TYPE.findall(text) if "# name: " in text else []
    if kinds not in ([], ["matrix"], ["scalar"]):
        raise InputError(
            "it is in Octave's own text format and is not one full matrix: save it with -v7"
        )
    lines = [
        Line(number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if not _is_skipped(line.strip())
    ]
    if lines and (hint := _EXCEL_HINT.fullmatch(lines[0].text)):
        return lines[1:], hint[1]
    return lines, None


def _is_skipped(line: str) -> bool:
    if line.startswith(("#", "%")):
        first, *others = re.split(r"[,;\t|]", line, maxsplit=1)
        # A column may be called # or %, and #N/A is a cell.
        if others and (len(first) == 1 or is_missing(first)):
            return False
        word = line.split()[0]
        return not (is_missing(word) and word.strip("#"))
    # pandas writes a missing value of a single column as "".
    return line != '""' and bool(_EMPTY.fullmatch(line))


def find_separator(lines: list[Line]) -> str | None:
    """The one under which most lines are rows of numbers. None if there is a single column."""
    sample = lines[:: max(1, len(lines) // 8)][1:] + lines[-2:]
    scores: dict[str | None, int] = {
        separator: sum(_score(line, separator) for line in sample) for separator in SEPARATORS
    }
    scores[None] = sum(3 * is_number(line.text.strip().strip('"')) for line in sample)
    best = max(scores, key=scores.__getitem__)
    # Among the numbers of one column, 1,5 may or may not be split: the caller decides.
    return "," if best is None and scores[","] else best


def _score(line: Line, separator: str) -> int:
    if separator not in line.text.replace("\t", " " if separator == " " else "\t"):
        return 0
    cells = line.cells(separator)[:50]
    if len(cells) < 2:
        return 0
    good = [is_number(cell) or is_missing(cell) for cell in cells]
    return all(good) + all(good[1:]) + any(good)


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]
