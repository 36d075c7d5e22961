"""The scheme "auto": the quickest route to a certified point for each kind of problem."""

from itertools import islice

import numpy as np

from ..errors import InputError
from ..operators.floating import Stored
from ..penalties.base import Penalty
from ..penalties.l1 import L1
from ..precision import Float64
from ..problems.regularised import Composite, Regularised
from ..schemes.kinds import Scalar
from .certificate import Certifier
from .refinement import refined_candidates
from .restarts import restarted_candidates
from .results import Candidate, Candidates
from .stalls import Stall
from .working_sets import working_set_candidates

# Close enough for Newton steps, and well above the floor that rounding puts under a gap.
_HANDOVER = 1e-12


def automatic_candidates(
    problem: Composite,
    certify: Certifier,
    x: np.ndarray,
    tol: Scalar,
    steps: int,
    *,
    often: bool = False,
) -> Candidates:
    """``often`` asks for a candidate every few steps, even where fewer would be quicker."""
    A, penalty = problem.misfit.A, problem.penalty
    if problem.precision.digits is not None:
        return _from_float64(problem, x, steps)
    if isinstance(penalty, L1) and isinstance(A, Stored):
        weight = float(penalty.weight)
        return working_set_candidates(problem, A, weight, certify, x, tol, steps, often)
    return restarted_candidates(problem, x, steps)


def _from_float64(problem: Composite, x: np.ndarray, steps: int) -> Candidates:
    """Solve in float64, refine, and let IGAHD in high precision do whatever is left."""
    rough = _float64_twin(problem)
    if rough is not None:
        for found in _rough_candidates(rough, x.astype(float), steps // 2):
            # The prox mends a bound that rounding to float64 has moved.
            x = problem.g.prox(problem.precision.array(found.x, "x"), problem.precision.number(0))
            steps -= found.steps
            yield found._replace(x=x)
        for found in islice(refined_candidates(problem, rough, x), steps):
            x, steps = found.x, steps - found.steps
            yield found
    yield from restarted_candidates(problem, x, steps)


def _float64_twin(problem: Composite) -> Composite | None:
    """None for a user's penalty, which may not take floats, and for data beyond their range."""
    if not isinstance(problem.penalty, Penalty):
        return None
    try:
        source = Regularised(problem.misfit.A.in_float64(), problem.misfit.y, problem.penalty)
        return Composite(source, Float64())
    except InputError:
        return None


def _rough_candidates(rough: Composite, x: np.ndarray, steps: int) -> Candidates:
    """Few and far between, as each will be certified in high precision."""
    certify = Certifier(rough)
    certify(x)
    pending, reported = Candidate(x), 100
    stalled, taken = Stall(), 0
    for found in automatic_candidates(rough, certify, x, _HANDOVER, steps):
        calls = pending.gradient_calls + found.gradient_calls
        pending = Candidate(found.x, pending.steps + found.steps, calls)
        measure, taken = certify(found.x), taken + found.steps
        if measure.relative <= _HANDOVER or stalled(taken, measure.objective, measure.error):
            break
        if pending.steps >= reported:
            yield pending
            pending, reported = Candidate(found.x), reported + pending.steps
    yield pending
