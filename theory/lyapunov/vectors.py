"""Formal vectors: linear combinations of named vectors of an arbitrary real Hilbert space."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from ...algorithms.errors import InputError
from .notation import combination
from .rational import Field, is_zero
from .symbols import Atom, Letter, Name, exact, gram


class Vector:
    """Supports ``+``, ``-``, and ``*`` and ``/`` with exact scalars. Make them by ``vectors``."""

    __slots__ = ("label", "terms")

    def __init__(self, terms: Mapping[Atom, Any], label: str | None = None) -> None:
        self.terms = {atom: value for atom, value in terms.items() if value != 0}
        self.label = label

    @classmethod
    def fresh(cls, label: str, origin: Any = None) -> "Vector":
        return cls({Atom(Name.fresh(label, origin)): sp.S.One}, label)

    def named(self, label: str) -> "Vector":
        """The same vector, printed as ``label``."""
        return Vector(self.terms, label)

    def __add__(self, other: Any) -> "Vector":
        terms = dict(self.terms)
        for atom, value in as_vector(other).terms.items():
            terms[atom] = terms[atom] + value if atom in terms else value
        return Vector(terms)

    __radd__ = __add__

    def __neg__(self) -> "Vector":
        return Vector({atom: -value for atom, value in self.terms.items()})

    def __sub__(self, other: Any) -> "Vector":
        return self + -as_vector(other)

    def __rsub__(self, other: Any) -> "Vector":
        return -self + other

    def __mul__(self, scalar: Any) -> "Vector":
        if isinstance(scalar, Vector):
            raise InputError("vectors have no product: write inner(u, v)")
        factor = exact(scalar)
        return Vector({atom: factor * value for atom, value in self.terms.items()})

    __rmul__ = __mul__

    def __truediv__(self, scalar: Any) -> "Vector":
        return self * (1 / exact(scalar))

    def same_as(self, other: "Vector") -> bool:
        """Whether the coefficients agree as rational functions."""
        if self.terms == other.terms:
            return True
        differences = sorted((self - other).terms.values(), key=lambda value: not value.is_Atom)
        return all(map(is_zero, differences))

    def __repr__(self) -> str:
        if self.label:
            return self.label
        field = Field(self.terms.values())
        forms = [(field.form(value), value, atom) for atom, value in sorted(self.terms.items())]
        return combination(
            (value if any(form) else field.expression(form[()]), str(atom))
            for form, value, atom in forms
            if form
        )


def as_vector(value: Any) -> Vector:
    if isinstance(value, Vector):
        return value
    if isinstance(value, int | sp.Integer) and value == 0:
        return Vector({})
    raise InputError(f"expected a vector, not {value!r}")


def vectors(names: str) -> tuple[Vector, ...]:
    """New vectors, one for each word of ``names``, about which nothing is assumed."""
    if not isinstance(names, str):
        raise InputError(f'vectors are named in one string, such as "x v", not by {names!r}')
    return tuple(Vector.fresh(name) for name in names.replace(",", " ").split())


def inner(u: Vector, v: Vector) -> Any:
    """⟨u, v⟩, expanded over the inner products of the named vectors."""
    left, right = as_vector(u).terms.items(), as_vector(v).terms.items()
    # Left unevaluated: the normal form is taken later, and far faster than sympy would.
    terms = [sp.Mul(p, q, gram(a, b), evaluate=False) for a, p in left for b, q in right]
    return sp.Add(*terms, evaluate=False)


def norm2(u: Vector) -> Any:
    """‖u‖²."""
    return inner(u, u)


class Operator:
    """A bounded linear map, about which nothing else is assumed."""

    def __init__(self, name: str, *, symmetric: bool = False) -> None:
        self._letter = Letter(Name.fresh(name), False, symmetric)

    def __call__(self, u: Vector) -> Vector:
        return applied(self._letter, u)

    def adjoint(self, u: Vector) -> Vector:
        return applied(self._letter.adjoint, u)


def applied(letter: Letter, u: Vector) -> Vector:
    terms = as_vector(u).terms.items()
    return Vector({Atom(atom.name, (letter, *atom.word)): value for atom, value in terms})
