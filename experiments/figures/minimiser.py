"""The minimiser of a recovery problem, certified unique, with a bound on its error.

Let p be a point with ζ ∈ ∂g(p), so that e = ζ − Aᵀ(y − Ap) is a subgradient of f there. With T and
μ as in ``faces``, let ε ≥ ‖e‖, σ = the least singular value of A on T, and κ = 1 + ‖A‖/σ. Then

    f(x) − f(p) = ⟨e, d⟩ + ½‖Ad‖² + excess(x),    ‖d‖ ≤ ‖Ad‖/σ + κ·dist(d, T),    d = x − p.

So if κε < μ, every minimiser is within R = 2ε/(σ(1 − κε/μ))² of p. All minimisers have the same
Ax, hence the same subgradient, within η = ε + ‖A‖√(2εR) of ζ. The difference h of two of them
then has Ah = 0 and dist(h, T) ≤ ‖h‖η/μ, so h = 0 if κη < μ.
"""

from dataclasses import dataclass

import numpy as np

from ...algorithms import InputError, reference
from ...algorithms.precision import Float64
from ...algorithms.problems.regularised import Composite
from ..instances import Recovery, recovery
from .faces import Face, face_of

# Nine more than float64 holds. The error of the rounded solution is bounded here all the same.
REFERENCE_DIGITS = 25
_FIXED_POINT = 2**80


@dataclass(frozen=True, eq=False)
class Minimiser:
    x: np.ndarray
    radius: float
    """At least the distance from ``x`` to the true minimiser."""
    uniqueness: float
    """κη/μ, which is below 1."""
    residual: float
    """ε."""
    A: np.ndarray
    face: Face

    def gaps(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """f − min f at each row, without subtracting values of f, and bounds on their errors.

        The rows are values of the prox, so singular values of rounding size count as zeros.
        """
        d = points - self.x
        gaps = ((d @ self.A.T) ** 2).sum(axis=1) / 2 + self.face.excess(points)
        # One ε for the dropped ⟨e, d⟩ and f(p) − min f, and one for the rounding of p and ζ.
        return gaps, 2 * self.residual * (np.linalg.norm(d, axis=1) + self.radius)


def solved(penalty: str, rows: int, columns: int, seed: int) -> tuple[Recovery, Minimiser]:
    instance = recovery(penalty, rows, columns, seed)
    try:
        found = reference(instance.A, instance.y, instance.penalty, digits=REFERENCE_DIGITS)
        return instance, certify(instance, found.x.astype(float))
    except InputError as error:
        raise InputError(f"with the penalty {penalty} and seed {seed}, {error}") from None


def certify(instance: Recovery, guess: np.ndarray) -> Minimiser:
    """Raises ``InputError`` unless the sufficient condition holds one step from ``guess``."""
    A, problem = instance.A, Composite(instance.problem, Float64())
    lam = float(problem.safe_lam)
    norm = lam**-0.5
    v = guess + lam * problem.misfit.normal_residual(guess)
    p = problem.g.prox(v, lam)
    zeta = (v - p) / lam
    face = face_of(instance.penalty, p, zeta)

    # Each prox, an SVD included, is backward stable, with an error far below n·eps·‖v‖.
    rounding = v.size * Float64.eps
    shift = rounding * float(np.linalg.norm(v))
    epsilon = float(np.linalg.norm(zeta - _correlation(instance, p))) + 2 * shift / lam
    mu = face.margin - shift / lam
    if mu <= 0:
        raise _uncertified("a subgradient reaches the weight outside its structure")
    # The model subspace turns by shift/(λμ) at most when v moves by shift.
    sigma = _least_singular_value(A @ face.basis, norm) - norm * (rounding + 2 * shift / (lam * mu))
    if sigma <= 0:
        raise _uncertified(f"A is not injective on its {face.basis.shape[1]} free directions")
    kappa = 1 + norm / sigma
    spare = 1 - kappa * epsilon / mu
    radius = 2 * epsilon / (sigma * spare) ** 2 if spare > 0 else np.inf
    uniqueness = kappa * (epsilon + norm * (2 * epsilon * radius) ** 0.5) / mu
    if not uniqueness < 1:
        raise _uncertified(f"the residual {epsilon:.1e} is too large for the margin {mu:.1e}")
    return Minimiser(p, float(radius + shift), float(uniqueness), epsilon, A, face)


def _uncertified(reason: str) -> InputError:
    return InputError(
        f"the minimiser is not certified unique: {reason}. Take more rows, or another seed"
    )


def _least_singular_value(matrix: np.ndarray, otherwise: float) -> float:
    rows, columns = matrix.shape
    return (
        0
        if columns > rows
        else float(np.linalg.svd(matrix, compute_uv=False).min(initial=otherwise))
    )


def _correlation(instance: Recovery, x: np.ndarray) -> np.ndarray:
    """Aᵀ(y − Ax) in integers, since the worst-case rounding of its sums would swamp ε."""
    whole = np.vectorize(int, otypes=[object])
    A, y, x = (whole(a * float(_FIXED_POINT)) for a in (instance.A, instance.y, x))
    return ((y * _FIXED_POINT - A.dot(x)).dot(A) / _FIXED_POINT**3).astype(float)
