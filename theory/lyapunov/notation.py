"""Expressions as a paper would print them, on one line."""

from collections.abc import Iterable
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def show(expr: Any) -> str:
    if expr.is_Add:
        terms = sorted(expr.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        return _joined(show(term) for term in terms)
    if expr.is_Mul or (expr.is_Rational and not (expr.is_Integer and expr >= 0)):
        return _product(expr)
    if expr.is_Pow:
        return _product(expr) if expr.exp.is_Rational and expr.exp < 0 else _power(*expr.args)
    if isinstance(expr, AppliedUndef):
        return _call(expr, "")
    if isinstance(expr, sp.Derivative) and isinstance(expr.expr, AppliedUndef):
        if len(expr.expr.args) == 1 and expr.derivative_count in (1, 2):
            return _call(expr.expr, "′" if expr.derivative_count == 1 else "″")
    elif expr.is_Function:
        return f"{expr.func.__name__}({', '.join(map(show, expr.args))})"
    return expr.name if isinstance(expr, sp.Symbol) else str(expr)


def combination(terms: Iterable[tuple[Any, str]]) -> str:
    """A sum of coefficients times labels."""
    parts = []
    for coefficient, label in terms:
        if not label:
            parts.append(show(coefficient))
        elif coefficient in (1, -1):
            parts.append(label if coefficient == 1 else f"−{label}")
        else:
            text = show(coefficient)
            if coefficient.is_Add:
                text = f"({text})"
            elif "/" in text:
                text = f"−({text[1:]})" if text.startswith("−") else f"({text})"
            parts.append(f"{text} {label}")
    return _joined(parts) or "0"


def _joined(parts: Iterable[str]) -> str:
    return " + ".join(parts).replace("+ −", "− ")


def _call(call: Any, accent: str) -> str:
    """A function whose name ends in an underscore is a sequence."""
    name, arguments = call.func.__name__, ", ".join(map(show, call.args)).replace(" ", "")
    if name.endswith("_") and not accent:
        return name + (arguments if len(arguments) == 1 else f"{{{arguments}}}")
    return f"{name}{accent}({arguments})"


def _tight(expr: Any) -> str:
    loose = expr.is_Add or expr.is_Mul or (expr.is_Rational and not (expr.is_Integer and expr >= 0))
    return f"({show(expr)})" if loose else show(expr)


def _power(base: Any, exponent: Any) -> str:
    if exponent == 1:
        return _tight(base)
    if exponent == sp.S.Half:
        return f"√{_tight(base)}"
    text = f"({show(base)})" if base.is_Pow else _tight(base)
    if exponent.is_Integer:
        return text + str(exponent).translate(SUPERSCRIPTS)
    return f"{text}^{{{show(exponent)}}}"


def _is_difference(expr: Any) -> bool:
    return expr.is_Add and any(term.could_extract_minus_sign() for term in expr.args)


def _product(expr: Any) -> str:
    number, rest = expr.as_coeff_Mul(rational=True)
    above = [str(abs(number.p))] * (abs(number.p) != 1)
    below = [str(number.q)] * (number.q != 1)
    factors = rest.as_ordered_factors() if rest != 1 else []
    # −(a − b) reads better as (b − a).
    turned = next(filter(_is_difference, factors), None) if number < 0 else None
    if turned is not None:
        factors[factors.index(turned)], number = -turned, -number
    for factor in factors:
        base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
        if exponent.is_Rational and exponent < 0:
            below.append(_power(base, -exponent))
        else:
            above.append(_power(base, exponent))
    text = "−" * (number.p < 0) + (" ".join(above) or "1")
    if not below:
        return text
    return f"{text}/{below[0]}" if len(below) == 1 else f"{text}/({' '.join(below)})"
