"""The envelope f_M of f = ½‖y − Ax‖² + g in the metric M = I/λ − A*A (Section 5).

For 0 < λ‖A‖² < 1 it is convex with a 1-Lipschitz gradient in that metric, and has the
minimisers of f. IGAHD on f_M is IGAHD-RLS.
"""

from collections.abc import Callable
from dataclasses import dataclass

from .kinds import Inner, Prox, Scalar, Vector


@dataclass(frozen=True)
class MetricEnvelope:
    normal_residual: Callable[[Vector], Vector]
    """x ↦ A*(y − Ax)."""
    prox_g: Prox
    lam: Scalar

    def point(self, x: Vector) -> Vector:
        """prox^M_f(x), the point whose value Theorem 5.1 bounds."""
        return self.prox_g(x + self.lam * self.normal_residual(x), self.lam)

    def grad(self, x: Vector) -> Vector:
        """The gradient of f_M in the metric M: z_k, at x = x_k."""
        return x - self.point(x)

    def value(self, x: Vector, point: Vector, f_point: Scalar, metric: Inner) -> Scalar:
        """f_M(x), from ``point(x)`` and the value of f there."""
        return f_point + metric(x - point, x - point) / 2


def metric(apply_A: Callable[[Vector], Vector], lam: Scalar, inner: Inner) -> Inner:
    """The inner product ⟨M·, ·⟩."""
    return lambda u, v: inner(u, v) / lam - inner(apply_A(u), apply_A(v))
