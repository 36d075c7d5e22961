"""Tokens to a tree, by recursive descent. What could be read in two ways is refused."""

import dataclasses
from collections.abc import Callable
from fractions import Fraction

from ...algorithms.errors import InputError
from .limits import MAX_DIGITS, MAX_LENGTH, MAX_NESTING
from .tokens import GREEK, Token, refusal, tokenize
from .tree import EULER, FUNCTIONS, TWO, ZERO, Node, apply, number


def _hyperbolic(op: str) -> Callable[[Node], Node]:
    return lambda u: apply("/", apply(op, apply("exp", u), apply("exp", apply("-", ZERO, u))), TWO)


CALLS: dict[str, Callable[[Node], Node]] = {
    **{name: lambda u, name=name: apply(name, u) for name in FUNCTIONS},
    "ln": lambda u: apply("log", u),
    "arctan": lambda u: apply("atan", u),
    "sqrt": lambda u: apply("^", u, number(Fraction(1, 2))),
    "tan": lambda u: apply("/", apply("sin", u), apply("cos", u)),
    "log2": lambda u: apply("/", apply("log", u), apply("log", TWO)),
    "log10": lambda u: apply("/", apply("log", u), apply("log", number(10))),
    "sinh": _hyperbolic("-"),
    "cosh": _hyperbolic("+"),
}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_FACTOR_STARTS = ("number", "name", "√", *_CLOSING)
_NOT_NUMBERS = ("inf", "infinity", "oo", "nan", "zoo", "none", "true", "false")


def parse_text(text: str, variable: str | None) -> Node:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula has {len(text)} characters; the limit is {MAX_LENGTH}")
    if not text.strip():
        raise InputError("the formula is empty")
    parser = _Parser(text, variable)
    node = parser.sum()
    if parser.next.kind != "end":
        raise parser.error(f"unexpected {parser.next.text!r}")
    return node


class _Parser:
    def __init__(self, text: str, variable: str | None) -> None:
        self.text, self.variable = text, variable
        self.tokens = list(tokenize(text))
        self.position = self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def last(self) -> Token:
        return self.tokens[self.position - 1]

    def take(self) -> Token:
        self.position += 1
        return self.last

    def error(self, cause: str, token: Token | None = None) -> InputError:
        return refusal(self.text, (token or self.next).start, cause)

    def since(self, first: Token, node: Node) -> Node:
        return dataclasses.replace(node, text=self.text[first.start : self.last.end])

    def sum(self) -> Node:
        first, node = self.next, self.product()
        while self.next.kind in ("+", "-"):
            node = self.since(first, apply(self.take().kind, node, self.product()))
        return node

    def product(self) -> Node:
        first, node, op = self.next, self.signed(), "*"
        while self.next.kind in ("*", "/", *_FACTOR_STARTS):
            if self.next.kind in ("*", "/"):
                op = self.take().kind
            elif op == "/":
                raise self.error("ambiguous: a/bc may be a/(b*c) or a/b*c; add * or brackets")
            elif self.next.kind == "number":
                raise self.error("an operator is missing before this number")
            node = self.since(first, apply(op, node, self.signed()))
        return node

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(f"the formula is nested more than {MAX_NESTING} deep")
        first = self.next
        if first.kind in ("+", "-"):
            self.take()
            node = self.signed()
            node = self.since(first, apply("-", ZERO, node)) if first.kind == "-" else node
        else:
            node = self.power()
        self.depth -= 1
        return node

    def power(self) -> Node:
        first, base = self.next, self.atom()
        if self.next.kind != "^":
            return base
        self.take()
        exponent = self.signed()
        glued = self.last.kind == "number" and self.next.start == self.last.end
        if glued and self.next.kind == "name" and self.next.text not in CALLS:
            raise self.error("ambiguous: a^2b may be a^(2*b) or a^2*b; add * or brackets")
        return self.since(
            first, apply("exp", exponent) if base == EULER else apply("^", base, exponent)
        )

    def atom(self) -> Node:
        token = self.take()
        if token.kind == "number":
            return self.since(token, self.decimal(token))
        if token.kind in _CLOSING:
            node = self.sum()
            if self.next.kind == "end":
                raise self.error("this bracket is never closed", token)
            if self.next.kind != _CLOSING[token.kind]:
                raise self.error(f"expected {_CLOSING[token.kind]!r}")
            self.take()
            return node
        if token.kind == "√" or token.text in CALLS:
            return self.since(token, self.call(token))
        if token.kind == "name":
            return self.name(token)
        found = "the formula ends" if token.kind == "end" else f"found {token.text!r}"
        raise self.error(f"expected a number, a name or a bracket, but {found}", token)

    def decimal(self, token: Token) -> Node:
        if abs(int(token.text.lower().partition("e")[2] or 0)) > MAX_DIGITS:
            raise self.error(f"numbers must lie between 1e-{MAX_DIGITS} and 1e{MAX_DIGITS}", token)
        return number(Fraction(token.text))

    def call(self, token: Token) -> Node:
        build = CALLS["sqrt" if token.kind == "√" else token.text]
        if self.next.kind == "^":
            self.take()
            exponent = self.atom() if self.next.kind in ("number", "(") else ZERO
            if exponent.op != "number" or exponent.value <= 0 or self.next.kind not in _CLOSING:
                raise self.error(f"write a power of {token.text} as {token.text}(x)^n", token)
            return apply("^", build(self.atom()), exponent)
        if self.next.kind in _CLOSING:
            return build(self.atom())
        argument = self.signed()
        if self.next.kind in _FACTOR_STARTS and self.next.text not in CALLS:
            raise self.error(f"ambiguous: put brackets around the argument of {token.text}", token)
        return build(argument)

    def name(self, token: Token) -> Node:
        name = token.text
        if name in ("e", "pi"):
            return EULER if name == "e" else Node("pi", text="pi")
        if name != self.variable:
            if self.next.kind == "(":
                raise self.error(
                    f"unknown function {name!r} (for a product write {name}*(...)); "
                    f"the functions are {', '.join(sorted(CALLS))}",
                    token,
                )
            if cause := name_problem(name, self.variable):
                raise self.error(cause, token)
        return Node("name", value=name, text=name)


def name_problem(name: str, variable: str | None) -> str | None:
    """Why ``name`` cannot be a parameter: a slip must not silently become a free constant."""
    if name in ("t", "k"):
        if variable is None:
            return f"this must be a constant, but it depends on {name}"
        return f"the variable here is {variable}, not {name}"
    if name.lower() in _NOT_NUMBERS:
        return f"{name!r} is not a finite number"
    if name in GREEK or name == "t0" or name == "k0" or variable is None:
        return None
    if name[0] == variable and name[1:].isdigit():
        return f"{name!r} is ambiguous: write {variable}^{name[1:]} or {variable}*{name[1:]}"
    if name.endswith(f"_{variable}"):
        return f"{name!r} is not defined here: write out its formula"
    for head, tail in ((name[:-1], name[-1]), (name[1:], name[0])):
        if tail == variable and head in CALLS:
            return f"unknown name {name!r}: write {head}({variable})"
        if tail == variable and (head in GREEK or (len(head) == 1 and head.isalpha())):
            return f"unknown name {name!r}: for a product write {head}*{variable}"
    return None
