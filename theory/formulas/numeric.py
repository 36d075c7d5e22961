"""A formula as a function of floats, fractions or mpmath numbers, by walking its tree."""

import math
import numbers
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import gmpy2

from ...algorithms.errors import InputError
from .reading import read
from .tree import Node, differentiate, fold

_MAX_BITS = 10**7
"""Of an exact power; beyond it one evaluation takes seconds."""


@dataclass(frozen=True)
class Schedule:
    """β or b. It returns the kind of number that it is given; an ``int`` gives a ``Fraction``."""

    tree: Node
    variable: str
    text: str

    def __call__(self, at: Any) -> Any:
        if hasattr(at, "_mpf_"):
            arithmetic = _Multiprecision(at)
        elif isinstance(at, numbers.Rational):
            arithmetic = _Exact(Fraction(int(at.numerator), int(at.denominator)))
        else:
            arithmetic = _Floats(float(at))
        try:
            return arithmetic.checked(fold(self.tree, arithmetic))
        except ZeroDivisionError:
            cause = "divides by zero"
        except OverflowError:
            cause = "overflows"
        except _Irrational:
            cause = "needs an irrational number, so it cannot be computed in fractions,"
        except ValueError:
            cause = "is not a real number"
        raise InputError(f"{self.text} {cause} at {self.variable} = {at}")

    def derivative(self) -> "Schedule":
        tree = differentiate(self.tree, self.variable)
        return Schedule(tree, self.variable, f"the derivative of {self.text}")


def schedule(text: Any, variable: str) -> Schedule:
    """The function of ``variable`` ("t" or "k") that ``text`` describes."""
    tree = read(text, variable)
    if free := tree.names() - {variable}:
        raise InputError(f"{tree.text} needs a value for {', '.join(sorted(free))}")
    return Schedule(tree, variable, tree.text)


class _Irrational(Exception):
    pass


@dataclass
class _Floats:
    at: Any

    def number(self, value: Fraction) -> Any:
        return float(value)

    def name(self, name: str) -> Any:
        return self.at

    def pi(self) -> Any:
        return math.pi

    def power(self, base: Any, exponent: Any) -> Any:
        if base == 0 and exponent < 0:
            raise ZeroDivisionError
        return math.pow(base, exponent)

    def function(self, name: str, argument: Any) -> Any:
        return getattr(math, name)(argument)

    def checked(self, value: Any) -> Any:
        if not math.isfinite(value):
            raise OverflowError
        return value


class _Multiprecision(_Floats):
    def number(self, value: Fraction) -> Any:
        return self.at.context.fdiv(value.numerator, value.denominator)

    def pi(self) -> Any:
        return +self.at.context.pi

    def power(self, base: Any, exponent: Any) -> Any:
        return self.checked(base ** self._moderate(exponent))

    def function(self, name: str, argument: Any) -> Any:
        return self.checked(getattr(self.at.context, name)(self._moderate(argument, name)))

    def checked(self, value: Any) -> Any:
        if value.imag or not self.at.context.isfinite(value):
            raise ValueError
        return value

    def _moderate(self, value: Any, function: str = "exp") -> Any:
        # mpmath has no overflow: it would work for ever on exp(exp(exp(100))).
        if function not in ("log", "atan") and value and self.at.context.mag(value) > 10**4:
            raise OverflowError
        return value


class _Exact(_Floats):
    def number(self, value: Fraction) -> Any:
        return value

    def pi(self) -> Any:
        raise _Irrational

    def power(self, base: Fraction, exponent: Fraction) -> Fraction:
        if base < 0 and exponent.denominator != 1:
            raise ValueError
        if base in (0, 1, -1):
            return base**exponent.numerator
        bits = max(abs(base.numerator), base.denominator).bit_length()
        if bits * abs(exponent) > _MAX_BITS:
            raise OverflowError
        if exponent.denominator == 1:
            return base**exponent.numerator
        if exponent.denominator > bits:
            raise _Irrational
        root = gmpy2.iroot  # pyright: ignore[reportAttributeAccessIssue]
        top, bottom = (root(part, exponent.denominator) for part in base.as_integer_ratio())
        if not (top[1] and bottom[1]):
            raise _Irrational
        return Fraction(int(top[0]), int(bottom[0])) ** exponent.numerator

    def function(self, name: str, argument: Fraction) -> Fraction:
        if name == "log" and argument <= 0:
            raise ValueError
        # By Lindemann's theorem, every other value at a rational point is irrational.
        if argument != (1 if name == "log" else 0):
            raise _Irrational
        return Fraction(name in ("exp", "cos"))

    def checked(self, value: Any) -> Any:
        return value
