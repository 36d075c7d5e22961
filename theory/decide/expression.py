"""Exact expressions: sums of rational multiples of products of atoms to rational powers.

An expression equals the formula it came from wherever that formula is defined. It may be defined
in more places (t/t is 1), so domains are checked on the formula's tree, never here. An atom with
a fractional exponent is non-negative wherever the formula is defined.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, TypeAlias

import gmpy2

from .budget import Undecided, tick

Rational: TypeAlias = Any
"""A ``gmpy2.mpq`` or an ``int``: they hash and multiply far faster than ``Fraction``."""
mpq: Any = gmpy2.mpq  # pyright: ignore[reportAttributeAccessIssue]

_MAX_TERMS = 20_000
_MAX_KEY = 50_000
_MAX_BITS = 200_000


class Atom(str):
    """A factor that is not expanded. Its text is canonical, and serves to compare and hash it.

    The kinds are "variable" (t or k, positive), "parameter", "integer" (above 1, under a root),
    "pi", "sum" (a bracket), and the functions "exp", "log", "sin", "cos" and "atan".
    """

    kind: str
    argument: Any
    varies: bool
    parameters: frozenset[str]

    def __new__(cls, kind: str, argument: Any = "") -> "Atom":
        inner = isinstance(argument, Expr)
        text = (
            f"{kind}({argument.key if inner else mpq(argument) if kind == 'integer' else argument})"
        )
        if len(text) > _MAX_KEY:
            raise Undecided("the expressions grew too large")
        atom = super().__new__(cls, text)
        atom.kind, atom.argument = kind, argument
        atom.varies = argument.varies if inner else kind == "variable"
        own = frozenset([argument] if kind == "parameter" else [])
        atom.parameters = argument.parameters if inner else own
        return atom


Monomial: TypeAlias = tuple[tuple[Atom, Rational], ...]
"""Sorted by atom. It has at most one exponential, whose exponent is 1."""


class Expr:
    def __init__(self, terms: dict[Monomial, Rational]) -> None:
        if len(terms) > _MAX_TERMS:
            raise Undecided("the expressions grew too large")
        self.terms = terms
        self.memo: dict[Any, Any] = {}

    @cached_property
    def key(self) -> str:
        return "+".join(
            str(c) + "".join(f"*{atom}^{n}" for atom, n in monomial)
            for monomial, c in sorted(self.terms.items())
        )

    @cached_property
    def atoms(self) -> frozenset[Atom]:
        return frozenset(atom for monomial in self.terms for atom, _ in monomial)

    @cached_property
    def varies(self) -> bool:
        return any(atom.varies for atom in self.atoms)

    @cached_property
    def parameters(self) -> frozenset[str]:
        return frozenset().union(*(atom.parameters for atom in self.atoms))

    @property
    def rational(self) -> Rational | None:
        return None if self.atoms else self.terms.get((), mpq(0))

    def walk(self) -> Iterator[Atom]:
        """The atoms at every depth, in a fixed order."""
        for atom in sorted(self.atoms):
            yield atom
            if isinstance(atom.argument, Expr):
                yield from atom.argument.walk()

    def __repr__(self) -> str:
        return f"Expr({self.key})"

    def __eq__(self, other: object) -> bool:
        """Equality of form. ``normal.is_zero`` also knows identities."""
        return isinstance(other, Expr) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(self.key)

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Any) -> "Expr":
        return total((self, lift(other)))

    def __neg__(self) -> "Expr":
        return Expr({monomial: -c for monomial, c in self.terms.items()})

    def __sub__(self, other: Any) -> "Expr":
        return self + -lift(other)

    def __rsub__(self, other: Any) -> "Expr":
        return -self + other

    def __mul__(self, other: Any) -> "Expr":
        right = lift(other).terms
        terms: dict[Monomial, Rational] = {}
        for m, c in self.terms.items():
            tick(len(right))
            for n, d in right.items():
                if m and n:
                    for monomial, e in term(c * d, m + n).terms.items():
                        terms[monomial] = terms.get(monomial, 0) + e
                else:
                    terms[m or n] = terms.get(m or n, 0) + c * d
        return Expr({monomial: c for monomial, c in terms.items() if c})

    def __truediv__(self, other: Any) -> "Expr":
        return self * lift(other) ** -1

    def __rtruediv__(self, other: Any) -> "Expr":
        return lift(other) / self

    def __pow__(self, exponent: Rational) -> "Expr":
        return _power(self, mpq(exponent))

    __radd__ = __add__
    __rmul__ = __mul__


def lift(value: Any) -> Expr:
    if isinstance(value, Expr):
        return value
    return Expr({(): mpq(value.numerator, value.denominator)} if value else {})


def single(atom: Atom, exponent: Rational = 1) -> Expr:
    return Expr({((atom, exponent),): mpq(1)})


def parameter(name: str) -> Expr:
    return single(Atom("parameter", name))


def total(parts: Iterable[Expr]) -> Expr:
    terms: dict[Monomial, Rational] = {}
    for part in parts:
        for monomial, c in part.terms.items():
            terms[monomial] = terms.get(monomial, 0) + c
    return Expr({monomial: c for monomial, c in terms.items() if c})


def term(c: Rational, factors: Iterable[tuple[Atom, Rational]]) -> Expr:
    """c times the factors, in canonical form."""
    powers: dict[Atom, Rational] = {}
    for atom, n in factors:
        powers[atom] = powers.get(atom, 0) + n
    c, kept, exponentials = mpq(c), [], []
    for atom, n in powers.items():
        if atom.kind == "integer" and not 0 <= n < 1:
            whole = n.numerator // n.denominator
            c, n = c * _rational_power(mpq(atom.argument), whole), n - whole
        if n:
            (exponentials if atom.kind == "exp" else kept).append((atom, n))
    if len(exponentials) == 1 and exponentials[0][1] == 1:
        kept += exponentials
    elif exponentials and (argument := total(atom.argument * n for atom, n in exponentials)):
        kept.append((Atom("exp", argument), 1))
    return Expr({tuple(sorted(kept)): c} if c else {})


def is_positive(atom: Atom) -> bool:
    """By its form alone."""
    if atom.kind in ("sum", "atan"):
        return all(
            c > 0 and all(is_positive(a) for a, _ in m) for m, c in atom.argument.terms.items()
        )
    if atom.kind == "log":
        return (atom.argument.rational or 0) > 1
    return atom.kind in ("variable", "integer", "pi", "exp")


def prime_factors(value: Rational) -> list[tuple[int, int]]:
    """Of a positive rational. A large cofactor may stay composite; only ties are missed by it."""
    factors = []
    for part, sign in ((int(value.numerator), 1), (int(value.denominator), -1)):
        divisor = 2
        while part > 1:
            if divisor > 2000 or divisor * divisor > part:
                divisor = part
            count = 0
            while part % divisor == 0:
                part, count = part // divisor, count + 1
            if count:
                factors.append((divisor, sign * count))
            divisor += 1
    return factors


def primitive(u: Expr) -> tuple[Expr, Expr]:
    """u as a positive single term times a sum with coprime integer coefficients."""
    top, bottom = 0, 1
    for c in u.terms.values():
        top, bottom = gmpy2.gcd(top, c.numerator), gmpy2.lcm(bottom, c.denominator)  # pyright: ignore[reportAttributeAccessIssue]
    rows = [dict(monomial) for monomial in u.terms]
    common = [
        (atom, min(row.get(atom, 0) for row in rows))
        for atom in u.atoms
        if is_positive(atom) and (atom.kind != "exp" or all(atom in row for row in rows))
    ]
    inverse = term(mpq(bottom, top), [(atom, -n) for atom, n in common])
    return term(mpq(top, bottom), common), u * inverse


def _rational_power(base: Rational, n: Rational) -> Rational:
    if (max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(n) > _MAX_BITS:
        raise Undecided("a number grew too large for exact arithmetic")
    return base ** int(n) if abs(base) != 1 else base ** int(n % 2)


def _power(u: Expr, n: Rational) -> Expr:
    if n in (0, 1):
        return u if n else ONE
    if not u:
        if n < 0:
            raise ZeroDivisionError
        return u
    if len(u.terms) > 1:
        content, rest = primitive(u)
        if n.denominator == 1 and rest.terms[max(rest.terms)] < 0:
            content, rest = -content, -rest
        return content**n * single(Atom("sum", rest), n)
    ((monomial, c),) = u.terms.items()
    if n.denominator == 1:
        return term(_rational_power(c, n), [(atom, m * n) for atom, m in monomial])
    factors = [(Atom("integer", p), m * n) for p, m in prime_factors(abs(c))]
    # (x²)^½ is not x: a root is taken factor by factor only where the signs are known.
    doubtful = tuple((a, m) for a, m in monomial if m.denominator == 1 and not is_positive(a))
    if c > 0 and len(doubtful) == 1 and doubtful[0][1] % 2 == 1 and _only_doubt(monomial):
        doubtful = ()
    if doubtful or c < 0:
        doubtful = tuple((a, m) for a, m in monomial if not is_positive(a))
        factors.append((Atom("sum", Expr({doubtful: mpq(1 if c > 0 else -1)})), n))
    return term(1, factors + [(a, m * n) for a, m in monomial if (a, m) not in doubtful])


def _only_doubt(monomial: Monomial) -> bool:
    return sum(not is_positive(atom) for atom, _ in monomial) == 1


ZERO, ONE = lift(0), lift(1)
VARIABLE = Atom("variable")
X = single(VARIABLE)
"""t or k."""
PI = single(Atom("pi"))
