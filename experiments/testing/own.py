"""hessdamp's own solvers against the theorems, from the starts that the checker certifies."""

import math
import warnings
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ... import algorithms, theory
from ...algorithms.precision import Digits, precision_of, to_fraction
from ...algorithms.runs.results import Run
from ...theory.formulas import schedule
from .case import Case
from .flow import Flow, FlowTrace
from .ipahd_trace import IpahdTrace
from .judging import trace_of
from .rounding import CONFIRMING_DIGITS, Ball, Inequality, first_violation, lengths
from .trace import Trace


class Unfinished(AssertionError):
    """A run within the hypotheses ended early."""


class Outcome(NamedTuple):
    claim: Inequality
    failure: str | None


@lru_cache(maxsize=1024)
def accepted_from(
    scheme: str, alpha: float, beta: str, b: str, h: float = 1.0, lam: float | None = None
) -> float | None:
    """A start from which the checker proves G1 and G2, or C1 and C2, if there is one."""
    given: dict[str, Any] = {"alpha": Fraction(alpha), "beta": beta, "b": b}
    if scheme == "ode":
        result, names = theory.check("ode", **given, t0=1), ("C1", "C2")
    else:
        given |= {"h": Fraction(h), "lam": None if lam is None else Fraction(lam)}
        result, names = theory.check("ipahd", **given, k0=1), ("G1", "G2")
    start = 1.0
    for condition in (result.conditions[name] for name in names):
        if condition.verdict == "eventually" and condition.start is not None:
            # A time may be irrational or excluded, so the next 64th is taken.
            edge = float(condition.start)
            start = max(start, math.floor(64 * edge + 1) / 64 if scheme == "ode" else edge)
        elif condition.verdict != "holds":
            return None
    return start


def certified_start(case: Case) -> int | None:
    if not case.proximal:
        return case.monotone_from
    start = accepted_from("ipahd", case.alpha, case.beta, case.b, case.h)
    return None if start is None else int(start)


def run(case: Case, start: int, digits: Digits = None, **options: Any) -> Run:
    """The public solver on ``case``, with the counter at ``start``."""
    instance = case.instance
    # As fractions the parameters keep their binary values, and with them sL ≤ 1.
    values = {name: getattr(case, name) for name in case.signature.parameters}
    parameters = {
        name: schedule(value, "k") if isinstance(value, str) else Fraction(value)
        for name, value in values.items()
    }
    solver = getattr(algorithms, case.scheme.replace("fista_rls", "fista"))
    options |= {"start": start, "digits": digits, "steps": case.steps, "history": "points"}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", algorithms.EarlyStepsWarning)
        warnings.simplefilter("error", algorithms.HypothesisWarning)
        try:
            result = solver(instance.problem, instance.x0, instance.x1, **parameters, **options)
        except (algorithms.InputError, algorithms.HypothesisWarning) as error:
            raise Unfinished(f"{error}, from k = {start}:\n{case}") from error
    if result.steps != case.steps:
        raise Unfinished(f"the run ended as {result.status} at k = {result.k}:\n{case}")
    return result


def trace(case: Case, start: int, digits: Digits = None) -> Trace:
    precision, history = precision_of(digits), run(case, start, digits).history
    assert history is not None and history.points is not None
    points = np.vstack([precision.array(case.instance.x0, "x0"), history.points])
    return trace_of(case, points, precision, precision.eps, start)


def claims(case: Case, start: int, digits: Digits = None) -> Iterator[Inequality]:
    found = trace(case, start, digits)
    if isinstance(found, IpahdTrace):
        yield from found.conditions(case.alpha - 1)
    yield from found.guarantees()
    yield from found.lemmas()


def flow_claims(flow: Flow, t0: float, digits: Digits = None) -> Iterator[Inequality]:
    trajectory = flow.integrate(t0, digits)
    if trajectory.status != "finished":
        raise Unfinished(f"{trajectory.message}:\n{flow}")
    return FlowTrace(flow, trajectory, digits).claims()


def examine(
    claims_at: Callable[[Digits], Iterator[Inequality]], variable: str = "k"
) -> Iterator[Outcome]:
    """Each claim in float64. Before a violation is reported, the run is made again precisely."""
    precise: list[Inequality] = []
    for claim in claims_at(None):
        if (violation := claim.violation()) is None:
            yield Outcome(claim, None)
            continue
        precise = precise or list(claims_at(CONFIRMING_DIGITS))
        again = first_violation(other for other in precise if other.name == claim.name)
        verdict = (
            f"Confirmed by a run at {CONFIRMING_DIGITS} digits."
            if again
            else f"It holds at {CONFIRMING_DIGITS} digits: float64 rounds worse than modelled."
        )
        yield Outcome(claim, f"{(again or violation).describe(variable)}\n{verdict}")


def agreement(case: Case, start: int, precisions: tuple[Digits, ...]) -> Iterator[Inequality]:
    """The runs pair by pair. ``precisions`` go from the coarsest to the finest."""
    traces = {digits: trace(case, start, digits) for digits in precisions}
    exact = np.frompyfunc(to_fraction, 1, 1)
    for coarse, fine in combinations(precisions, 2):
        rough = traces[coarse]
        # A step magnifies earlier errors by at most the sum of the sizes of its terms.
        errors = [0.0]
        for factor, radius in zip(rough.amplification(), rough.radius[2:, 0], strict=False):
            errors.append(factor * errors[-1] + 2 * radius)
        distance = lengths(exact(rough.points) - exact(traces[fine].points))[1:]
        pair = f"{_label(coarse)} and {_label(fine)}"
        yield Inequality(
            "",
            pair,
            f"‖the difference of x_k between {pair}‖ ≤ 0",
            rough.k,
            Ball(distance, np.array(errors)[:, None], 0),
            Ball(0.0, 0.0, 0),
        )


def _label(digits: Digits) -> str:
    return "float64" if digits is None else "fractions" if digits == "exact" else f"{digits} digits"
