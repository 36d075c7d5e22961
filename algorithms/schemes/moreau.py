"""The Moreau envelope f_θ through the prox of f. IPAHD on f_θ is IPAHD-NS (Section 3.3)."""

from dataclasses import dataclass

from .kinds import Inner, Prox, Scalar, Vector


@dataclass(frozen=True)
class Envelope:
    prox_f: Prox
    theta: Scalar

    def point(self, x: Vector) -> Vector:
        """prox_{θf}(x), the point whose value Theorem 3.3 bounds."""
        return self.prox_f(x, self.theta)

    def value(self, x: Vector, point: Vector, f_point: Scalar, inner: Inner) -> Scalar:
        """f_θ(x), from ``point(x)`` and the value of f there."""
        return f_point + inner(x - point, x - point) / (2 * self.theta)

    def grad(self, x: Vector) -> Vector:
        return (1 / self.theta) * (x - self.point(x))

    def prox(self, y: Vector, step: Scalar) -> Vector:
        mu = self.theta / (step + self.theta)
        return mu * y + (1 - mu) * self.prox_f(y, step + self.theta)
