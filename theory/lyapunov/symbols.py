"""The real numbers that a proof knows nothing about: inner products and function values."""

import numbers
from dataclasses import dataclass, field
from typing import Any, Self

import sympy as sp

from ...algorithms.errors import InputError


def exact(value: Any) -> sp.Expr:
    """``value`` as a sympy expression. Floats have been rounded and text is not parsed."""
    if isinstance(value, sp.Expr):
        # Looked for now: later, sympy would let 0.3333333333333333·a cancel a/3, and square I.
        strays = value.atoms(sp.Float, sp.I)
        if not strays:
            return value
        if sp.I in strays:
            raise InputError(f"cannot use {value} in a proof: all its numbers are real")
        value = min(strays)
    if isinstance(value, numbers.Rational):
        return sp.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, float | sp.Float):
        raise InputError(
            f"{float(value)!r} is a float, and a proof needs exact numbers: "
            "write x/2 or Fraction(1, 2) for 0.5"
        )
    raise InputError(f"expected a number or a sympy expression, not {type(value).__name__}")


@dataclass(frozen=True, order=True)
class Name:
    """A vector or an operator. Two that were made apart differ, whatever their labels."""

    serial: int
    label: str = field(compare=False)
    origin: Any = field(default=None, compare=False)
    """What differentiation must know of it."""

    @classmethod
    def fresh(cls, label: str, origin: Any = None) -> Self:
        return cls(sp.Dummy().dummy_index, label, origin)


@dataclass(frozen=True, order=True)
class Letter:
    """An operator or its adjoint."""

    name: Name
    starred: bool
    symmetric: bool

    @property
    def adjoint(self) -> "Letter":
        return self if self.symmetric else Letter(self.name, not self.starred, False)


@dataclass(frozen=True, order=True)
class Atom:
    """A named vector under a product of operators."""

    name: Name
    word: tuple[Letter, ...] = ()

    def __str__(self) -> str:
        letters = "".join(each.name.label + "*" * each.starred for each in self.word)
        return letters + self.name.label


class Formal(sp.Symbol):
    """A symbol that is told apart by ``key``, and not by how it prints."""

    __slots__ = ("key",)
    key: Any

    def __new__(cls, label: str, key: Any) -> Self:
        symbol: Any = sp.Symbol.__xnew__(cls, label)
        symbol.key = key
        return symbol

    def __getnewargs_ex__(self) -> Any:
        return (self.name, self.key), {}

    def _hashable_content(self) -> Any:
        return (self.key,)


class Value(Formal):
    """f at a point; ``key`` is a ``Name`` whose origin is that point."""

    __slots__ = ()


class Gram(Formal):
    """⟨a, b⟩; ``key`` is the pair of atoms."""

    __slots__ = ()


def gram(a: Atom, b: Atom) -> Gram:
    """One symbol for all the ways to write ⟨a, b⟩ by symmetry and by moving operators across."""
    if a.word or b.word:
        word = _adjoint(a.word) + b.word
        left, word, right = min((a.name, word, b.name), (b.name, _adjoint(word), a.name))
        half = len(word) // 2
        a, b = Atom(left, _adjoint(word[:half])), Atom(right, word[half:])
    elif b < a:
        a, b = b, a
    return Gram(f"‖{a}‖²" if a == b else f"⟨{a}, {b}⟩", (a, b))


def _adjoint(word: tuple[Letter, ...]) -> tuple[Letter, ...]:
    return tuple(letter.adjoint for letter in reversed(word))
