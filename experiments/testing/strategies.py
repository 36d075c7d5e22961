"""Hypothesis strategies. In each list the simplest value comes first: failures shrink to it."""

import math
from collections.abc import Sequence
from typing import Any

from hypothesis import strategies as st

from ...algorithms.errors import InputError
from .case import SCHEMES, Case, Scheme
from .functions import SMOOTH
from .instance import STARTS, Instance, one_of

SIZES = (1, 2, 3, 4, 6, 9, 12, 24, 64)
STEPS = (3, 12, 24, 40, 70, 130)
CURVATURES = (1.0, 4.0, 0.25, 16.0, 1 / 64, 4.0**10, 4.0**-8)
SCALES = (1.0, 8.0, 0.125, 2.0**12, 2.0**-16, 2.0**30, 2.0**-50)

ALPHAS = (4.0, 3.0, 5.0, 3.5, 3.1, 3.000001, 7.3, 12.0, 31.0)
DAMPINGS = (1.0, 0.0, 0.5, 1.5, 0.1, 1.9, 1.99, 1.999999, 1e-6)
"""β/√s, which the theorems allow from 0 to just under 2."""
STEP_SHARES = (0.25, 1.0, 1.0, 0.5, 0.9, 0.999, 0.3, 0.01)
"""sL, or λ‖A‖². The edge comes twice as often, but not first: there one step can end a run."""

PROXIMAL_ALPHAS = (4.0, 6.0, 3.0, 5.5, 3.125, 10.0, 25.0, 2.5)
TIME_STEPS = (1.0, 0.5, 2.0, 0.1, 0.7, 0.01)
THETAS = (1.0, 0.5, 3.0, 0.1, 40.0)
SCHEDULES = (
    ("1", "2"),
    ("0", "1"),
    ("1", "1 + 1/k"),
    ("1 + k/4", "k"),
    ("1/k", "3/10"),
    ("k", "k^2/3"),
    ("1/10", "sqrt(k)"),
    ("2 - 1/k", "1 + log(k)"),
    ("0", "k^3"),
    ("0", "1/k"),
)
"""β_k and b_k. Some meet G1 and G2 only late, or only for a large α."""

_NEWTON_STEPS = 12
"""The prox of these two kinds is an inner iteration, so their proximal runs are kept short."""
_NEWTON_KINDS = ("logistic", "log-sum-exp")


def _among(name: str, values: Any) -> st.SearchStrategy[Any]:
    if isinstance(values, str) or not isinstance(values, Sequence) or not values:
        raise InputError(f"{name} must be a non-empty list, not {values!r}")
    return st.sampled_from(tuple(values))


def instances(
    kinds: Sequence[str] = SMOOTH, *, sizes: Sequence[int] = SIZES
) -> st.SearchStrategy[Instance]:
    """Problems with a known minimiser, at many scales, each with two starting points."""
    return st.builds(
        Instance,
        _among("kinds", kinds),
        _among("sizes", sizes),
        st.sampled_from(STARTS[:1] * 3 + STARTS),
        st.sampled_from(CURVATURES[:1] + CURVATURES),
        st.sampled_from(SCALES[:1] + SCALES),
        st.integers(0, 40),
    )


def cases(
    scheme: Scheme,
    *,
    kinds: Sequence[str] | None = None,
    sizes: Sequence[int] = SIZES,
    steps: Sequence[int] = STEPS,
) -> st.SearchStrategy[Case]:
    """Runs of ``scheme``, with parameters up to the edges of what its theorem allows.

    Unless ``kinds`` names others, IPAHD gets only functions whose prox has a closed form.
    """
    one_of("scheme", scheme, tuple(SCHEMES))
    proximal = scheme.startswith("ipahd")
    if kinds is None:
        kinds = [k for k in SCHEMES[scheme].kinds if not (proximal and k in _NEWTON_KINDS)]
    drawn = instances(kinds, sizes=sizes)
    if proximal:
        build, choices = _proximal_case, (PROXIMAL_ALPHAS, SCHEDULES, TIME_STEPS, THETAS)
    else:
        build, choices = _gradient_case, (ALPHAS, DAMPINGS, STEP_SHARES, STEP_SHARES)
    return st.builds(
        build, st.just(scheme), drawn, _among("steps", steps), *map(st.sampled_from, choices)
    )


def _gradient_case(
    scheme: Scheme,
    instance: Instance,
    steps: int,
    alpha: float,
    damping: float,
    share: float,
    lam_share: float,
) -> Case:
    s = share if scheme.endswith("rls") else share / instance.lipschitz
    values = {"beta": damping * math.sqrt(s), "s": s, "lam": lam_share / instance.lipschitz}
    return _case(scheme, instance, steps, alpha=alpha, **values)


def _proximal_case(
    scheme: Scheme,
    instance: Instance,
    steps: int,
    alpha: float,
    schedules: tuple[str, str],
    h: float,
    theta: float,
) -> Case:
    if instance.kind in _NEWTON_KINDS:
        steps = min(steps, _NEWTON_STEPS)
    beta, b = schedules
    return _case(scheme, instance, steps, alpha=alpha, beta=beta, b=b, h=h, theta=theta)


def _case(scheme: Scheme, instance: Instance, steps: int, **values: Any) -> Case:
    own = {name: values[name] for name in SCHEMES[scheme].parameters}
    return Case(scheme, instance, steps, **own)
