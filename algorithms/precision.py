"""The three arithmetics that a run can use: float64, any number of digits, and fractions.

A precision converts inputs on entry and supplies the few functions that are not ``+ − × /``.
High precision has an mpmath context of its own, so ``mpmath.mp`` is never touched.
"""

import math
import numbers
from abc import ABC, abstractmethod
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import mpmath
import numpy as np
from mpmath import libmp

from .errors import InputError
from .schemes.kinds import Scalar

Digits: TypeAlias = int | Literal["exact"] | None
"""None for float64, a number of decimal digits, or "exact" for fractions."""

MAX_DIGITS = 10_000
MAX_DECIMAL_EXPONENT = 10_000
"""Text such as 1e999999999 would take minutes to expand exactly."""


def to_fraction(value: Any) -> Fraction:
    """The exact value of a number. Text is decimal or p/q; a float is its binary value."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        if hasattr(value, "_mpf_") and mpmath.isfinite(value):
            numerator, denominator = libmp.to_rational(value._mpf_)
            return Fraction(int(numerator), int(denominator))
        if isinstance(value, str):
            text = value.strip().replace("−", "-")
            if "/" in text:
                return Fraction(text)
            value = Decimal(text)
        if isinstance(value, Decimal) and abs(value.adjusted()) > MAX_DECIMAL_EXPONENT:
            raise InputError(f"the exponent of {value} is beyond ±{MAX_DECIMAL_EXPONENT}")
        return Fraction(*value.as_integer_ratio())
    except InputError:
        raise
    except (AttributeError, InvalidOperation, ValueError, OverflowError, ZeroDivisionError):
        raise InputError(f"{str(value)[:60]!r} is not a finite real number") from None


def constant(value: Any, name: str) -> Fraction:
    """A parameter as it was typed: the float 0.1 means one tenth."""
    try:
        return to_fraction(str(value) if isinstance(value, float | np.floating) else value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def positive(value: Any, name: str, *, or_zero: bool = False) -> Fraction:
    """As ``constant``, for a parameter that makes no sense below zero."""
    exact = constant(value, name)
    if exact < 0 or (exact == 0 and not or_zero):
        raise InputError(f"{name} must be {'at least' if or_zero else 'above'} 0, not {value}")
    return exact


def whole(value: Any, name: str, least: int) -> int:
    if not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


class Precision(ABC):
    digits: Digits
    eps: Scalar
    """The spacing of numbers near 1; 0 for fractions."""

    @abstractmethod
    def number(self, value: Any) -> Scalar:
        """``value`` rounded once to this precision."""

    @abstractmethod
    def sqrt(self, value: Scalar) -> Scalar: ...

    @abstractmethod
    def apply(self, function: Literal["exp", "log", "log1p"], values: Any) -> Any:
        """An elementary function of a scalar, or of each entry of an array."""

    def parameter(self, value: Any, name: str) -> Scalar:
        return self.number(constant(value, name))

    def array(self, values: Any, name: str) -> np.ndarray:
        """Data as a finite array of this precision. Floats keep their binary value."""
        source = real_array(values, name)
        converted = np.empty(source.shape, dtype=object)
        for index, value in np.ndenumerate(source):
            try:
                converted[index] = self.number(value)
            except InputError as error:
                raise InputError(f"{name}{list(index)}: {error}") from None
        return converted

    def vector(self, values: Any, name: str, size: int | None = None) -> np.ndarray:
        """As ``array``, flat; a row, a column or a lone number will do."""
        array = self.array(values, name)
        if array.size == 0 or array.size != max(array.shape, default=1):
            raise InputError(f"{name} must be a non-empty vector, but has shape {array.shape}")
        if size is not None and array.size != size:
            raise InputError(f"{name} has {array.size} entries where {size} are needed")
        return array.ravel()

    def returned(self, values: Any, name: str, shape: tuple[int, ...]) -> np.ndarray:
        """A copy of what the user's function ``name`` returned. NaN passes: it ends the run.

        A result with fewer digits than the run is refused, since it would spoil them unseen.
        """
        source = real_array(values, f"the result of {name}")
        if source.size != math.prod(shape):
            raise InputError(f"{name} returned shape {source.shape} where {shape} is needed")
        if self.digits is None:
            return np.array(source, dtype=np.float64).reshape(shape)
        entries = [self._adopt(entry, name) for entry in source.ravel().tolist()]
        return np.array(entries, dtype=object).reshape(shape)

    def _adopt(self, value: Any, name: str) -> Scalar:
        if isinstance(value, float) or hasattr(value, "_mpf_"):
            if not mpmath.isfinite(value):
                return float(value)
            carried = 15 if isinstance(value, float) else _context_of(value).dps
            needed = self.digits if isinstance(self.digits, int) else math.inf
            if carried < needed and value != int(value):
                raise InputError(
                    f"{name} returned a number of {carried} digits in a run with digits="
                    f"{self.digits}: compute with its argument's numbers, as in x[0].context.exp"
                )
        return self.number(value)

    def zeros(self, shape: int | tuple[int, ...]) -> np.ndarray:
        return np.full(shape, self.number(0))

    def inner(self, u: np.ndarray, v: np.ndarray) -> Scalar:
        return u.ravel().dot(v.ravel())

    def length(self, square: Scalar) -> Scalar:
        """A square root for display, which need not be exact."""
        return self.sqrt(square)

    def norm(self, u: np.ndarray) -> Scalar:
        return self.length(self.inner(u, u))


class Float64(Precision):
    digits = None
    eps = 2.0**-52

    def number(self, value: Any) -> float:
        if hasattr(value, "_mpf_") and math.isfinite(rounded := float(value)):
            return rounded
        try:
            return float(value if isinstance(value, float) else to_fraction(value))
        except OverflowError:
            raise InputError("a number is too large for float64: use more digits") from None

    def sqrt(self, value: Scalar) -> float:
        return math.sqrt(value)

    def apply(self, function: Literal["exp", "log", "log1p"], values: Any) -> Any:
        return getattr(np, function)(values)

    def array(self, values: Any, name: str) -> np.ndarray:
        """As ``Precision.array``; a float64 array comes back as it is, not copied."""
        source = real_array(values, name)
        if source.dtype.kind in "OU":
            source = super().array(source, name)
        converted = source.astype(np.float64, copy=False)
        if not np.isfinite(converted).all():
            index = np.argwhere(~np.isfinite(converted))[0].tolist()
            raise InputError(f"{name}{index} is {converted[tuple(index)]}, not a finite number")
        return converted


class _Context(mpmath.MPContext):
    def convert(self, x: Any, strings: bool = True) -> Any:  # pyright: ignore
        # mpmath declines `number * array` too, but only after formatting the whole array.
        if isinstance(x, np.ndarray):
            raise TypeError("an array is not a number")
        return super().convert(x, strings)


class HighPrecision(Precision):
    def __init__(self, digits: int) -> None:
        self.digits = digits
        self.context: Any = _Context()
        self.context.dps = digits
        self.context.owner = self
        self.eps = +self.context.eps
        # Each context has a class of numbers to itself, which pickle cannot find by name.
        self.context.mpf.__reduce__ = lambda x: (self._unpickle, (libmp.to_pickable(x._mpf_),))

    def __reduce__(self) -> tuple[Any, ...]:
        return HighPrecision, (self.digits,)

    def _unpickle(self, parts: Any) -> Scalar:
        return self.context.make_mpf(libmp.from_pickable(parts))

    def number(self, value: Any) -> Scalar:
        if hasattr(value, "_mpf_") and mpmath.isfinite(value):
            return +self.context.make_mpf(value._mpf_)
        if isinstance(value, float) and math.isfinite(value):
            return self.context.make_mpf(libmp.from_float(value, self.context.prec, "n"))
        exact = to_fraction(value)
        return self.context.make_mpf(
            libmp.from_rational(exact.numerator, exact.denominator, self.context.prec, "n")
        )

    def sqrt(self, value: Scalar) -> Scalar:
        return self.context.sqrt(value)

    def apply(self, function: Literal["exp", "log", "log1p"], values: Any) -> Any:
        return np.frompyfunc(getattr(self.context, function), 1, 1)(values)

    def inner(self, u: np.ndarray, v: np.ndarray) -> Scalar:
        return self.context.fdot(u.ravel(), v.ravel())


class Exact(Precision):
    digits = "exact"
    eps = Fraction(0)

    def number(self, value: Any) -> Fraction:
        return to_fraction(value)

    def sqrt(self, value: Scalar) -> Fraction:
        root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
        if root**2 != value:
            raise InputError(
                f"the square root of {float(value):.6g} is not a fraction, so this run cannot "
                "be exact: give a number of digits"
            )
        return root

    def apply(self, function: Literal["exp", "log", "log1p"], values: Any) -> Any:
        raise InputError(f"{function} has no exact value in fractions: give a number of digits")

    def length(self, square: Scalar) -> float:
        return math.sqrt(square)


def precision_of(digits: Digits) -> Precision:
    if digits is None:
        return Float64()
    if digits == "exact":
        return Exact()
    if isinstance(digits, numbers.Integral) and 2 <= int(digits) <= MAX_DIGITS:
        return HighPrecision(int(digits))
    raise InputError(f'digits must be from 2 to {MAX_DIGITS}, or "exact", not {digits!r}')


def precision_like(values: Any) -> Precision:
    """The precision that ``values`` are already in."""
    array = np.asarray(values)
    entries = array.ravel() if array.dtype == object else ()
    for entry in entries:
        if hasattr(entry, "_mpf_"):
            context = _context_of(entry)
            return getattr(context, "owner", None) or HighPrecision(context.dps)
    return Exact() if any(isinstance(entry, Fraction) for entry in entries) else Float64()


def _context_of(number: Any) -> Any:
    return getattr(number, "context", mpmath.mp)


def real_array(values: Any, name: str) -> np.ndarray:
    """``values`` as an array of real numbers or their text, not yet converted."""
    if values is None or hasattr(values, "tocsc"):
        raise InputError(f"{name} must be dense numbers, not {type(values).__name__}")
    if type(values).__name__ == "MaskedArray" and values.mask.any():  # numpy.ma is slow to import
        raise InputError(f"{name} has masked entries: fill them or drop them")
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} is ragged: its rows differ in length") from None
    if array.dtype.kind == "b":
        return array.astype(np.int8)
    if array.dtype.kind not in "iufOU":
        raise InputError(f"{name} must hold real numbers, not {array.dtype}")
    return array
