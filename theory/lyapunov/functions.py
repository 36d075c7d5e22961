"""An unknown convex function, and what is true of every such function."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...algorithms.errors import InputError
from .facts import Fact, coefficients
from .hypotheses import Condition
from .notation import show
from .symbols import Letter, Name, Value, exact
from .vectors import Vector, applied, as_vector, inner, norm2

CONSTANT = "constant"
"""The origin of a vector that does not move with time."""


@dataclass(eq=False)
class Point:
    """A point at which the function has been called."""

    function: "ConvexFunction"
    x: Vector
    label: str
    known_gradient: Vector | None = None
    needs: tuple[Condition, ...] = ()

    @cached_property
    def value(self) -> Value:
        label = f"{self.function.name}({self.label})"
        return Value(label, Name.fresh(label, self))

    @cached_property
    def gradient(self) -> Vector:
        if self.known_gradient is not None:
            return self.known_gradient
        return Vector.fresh(self.function.gradient_label(self.label), self)

    @cached_property
    def hessian(self) -> Letter:
        return Letter(Name.fresh(f"∇²{self.function.name}({self.label})", self), False, True)


class ConvexFunction:
    """Any convex f: with an L-Lipschitz gradient if ``L`` is given, and ``mu``-strongly convex.

    If not ``differentiable``, f is proper and lower semicontinuous, and ``grad(x)`` is one
    subgradient at x, which is assumed to exist.
    """

    def __init__(
        self, name: str = "f", *, L: Any = None, mu: Any = 0, differentiable: bool = True
    ) -> None:
        self.name = name
        self.differentiable = differentiable or L is not None
        self._L = None if L is None else exact(L)
        self._mu = exact(mu)
        self._points: list[Point] = []

    def __call__(self, x: Vector) -> Any:
        return self._at(x).value

    def grad(self, x: Vector) -> Vector:
        return self._at(x).gradient

    def hessian(self, x: Vector, u: Vector) -> Vector:
        """∇²f(x)u. Using it assumes that f is twice differentiable."""
        return applied(self._at(x).hessian, u)

    def minimiser(self, name: str = "x*") -> Vector:
        """A new point, at which the gradient is 0."""
        x = Vector.fresh(name, CONSTANT)
        self._points.append(Point(self, x, name, Vector({})))
        return x

    def prox(self, y: Vector, step: Any, name: str | None = None) -> Vector:
        """The one point p with p + step·∇f(p) = y."""
        step = exact(step)
        for point in self._points:
            if point.needs and (point.x + step * point.gradient).same_as(y):
                if not any(need.value == step for need in point.needs):
                    point.needs += (_positive_step(step),)
                return point.x
        label = name or self._next_label()
        gradient = Vector.fresh(self.gradient_label(label))
        p = (y - step * gradient).named(label)
        self._points.append(Point(self, p, label, gradient, (_positive_step(step),)))
        return p

    def name_point(self, x: Vector, name: str) -> Vector:
        """``x``, to be printed as ``name`` even when a step function builds it again."""
        return self._at(as_vector(x).named(name)).x

    def gradient_label(self, point: str) -> str:
        return f"{'∇' if self.differentiable else '∂'}{self.name}({point})"

    def convexity(self, x: Vector, y: Vector) -> Fact:
        """f(x) ≥ f(y) + ⟨∇f(y), x − y⟩ + μ‖x − y‖²/2. With y a minimiser, f(x) ≥ min f."""
        if self._mu == 0:
            return self._tangent("convexity", x, y, "≥", 0, "")
        extra, text = self._mu * norm2(x - y) / 2, f" + ({show(self._mu)})‖{{x}} − {{y}}‖²/2"
        return self._tangent("strong convexity", x, y, "≥", extra, text)

    def descent(self, x: Vector, y: Vector) -> Fact:
        """f(x) ≤ f(y) + ⟨∇f(y), x − y⟩ + L‖x − y‖²/2."""
        L = self._lipschitz()
        text = f" + ({show(L / 2)})‖{{x}} − {{y}}‖²"
        return self._tangent("descent lemma", x, y, "≤", L * norm2(x - y) / 2, text)

    def interpolation(self, x: Vector, y: Vector) -> Fact:
        """f(x) ≥ f(y) + ⟨∇f(y), x − y⟩ + ‖∇f(x) − ∇f(y)‖²/(2L)."""
        weight = 1 / (2 * self._lipschitz())
        extra = weight * norm2(self.grad(x) - self.grad(y))
        return self._tangent("interpolation", x, y, "≥", extra, f" + ({show(weight)})‖{{d}}‖²")

    def monotonicity(self, x: Vector, y: Vector) -> Fact:
        """⟨∇f(x) − ∇f(y), x − y⟩ ≥ μ‖x − y‖²."""
        value = inner(self.grad(x) - self.grad(y), x - y) - self._mu * norm2(x - y)
        bound = "0" if self._mu == 0 else f"({show(self._mu)})‖{{x}} − {{y}}‖²"
        return self._fact(value, f"monotonicity: $⟨{{d}}, {{x}} − {{y}}⟩ ≥ {bound}$", x, y)

    def cocoercivity(self, x: Vector, y: Vector) -> Fact:
        """⟨∇f(x) − ∇f(y), x − y⟩ ≥ ‖∇f(x) − ∇f(y)‖²/L."""
        change, weight = self.grad(x) - self.grad(y), 1 / self._lipschitz()
        text = f"cocoercivity: $⟨{{d}}, {{x}} − {{y}}⟩ ≥ ({show(weight)})‖{{d}}‖²$"
        return self._fact(inner(change, x - y) - weight * norm2(change), text, x, y)

    def curvature(self, x: Vector, u: Vector) -> Fact:
        """⟨∇²f(x)u, u⟩ ≥ μ‖u‖²."""
        value = inner(self.hessian(x, u), u) - self._mu * norm2(u)
        point, bound = self._at(x), "0" if self._mu == 0 else f"({show(self._mu)})‖{u}‖²"
        return Fact(
            value,
            lambda: f"convexity: $⟨{point.hessian.name.label}u, u⟩ ≥ {bound}$ at $u = {u}$",
            self._needs(point),
            coefficients=coefficients(x, u),
        )

    def _tangent(self, name: str, x: Vector, y: Vector, sign: str, extra: Any, text: str) -> Fact:
        above = self(x) - self(y) - inner(self.grad(y), x - y) - extra
        slope = " + ⟨{g}, {x} − {y}⟩" if self.grad(y).terms else ""
        formula = f"{name}: ${{f}}({{x}}) {sign} {{f}}({{y}}){slope}{text}$"
        return self._fact(above if sign == "≥" else -above, formula, x, y)

    def _fact(self, value: Any, text: str, x: Vector, y: Vector) -> Fact:
        first, second = self._at(x), self._at(y)
        slopes = [self.gradient_label(point.label) for point in (first, second)]
        labels = {"f": self.name, "x": first.label, "y": second.label}
        for key, label in (labels | {"g": slopes[1], "d": " − ".join(slopes)}).items():
            text = text.replace(f"{{{key}}}", label)
        needs = self._needs(first, second)
        return Fact(value, lambda: text, needs, coefficients=coefficients(x, y))

    def _needs(self, *points: Point) -> tuple[Condition, ...]:
        needs = [need for point in points for need in point.needs]
        if self._L is not None:
            needs.append(Condition("the Lipschitz constant", self._L, ">"))
        if self._mu != 0:
            needs.append(Condition("the modulus of convexity", self._mu, "≥"))
            if self._L is not None:
                # No function has μ > L, and from its facts anything would follow.
                needs.append(Condition("L − μ", self._L - self._mu, "≥"))
        return tuple(needs)

    def _lipschitz(self) -> Any:
        if self._L is None:
            raise InputError("this needs a Lipschitz gradient: write ConvexFunction(L=...)")
        return self._L

    def _next_label(self) -> str:
        number = len(self._points) + 1
        return f"p_{number}" if number < 10 else f"p_{{{number}}}"

    def _at(self, x: Vector) -> Point:
        x = as_vector(x)
        for point in sorted(self._points, key=lambda point: point.x.terms != x.terms):
            if point.x.same_as(x):
                return point
        self._points.append(Point(self, x, x.label or self._next_label()))
        return self._points[-1]


def _positive_step(step: Any) -> Condition:
    return Condition("the step of the prox", step, ">")
