"""Where the numbers of a table are: below its title and header, beside its index column.

A line or a column is dropped only when it cannot be data. When it could be either, the table is
refused if a guess would be a toss-up, and read as data with a warning otherwise.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

from ..errors import InputError
from .numerals import is_missing, is_name, is_number, quoted
from .rows import Line, trimmed

HEADER_HELP = "say header=True or False (--header yes or no)"
INDEX_HELP = "say index=True or False (--index yes or no)"

_WRITTEN_INDEX = re.compile(r"|unnamed: 0|row\.?names|\.\.\.1|#", re.IGNORECASE)
_SECOND_INDEX = re.compile(r"unnamed: 0(?:\.\d+)?|level_0|index", re.IGNORECASE)
_LIKELY_INDEX = re.compile(
    r"(?:.*[ _.])?id|idx|index|i|rows?|no\.?|nr\.?|obs|observation|sample|case|subject|level_0",
    re.IGNORECASE,
)
_COUNT = re.compile(r"\d{1,15}", re.ASCII)
_FLOAT_MARK = re.compile(r"[.,eE]")


@dataclass(frozen=True)
class Layout:
    body: list[Line]
    separator: str
    first: int
    """The first column of numbers, counted from 0."""
    width: int
    """Cells in a row, those before ``first`` included."""
    doubts: list[str] = field(default_factory=list)


def find_layout(
    lines: list[Line], separator: str, header: bool | None, index: bool | None, vector: bool
) -> Layout:
    sample = [line.cells(separator) for line in lines[:: max(1, len(lines) // 12)] + lines[-1:]]
    # Tables pasted away from the corner of a sheet have empty columns on their left.
    margin = _margin(lines, separator) if not any(row[0] for row in sample[1:] if row) else 0
    table = _Table(lines, separator, margin)
    names, start = table.find_header(header)
    body = lines[start:]
    if not body:
        raise InputError("it has a header but no rows of numbers")
    # On a tie the wider wins, so that the row reported as ragged is the one that lost a cell.
    widths = Counter(len(table.row(line)) for line in body[:25])
    columns = max(widths, key=lambda width: (widths[width], width))
    adjacent = start > 0 and lines[start - 1].number + 1 == body[0].number
    if index is None:
        index = table.has_index(names if adjacent or len(names) == columns else [], body, vector)
    if len(names) > 1 and separator != " " and len(names) not in (columns, columns - index):
        _refuse_misfit(lines[start - 1], names, body[0], separator, columns, adjacent)
    if index and columns < 2:
        raise InputError("it has no column of numbers beside the index")
    if index and len(names) == columns and _SECOND_INDEX.fullmatch(names[1]):
        raise InputError(f"the column {quoted(names[1])} is a second index: remove it")
    return Layout(body, separator, margin + index, margin + max(columns, 1), table.doubts)


def _refuse_misfit(
    above: Line, names: list[str], top: Line, separator: str, columns: int, adjacent: bool
) -> None:
    """The line above the numbers has another width: only a title may, and it reads as prose."""
    cells = top.cells(separator)
    if len(cells) == len(names) and "" in cells:
        raise InputError(f"line {top.number}, column {cells.index('') + 1}: the cell is empty")
    prose = f"{separator} " in above.text and any(" " in name for name in names)
    if adjacent and not prose and _is_heading(names):
        raise InputError(
            f"line {above.number} names {len(names)} columns, but line {top.number} has "
            f"{columns}: a column is missing or unnamed, or the separator also occurs inside "
            "the numbers"
        )


def _margin(lines: list[Line], separator: str) -> int:
    rows = (line.cells(separator) for line in lines)
    # One row cannot tell a margin from a missing first number.
    if len(lines) < 2:
        return 0
    return min(
        (next(j for j, cell in enumerate(row) if cell) for row in rows if any(map(is_number, row))),
        default=0,
    )


def _counts_from(cells: list[str]) -> int | None:
    """k, if the cells are k, k + 1, k + 2, …"""
    if not cells or not _COUNT.fullmatch(cells[0]):
        return None
    start = int(cells[0])
    return start if all(cell == str(k) for k, cell in enumerate(cells, start)) else None


def _is_heading(row: list[str]) -> bool:
    if any(map(is_number, row)):
        return row[0].lower() in ("", "unnamed: 0", "index") and _counts_from(row[1:]) == 0
    # Names such as 450nm look like mistyped numbers, but not a whole row of them.
    return any(map(is_name, row)) or sum(not is_missing(cell) for cell in row) > 1


@dataclass
class _Table:
    lines: list[Line]
    separator: str
    margin: int
    doubts: list[str] = field(default_factory=list)

    def row(self, line: Line) -> list[str]:
        cells = line.cells(self.separator)
        return trimmed(cells if any(cells[: self.margin]) else cells[self.margin :])

    def find_header(self, header: bool | None) -> tuple[list[str], int]:
        """The cells of the last line above the numbers, and how many lines are above them."""
        if header is False:
            return [], 0
        width = len(self.row(self.lines[-1]))
        names: list[str] = []
        start, named = 0, False
        for position, line in enumerate(self.lines):
            row = self.row(line)
            heading = bool(row) and _is_heading(row)
            if heading or (row and len(row) != width and self._is_title(row)):
                names, start, named = row, position + 1, heading and len(row) == width
            elif all(map(is_number, row)) or (len(row) == width and self._ends_preamble(position)):
                break
        if start == len(self.lines):
            last = self.lines[-1]
            raise InputError(
                f"it has no rows of numbers: line {last.number} is {quoted(last.text.strip())}"
            )
        row = self.row(self.lines[start])
        if header and not named and not (names and len(names) == width - 1 > 1):
            return row, start + 1
        if not named:
            self._question_first_row(row, start)
        elif header is None and width == 1 and any(map(is_number, names[0].split())):
            # In a single column nothing but its wording tells "about 1.5" from a heading.
            self.doubts.append(
                f"line {self.lines[start - 1].number} ({quoted(names[0])}) is left out as a header "
                f"but may be a value: {HEADER_HELP}"
            )
        return names, start

    @staticmethod
    def _is_title(row: list[str]) -> bool:
        """Words, perhaps with a number among them; not a named row that has lost a cell."""
        return is_name(row[0]) and (len(row) < 3 or not all(map(is_number, row[1:])))

    def _ends_preamble(self, position: int) -> bool:
        """A line such as "Rows:,100" is as wide as the data, but a header follows it."""
        below = [self.row(line) for line in self.lines[position : position + 12]]
        for row in below:
            if not row or not is_name(row[0]):
                return not (row and _is_heading(row))
            if _is_heading(row):
                # Words in the last line are a footer under named rows.
                return row is below[-1]
        return True

    def _question_first_row(self, row: list[str], start: int) -> None:
        """pandas names unnamed columns 0, 1, 2, …, and writes every float with a point."""
        origin, below = _counts_from(row), self.lines[start + 1 :]
        if origin is None or not below:
            return
        floats = self._all_floats(below, 0)
        place = f"line {self.lines[start].number} ({quoted(', '.join(row))})"
        if origin == 0 and len(row) > 1 and floats:
            raise InputError(f"{place} may be pandas' column names or numbers: {HEADER_HELP}")
        if (origin == 0 and (floats or len(row) > 1)) or (floats and len(row) > 2):
            self.doubts.append(f"{place} is read as numbers but may be a header: {HEADER_HELP}")

    def _all_floats(self, lines: list[Line], first: int) -> bool:
        cells = (cell for line in lines for cell in self.row(line)[first:])
        return all(map(_FLOAT_MARK.search, islice(cells, 10_000)))

    def has_index(self, names: list[str], body: list[Line], vector: bool) -> bool:
        width = len(self.row(body[0]))
        if width < 2:
            return False
        corner = names[0] if len(names) == width else None
        top = [self.row(line)[:1] for line in body[:25]]
        if not all(cell and (is_name(cell[0]) or _COUNT.fullmatch(cell[0])) for cell in top):
            if corner == "":
                raise InputError(f"the first column has no name and may be an index: {INDEX_HELP}")
            return False
        if corner is not None and _WRITTEN_INDEX.fullmatch(corner):
            return True
        column = [(self.row(line) or [""])[0] for line in body]
        if len(set(column)) < len(column):
            return False
        if all(map(is_name, column)):
            if len(column) > 1 or vector:
                self.doubts.append(
                    f"the first column ({quoted(column[0])}, …) is taken for row names and left out"
                )
            return len(column) > 1 or vector
        if not all(map(_COUNT.fullmatch, column)):
            return False
        counter = _counts_from(column) in (0, 1) and len(column) > 1
        if counter and corner in ("index", "Index"):
            return True
        if len(names) == width - 1:
            # R's write.table gives the row names no heading, and quotes them.
            if body[0].text.startswith('"') and not body[0].text.rstrip().endswith('"'):
                return True
            if counter and not vector:
                raise InputError(
                    f"the first column counts the rows and the line above is one name short, so "
                    f"it may be an index: {INDEX_HELP}"
                )
        if vector:
            return counter and width == 2 and (bool(names) or self._all_floats(body, 1))
        if corner is not None and _LIKELY_INDEX.fullmatch(corner):
            raise InputError(f"the column {quoted(corner)} may be an index or data: {INDEX_HELP}")
        if counter and len(column) > 2 and self._all_floats(body, 1):
            self.doubts.append(
                f"the first column is read as numbers but counts the rows like an index: "
                f"{INDEX_HELP}"
            )
        return False
