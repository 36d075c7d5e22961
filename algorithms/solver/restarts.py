"""Restarted IGAHD-RLS on the whole problem, for any penalty and precision."""

from itertools import islice

import numpy as np

from ..iteration import restarted_states
from ..memo import LastCall
from ..problems.regularised import RESTART_FROM, Composite, restart_parameters
from .results import Candidate, Candidates

# A certificate costs about one gradient, so this keeps its share near 5%.
STEPS_PER_CHECK = 10


def restarted_candidates(problem: Composite, x: np.ndarray, steps: int) -> Candidates:
    precision = problem.precision
    envelope = problem.envelope(problem.safe_lam)
    grad = LastCall(envelope.grad)
    states = restarted_states(restart_parameters(precision), grad, RESTART_FROM, x, precision.inner)
    while steps > 0:
        taken, calls = min(steps, STEPS_PER_CHECK), grad.calls
        state = next(islice(states, taken - 1, None))
        steps -= taken
        yield Candidate(envelope.point(state.x), taken, grad.calls - calls)
