"""``solve``: regularised least squares to a certified accuracy."""

from collections.abc import Callable
from contextlib import closing
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError, Interrupted
from ..precision import Digits, Precision, positive, precision_of, whole
from ..problems.regularised import Composite, Regularised
from ..runs.driver import asks_to_stop, require_callable
from ..runs.results import Status
from ..schemes.kinds import Scalar
from .automatic import automatic_candidates
from .certificate import GAP, Certifier
from .plain import check_parameters, plain_candidates, plain_method
from .restarts import STEPS_PER_CHECK
from .results import Candidates, Progress, Solution
from .stalls import Stall

DEFAULT_MAX_STEPS = 100_000


@np.errstate(over="ignore", invalid="ignore")
def solve(
    A: Any,
    y: Any,
    penalty: Any = None,
    *,
    tol: Any = None,
    digits: Digits = None,
    max_steps: int = DEFAULT_MAX_STEPS,
    x0: Any = None,
    scheme: str = "auto",
    history: bool = False,
    callback: Callable[[Progress], object] | None = None,
    **parameters: Any,
) -> Solution:
    """Minimise ½‖y − Ax‖² + penalty(x), to a duality gap of ``tol``·½‖y‖².

    Where the penalty has no gap, stop when the prox-gradient residual is at most ``tol``·‖Aᵀy‖.
    ``tol`` is 1e-8 in float64, and five digits short of ``digits`` otherwise.

    The scheme "auto" restarts IGAHD-RLS and, for the Lasso, runs it on working sets.
    "igahd-rls", "fista", "ipahd" and "ipahd-ns" are the paper's, unchanged; ``parameters`` are
    those of the functions of the same names. They are tested every 10 steps, or with a
    ``history`` at each. ``callback`` sees each test, and stops the run by returning True.
    Ctrl-C raises ``Interrupted``, whose ``result`` is the solution so far.
    """
    if digits == "exact":
        raise InputError('solve iterates to a tolerance: give a number of digits, not "exact"')
    precision = precision_of(digits)
    tol, max_steps = _tolerance(tol, precision), whole(max_steps, "max_steps", 0)
    scheme = str(scheme).lower().replace("_", "-")
    parameters = {name: v for name, v in parameters.items() if v is not None and v is not False}
    scheme = "igahd-rls" if scheme == "igahd" else scheme
    check_parameters(scheme, parameters)
    require_callable(callback)
    source = Regularised(A, y, penalty)
    problem = Composite(source, precision)
    certify = Certifier(problem)
    start = problem.misfit.origin if x0 is None else precision.vector(x0, "x0", problem.size).copy()
    # A prox of tiny step moves the start into the domain of g, and otherwise barely.
    x = start if problem.g.value(start) < np.inf else problem.g.prox(start, precision.eps)
    stalled = None
    if scheme == "auto":
        candidates = automatic_candidates(problem, certify, x, tol, max_steps, often=history)
        stalled = Stall() if digits is None else None
    else:
        method = plain_method(problem, scheme, parameters, max_steps)
        candidates = plain_candidates(method, start, max_steps, 1 if history else STEPS_PER_CHECK)
    return _until_certified(candidates, x, certify, tol, max_steps, stalled, history, callback)


def reference(A: Any, y: Any, penalty: Any = None, *, digits: int = 40) -> Solution:
    """A solution to judge other runs by, certified to five digits short of ``digits``.

    min f lies between ``objective − gap`` and ``objective``. It raises rather than return less.
    """
    solution = solve(A, y, penalty, digits=digits)
    if solution.status != Status.CONVERGED:
        raise InputError(
            f"no reference solution: the relative {solution.criterion} is still "
            f"{float(solution.relative):.2g} after {solution.iterations} steps"
        )
    return solution


def _tolerance(tol: Any, precision: Precision) -> Scalar:
    if tol is None:
        digits = precision.digits
        tol = Fraction(1, 10 ** (max(digits - 5, digits // 2) if isinstance(digits, int) else 8))
    number = precision.number(positive(tol, "tol"))
    if number < 4 * precision.eps:
        raise InputError(f"tol = {tol} is below rounding, so nothing could certify it: add digits")
    return number


def _until_certified(
    candidates: Candidates,
    x: np.ndarray,
    certify: Certifier,
    tol: Scalar,
    max_steps: int,
    stalled: Stall | None,
    history: bool,
    callback: Callable[[Progress], object] | None,
) -> Solution:
    def measure(x: np.ndarray, iterations: int, calls: int) -> Progress:
        found = certify(x)
        gap, residual = (found.error, None) if certify.criterion == GAP else (None, found.error)
        return Progress(iterations, calls, found.objective, gap, residual, found.relative)

    progress = measure(x, 0, 0)
    records: list[Progress] = []

    def solution(status: Status) -> Solution:
        kept = tuple(records) if history else None
        return Solution(
            **vars(progress), x=x, status=status, criterion=certify.criterion, tol=tol, history=kept
        )

    try:
        with closing(candidates):
            while True:
                if history:
                    records.append(progress)
                stop = callback is not None and asks_to_stop(callback(progress))
                if progress.relative <= tol:
                    return solution(Status.CONVERGED)
                if stop:
                    return solution(Status.STOPPED)
                if progress.iterations >= max_steps:
                    return solution(Status.STEP_LIMIT)
                if stalled and stalled(progress.iterations, progress.objective, progress.relative):
                    return solution(Status.STALLED)
                found = next(candidates, None)
                if found is None or not found.x.dot(found.x) < np.inf:
                    return solution(Status.DIVERGED)
                iterations = progress.iterations + found.steps
                calls = progress.gradient_calls + found.gradient_calls
                # One assignment, so that Ctrl-C cannot part a point from its certificate.
                x, progress = found.x, measure(found.x, iterations, calls)
    except KeyboardInterrupt:
        raise Interrupted(solution(Status.INTERRUPTED)) from None
