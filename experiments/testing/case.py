"""One run of one scheme: an instance, parameters and a number of steps."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from ...algorithms.errors import InputError
from ...algorithms.precision import whole
from ...algorithms.schemes.igahd import monotone_from
from ...theory.formulas import schedule
from .functions import PENALTIES, REGRESSIONS, SMOOTH
from .instance import Instance, one_of
from .points import positive

Scheme: TypeAlias = Literal["igahd", "fista", "igahd_rls", "fista_rls", "ipahd", "ipahd_ns"]


class Signature(NamedTuple):
    title: str
    kinds: tuple[str, ...]
    oracles: tuple[str, ...]
    """What a solver takes before x0 and x1."""
    parameters: tuple[str, ...]


SCHEMES = {
    "igahd": Signature("IGAHD", SMOOTH, ("grad",), ("alpha", "beta", "s")),
    "fista": Signature("FISTA", SMOOTH, ("grad",), ("alpha", "s")),
    "igahd_rls": Signature(
        "IGAHD-RLS", REGRESSIONS, ("A", "y", "prox"), ("alpha", "beta", "s", "lam")
    ),
    "fista_rls": Signature("FISTA", REGRESSIONS, ("A", "y", "prox"), ("alpha", "lam")),
    "ipahd": Signature("IPAHD", SMOOTH, ("grad", "prox"), ("alpha", "beta", "b", "h")),
    "ipahd_ns": Signature(
        "IPAHD-NS", PENALTIES + SMOOTH, ("prox",), ("alpha", "beta", "b", "h", "theta")
    ),
}


@dataclass(frozen=True)
class Case:
    """Only the scheme's own parameters are given. For IPAHD, β and b are formulas in k."""

    scheme: Scheme
    instance: Instance
    steps: int
    alpha: float
    beta: float | str | None = None
    s: float | None = None
    lam: float | None = None
    b: float | str | None = None
    h: float | None = None
    theta: float | None = None

    def __post_init__(self) -> None:
        one_of("scheme", self.scheme, tuple(SCHEMES))
        if not isinstance(self.instance, Instance):
            raise InputError(f"instance must be an Instance, not {type(self.instance).__name__}")
        one_of(f"the kind of instance for {self.scheme}", self.instance.kind, self.signature.kinds)
        whole(self.steps, "steps", 1)
        for name in ("alpha", "beta", "s", "lam", "b", "h", "theta"):
            value = getattr(self, name)
            if (value is None) == (name in self.signature.parameters):
                raise InputError(f"{self.scheme} {'needs' if value is None else 'has no'} {name}")
            if value is not None and not (self.proximal and name in ("beta", "b")):
                object.__setattr__(self, name, positive(name, value, or_zero=name == "beta"))
        if broken := self._broken_hypothesis():
            raise InputError(f"the theorems need {broken}, which this case breaks")

    def _broken_hypothesis(self) -> str | None:
        if self.proximal:
            return None if self.alpha > 1 else "α > 1"
        if self.monotone_from is None:
            return "α ≥ 3 and 0 ≤ β < 2√s"
        L, s = self.instance.lipschitz, self.s or 1.0
        if self.lam is None:
            return None if s * L <= 1 else f"sL ≤ 1 with L = {L!r}"
        return None if s <= 1 and self.lam * L <= 1 else f"s ≤ 1 and λ‖A‖² < 1 with ‖A‖² < {L!r}"

    @property
    def signature(self) -> Signature:
        return SCHEMES[self.scheme]

    @property
    def proximal(self) -> bool:
        return self.scheme.startswith("ipahd")

    @property
    def monotone_from(self) -> int | None:
        return monotone_from(*map(Fraction, (self.alpha, self.beta or 0, self.s or 1)))

    @property
    def parameters(self) -> dict[str, Any]:
        """The keywords that a solver gets, apart from ``steps``."""
        values = {name: getattr(self, name) for name in self.signature.parameters}
        if self.proximal:
            for name in ("beta", "b"):
                values[name] = _in_floats(schedule(values[name], "k"))
        return values

    def __str__(self) -> str:
        values = (f"{name} = {getattr(self, name)}" for name in self.signature.parameters)
        return f"{self.instance}\n    {', '.join(values)}, steps = {self.steps}"


def _in_floats(formula: Callable[[float], float]) -> Callable[[float], float]:
    return lambda k: formula(float(k))
