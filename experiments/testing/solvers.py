"""``assert_igahd`` and its counterparts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypedDict, Unpack

import numpy as np
from hypothesis.strategies import SearchStrategy

from ...algorithms.errors import InputError
from .calling import Solver
from .case import SCHEMES, Case, Scheme
from .diagnosis import diagnose
from .failures import CheckFailed, Finding, reproducing_lines, require_callable
from .instance import one_of
from .judging import Judge, Only
from .search import Profile, effort, search
from .strategies import cases

_SLOW_TO_CONVERGE = ("ill-conditioned quadratic", "huber", "l1", "lasso", "box regression")
_TIGHT = ("quadratic", "l1", "lasso")
_CHEAP_WHEN_LARGE = ("least squares", "huber", "l1", "lasso")


class Options(TypedDict, total=False):
    only: Only
    """"guarantees" or "rate" for a deliberate variant; "recurrence"; by default everything."""
    case: Case | None
    """Run this case instead of searching."""
    profile: Profile
    seed: int


def assert_igahd(solver: Solver, **options: Unpack[Options]) -> None:
    """Test ``solver(grad, x0, x1, *, alpha, beta, s, steps)`` against IGAHD and Theorem 4.1.

    It gets float64 vectors and returns [x_2, …, x_{steps+1}]. A fault raises ``CheckFailed``,
    an ``AssertionError``, on a small instance.
    """
    __tracebackhide__ = True
    _assert_solver("igahd", solver, **options)


def assert_fista(solver: Solver, **options: Unpack[Options]) -> None:
    """Test ``solver(grad, x0, x1, *, alpha, s, steps)`` against FISTA: IGAHD with β = 0."""
    __tracebackhide__ = True
    _assert_solver("fista", solver, **options)


def assert_igahd_rls(solver: Solver, **options: Unpack[Options]) -> None:
    """Test ``solver(A, y, prox, x0, x1, *, alpha, beta, s, lam, steps)`` against IGAHD-RLS.

    ``prox(v, step)`` is that of the penalty. The last term of y_k has z_{k−1}, which Section 5
    misprints as z_k.
    """
    __tracebackhide__ = True
    _assert_solver("igahd_rls", solver, **options)


def assert_fista_rls(solver: Solver, **options: Unpack[Options]) -> None:
    """Test ``solver(A, y, prox, x0, x1, *, alpha, lam, steps)``: IGAHD-RLS with β = 0, s = 1."""
    __tracebackhide__ = True
    _assert_solver("fista_rls", solver, **options)


def assert_ipahd(solver: Solver, **options: Unpack[Options]) -> None:
    """Test ``solver(grad, prox, x0, x1, *, alpha, beta, b, h, steps)`` against IPAHD.

    ``beta`` and ``b`` are functions of k, and ``prox(v, step)`` is that of f.
    """
    __tracebackhide__ = True
    _assert_solver("ipahd", solver, **options)


def assert_ipahd_ns(solver: Solver, **options: Unpack[Options]) -> None:
    """Test ``solver(prox, x0, x1, *, alpha, beta, b, h, theta, steps)`` against IPAHD-NS."""
    __tracebackhide__ = True
    _assert_solver("ipahd_ns", solver, **options)


@np.errstate(all="ignore")
def _assert_solver(
    scheme: Scheme,
    solver: Solver,
    *,
    only: Only = None,
    case: Case | None = None,
    profile: Profile = "quick",
    seed: int = 0,
) -> None:
    __tracebackhide__ = True
    require_callable(solver=solver)
    one_of("only", only, (None, "recurrence", "guarantees", "rate"))
    factor, judge = effort(profile, seed), Judge(solver, only)
    if case is None:
        found = _search(scheme, judge, factor, seed)
    elif isinstance(case, Case) and case.scheme == scheme:
        found = (case, finding) if (finding := judge.verdict(case)) else None
    else:
        raise InputError(f"case must be a Case for the scheme {scheme!r}, not {case!r:.80}")
    if found is None:
        return
    failing, finding = found
    parts = [finding.text, f"The case:\n{failing}"]
    if cause := diagnose(solver, failing):
        parts.append(f"A likely cause: {cause}.")
    if finding.kind == "recurrence" and only is None:
        parts.append(_fate_of_guarantees(scheme, solver, case, seed))
    arguments = {"case": failing} | ({"only": only} if only else {})
    lines = reproducing_lines(
        f"assert_{scheme}", {"solver": solver}, arguments, ["Case", "Instance"]
    )
    raise CheckFailed("\n\n".join(parts), finding.kind, failing, lines) from finding.cause


def _rounds(scheme: Scheme, only: Only, factor: int) -> Iterator[tuple[SearchStrategy[Case], int]]:
    """Large problems and long runs have rounds of their own, so that no seed misses them."""

    def among(kinds: tuple[str, ...]) -> list[str]:
        return [kind for kind in kinds if kind in SCHEMES[scheme].kinds]

    if only in ("guarantees", "rate"):
        # The inequalities are tightest in one dimension, soon after the certified start.
        yield cases(scheme, kinds=among(_TIGHT), sizes=(1,), steps=(24,)), 120 * factor
    yield cases(scheme), 100 * factor
    large = cases(scheme, kinds=among(_CHEAP_WHEN_LARGE), sizes=(1030, 257), steps=(12,))
    yield large, 5 * factor
    slow = among(_SLOW_TO_CONVERGE)
    yield cases(scheme, kinds=slow, sizes=(6, 2), steps=(1100,)), 4 * factor
    if factor > 1:
        yield cases(scheme, kinds=slow, sizes=(6, 2), steps=(10_100,)), 4


def _search(
    scheme: Scheme, judge: Judge, factor: int, seed: int, *, shrink: bool = True
) -> tuple[Case, Finding] | None:
    for strategy, examples in _rounds(scheme, judge.only, factor):
        if (found := search(strategy, judge.suspect, examples, seed, shrink=shrink)) is None:
            continue
        case, suspicion = found
        shorter = replace(case, steps=suspicion.finding.step or 1)
        if finding := judge.verdict(shorter):
            return shorter, finding
        if finding := judge.confirm(case, suspicion):
            return case, finding
        # float64 misled the search, so it is done again with every finding confirmed.
        if confirmed := search(strategy, judge.verdict, examples, seed, shrink=shrink):
            return confirmed
    return None


def _fate_of_guarantees(scheme: Scheme, solver: Solver, case: Case | None, seed: int) -> str:
    """Whether a solver that is not the paper's recurrence keeps the paper's guarantees."""
    judge = Judge(solver, "guarantees")
    if case is not None:
        finding = judge.verdict(case)
    else:
        finding = (_search(scheme, judge, 1, seed, shrink=False) or (None, None))[1]
    if finding is None:
        return (
            f"No guarantee was broken {'on this case' if case else 'in a quick search'}. "
            'If the difference is deliberate, pass only="guarantees".'
        )
    fate = "breaks the guarantee" if finding.kind == "guarantee" else "fails to finish some runs"
    return f'It also {fate}: pass only="guarantees" to see where.'
