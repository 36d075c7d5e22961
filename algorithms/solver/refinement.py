"""More digits for a float64 solution, by Newton steps on z(x) = x − prox^M(x) = 0.

z is evaluated in high precision and the correction found in float64, so each step gains
several digits for the price of one high-precision gradient. It needs the prox to be smooth near
the solution; where it is not, no progress is made and the caller goes on with IGAHD.
"""

import numpy as np

from ..problems.regularised import Composite
from .results import Candidate, Candidates

# Central differences are most accurate near eps^(1/3), and then good to about ten digits.
_DIFFERENCE = 1e-6
_KRYLOV_TOLERANCE, _KRYLOV_SIZE = 1e-8, 300


def refined_candidates(problem: Composite, rough: Composite, x: np.ndarray) -> Candidates:
    """``rough`` is the same problem in float64."""
    from scipy.sparse.linalg import LinearOperator, gmres

    precision, A = problem.precision, rough.misfit.A
    envelope, lam = problem.envelope(problem.safe_lam), float(problem.safe_lam)
    near = x.astype(float)
    argument = near + lam * rough.misfit.normal_residual(near)
    width = _DIFFERENCE * (np.abs(argument).max() or 1.0)

    def derivative(d: np.ndarray) -> np.ndarray:
        shift = d - lam * A.adjoint(A.apply(d))
        length = np.abs(shift).max() or 1.0
        ahead, behind = (rough.g.prox(argument + h / length * shift, lam) for h in (width, -width))
        return d - (ahead - behind) * (length / (2 * width))

    jacobian = LinearOperator((x.size, x.size), derivative, dtype=float)  # pyright: ignore
    z = envelope.grad(x)
    while (size := precision.norm(z)) > 0:
        unit = (z / size).astype(float)
        d, _ = gmres(jacobian, unit, rtol=_KRYLOV_TOLERANCE, restart=_KRYLOV_SIZE, maxiter=2)
        if not np.isfinite(d).all():
            return
        x = x - size * precision.array(d, "the correction")
        point = envelope.point(x)
        z = x - point
        if not precision.norm(z) < size / 2:
            return
        yield Candidate(point, 1, 1)
