"""``check``: from the arguments to the result."""

import numbers
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...algorithms.errors import InputError
from ..decide.budget import GaveUp, Undecided, budget
from ..decide.expression import ONE, Expr
from ..decide.normal import tidy
from ..decide.signs import Line, Outcome
from ..formulas.tree import Node
from . import fixed, free, gradient, ode, proximal, sizes, verdicts
from .attempts import optional
from .domain import Exact, expression, make_exact, must_be_positive
from .phrases import Phrase, formula, joined, math, say, written
from .regions import RELATIONS
from .results import CheckResult, Conclusion, Condition, Rate
from .setting import Setting, read_setting
from .theorems import Theorems

_SYMBOLS = {"alpha": "α", "beta": "β", "lambda": "λ", "t0": "t_0", "k0": "k_0"}
_STANDING = {"defined": "the formulas are defined", "smooth": "$β$ is $C²$ and $b$ is $C¹$"}
_LONGEST_NOTE = 160
Findings = tuple[dict[str, Condition], tuple[Conclusion, ...], tuple[Rate, ...]]


def check(
    scheme: str = "ode",
    *,
    alpha: Any = None,
    beta: Any = None,
    b: Any = None,
    t0: Any = None,
    h: Any = None,
    k0: Any = None,
    lam: Any = None,
    s: Any = None,
    lipschitz: Any = None,
    assume: str | Sequence[str] = (),
    values: Mapping[str, Any] | None = None,
    timeout: float = 20,
) -> CheckResult:
    """Decide the paper's conditions for a schedule, and say what its theorems then give.

    ``scheme`` is "ode", "ipahd", "ipahd-ns", "igahd" or "igahd-rls". Each setting is a formula as
    text, a number or a sympy expression. Any other name in a formula is a free parameter, and so is
    α when it is left out: ``assume`` restricts them and ``values`` fixes them. What is not proved
    within ``timeout`` seconds is "unknown". Bad input raises ``InputError``.
    """
    if isinstance(timeout, bool) or not isinstance(timeout, numbers.Real) or not timeout > 0:
        raise InputError(f"the timeout must be a positive number of seconds, not {timeout!r}")
    given = {"alpha": alpha, "beta": beta, "b": b, "t0": t0, "h": h, "k0": k0}
    given |= {"lambda": lam, "s": s, "L": lipschitz}
    setting = read_setting(scheme, given, () if assume is None else assume, values or {})
    with budget(seconds=float(min(timeout, sys.float_info.max))):
        try:
            return _result(setting)
        except (GaveUp, RecursionError) as reason:
            why = str(reason) if isinstance(reason, GaveUp) else "it is nested too deeply"
    return _undecided(setting, why)


def theorems_for(scheme: str, values: Mapping[str, Expr]) -> Theorems:
    if scheme == "ode":
        return ode.theorems(values)
    if scheme.startswith("ipahd"):
        return proximal.theorems(values, smooth=scheme == "ipahd")
    return gradient.theorems(values, least_squares=scheme == "igahd-rls")


def _result(setting: Setting) -> CheckResult:
    exact = make_exact(setting)
    theorems = theorems_for(setting.scheme, exact.values)
    assumed = _assumed(setting, exact)
    space = free.Space(theorems, exact.line, assumed, exact.open_requirements)
    outcomes = _outcomes(theorems, exact)
    conditions = {
        name: verdicts.condition(theorems.hypotheses[name], outcome, exact.line)
        if name in theorems.hypotheses
        else verdicts.bare_condition(say(_STANDING[name]), outcome, exact.line)
        for name, outcome in outcomes.items()
    }
    if setting.parameters:
        if space.defined.undecided:
            # A root with a parameter under it may vanish there, which the outcome has not seen.
            conditions.pop("smooth", None)
        findings = _with_parameters(space, outcomes, conditions)
    else:
        findings = conditions, *_without_parameters(setting, exact, theorems, outcomes)
    result = _assembled(setting, theorems, findings)
    if not space.defined.always:
        note = say("the other conditions are stated where the formulas are defined")
        result = replace(result, notes=(*result.notes, note))
    if setting.scheme.startswith("igahd"):
        return _with_monotone_index(result, exact)
    derived = [
        say(f"${name} = @0$", shown)
        for name, u in theorems.derived.items()
        if (shown := optional(lambda u=u: formula(tidy(u), setting.variable)))
        and len(shown) <= _LONGEST_NOTE
    ]
    return replace(result, notes=(*result.notes, *derived))


def _assumed(setting: Setting, exact: Exact) -> list[free.Assumed]:
    assumed = []
    for assumption in setting.assumptions:
        own = Exact(exact.line)
        difference = expression(own, assumption.difference, "an assumption", None)
        assumed.append((own.open_requirements, difference, assumption.signs))
    return assumed + [([], exact.values[n], frozenset([1])) for n in must_be_positive(setting)]


def _outcomes(theorems: Theorems, exact: Exact) -> dict[str, Outcome]:
    """Of the conditions that involve no free parameter."""
    outcomes = {}
    if not exact.open_requirements:
        outcomes["defined"] = Outcome("holds", "each denominator, root and logarithm is in range")
    if theorems.smooth:
        outcomes["smooth"] = verdicts.smoothness(exact.line, theorems.smooth, exact.roots)
    for name, hypothesis in theorems.hypotheses.items():
        if not hypothesis.question.parameters:
            outcomes[name] = verdicts.outcome_of(exact.line, hypothesis.question)
    return outcomes


def _without_parameters(
    setting: Setting, exact: Exact, theorems: Theorems, outcomes: Mapping[str, Outcome]
) -> tuple[tuple[Conclusion, ...], tuple[Rate, ...]]:
    def alpha_free() -> free.Space:
        try:
            general = make_exact(replace(setting, formulas=setting.any_alpha))
            theorems = theorems_for(setting.scheme, general.values)
            assumed = _assumed(setting, general)
            return free.Space(theorems, exact.line, assumed, general.open_requirements)
        except InputError as error:
            raise Undecided(str(error)) from None

    repair = free.alpha_repair(alpha_free, outcomes)
    conclusions = tuple(
        fixed.conclusion(item, theorems, outcomes, exact.line, repair) for item in theorems.items
    )
    return conclusions, fixed.rates(theorems, conclusions, exact.line)


def _with_parameters(
    space: free.Space, outcomes: Mapping[str, Outcome], known: Mapping[str, Condition]
) -> Findings:
    for name, outcome in outcomes.items():
        space.settle(name, outcome)
    conditions = {
        name: known[name] if name in known else space.condition(name, statement)
        for name, statement in _statements(space.theorems).items()
    }
    return conditions, tuple(map(space.conclusion, space.theorems.items)), space.rates()


def _statements(theorems: Theorems) -> dict[str, Phrase]:
    standing = {
        name: text for name, text in _STANDING.items() if theorems.smooth or name != "smooth"
    }
    own = {name: hypothesis.statement for name, hypothesis in theorems.hypotheses.items()}
    return {name: say(text) for name, text in (standing | own).items()}


def _with_monotone_index(result: CheckResult, exact: Exact) -> CheckResult:
    energy, *others = result.conclusions
    if energy.follows not in ("yes", "depends"):
        return result
    index = optional(lambda: gradient.monotone_from(exact.values, exact.line))
    if index is None:
        return result
    statement = say("$E_k$ decreases from $k = @0$ on", formula(index))
    conclusions = (replace(energy, statement=statement), *others)
    return replace(result, conclusions=conclusions, monotone_from=index)


def _undecided(setting: Setting, why: str) -> CheckResult:
    """Not even the domain is known, so only the statements of the theorems are used."""
    theorems = theorems_for(setting.scheme, dict.fromkeys(setting.formulas, ONE))
    line, reason = Line(ONE, setting.variable == "k"), say(f"not shown to be defined: {why}")
    conditions = {
        name: Condition(statement, "unknown", reason, why)
        for name, statement in _statements(theorems).items()
    }
    conclusions = tuple(
        Conclusion(item.where, sizes.statement(item, line, follows=False), "unknown", reason)
        for item in theorems.items
    )
    return _assembled(setting, theorems, (conditions, conclusions, ()))


def _assembled(setting: Setting, theorems: Theorems, findings: Findings) -> CheckResult:
    shown = {name: written(node) for name, node in setting.formulas.items()}
    equations = [
        say("$@0 = @1$", _symbol(setting, name), shown[name])
        for name, node in setting.formulas.items()
        if node != Node("name", value=name) or setting.may_vary(name)
    ]
    title = say(theorems.title + (" with @0" if equations else ""), joined(equations))
    assumptions = [
        say(f"$@0 {RELATIONS[each.signs]} @1$", written(each.left), written(each.right))
        for each in setting.assumptions
    ]
    assumptions += [
        say("$@0 > 0$", shown[name])
        for name in must_be_positive(setting)
        if setting.formulas[name].names()
    ]
    notes = (say("assuming @0", joined(assumptions)),) if assumptions else ()
    parameters = tuple(setting.parameters)
    return CheckResult(setting.scheme, title, shown, parameters, notes, *findings, setting)


def _symbol(setting: Setting, name: str) -> Phrase:
    if name == "L" and setting.scheme == "igahd-rls":
        return math("‖A‖²")
    argument = ("(t)" if setting.variable == "t" else "_k") if setting.may_vary(name) else ""
    return math(_SYMBOLS.get(name, name) + argument)
