"""The normal form behind every identity: a rational function for each formal symbol.

Whatever is not a sum, a product or an integer power becomes a variable of its own, such as β(t),
its derivative or t^b. An identity between such variables holds for their true values too.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import flint
import sympy as sp
from sympy.core.function import AppliedUndef

from ...algorithms.errors import InputError
from .notation import show
from .symbols import Formal, exact

Polynomial: TypeAlias = Any
Monomial: TypeAlias = tuple[Formal, ...]


@dataclass(frozen=True)
class Ratio:
    """A quotient of polynomials in lowest terms."""

    top: Polynomial
    bottom: Polynomial

    @classmethod
    def reduced(cls, top: Polynomial, bottom: Polynomial) -> "Ratio":
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return cls(top, bottom) if common.is_one() else cls(top / common, bottom / common)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __neg__(self) -> "Ratio":
        return Ratio(-self.top, self.bottom)

    def __add__(self, other: "Ratio") -> "Ratio":
        if self.bottom == other.bottom:
            return Ratio.reduced(self.top + other.top, self.bottom)
        top = self.top * other.bottom + other.top * self.bottom
        return Ratio.reduced(top, self.bottom * other.bottom)

    def __sub__(self, other: "Ratio") -> "Ratio":
        return self + -other

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio.reduced(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: "Ratio") -> "Ratio":
        return Ratio.reduced(self.top * other.bottom, self.bottom * other.top)

    def __pow__(self, n: int) -> "Ratio":
        if n >= 0:
            return Ratio(self.top**n, self.bottom**n)
        if not self:
            raise InputError("an expression divides by zero")
        return Ratio.reduced(self.bottom**-n, self.top**-n)


Form: TypeAlias = dict[Monomial, Ratio]
"""The non-zero coefficient of each product of formal symbols; () is the constant term."""


def add_to(total: Form, other: Form, factor: Ratio | None = None) -> None:
    for monomial, coefficient in other.items():
        if factor is not None:
            coefficient = coefficient * factor
        if monomial in total:
            coefficient = total.pop(monomial) + coefficient
        if coefficient:
            total[monomial] = coefficient


class Field:
    """The rational functions in the parameters of some expressions."""

    def __init__(self, expressions: Iterable[sp.Expr]) -> None:
        self.domain: dict[tuple[Any, str], None] = {}
        """(expression, relation to 0): what must hold for the expressions to be real numbers."""
        self._orders: dict[Any, int] = {}
        self._seen: set[Any] = set()
        for expr in expressions:
            self._scan(expr)
        # With √s about, the variable is √s and s is its square.
        self.variables = [base ** sp.Rational(1, order) for base, order in self._orders.items()]
        self.ring: Any = flint.fmpq_mpoly_ctx.get(("x", max(1, len(self.variables))), "deglex")
        self._unit = self.ring.constant(1)
        self.zero, self.one = self.lift(0 * self._unit), self.lift(self._unit)
        self._generators = dict(zip(self._orders, map(self.lift, self.ring.gens()), strict=False))
        self._forms: dict[Any, Form] = {}

    def lift(self, polynomial: Polynomial) -> Ratio:
        return Ratio(polynomial, self._unit)

    def form(self, expr: Any) -> Form:
        if expr not in self._forms:
            self._forms[expr] = self._expand(expr)
        return self._forms[expr]

    def ratio(self, expr: Any) -> Ratio:
        form = self.form(expr)
        if any(form):
            raise InputError(
                f"{show(expr)} involves vectors or values of f, where only parameters may stand; "
                "state an inequality between those with assume()"
            )
        return form.get((), self.zero)

    def expression(self, ratio: Ratio, sign_of: Callable[[Polynomial], int] = lambda _: 1) -> Any:
        """Back to sympy, factored, with each factor turned by ``sign_of``."""
        factors: list[Any] = []
        number = flint.fmpq(1)
        for polynomial, sign in ((ratio.top, 1), (ratio.bottom, -1)):
            content, parts = polynomial.factor()
            number *= content**sign
            for part, power in parts:
                turn = sign_of(part) if len(part) > 1 else 1
                number *= turn ** int(power)
                factors.append(self._sum(turn * part) ** (sign * int(power)))
        return sp.Mul(sp.Rational(int(number.p), int(number.q)), *factors)

    def _sum(self, polynomial: Polynomial) -> Any:
        return sp.Add(
            *(
                sp.Rational(int(number.p), int(number.q))
                * sp.Mul(*(x ** int(n) for x, n in zip(self.variables, powers, strict=True) if n))
                for powers, number in polynomial.terms()
            )
        )

    def _scan(self, expr: Any) -> None:
        if expr.is_Rational or expr in self._seen or isinstance(expr, Formal):
            return
        self._seen.add(expr)
        if expr.is_Add or expr.is_Mul:
            for argument in expr.args:
                self._scan(argument)
        elif expr.is_Pow and expr.exp.is_Integer:
            self._scan(expr.base)
            if expr.exp < 0:
                self.domain[expr.base, "≠"] = None
        else:
            self._scan_variable(expr)

    def _scan_variable(self, expr: Any) -> None:
        if expr.is_Float:
            exact(expr)
        if expr.is_Pow:
            self._scan(expr.base)
            self._scan(expr.exp)
            self.domain[expr.base, "≥" if expr.exp.is_Rational and expr.exp > 0 else ">"] = None
        elif isinstance(expr, sp.exp | sp.log):
            self._scan(expr.args[0])
            if isinstance(expr, sp.log):
                self.domain[expr.args[0], ">"] = None
        elif not _is_real_unknown(expr) and expr not in (sp.E, sp.pi):
            raise InputError(
                f"cannot use {expr} in a proof: give it a symbol, and its properties as hypotheses"
            )
        if not expr.is_Symbol and expr.has(Formal):
            raise InputError(f"{show(expr)} is not a polynomial in inner products and values of f")
        for base, power in _powers(expr):
            if power.is_Integer or _is_real_unknown(base):
                self._orders[base] = math.lcm(self._orders.get(base, 1), power.q)
            else:
                self._orders[base ** sp.Rational(1, power.q)] = 1

    def _expand(self, expr: Any) -> Form:
        if expr.is_Rational:
            return {(): self.lift(self._unit * flint.fmpq(expr.p, expr.q))} if expr.p else {}
        if isinstance(expr, Formal):
            return {(expr,): self.one}
        if expr.is_Add:
            total: Form = {}
            for term in expr.args:
                add_to(total, self.form(term))
            return total
        if expr.is_Mul:
            return self._product(map(self.form, expr.args))
        if expr.is_Pow and expr.exp.is_Integer:
            if expr.exp > 0 and any(self.form(expr.base)):
                return self._product([self.form(expr.base)] * int(expr.exp))
            value = self.ratio(expr.base) ** int(expr.exp)
            return {(): value} if value else {}
        value = self.one
        for base, power in _powers(expr):
            if power.is_Integer or _is_real_unknown(base):
                value *= self._generators[base] ** int(power * self._orders[base])
            else:
                value *= self._generators[base ** sp.Rational(1, power.q)] ** power.p
        return {(): value}

    def _product(self, forms: Iterable[Form]) -> Form:
        first, *others = forms
        for form in others:
            total: Form = {}
            for left, factor in first.items():
                shifted = {_times(left, right): value for right, value in form.items()}
                add_to(total, shifted, factor)
            first = total
        return first


def is_zero(expr: sp.Expr) -> bool:
    """Whether it vanishes identically, wherever it is defined."""
    return expr == 0 or not (expr.is_Atom or Field([expr]).form(expr))


def _times(left: Monomial, right: Monomial) -> Monomial:
    if not (left and right):
        return left or right
    return tuple(sorted(left + right, key=lambda symbol: (type(symbol).__name__, symbol.key)))


def _is_real_unknown(expr: Any) -> bool:
    if isinstance(expr, sp.Derivative):
        expr = expr.expr
    unknown = isinstance(expr, sp.Symbol | AppliedUndef)
    return unknown and expr.is_commutative is True and expr.is_real is not False


def _powers(expr: Any) -> list[tuple[Any, Any]]:
    """The expression as a product of rational powers: t^(2b − 1) is (t^b)² t⁻¹, for t > 0."""
    if not (expr.is_Pow or isinstance(expr, sp.exp)):
        return [(expr, sp.S.One)]
    base, exponent = expr.as_base_exp()
    if exponent.is_Rational:
        return [(base, exponent)] if expr.is_Pow else [(expr, sp.S.One)]
    if not (base is sp.E or _is_real_unknown(base)):
        return [(expr, sp.S.One)]
    parts = []
    for term in sp.Add.make_args(exponent):
        number, rest = term.as_coeff_Mul(rational=True)
        whole = number.is_Integer or (rest == 1 and base is not sp.E)
        parts.append((base**rest, number) if whole else (base**term, sp.S.One))
    return parts
