"""From text, numbers and sympy expressions to the tree, and from the tree to sympy."""

import functools
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ...algorithms.errors import InputError
from . import limits
from .grammar import CALLS, name_problem, parse_text
from .tokens import spell
from .tree import EULER, Node, apply, fold, number


def read(formula: Any, variable: str | None) -> Node:
    """The tree of a formula in ``variable``, or of a constant if that is None."""
    if variable not in ("t", "k", None):
        raise InputError(f"the variable must be t or k, not {variable!r}")
    if isinstance(formula, str):
        node = parse_text(formula, variable)
    elif hasattr(formula, "free_symbols"):
        node = _from_sympy(formula, variable, 0)
    elif isinstance(formula, numbers.Rational) and not isinstance(formula, bool):
        node = _ratio(formula.numerator, formula.denominator)
    elif isinstance(formula, numbers.Real | Decimal) and not isinstance(formula, bool):
        # A float means the decimal that was typed: 0.1 is one tenth.
        node = parse_text(str(formula), variable)
    else:
        kind = type(formula).__name__
        raise InputError(f"expected text, a number or a sympy expression, not a {kind}")
    limits.enforce(node)
    return node


def parse(formula: Any, variable: str | None = "t") -> Any:
    """The formula as a sympy expression, with a positive variable and real parameters.

    sympy cancels as it builds, so the result may be defined where the formula is not.
    """
    return fold(read(formula, variable), _Sympy())


def symbol(name: str) -> Any:
    """The one sympy symbol that stands for ``name``."""
    import sympy

    return (
        sympy.Symbol(name, positive=True) if name in ("t", "k") else sympy.Symbol(name, real=True)
    )


class _Sympy:
    def __init__(self) -> None:
        import sympy

        self.sympy = sympy

    def number(self, value: Fraction) -> Any:
        return self.sympy.Rational(value.numerator, value.denominator)

    def name(self, name: str) -> Any:
        return symbol(name)

    def pi(self) -> Any:
        return self.sympy.pi

    def power(self, base: Any, exponent: Any) -> Any:
        return base**exponent

    def function(self, name: str, argument: Any) -> Any:
        return getattr(self.sympy, name)(argument)


def _ratio(numerator: Any, denominator: Any) -> Node:
    value = Fraction(int(numerator), int(denominator))
    if max(abs(value.numerator), value.denominator) > 10**limits.MAX_DIGITS:
        raise InputError(f"a number has more than {limits.MAX_DIGITS} digits")
    return number(value)


def _from_sympy(expression: Any, variable: str | None, depth: int) -> Node:
    if depth > limits.MAX_NESTING:
        raise InputError(f"the formula is nested more than {limits.MAX_NESTING} deep")
    kind = type(expression).__name__
    if getattr(expression, "is_Rational", False):
        return _ratio(expression.p, expression.q)
    if kind == "Float":
        return parse_text(str(expression), None)
    if kind in ("Pi", "Exp1"):
        return Node("pi", text="pi") if kind == "Pi" else EULER
    if kind == "Symbol":
        name = spell(expression.name)
        if name != variable and (cause := name_problem(name, variable)):
            raise InputError(cause)
        if parse_text(name, variable).value != name:
            raise InputError(f"{expression.name!r} cannot be the name of a parameter")
        return Node("name", value=name, text=name)
    op = {"Add": "+", "Mul": "*", "Pow": "^"}.get(kind)
    if op is None and (kind not in CALLS or len(expression.args) != 1):
        raise InputError(
            f"sympy's {kind} is not supported; the functions are {', '.join(sorted(CALLS))}"
        )
    args = [_from_sympy(argument, variable, depth + 1) for argument in expression.args]
    node = functools.reduce(functools.partial(apply, op), args) if op else CALLS[kind](*args)
    return Node(node.op, node.args, node.value, str(expression).replace("**", "^"))
