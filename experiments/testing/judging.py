"""The verdict on one run of the user's solver."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ...algorithms.precision import Float64, HighPrecision, Precision
from ...algorithms.schemes.kinds import Scalar
from .calling import Solver, iterates
from .case import Case
from .failures import BadOutput, Finding, show
from .igahd_trace import IgahdTrace
from .ipahd_trace import IpahdTrace
from .rounding import CONFIRMING_DIGITS, first_violation
from .trace import Trace

Only: TypeAlias = Literal["recurrence", "guarantees", "rate"] | None


def trace_of(
    case: Case, points: np.ndarray, precision: Precision, eps: Scalar, first_k: int = 1
) -> Trace:
    return (IpahdTrace if case.proximal else IgahdTrace)(case, points, precision, eps, first_k)


class Suspicion(NamedTuple):
    finding: Finding
    points: np.ndarray | None


@dataclass(frozen=True)
class Judge:
    solver: Solver
    only: Only

    def suspect(self, case: Case) -> Suspicion | None:
        """The finding of float64 alone, which is quick enough to search and shrink with."""
        try:
            points = iterates(self.solver, case)
        except BadOutput as error:
            text = f"The run gave no usable result: {error}"
            return Suspicion(Finding("output", text, cause=error.__cause__), None)
        finding = self._finding(trace_of(case, points, Float64(), Float64.eps))
        return finding and Suspicion(finding, points)

    def confirm(self, case: Case, suspicion: Suspicion) -> Finding | None:
        """What stands when the same iterates are judged in high precision."""
        finding, points = suspicion
        if points is None:
            return finding
        precise = trace_of(case, points, HighPrecision(CONFIRMING_DIGITS), Float64.eps)
        return self._finding(precise, finding.step if finding.kind == "recurrence" else None)

    def verdict(self, case: Case) -> Finding | None:
        suspicion = self.suspect(case)
        return suspicion and self.confirm(case, suspicion)

    def _finding(self, trace: Trace, first_k: int | None = None) -> Finding | None:
        title = trace.case.signature.title
        if self.only in (None, "recurrence") and (
            violation := trace.recurrence(first=(first_k or 1) - 1).violation()
        ):
            k = int(violation.where)
            x_prev, x, x_next = trace.points[k - 1 : k + 2]
            return Finding(
                "recurrence",
                f"This is not the paper's recurrence for {title}.\n\n{violation.describe()}\n"
                f"    the solver's x_{k + 1}  {show(x_next)}\n"
                f"    the paper's x_{k + 1}   {show(trace.step(k, x, x_prev))}",
                k,
            )
        if self.only == "recurrence":
            return None
        claims = (c for c in trace.guarantees() if self.only != "rate" or c.name == "rate")
        if violation := first_violation(claims):
            text = f"This breaks the guarantee of {title}.\n\n{violation.describe()}"
            return Finding("guarantee", text, int(violation.where))
        return None
