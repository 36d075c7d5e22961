"""Matrix Market text. ``scipy.io.mmread`` rounds to float64, and reads 1,5 as 1."""

import re
from contextlib import suppress

import numpy as np

from ..errors import InputError
from . import numerals
from .limits import check_shape
from .stored import Entries

BANNER = re.compile(r"\s*%%?MatrixMarket\b(.*)", re.IGNORECASE)

_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_SIZE = re.compile(r"\d{1,30}", re.ASCII)


def read_market(text: str, exact: bool) -> np.ndarray | Entries:
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line and not line.isspace()]
    banner = lines[0][1].lower().split()[1:]
    if "complex" in banner:
        raise InputError("it holds complex numbers")
    match banner:
        case ["matrix", "coordinate" | "array" as kind, field, symmetry] if (
            symmetry in _MIRROR
            and field in ("real", "double", "integer", "unsigned-integer", "pattern")
        ):
            sparse, sign = kind == "coordinate", _MIRROR[symmetry]
        case _:
            raise InputError(
                f"line {lines[0][0]}: expected a banner such as "
                "'%%MatrixMarket matrix coordinate real general'"
            )
    lines = [(n, line) for n, line in lines if not line.lstrip().startswith("%")]
    sizes = lines[0][1].split() if lines else []
    if len(sizes) != 2 + sparse or not all(map(_SIZE.fullmatch, sizes)):
        raise InputError(
            "the banner must be followed by the numbers of rows and columns"
            + " and entries" * sparse
        )
    m, n, *declared = map(int, sizes)
    check_shape((m, n), declared[0] if sparse else None, exact=exact)
    if sign and m != n:
        raise InputError(f"it declares a {symmetry} matrix that is not square ({m} × {n})")
    count = declared[0] if sparse else m * (m + sign) // 2 if sign else m * n
    body = lines[1:]
    if len(body) != count:
        raise InputError(f"line {lines[0][0]} declares {count:,} entries, but {len(body):,} follow")
    width = 2 + (field != "pattern") if sparse else 1
    table = _numbers(body, width, exact)
    if not sparse:
        return _dense(table[:, 0], m, n, sign)
    return _sparse(table, [number for number, _ in body], m, n, sign)


def _numbers(body: list[tuple[int, str]], width: int, exact: bool) -> np.ndarray:
    if body and not exact:
        with suppress(ValueError):
            table = np.loadtxt([line for _, line in body], comments=None, ndmin=2)
            if table.shape[1] == width and np.isfinite(table).all():
                return table
    table = np.empty((len(body), width), object if exact else float)
    for i, (number, line) in enumerate(body):
        cells = line.split()
        try:
            if len(cells) != width:
                raise InputError(f"it has {len(cells)} fields where {width} are expected")
            if "," in line:
                raise InputError("Matrix Market numbers have a decimal point and no commas")
            table[i] = [numerals.value(cell, ".", exact) for cell in cells]
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    return table


def _dense(values: np.ndarray, m: int, n: int, sign: int) -> np.ndarray:
    if not sign:
        return values.reshape((m, n), order="F")
    matrix = np.zeros((m, n), values.dtype)
    columns, rows = np.triu_indices(n, k=int(sign < 0))
    matrix[columns, rows] = sign * values
    matrix[rows, columns] = values
    return matrix


def _sparse(table: np.ndarray, numbers: list[int], m: int, n: int, sign: int) -> Entries:
    def refuse(wrong: np.ndarray, why: str) -> None:
        if wrong.any():
            raise InputError(f"line {numbers[int(wrong.argmax())]}: {why}")

    for indices, side, name in ((table[:, 0], m, "row"), (table[:, 1], n, "column")):
        refuse(
            (indices < 1) | (indices > side) | (indices % 1 != 0),
            f"the {name} must be a whole number from 1 to {side}",
        )
    rows, columns = (table[:, j].astype(np.int64) - 1 for j in (0, 1))
    values = table[:, 2] if table.shape[1] == 3 else np.ones(len(table), table.dtype)
    if not sign:
        return Entries((m, n), rows, columns, values)
    off = rows != columns
    refuse(
        off & np.isin(rows * n + columns, columns * n + rows),
        "this entry and its mirror image are both listed, but by the banner one stands for both",
    )
    if sign < 0:
        refuse(~off & (values != 0), "a skew-symmetric matrix has zeros on its diagonal")
    return Entries(
        (m, n),
        np.concatenate([rows, columns[off]]),
        np.concatenate([columns, rows[off]]),
        np.concatenate([values, sign * values[off]]),
    )
