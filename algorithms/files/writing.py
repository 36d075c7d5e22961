"""Writing arrays and tables of numbers, with every digit that they have."""

import io
import math
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from mpmath import libmp

from ..errors import InputError
from .atomic import write_atomically

_SEPARATORS = {".csv": ",", ".tsv": "\t", ".txt": " "}
TEXT_FORMATS = (*_SEPARATORS, ".mtx")
FORMATS = (*TEXT_FORMATS, ".npy", ".npz", ".mat")
TABLE_FORMATS = tuple(_SEPARATORS)


def number_text(value: Any) -> str:
    """The digits that read back as the same float or mpmath number; a fraction as p/q."""
    if hasattr(value, "_mpf_"):
        return value.context.nstr(value, libmp.repr_dps(value.context.prec))
    return str(value) if isinstance(value, numbers.Rational) else repr(float(value))


def check_output(
    path: str | os.PathLike[str],
    formats: Sequence[str],
    keep: Iterable[str | os.PathLike[str]] = (),
) -> None:
    """Refuse now a path that could not be written later, or that is one of the files to keep."""
    target = Path(os.path.realpath(path))
    for other in keep:
        same_file = os.path.exists(target) and os.path.exists(other) and target.samefile(other)
        if same_file or target == Path(os.path.realpath(other)):
            raise InputError(f"cannot write {path}: that would overwrite {other}")
    _suffix(path, formats)
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {path}: the folder {Path(path).parent} does not exist")
    try:
        target.stat()
    except FileNotFoundError:
        pass
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    else:
        if not target.is_file():
            raise InputError(f"cannot write {path}: it is not a regular file")
        if not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
    if not os.access(target.parent, os.W_OK | os.X_OK):
        raise InputError(f"cannot write {path}: its folder is read-only")


def write_array(path: str | os.PathLike[str], x: Any) -> None:
    """Write a vector (as a column) or a matrix, in the format that the extension names.

    In .npz and .mat files it is called x. Only text can hold more digits than float64.
    """
    x = np.asarray(x)
    if x.ndim not in (1, 2) or x.dtype.kind not in "iufO":
        raise InputError(f"cannot write {path}: x must be a vector or a matrix of real numbers")
    suffix = _suffix(path, TEXT_FORMATS if x.dtype == object else FORMATS)
    rows = x if x.ndim == 2 else x[:, None]
    if suffix in _SEPARATORS:
        write_atomically(path, _lines((map(number_text, row) for row in rows), suffix))
    elif suffix == ".mtx":
        head = "%%MatrixMarket matrix array real general\n{} {}\n".format(*rows.shape)
        write_atomically(path, head + _lines(([number_text(v)] for v in rows.T.flat), ".txt"))
    else:
        write_atomically(path, _binary(x, suffix))


def write_table(path: str | os.PathLike[str], columns: Mapping[str, Iterable[Any]]) -> None:
    """Write named columns of equal length. A value that is None or NaN is written as nan."""
    rows = zip(*columns.values(), strict=True)
    cells = ((number_text(math.nan if v is None else v) for v in row) for row in rows)
    suffix = _suffix(path, TABLE_FORMATS)
    write_atomically(path, _lines([columns], suffix) + _lines(cells, suffix))


def _suffix(path: str | os.PathLike[str], formats: Sequence[str]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in formats:
        why = " (the others hold only float64)" * (suffix in FORMATS and formats == TEXT_FORMATS)
        raise InputError(f"cannot write {path}: its name must end in {', '.join(formats)}{why}")
    return suffix


def _lines(rows: Iterable[Iterable[str]], suffix: str) -> str:
    return "".join(_SEPARATORS[suffix].join(row) + "\n" for row in rows)


def _binary(x: np.ndarray, suffix: str) -> bytes:
    buffer = io.BytesIO()
    if suffix == ".npy":
        np.save(buffer, x)
    elif suffix == ".npz":
        np.savez(buffer, x=x)
    else:
        from scipy.io import savemat

        savemat(buffer, {"x": x}, oned_as="column")
    return buffer.getvalue()
