"""From formulas to exact expressions, once they are shown to be defined from the start on."""

from dataclasses import dataclass, field

from ...algorithms.errors import InputError
from ..decide.balls import constant_sign
from ..decide.cases import Case
from ..decide.expression import ONE, Expr, lift
from ..decide.normal import tidy
from ..decide.parametric import from_the_start
from ..decide.questions import Positive
from ..decide.signs import Line, Outcome
from ..decide.trees import Requirement, translate
from ..formulas.printing import as_text
from ..formulas.tree import Node
from .phrases import constant, decimal
from .setting import Setting, label

_FAULTS = {
    "non-zero": "has a pole",
    "positive": "is not a finite real number",
    "non-negative": "is not a real number",
    "positive base": "needs a positive base, as its exponent is not a fixed fraction, but has none",
}


@dataclass
class Exact:
    """The settings as exact expressions on their line."""

    line: Line
    values: dict[str, Expr] = field(default_factory=dict)
    open_requirements: list[Requirement] = field(default_factory=list)
    """Those that depend on free parameters."""
    roots: list[Expr] = field(default_factory=list)
    """What stands under a root, varies, and involves no parameter."""


def make_exact(setting: Setting) -> Exact:
    """Raises ``InputError`` where a formula is proved undefined, or else ``GaveUp``."""
    exact = Exact(Line(_start(setting), setting.variable == "k"))
    for name, node in setting.formulas.items():
        exact.values[name] = expression(exact, node, label(name), setting.variable)
    for name in must_be_positive(setting):
        value = exact.values[name]
        if not value.parameters and constant_sign(value) <= 0:
            raise InputError(f"{label(name)} must be positive, not {constant(value)}")
    return exact


def must_be_positive(setting: Setting) -> list[str]:
    return [name for name in ("h", "s", "L", "lambda") if name in setting.formulas]


def _start(setting: Setting) -> Expr:
    name = f"{setting.variable}0"
    if name not in setting.formulas:
        return ONE
    if free := setting.formulas[name].names():
        raise InputError(f"{name} must be a number, but it depends on {min(free)}")
    start = tidy(expression(Exact(Line(ONE, False)), setting.formulas[name], name, None))
    if name == "t0" and constant_sign(start) <= 0:
        raise InputError(f"t0 must be positive, not {constant(start)}: α/t has a pole at t = 0")
    if name == "k0" and ((k0 := start.rational) is None or k0.denominator != 1 or k0 < 1):
        raise InputError(
            f"k0 must be a whole number from 1 on, not {constant(start)}: no schedule has B_0 > 0"
        )
    return start


def expression(exact: Exact, node: Node, name: str, variable: str | None) -> Expr:
    for step in translate(node, variable):
        if isinstance(step, Expr):
            return step
        if step.subject.parameters:
            exact.open_requirements.append(step)
        elif (place := _violation(exact.line, step, variable)) is not None:
            part = step.node.text or as_text(step.node)
            raise InputError(f"{name}: {part} {_FAULTS[step.need]}{place}")
        elif step.need == "non-negative" and step.subject.varies:
            exact.roots.append(step.subject)
    raise AssertionError("a translation ends with its expression")


def _violation(line: Line, requirement: Requirement, variable: str | None) -> str | None:
    """None if the requirement is met; else words for where it is not."""
    u, strict = requirement.subject, requirement.need != "non-negative"
    if requirement.need == "non-zero":
        if line.steady_sign(u):
            return None
        if u.varies and not line.discrete and line.vanishes_for_ever(u):
            return f" at arbitrarily late {variable}"
        u = u * u
    outcome = line.decide(u, strict)
    if outcome.verdict == "holds":
        return None
    return _place(line, u, strict, outcome, variable) if u.varies else ""


def _place(line: Line, u: Expr, strict: bool, outcome: Outcome, variable: str | None) -> str:
    if (point := line.witness(u, strict, outcome)) is not None:
        return f" at {variable} = {constant(lift(point))}"
    if outcome.start is not None:
        return f" at {variable} ≈ {decimal(outcome.start.low)}"
    return f" at arbitrarily late {variable}"


def is_defined(case: Case, requirements: list[Requirement]) -> bool | None:
    """Within a case; on the reals, smooth too."""
    for requirement in requirements:
        if not (met := _is_met(case, requirement)):
            return met
    return True


def _is_met(case: Case, requirement: Requirement) -> bool | None:
    u = case.of(requirement.subject)
    if positive := from_the_start(case, Positive(u, True)):
        return True
    if requirement.need == "non-negative":
        weakly = from_the_start(case, Positive(u, False))
        return None if weakly and u.varies and not case.plain.discrete else weakly
    if requirement.need == "positive":
        return positive
    if requirement.need == "positive base":
        # For some values the exponent may be a whole number, which suits any base.
        return None
    if negative := from_the_start(case, Positive(-u, True)):
        return True
    crosses = positive is False and negative is False and not (u.varies and case.plain.discrete)
    return False if crosses else None
