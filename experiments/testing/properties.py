"""One seeded round of the property checks on hessdamp's own solvers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from hypothesis import strategies as st

from . import own
from .case import SCHEMES, Case, Scheme
from .flow import Flow, flows
from .rounding import CONFIRMING_DIGITS, Inequality
from .search import Profile, effort, search
from .strategies import cases

EXACT_KINDS = (
    *("quadratic", "ill-conditioned quadratic", "singular quadratic", "least squares", "huber"),
    *("l1", "tv", "box", "lasso", "tied lasso", "tv regression", "box regression"),
)
"""Those whose gradient and prox are rational."""

_SCHEMES: tuple[Scheme, ...] = ("igahd", "igahd_rls", "ipahd", "ipahd_ns")


@dataclass(frozen=True)
class PropertyResult:
    """One inequality for one scheme. A pass is evidence from samples, not a proof."""

    scheme: str
    theorem: str
    name: str
    statement: str
    cases: int = 0
    comparisons: int = 0
    failure: str | None = None

    @property
    def passed(self) -> bool:
        return self.failure is None


def check_properties(*, seed: int = 0, profile: Profile = "quick") -> list[PropertyResult]:
    """Test the theorems' inequalities on random runs of hessdamp's solvers and of the ODE."""
    factor, results = effort(profile, seed), []
    for scheme in _SCHEMES:
        title = SCHEMES[scheme].title
        examples = 12 if scheme.startswith("ipahd") else 60
        results += _tally(title, certified_cases(scheme), outcomes, examples * factor, seed)
        results += _tally(title, exact_cases(scheme), agreement_outcomes, 6 * factor, seed)
    return results + _tally("ODE", certified_flows(), flow_outcomes, 10 * factor, seed)


def certified_cases(
    scheme: Scheme, kinds: Sequence[str] | None = None, **restrictions: Any
) -> st.SearchStrategy[tuple[Case, int]]:
    """Cases with a first counter. For IPAHD it is the one from which the checker accepts them."""

    def with_start(case: Case, from_one: bool) -> tuple[Case, Any]:
        return case, 1 if from_one and not case.proximal else own.certified_start(case)

    drawn = cases(scheme, kinds=kinds or SCHEMES[scheme].kinds, **restrictions)
    return st.builds(with_start, drawn, st.booleans()).filter(lambda pair: pair[1] is not None)


def exact_cases(scheme: Scheme) -> st.SearchStrategy[tuple[Case, int]]:
    """Short runs that can be made in fractions: s is a square, and the schedules are rational."""

    def rational(pair: tuple[Case, int]) -> tuple[Case, int]:
        case, start = pair
        if case.s is None:
            return pair
        s = 1.0
        while s > case.s:
            s /= 4
        return replace(case, s=s, beta=case.beta and float(case.beta) * (s / case.s) ** 0.5), start

    kinds = [kind for kind in EXACT_KINDS if kind in SCHEMES[scheme].kinds]
    drawn = certified_cases(scheme, kinds=kinds, sizes=(1, 2, 3), steps=(6,))
    return drawn.filter(lambda pair: not any(f in str(pair[0].b) for f in ("sqrt", "log"))).map(
        rational
    )


def certified_flows() -> st.SearchStrategy[tuple[Flow, float]]:
    def with_start(flow: Flow) -> tuple[Flow, Any]:
        return flow, own.accepted_from("ode", flow.alpha, flow.beta, flow.b)

    return flows().map(with_start).filter(lambda pair: pair[1] is not None)


def outcomes(case: Case, start: int) -> Iterator[own.Outcome]:
    return own.examine(partial(own.claims, case, start))


def flow_outcomes(flow: Flow, t0: float) -> Iterator[own.Outcome]:
    return own.examine(partial(own.flow_claims, flow, t0), "t")


def agreement_outcomes(case: Case, start: int) -> Iterator[own.Outcome]:
    for claim in own.agreement(case, start, (None, CONFIRMING_DIGITS, "exact")):
        violation = claim.violation()
        yield own.Outcome(claim, violation and violation.describe())


def _tally(
    title: str,
    strategy: st.SearchStrategy[tuple[Any, Any]],
    examine: Callable[[Any, Any], Iterator[own.Outcome]],
    examples: int,
    seed: int,
) -> list[PropertyResult]:
    results: dict[str, PropertyResult] = {}

    def count(drawn: tuple[Any, Any]) -> None:
        where, counted = f"\nThe case, from {drawn[1]:g}:\n{drawn[0]}", set()
        try:
            found = list(examine(*drawn))
        except own.Unfinished as error:
            statement = "a run within the hypotheses reaches its last step"
            results["finishes"] = PropertyResult(title, "", "finishes", statement, 1, 1, str(error))
            return
        for claim, failure in found:
            if len(claim.where) == 0:
                continue
            so_far = results.get(claim.name) or _blank(title, claim)
            results[claim.name] = replace(
                so_far,
                cases=so_far.cases + (claim.name not in counted),
                comparisons=so_far.comparisons + len(claim.where),
                failure=so_far.failure or (failure and failure + where),
            )
            counted.add(claim.name)

    search(strategy, count, examples, seed)
    return list(results.values())


def _blank(title: str, claim: Inequality) -> PropertyResult:
    return PropertyResult(title, claim.theorem, claim.name, claim.statement)
