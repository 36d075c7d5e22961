"""One Lasso solved in float64 and at 50 digits, with both answers certified again in fractions."""

from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...algorithms import Status, solve
from ..instances import Recovery, recovery
from .elements import Content, passed_badge, table, tag
from .results import Finding, Job, Outcome, Setting
from .typeset import Typesetter, scientific

ROWS, COLUMNS = 60, 150
RUNS = {"float64": (None, 12), "50 digits": (50, 45)}
"""The digits to work at, and the digits of relative gap to reach."""


class Answer(NamedTuple):
    precision: str
    x: np.ndarray
    objective: Fraction
    gap: Fraction
    """Over ½‖y‖²."""


def jobs(setting: Setting) -> list[Job]:
    return [Job("the Lasso", partial(solve_twice, setting.seed))]


def solve_twice(seed: int) -> Finding:
    lasso = recovery("l1", ROWS, COLUMNS, seed)
    answers, outcomes = [], []
    for precision, (digits, wanted) in RUNS.items():
        tol = Fraction(1, 10**wanted)
        found = solve(lasso.A, lasso.y, lasso.penalty, tol=tol, digits=digits)
        x = _exact(found.x)
        answer = Answer(precision, x, *exact_certificate(lasso, x))
        answers.append(answer)
        outcomes.append(
            Outcome(
                f"In {precision} the solver reaches a relative gap of $10^{{-{wanted}}}$",
                # Its own test is rounded, and may pass a gap a little over the tolerance.
                found.status == Status.CONVERGED and 0 <= answer.gap <= tol + _rounding(digits),
                f"{found.status}; the exact gap of its answer is {scientific(answer.gap)}",
            )
        )
    return Finding(outcomes, (lasso.penalty.weight, answers, outcomes))


def exact_certificate(lasso: Recovery, x: Any) -> tuple[Fraction, Fraction]:
    """The objective and the relative duality gap. To be a check, it shares no code with solve."""
    A, y, weight = _exact(lasso.A), _exact(lasso.y), lasso.penalty.weight
    residual = y - A @ x
    objective = residual @ residual / 2 + weight * abs(x).sum()
    dual = residual * weight / max(weight, abs(residual @ A).max())
    return objective, (objective - dual @ y + dual @ dual / 2) / (y @ y / 2)


def _rounding(digits: int | None) -> Fraction:
    """Of a relative gap: sums of at most ROWS + COLUMNS terms, none of them above 1."""
    return Fraction(ROWS + COLUMNS, 2**52 if digits is None else 10**digits)


def _exact(array: np.ndarray) -> np.ndarray:
    def fraction(value: Any) -> Fraction:
        if isinstance(value, float):
            return Fraction(value)
        mantissa, exponent = value.man_exp  # of the absolute value
        return (-1 if value < 0 else 1) * int(mantissa) * Fraction(2) ** int(exponent)

    return np.vectorize(fraction, otypes=[object])(array)


def section(evidence: list[Any], typeset: Typesetter) -> Content:
    ((weight, answers, outcomes),) = evidence
    rough, fine = answers
    introduction = (
        rf"Minimise $\frac{{1}}{{2}}\|y - Ax\|^2 + {float(weight):g}\,\|x\|_1$ for a seeded "
        rf"Gaussian $A$ of ${ROWS} \times {COLUMNS}$, by IGAHD-RLS with restarts. The objective "
        "and the duality gap of each answer are then computed again in exact fractions. The gap "
        r"bounds the distance to the minimum value, and is given over $\frac{1}{2}\|y\|^2$."
    )
    rows = [
        [
            answer.precision,
            tag("span", _decimal(answer.objective, RUNS[answer.precision][1]), class_="digits"),
            typeset(scientific(answer.gap)),
            typeset(f"$10^{{-{RUNS[answer.precision][1]}}}$"),
            str(np.count_nonzero(answer.x)),
            passed_badge(outcome.as_expected),
        ]
        for answer, outcome in zip(answers, outcomes, strict=True)
    ]
    apart = scientific(abs(rough.x - fine.x).max())
    return [
        tag("p", typeset(introduction)),
        table(("Precision", "Objective", "Gap", "Asked for", "Non-zeros", "Outcome"), rows),
        tag("p", typeset(f"The two answers differ by at most {apart} in any coordinate.")),
    ]


def _decimal(value: Fraction, places: int) -> str:
    whole, rest = divmod(round(value * 10**places), 10**places)
    return f"{whole}.{rest:0{places}}"
