"""Reading a matrix, a vector, or both. The content tells the format, not the extension."""

import io
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from ..errors import InputError
from ..operators import SparseEntries
from ..precision import Digits, precision_of
from .limits import check_shape, read_bytes
from .market import BANNER, read_market
from .matlab import read_mat
from .npy import read_npy, read_npz
from .numerals import decode
from .stored import Entries
from .table import Dialect, read_table

FilePath = str | os.PathLike[str]
Mark = Literal[".", ","] | None


class DataWarning(UserWarning):
    """A file was read in the likelier of two ways."""


def read_matrix(
    path: FilePath,
    *,
    digits: Digits = None,
    variable: str | None = None,
    header: bool | None = None,
    index: bool | None = None,
    decimal: Mark = None,
) -> Any:
    """A float64 array, or a sparse one if the file is sparse.

    With ``digits``, numbers written as text become exact fractions, in ``SparseEntries`` if the
    file is sparse. ``variable`` names one array of a .npz or .mat file. ``header``, ``index`` and
    ``decimal`` settle what a text file leaves ambiguous: whether its first row and first column
    are labels, and its decimal mark.
    """
    return _read(path, digits, variable, Dialect(header, index, decimal), vector=False).values


def read_vector(
    path: FilePath,
    *,
    digits: Digits = None,
    variable: str | None = None,
    header: bool | None = None,
    index: bool | None = None,
    decimal: Mark = None,
) -> np.ndarray:
    """A row or a column, as a one-dimensional array. The options are those of ``read_matrix``."""
    return _read(path, digits, variable, Dialect(header, index, decimal), vector=True).values


def read_system(
    A_path: FilePath,
    y_path: FilePath,
    *,
    digits: Digits = None,
    variable: tuple[str | None, str | None] = (None, None),
    header: bool | tuple[bool | None, bool | None] | None = None,
    index: bool | tuple[bool | None, bool | None] | None = None,
    decimal: Mark | tuple[Mark, Mark] = None,
) -> tuple[Any, np.ndarray]:
    """A and y, with one row of A for each entry of y. An option may be a pair, for A and for y."""
    pairs = [v if isinstance(v, tuple) else (v, v) for v in (header, index, decimal)]
    for_A, for_y = (Dialect(*options) for options in zip(*pairs, strict=True))
    A = _read(A_path, digits, variable[0], for_A, vector=False)
    for_y = replace(for_y, expect_commas=A.decimal == ",")
    y = _read(y_path, digits, variable[1], for_y, vector=True).values
    m, n = A.values.shape
    if m != len(y):
        advice = ""
        if n == len(y):
            advice = ": is the matrix transposed?"
        elif abs(m - len(y)) == 1:
            advice = ": has one of them a header that looks like numbers?"
        raise InputError(
            f"{A_path} has {m} rows and {n} columns, but {y_path} has {len(y)} entries, "
            f"and there must be one for each row{advice}"
        )
    return A.values, y


@dataclass(frozen=True)
class _Content:
    values: Any
    decimal: str = "."
    doubts: list[str] = field(default_factory=list)


def _read(
    path: FilePath, digits: Digits, variable: str | None, dialect: Dialect, vector: bool
) -> _Content:
    precision_of(digits)
    exact = digits is not None
    if dialect.decimal not in (None, ".", ","):
        raise InputError(f'decimal must be "." or ",", not {dialect.decimal!r}')
    try:
        content = _parse(Path(path), variable, dialect, vector, exact)
        values = _finish(content.values, vector, exact)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for doubt in content.doubts:
        warnings.warn(f"{path}: {doubt}", DataWarning, stacklevel=3)
    return replace(content, values=values)


def _parse(
    path: Path, variable: str | None, dialect: Dialect, vector: bool, exact: bool
) -> _Content:
    content = read_bytes(path)
    if content.startswith(b"PK") and content[2:4] in (b"\3\4", b"\5\6"):
        with _damaged(".npz"):
            return _Content(read_npz(content, variable, vector))
    version_5 = content[124:128] in (b"\0\1IM", b"\1\0MI", b"\0\2IM", b"\2\0MI")
    # Version 4 has no signature, but two zero bytes in a row are not text.
    if version_5 or (path.suffix.lower() == ".mat" and b"\0\0" in content[:4]):
        with _damaged("MATLAB"):
            return _Content(read_mat(content, variable, vector))
    if variable is not None:
        raise InputError(f"it has no variable {variable!r}: only .npz and .mat files have names")
    if content.startswith(b"\x93NUMPY"):
        with _damaged(".npy"):
            return _Content(read_npy(io.BytesIO(content), len(content)))
    if re.match(rb"\x80[\x02-\x05]", content):
        raise InputError("it is a pickle, which could run code and is never loaded: use np.save")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is a workbook or a document: save the sheet as CSV")
    text = decode(content)
    if BANNER.match(text):
        return _Content(read_market(text, exact))
    if {".mtx", ".mm"} & {suffix.lower() for suffix in path.suffixes}:
        raise InputError("its first line is not the banner '%%MatrixMarket matrix …'")
    table = read_table(text, dialect, vector=vector, exact=exact)
    return _Content(table.values, table.decimal, table.doubts)


@contextmanager
def _damaged(kind: str) -> Iterator[None]:
    """Readers of binary formats fail on damaged bytes with almost any exception, or a warning."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"it is a damaged {kind} file ({str(error)[:100] or 'cut short'})"
        ) from None


def _finish(stored: np.ndarray | Entries, vector: bool, exact: bool) -> Any:
    shape = stored.shape
    size = " × ".join(map(str, shape))
    if 0 in shape:
        raise InputError(f"its array is empty ({size})")
    if vector and sum(side > 1 for side in shape) > 1:
        raise InputError(f"it holds a {size} array where one row or one column is needed")
    if not vector and len(shape) != 2:
        raise InputError(f"it holds an array of shape {shape} where a matrix is needed")
    if isinstance(stored, np.ndarray):
        check_shape(shape, exact=exact)
        values = _real(stored, exact)
        values = values.ravel() if vector else values
        _refuse_non_finite(values, lambda k: np.unravel_index(k, values.shape))
        return values
    check_shape(shape, len(stored.values), exact=exact)
    values = _real(stored.values, exact)
    _refuse_non_finite(values, lambda k: (stored.rows[k], stored.columns[k]))
    if vector:
        dense = np.zeros(max(shape), values.dtype)
        np.add.at(dense, stored.rows if shape[0] > 1 else stored.columns, values)
        return dense
    if values.dtype == object:
        return SparseEntries(stored.shape, stored.rows, stored.columns, values)
    from scipy.sparse import csr_array

    return csr_array((values, (stored.rows, stored.columns)), shape=shape)


def _real(values: np.ndarray, exact: bool) -> np.ndarray:
    if values.dtype == object:
        return values
    if values.dtype.kind not in "biuf":
        kind = {"c": "complex numbers", "U": "text", "S": "text"}.get(values.dtype.kind)
        raise InputError(f"it holds {kind or f'values of type {values.dtype}'}, not real numbers")
    with np.errstate(over="ignore"):
        rounded = values.astype(np.float64, order="C")
    if exact and values.dtype.kind in "iu" and np.abs(rounded).max(initial=0) >= 2**53:
        return values.astype(object)
    if exact and values.dtype.itemsize > 8:
        return values.copy()
    return rounded


def _refuse_non_finite(values: np.ndarray, place_of: Any) -> None:
    if values.dtype == object or np.isfinite(values).all():
        return
    k = int(np.isfinite(values).argmin())
    place = [int(i) + 1 for i in place_of(k)]
    where = f"entry {place[0]}" if len(place) == 1 else f"row {place[0]}, column {place[1]}"
    raise InputError(f"{where} (counted from 1) is {values.flat[k]}, not a finite number")
