"""The Lasso by working sets: solve on the columns that matter, then look at all of them."""

from collections import deque

import numpy as np

from ..operators.floating import Stored
from ..problems.regularised import Composite
from .certificate import Certifier
from .restricted import RestrictedLasso
from .results import Candidate, Candidates

_FIRST_SIZE = 100
# Bounds the time between two reports of progress.
_STEPS_PER_ROUND = 1000


def working_set_candidates(
    problem: Composite,
    A: Stored,
    weight: float,
    certify: Certifier,
    x: np.ndarray,
    tol: float,
    steps: int,
    often: bool,
) -> Candidates:
    misfit = problem.misfit
    while steps > 0:
        scores = np.abs(misfit.normal_residual(x))
        support = x.nonzero()[0]
        scores[support] = np.inf
        violated = np.count_nonzero(scores > weight)
        size = min(x.size, max(_FIRST_SIZE, min(2 * support.size, violated + support.size // 4)))
        columns = np.sort(np.argpartition(scores, -size)[-size:])
        restricted = RestrictedLasso(
            A.columns(columns), misfit.correlation[columns], 2 * misfit.at_zero, weight
        )
        # While columns that should enter are left out, an accurate solve would be wasted.
        share = 0.03 if violated > size else 1e-4
        goal = max(tol * certify.scale / 4, share * certify(x).error)
        seen = Candidate(x)
        stages = restricted.solve(x[columns], goal, min(steps, _STEPS_PER_ROUND))
        for found in stages if often else deque(stages, maxlen=1):
            x = np.zeros(x.size)
            x[columns] = found.x
            yield Candidate(x, found.steps - seen.steps, found.gradient_calls - seen.gradient_calls)
            seen = found
        steps -= seen.steps
