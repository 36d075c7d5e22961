"""Differentiation along the trajectories of an ODE, by the chain rule."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from ...algorithms.errors import InputError
from .functions import CONSTANT, Point
from .rational import Field
from .symbols import Atom, Formal, Gram, Value, exact
from .vectors import Vector, applied, as_vector, inner


class Flow:
    """d/dt, where ``rates`` maps each named vector to its derivative: ``{x: v, v: -f.grad(x)}``.

    Minimisers are constant. Any other constant vector must be listed, with the rate 0.
    Coefficients that vary are expressions in ``t``, such as ``Function("b")(t)``.
    """

    def __init__(self, t: sp.Symbol, rates: Mapping[Vector, Any]) -> None:
        if not isinstance(t, sp.Symbol):
            raise InputError(f"time must be a sympy Symbol, not {t!r}")
        if not isinstance(rates, Mapping):
            raise InputError("rates map vectors to their derivatives, as in {x: v, v: -f.grad(x)}")
        self._t = t
        self._rates = {_only_atom(x).name: as_vector(rate) for x, rate in rates.items()}
        self._derivatives: dict[Any, Any] = {}

    def derivative(self, quantity: Any) -> Any:
        """Of a scalar or of a vector."""
        if not isinstance(quantity, Vector):
            return self._scalar(exact(quantity))
        total = Vector({atom: self._scalar(value) for atom, value in quantity.terms.items()})
        return sum((value * self._atom(atom) for atom, value in quantity.terms.items()), total)

    def _atom(self, atom: Atom) -> Vector:
        if any(isinstance(letter.name.origin, Point) for letter in atom.word):
            raise InputError(f"the derivative of {atom} would need third derivatives")
        origin = atom.name.origin
        if atom.name in self._rates:
            rate = self._rates[atom.name]
        elif isinstance(origin, Point):
            rate = applied(origin.hessian, self._velocity(origin))
        elif origin == CONSTANT:
            rate = Vector({})
        else:
            raise InputError(f"the flow gives no rate for {atom.name.label}; a constant has rate 0")
        for letter in reversed(atom.word):
            rate = applied(letter, rate)
        return rate

    def _velocity(self, point: Point) -> Vector:
        velocity = self.derivative(point.x)
        if velocity.terms and not point.function.differentiable:
            raise InputError(f"the chain rule needs {point.function.name} to be differentiable")
        return velocity

    def _scalar(self, expr: Any) -> Any:
        if expr not in self._derivatives:
            self._derivatives[expr] = self._chain_rule(expr)
        return self._derivatives[expr]

    def _chain_rule(self, expr: Any) -> Any:
        if isinstance(expr, Gram):
            a, b = expr.key
            return inner(self._atom(a), Vector({b: sp.S.One})) + inner(
                Vector({a: sp.S.One}), self._atom(b)
            )
        if isinstance(expr, Value):
            return inner(expr.key.origin.gradient, self._velocity(expr.key.origin))
        if expr.is_Symbol and expr != self._t and expr.name == self._t.name:
            raise InputError(f"two different symbols are called {expr.name}: use one for time")
        if expr.is_Atom:
            return sp.S.One if expr == self._t else sp.S.Zero
        rates = [self._scalar(argument) for argument in expr.args if isinstance(argument, sp.Expr)]
        if expr.is_Add:
            return sp.Add(*rates)
        if expr.is_Mul:
            factors = expr.args
            return sp.Add(
                *(
                    sp.Mul(*factors[:index], rate, *factors[index + 1 :])
                    for index, rate in enumerate(rates)
                    if rate != 0
                )
            )
        if expr.is_Pow and rates[1] == 0:
            return expr.exp * expr.base ** (expr.exp - 1) * rates[0]
        if expr.has(Formal):
            raise InputError(
                f"cannot differentiate {expr}: it is not a polynomial in vectors and f"
            )
        Field([expr])  # Refuses what may jump: to sympy, the derivative of a step is 0.
        return expr.diff(self._t)


def _only_atom(x: Any) -> Atom:
    terms = as_vector(x).terms
    atom = next(iter(terms), None)
    if atom is None or terms != {atom: 1} or atom.word or atom.name.origin is not None:
        raise InputError(f"a rate is given for a vector made by vectors(), not for {x}")
    return atom
