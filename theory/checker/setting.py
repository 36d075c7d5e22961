"""The arguments of ``check``, read and validated."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...algorithms.errors import InputError
from ..formulas import limits
from ..formulas.reading import read
from ..formulas.tokens import spell
from ..formulas.tree import Node, apply

FREE = object()
"""The default of a setting that becomes a free parameter when it is left out."""
_PROXIMAL = {"alpha": FREE, "beta": 0, "b": 1, "h": 1, "k0": 1, "lambda": None}
DEFAULTS: Mapping[str, Mapping[str, Any]] = {
    "ode": {"alpha": FREE, "beta": 0, "b": 1, "t0": 1},
    "ipahd": _PROXIMAL,
    "ipahd-ns": _PROXIMAL,
    "igahd": {"alpha": FREE, "beta": FREE, "s": FREE, "L": FREE},
    "igahd-rls": {"alpha": FREE, "beta": FREE, "s": 1, "lambda": FREE, "L": FREE},
}
_RELATIONS = {
    "<=": {-1, 0}, "≤": {-1, 0}, ">=": {0, 1}, "≥": {0, 1}, "==": {0}, "!=": {-1, 1},
    "≠": {-1, 1}, "<": {-1}, ">": {1}, "=": {0},
}  # fmt: skip
_MAX_PARAMETERS = 6
_MAX_ASSUMPTIONS = 20


@dataclass(frozen=True)
class Assumption:
    left: Node
    right: Node
    signs: frozenset[int]
    """Those that left − right may have."""

    @property
    def difference(self) -> Node:
        return apply("-", self.left, self.right)


@dataclass(frozen=True)
class Setting:
    scheme: str
    formulas: Mapping[str, Node]
    assumptions: tuple[Assumption, ...]
    any_alpha: Mapping[str, Node]
    """The formulas with α left free, in the others too."""

    @property
    def variable(self) -> str:
        return "t" if self.scheme == "ode" else "k"

    @property
    def parameters(self) -> list[str]:
        return sorted(_names(self.formulas) - {self.variable})

    def may_vary(self, name: str) -> bool:
        return _may_vary(self.scheme, name)


def _may_vary(scheme: str, name: str) -> bool:
    return name in ("beta", "b") and not scheme.startswith("igahd")


def _names(formulas: Mapping[str, Node]) -> set[str]:
    return set().union(*(node.names() for node in formulas.values()))


def label(name: str) -> str:
    """A setting's name as the user gave it."""
    return "lipschitz" if name == "L" else name


def read_setting(
    scheme: str, given: Mapping[str, Any], assume: str | Sequence[str], values: Mapping[str, Any]
) -> Setting:
    scheme = str(scheme).lower().replace("_", "-").replace("din-avd", "ode")
    if scheme not in DEFAULTS:
        raise InputError(f"unknown scheme {scheme!r}; the schemes are {', '.join(DEFAULTS)}")
    if not isinstance(values, Mapping):
        raise InputError(f"values must map names to numbers, not be a {type(values).__name__}")
    variable, formulas = "t" if scheme == "ode" else "k", {}
    for name, value in given.items():
        if value is not None and name not in DEFAULTS[scheme]:
            takes = ", ".join(map(label, DEFAULTS[scheme]))
            raise InputError(f"the scheme {scheme} has no {label(name)}; it takes {takes}")
    for name, default in DEFAULTS[scheme].items():
        value = default if given.get(name) is None else given[name]
        if value is not None:
            own = variable if _may_vary(scheme, name) else None
            formulas[name] = _read(label(name), name if value is FREE else value, own)
    fixed = {spell(str(name)): _read(str(name), value, None) for name, value in values.items()}
    known = {name: node for name, node in formulas.items() if name not in node.names()}
    if stray := sorted(fixed.keys() - (_names(formulas) - {variable, *known})):
        raise InputError(f"{stray[0]} is given a value, but it is not a free parameter here")
    known |= fixed
    others = {name: node for name, node in known.items() if name != "alpha"}
    any_alpha = {name: _resolved(node, others, label(name)) for name, node in formulas.items()}
    any_alpha["alpha"] = read("alpha", None)
    formulas = {name: _resolved(node, known, label(name)) for name, node in formulas.items()}
    any_alpha |= {name: formulas[name] for name in ("t0", "k0") if name in formulas}
    for name, node in formulas.items():
        if not _may_vary(scheme, name) and variable in node.names():
            raise InputError(f"{label(name)} must be a constant, but it depends on {variable}")
    free = _names(formulas) - {variable}
    if len(free) > _MAX_PARAMETERS:
        raise InputError(f"there are {len(free)} free parameters; the limit is {_MAX_PARAMETERS}")
    texts = assume if isinstance(assume, list | tuple | set) else [assume]
    assumptions = tuple(each for text in texts for each in _assumptions(text, known, free))
    if len(assumptions) > _MAX_ASSUMPTIONS:
        raise InputError(f"there are more than {_MAX_ASSUMPTIONS} assumptions")
    return Setting(scheme, formulas, assumptions, any_alpha)


def _read(name: str, value: Any, variable: str | None) -> Node:
    try:
        return read(value, variable)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _resolved(node: Node, known: Mapping[str, Node], name: str) -> Node:
    """The formula with the other settings and the fixed parameters put in."""
    for _ in range(len(known) + 1):
        if not node.names() & known.keys():
            return node
        node = node.replace(known)
        try:
            limits.enforce(node)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    raise InputError(f"{name} is defined through itself")


def _assumptions(text: Any, known: Mapping[str, Node], free: set[str]) -> Iterator[Assumption]:
    text = str(text)
    if len(text) > limits.MAX_LENGTH:
        raise InputError(f"an assumption has more than {limits.MAX_LENGTH} characters")
    for chain in re.split(r"\band\b|[&;]|(?<![0-9]),|,(?![0-9])", text):
        pieces = re.split(f"({'|'.join(_RELATIONS)})", chain)
        if len(pieces) == 1:
            raise InputError(f"the assumption {text!r} must compare, as 'r > 0' or '0 < c <= 1' do")
        where = f"the assumption {text!r}"
        sides = [_resolved(_read(where, piece, None), known, where) for piece in pieces[::2]]
        for left, relation, right in zip(sides, pieces[1::2], sides[1:], strict=False):
            if stray := sorted((left.names() | right.names()) - free):
                raise InputError(f"{where} is about {stray[0]}, which is not a free parameter here")
            yield Assumption(left, right, frozenset(_RELATIONS[relation]))
