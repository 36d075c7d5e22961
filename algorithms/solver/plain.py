"""The paper's schemes, unchanged, as sources of candidates."""

from itertools import islice
from typing import Any

from ..errors import InputError
from ..problems.regularised import Composite
from ..runs.driver import Divergence, first_state
from ..runs.gradient import rls_method
from ..runs.method import Method
from ..runs.proximal import Ipahd
from .results import Candidate, Candidates

_PROXIMAL = ("alpha", "beta", "b", "h", "lam", "start")
PARAMETERS = {
    "auto": (),
    "igahd-rls": ("alpha", "beta", "s", "lam", "as_printed", "start"),
    "fista": ("alpha", "s", "lam", "start"),
    "ipahd": _PROXIMAL,
    "ipahd-ns": (*_PROXIMAL, "theta"),
}


def check_parameters(scheme: str, parameters: dict[str, Any]) -> None:
    if scheme not in PARAMETERS:
        raise InputError(f"no scheme {scheme!r}; choose from {', '.join(PARAMETERS)}")
    for name in parameters:
        if name not in PARAMETERS[scheme]:
            takers = [other for other, names in PARAMETERS.items() if name in names]
            advice = f": choose the scheme {' or '.join(takers)}" if takers else ""
            raise InputError(f"the scheme {scheme} has no parameter {name}{advice}")


def plain_method(problem: Composite, scheme: str, parameters: dict[str, Any], steps: int) -> Method:
    if scheme == "igahd-rls":
        return rls_method(problem, **parameters)
    if scheme == "fista":
        return rls_method(problem, beta=0, **parameters)
    own = ({"theta": 1} if scheme == "ipahd-ns" else {}) | parameters
    start = own.pop("start", 1)
    method = Ipahd(problem.oracle(), problem.precision, **own)
    method.begin(start, steps)
    return method


def plain_candidates(method: Method, x0: Any, steps: int, every: int) -> Candidates:
    """One candidate each ``every`` steps and at the last. Ends early only if the run diverges."""
    start = first_state(method, x0, None)
    diverged = Divergence(method, start)
    k, calls = start.k, 0
    state = start
    try:
        for state in islice(method.states(start), steps):
            if diverged(state):
                return
            if state.k - k == every or state.k - start.k == steps:
                point = method.objective.point(state.x)
                yield Candidate(point, state.k - k, method.grad.calls - calls)
                k, calls = state.k, method.grad.calls
    finally:
        method.conclude(state.k)
