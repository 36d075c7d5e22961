"""The gradient schemes: IGAHD, IGAHD-RLS and FISTA."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Unpack

import numpy as np

from ..errors import EarlyStepsWarning, InputError, warn
from ..iteration import State, igahd_states
from ..precision import Digits, constant, positive, precision_of, whole
from ..problems.custom import problem_of
from ..problems.regularised import Composite, Regularised
from ..schemes import igahd as scheme
from ..schemes.kinds import Scalar
from .driver import RunOptions, drive, refuse_unknown
from .method import Method, Start
from .objective import Objective, direct, in_metric
from .results import Run

# Early growth that costs three digits or more is worth a warning; it sets in near α = 14.
_TOLERATED_GROWTH = 1e3
# s = 1/L worked out in floats may be a few units of rounding above the true quotient.
_TYPED_IN_FLOATS = 1 + Fraction(1, 2**50)


def igahd(
    problem: Any,
    x0: Any = None,
    x1: Any = None,
    *,
    alpha: Any = 4,
    beta: Any = None,
    s: Any = None,
    start: Start = 1,
    digits: Digits = None,
    **options: Unpack[RunOptions],
) -> Run:
    """Run IGAHD (Section 4) on a convex function with an L-Lipschitz gradient.

    For α ≥ 3, 0 ≤ β < 2√s and sL ≤ 1, f(x_k) − min f = O(1/k²) (Theorem 4.1); for α > 3 and
    β > 0 the iterates converge (Theorem 4.3). By default s = 1/L, β = √s, x0 = 0 and x1 = x0.
    ``start`` is the counter k at x1; "certified" takes the one from which the energy decreases.
    """
    if isinstance(problem, Regularised) and getattr(problem.penalty, "weight", None) != 0:
        raise InputError("a Regularised problem is not smooth: use igahd_rls, fista or ipahd_ns")
    precision = precision_of(digits)
    oracle = problem_of(problem).at(precision)
    L = oracle.lipschitz()
    if s is not None:
        s = positive(s, "s")
    elif L is not None:
        s = 1 / (L.upper or Fraction(1))
    else:
        raise InputError("s is needed: this problem has no known Lipschitz constant L for s = 1/L")
    broken = []
    if not oracle.globally_lipschitz:
        broken.append("a Lipschitz gradient: this one is not so on the whole space")
    elif L is not None and s * L.lower > _TYPED_IN_FLOATS:
        broken.append(f"sL ≤ 1: here sL = {float(s * L.lower):.6g}")
    method = Igahd(direct(oracle, precision), alpha, beta, s, start, broken)
    if L is None:
        method.certified_from = None  # sL ≤ 1 cannot be told
    return drive(method, x0, x1, **options)


def igahd_rls(
    problem: Regularised,
    x0: Any = None,
    x1: Any = None,
    *,
    alpha: Any = 4,
    beta: Any = None,
    s: Any = 1,
    lam: Any = None,
    as_printed: bool = False,
    start: Start = 1,
    digits: Digits = None,
    **options: Unpack[RunOptions],
) -> Run:
    """Run IGAHD-RLS (Section 5): IGAHD on the envelope f_M of a ``Regularised`` problem.

    For α > 3, 0 < β < 2√s, s ≤ 1 and λ‖A‖² < 1, f(prox(x_k)) − min f = o(1/k²) and the iterates
    converge (Theorem 5.1). ``lam`` is λ, by default just under 1/‖A‖². ``as_printed`` uses z_k
    for z_{k−1} in the last term of y_k, as the paper prints it; nothing is guaranteed then.
    """
    if not isinstance(problem, Regularised):
        raise InputError("igahd_rls needs a Regularised(A, y, penalty) problem")
    composite = Composite(problem, precision_of(digits))
    method = rls_method(
        composite, alpha=alpha, beta=beta, s=s, lam=lam, as_printed=as_printed, start=start
    )
    return drive(method, x0, x1, **options)


def fista(
    problem: Any,
    x0: Any = None,
    x1: Any = None,
    *,
    alpha: Any = 4,
    s: Any = None,
    lam: Any = None,
    start: Start = 1,
    digits: Digits = None,
    **options: Unpack[RunOptions],
) -> Run:
    """Run FISTA as the paper defines it: IGAHD or IGAHD-RLS with β = 0, at one gradient a step."""
    refuse_unknown(options)
    shared: dict[str, Any] = {"alpha": alpha, "beta": 0, "start": start, "digits": digits}
    if isinstance(problem, Regularised):
        return igahd_rls(problem, x0, x1, s=1 if s is None else s, lam=lam, **shared, **options)
    if lam is not None:
        raise InputError("lam belongs to a Regularised problem; a smooth one has only the step s")
    return igahd(problem, x0, x1, s=s, **shared, **options)


def rls_method(
    problem: Composite,
    *,
    alpha: Any = 4,
    beta: Any = None,
    s: Any = 1,
    lam: Any = None,
    as_printed: bool = False,
    start: Start = 1,
) -> Method:
    s = positive(s, "s")
    lam = problem.safe_lam if lam is None else positive(lam, "lam")
    broken = [f"s ≤ 1: here s = {float(s):.6g}"] if s > 1 else []
    lower = problem.misfit.norm_squared.lower
    if lam * lower >= 1:
        broken.append(f"λ‖A‖² < 1: here λ‖A‖² = {float(lam * lower):.6g}")
    method = Igahd(in_metric(problem, lam), alpha, beta, s, start, broken, as_printed)
    method.parameters["lam"] = problem.precision.number(lam)
    return method


class Igahd(Method):
    def __init__(
        self,
        objective: Objective,
        alpha: Any,
        beta: Any,
        s: Fraction,
        start: Start,
        broken: list[str],
        as_printed: bool = False,
    ) -> None:
        """``broken`` names the hypotheses on the problem that the caller found false."""
        precision, alpha = objective.precision, positive(alpha, "alpha")
        super().__init__(objective, precision.number(alpha))
        step = precision.number(s)
        if beta is None:
            self._p = scheme.Parameters(self.alpha, step, damping=step)
            shown_beta, c = precision.length(step), (Fraction(1), Fraction(1))
        else:
            beta = constant(beta, "beta")
            shown_beta, c = precision.number(beta), (beta, s)
            self._p = scheme.Parameters.of(self.alpha, shown_beta, step, precision.sqrt)
            if beta < 0 or beta**2 >= 4 * s:
                limit = 2 * math.sqrt(s)
                broken = [*broken, f"0 ≤ β < 2√s: here β = {float(beta):.6g} and 2√s = {limit:.6g}"]
        if alpha < 3:
            broken = [*broken, f"α ≥ 3: here α = {float(alpha):.6g}"]
        self._as_printed = as_printed and beta != 0
        k0 = None if broken else scheme.monotone_from(alpha, *c)
        if start != "certified":
            self.first_k = whole(start, 'start, unless it is "certified",', 1)
        elif k0 is None:
            raise InputError(f"there is no certified start without the hypothesis {broken[0]}")
        else:
            self.first_k = k0
        self.certified_from = None if k0 is None or self._as_printed else max(k0, self.first_k)
        self.parameters = {"alpha": self.alpha, "beta": shown_beta, "s": step}
        for hypothesis in broken:
            warn(f"Theorem 4.1 does not apply without the hypothesis {hypothesis}")
        _warn_of_early_growth(float(alpha), self.first_k)

    def states(self, start: State) -> Iterator[State]:
        return igahd_states(self._p, self.grad, start, as_printed=self._as_printed)

    def energy(
        self, state: State, g: np.ndarray, g_prev: np.ndarray, gap: Scalar, x_star: np.ndarray
    ) -> Scalar:
        if self.alpha == 1:
            return math.nan
        return scheme.energy(self._p, *state, g_prev, gap, x_star, self.objective.inner)

    def rate(self, k: int) -> Scalar:
        return scheme.t(self.alpha, k) ** 2

    def conclude(self, last_k: int) -> int | None:
        return self.certified_from


def _warn_of_early_growth(alpha: float, first_k: int) -> None:
    """While k < α/2 each step multiplies the velocity by α/k − 1, which is above 1."""
    end = math.ceil(alpha / 2)
    if end <= first_k:
        return
    lgamma = math.lgamma
    log_growth = (
        lgamma(alpha - first_k + 1) - lgamma(alpha - end + 1) - lgamma(end) + lgamma(first_k)
    )
    if log_growth > math.log(_TOLERATED_GROWTH):
        warn(
            f"with α = {alpha:.6g} the first steps can multiply the velocity by "
            f'1e{log_growth / math.log(10):.0f}; start="certified" (--start certified) avoids it',
            EarlyStepsWarning,
        )
