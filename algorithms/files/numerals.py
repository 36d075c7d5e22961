"""Text as people save it: its encoding, and the ways in which a cell spells a number."""

import codecs
import math
import re
from fractions import Fraction

from ..errors import InputError
from ..precision import to_fraction

MAX_CELL = 25_000
"""Characters in one number: room for the most digits that a run can have, as p/q."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_TO_ASCII = str.maketrans("０１２３４５６７８９．＋－−–", "0123456789.+---")
_GROUP_SPACES = "\u00a0\u202f\u2009'’"


def _numeral(point: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}{_GROUP_SPACES}]\d{{3}})+"
    # "1." is a number, but "1," is a number followed by a separator.
    tail = r"\.\d*" if point == "." else r",\d+"
    return re.compile(
        rf"[+-]?(?:(?:\d+|{grouped})(?:{tail})?|[{point}]\d+)(?:[eEdD][+-]?\d+)?", re.ASCII
    )


_NUMERALS = {".": _numeral(".", ","), ",": _numeral(",", ".")}
_PLAIN = {
    ".": str.maketrans("dD", "ee", "," + _GROUP_SPACES),
    ",": str.maketrans("dD,", "ee.", "." + _GROUP_SPACES),
}
_RATIO = re.compile(r"[+-]?[1-9]\d*/[1-9]\d*", re.ASCII)
_MISSING = re.compile(
    r"[+-]?(?:nan|inf|infinity|∞)|n/?a|<na>|n\.a\.|null|none|missing|[-−–—.?]+"
    r"|#(?:n/?\w|н/д|[^\s,;]+[!?]|#+)",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d{4}-\d\d(?:-\d\d\b.*)?|\d\d?([./])\d\d?\1\d{4}\b.*")
_BEGINS_AS_NUMBER = re.compile(r"""[\s(\[<>~≈=$€£'"+\-−.,]*\d""")


def decode(content: bytes) -> str:
    """Text with \\n for each kind of line end."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content[:2].count(0) == 1:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"it is binary, or damaged {encoding.upper()} text") from None
        # Digits are the same in every legacy code page, and names are not used.
        text = content.decode("latin-1")
    if _CONTROL.search(text):
        raise InputError("it is neither text nor a .npy, .npz or MATLAB file")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def plain(cell: str, decimal: str) -> str | None:
    """The number as Python spells it, if the cell is one with this decimal mark."""
    if len(cell) > MAX_CELL:
        return None
    if not cell.isascii():
        cell = cell.translate(_TO_ASCII)
    if _NUMERALS[decimal].fullmatch(cell):
        return cell.translate(_PLAIN[decimal])
    return cell if _RATIO.fullmatch(cell) else None


def is_number(cell: str) -> bool:
    return bool(plain(cell, ".") or plain(cell, ","))


def is_missing(cell: str) -> bool:
    """Empty, or one of the words and spreadsheet errors that stand for no value."""
    return not cell or bool(_MISSING.fullmatch(cell))


def is_name(cell: str) -> bool:
    """A word or a date, as opposed to a number, a mistyped number or a missing one."""
    return bool(_DATE.fullmatch(cell)) or not (
        is_missing(cell) or _BEGINS_AS_NUMBER.match(cell) or is_number(cell)
    )


def value(cell: str, decimal: str, exact: bool) -> float | Fraction:
    text = plain(cell, decimal)
    if text is None:
        raise InputError(_why_not(cell, decimal))
    if exact:
        return to_fraction(text)
    try:
        number = float(to_fraction(text) if "/" in text else text)
    except OverflowError:
        number = math.inf
    if math.isinf(number):
        raise InputError(f"{quoted(cell)} is too large for float64: ask for more digits")
    return number


def quoted(cell: str) -> str:
    return repr(cell if len(cell) <= 40 else cell[:40] + "…")


def _why_not(cell: str, decimal: str) -> str:
    if not cell:
        return "the cell is empty"
    if is_missing(cell):
        return f"{quoted(cell)} is a missing or infinite value, not a finite number"
    if is_number(cell):
        return f"{quoted(cell)} does not have the decimal mark {decimal!r} of the other numbers"
    return f"{quoted(cell)} is not a number"
