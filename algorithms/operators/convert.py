"""From whatever the user has for A to an ``Operator``."""

from os import PathLike
from typing import Any

import numpy as np

from ..errors import InputError
from ..precision import Float64, HighPrecision, Precision, real_array
from .base import Operator, SparseEntries
from .floating import Dense, Stored
from .norms import SINGLE_ROUNDING
from .precise import IntegerDense, Triplets


class MatrixFree(Operator):
    """Anything with ``matvec`` and ``rmatvec``, such as scipy's or PyLops' ``LinearOperator``."""

    def __init__(self, source: Any, precision: Precision, name: str) -> None:
        self.shape = (int(source.shape[0]), int(source.shape[1]))
        self._source, self._precision, self._name = source, precision, name

    def apply(self, x: np.ndarray) -> np.ndarray:
        product = self._source.matvec(x.copy())
        return self._precision.returned(product, f"{self._name}.matvec", self.shape[:1])

    def adjoint(self, r: np.ndarray) -> np.ndarray:
        try:
            product = self._source.rmatvec(r.copy())
        except NotImplementedError:
            raise InputError(f"{self._name} needs rmatvec, the product with its adjoint") from None
        return self._precision.returned(product, f"{self._name}.rmatvec", self.shape[1:])

    def in_float64(self) -> Operator:
        return MatrixFree(self._source, Float64(), self._name)

    def require_adjoint(self) -> None:
        """A wrong ``rmatvec`` would make every gradient and gap wrong, unseen."""
        precision = self._precision
        u = precision.array(np.random.default_rng(0).standard_normal(self.shape[1]), "u")
        image = self.apply(u)
        left, right = precision.inner(image, image), precision.inner(u, self.adjoint(image))
        if abs(left - right) > SINGLE_ROUNDING * left:
            raise InputError(f"{self._name}.rmatvec is not the adjoint of {self._name}.matvec")


def operator_of(A: Any, precision: Precision, name: str = "A", *, scan: bool = True) -> Operator:
    """``scan=False`` leaves it to the caller to find NaN in a dense float64 matrix."""
    if isinstance(A, Operator):
        return A
    if isinstance(A, str | PathLike):
        raise InputError(f"{name} must be a matrix, not a file's name: use read_matrix")
    if hasattr(A, "matvec"):
        operator = MatrixFree(A, precision, name)
        operator.require_adjoint()
    elif isinstance(A, SparseEntries) or hasattr(A, "tocsc"):
        operator = _sparse(A, precision, name)
    else:
        operator = _dense(A, precision, name, scan)
    if 0 in operator.shape:
        raise InputError(f"{name} is empty: its shape is {operator.shape}")
    return operator


def _require_matrix(A: Any, name: str) -> None:
    if len(A.shape) != 2:
        raise InputError(f"{name} must be a matrix, but has shape {A.shape}")


def _dense(A: Any, precision: Precision, name: str, scan: bool) -> Operator:
    entries = real_array(A, name)
    _require_matrix(entries, name)
    if scan or entries.dtype != np.float64 or not isinstance(precision, Float64):
        entries = precision.array(entries, name)
    if isinstance(precision, Float64):
        return Dense(entries)
    if isinstance(precision, HighPrecision):
        return IntegerDense(entries, precision)
    rows, columns = np.nonzero(entries)
    return Triplets(
        (len(entries), entries.shape[1]), rows, columns, entries[rows, columns], precision
    )


def _sparse(A: Any, precision: Precision, name: str) -> Operator:
    _require_matrix(A, name)
    if not isinstance(A, SparseEntries):
        if isinstance(precision, Float64) and A.dtype == np.float64:
            by_column = A.tocsc()
            if np.isfinite(by_column.data).all():
                return Stored(by_column)
        entries = A.tocoo()
        A = SparseEntries(A.shape, entries.row, entries.col, entries.data)
    rows, columns = np.asarray(A.rows, dtype=np.intp), np.asarray(A.columns, dtype=np.intp)
    values = real_array(A.values, name)
    if not rows.shape == columns.shape == values.shape:
        raise InputError(f"{name} needs one row, one column and one value for each entry")
    outside = (rows < 0) | (rows >= A.shape[0]) | (columns < 0) | (columns >= A.shape[1])
    not_finite = ~np.isfinite(values) if values.dtype.kind == "f" else np.zeros_like(outside)
    for faulty, fault in ((outside, "lies outside the matrix"), (not_finite, "is not finite")):
        if faulty.any():
            first = faulty.argmax()
            raise InputError(f"{name}[{rows[first]}, {columns[first]}] {fault}")
    values = precision.array(values, f"the stored entries of {name}")
    triplets = Triplets(A.shape, rows, columns, values, precision)
    return triplets.in_float64() if isinstance(precision, Float64) else triplets
