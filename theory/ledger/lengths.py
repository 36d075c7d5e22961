"""Norms that are not squared, for the few steps that use Cauchy–Schwarz."""

import sympy as sp

from ..lyapunov import Vector, inner, norm2
from ..lyapunov.facts import Fact


class Lengths:
    def __init__(self) -> None:
        self._symbols: dict[Vector, sp.Symbol] = {}

    def of(self, u: Vector) -> sp.Symbol:
        """A symbol for ‖u‖."""
        if u not in self._symbols:
            self._symbols[u] = sp.Dummy(f"‖{u}‖", nonnegative=True)
        return self._symbols[u]

    def squared(self, u: Vector) -> Fact:
        return Fact(self.of(u) ** 2 - norm2(u), lambda: f"norm: $⟨{u}, {u}⟩ = ‖{u}‖²$")

    def product(self, u: Vector, v: Vector) -> Fact:
        return Fact(self.of(u) * self.of(v), lambda: f"norms: $‖{u}‖ ‖{v}‖ ≥ 0$")

    def cauchy_schwarz(self, u: Vector, v: Vector, sign: int = 1) -> Fact:
        """sign·⟨u, v⟩ ≤ ‖u‖‖v‖."""
        minus = "−" * (sign < 0)
        return Fact(
            self.of(u) * self.of(v) - sign * inner(u, v),
            lambda: f"Cauchy–Schwarz: ${minus}⟨{u}, {v}⟩ ≤ ‖{u}‖ ‖{v}‖$",
        )
