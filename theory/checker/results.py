"""What ``check`` returns. Every text is a ``str`` whose ``latex`` attribute typesets it."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, Literal, TypeAlias

from .phrases import Phrase
from .setting import Setting

Verdict: TypeAlias = Literal["holds", "eventually", "fails", "unknown", "depends"]
Follows: TypeAlias = Literal["yes", "later", "no", "unknown", "depends"]
Answer: TypeAlias = Literal["yes", "no", "undecided", "depends"]


@dataclass(frozen=True)
class Region:
    """Values of the free parameters, within the assumptions. Outside it the claim is proved false.

    Each case is a list of inequalities that hold together, written as ``assume`` reads them.
    """

    text: Phrase
    cases: tuple[tuple[str, ...], ...]
    undecided: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Condition:
    statement: Phrase
    verdict: Verdict
    summary: Phrase
    method: str
    """How it was proved, or why it was not."""
    start: float | None = None
    """For "eventually": the infimum of the good starts, or the least good integer."""
    start_included: bool | None = None
    start_exact: str | None = None
    start_bounds: tuple[str, str] | None = None
    """Fractions on either side of ``start``."""
    witness: str | None = None
    """An exact point, at or after the given start, where it is verified to be false."""
    epsilon: float | None = None
    """A proved value for the constant that it asks for, good from ``epsilon_from`` on."""
    epsilon_exact: str | None = None
    epsilon_from: str | None = None
    region: Region | None = None
    """With free parameters: where it holds from the given start."""
    eventual_region: Region | None = None
    """Where it holds from some start."""


@dataclass(frozen=True)
class Conclusion:
    where: str
    statement: Phrase
    follows: Follows
    """"no" means that the theorem does not give it, and not that it is false."""
    summary: Phrase
    start: float | None = None
    start_included: bool | None = None
    blocked_by: tuple[str, ...] = ()
    repair: Phrase | None = None
    region: Region | None = None
    eventual_region: Region | None = None


@dataclass(frozen=True)
class Rate:
    """The best bound on the values that the theorems give, from some start."""

    text: Phrase
    little_o: bool
    exponent: float | None
    """p, if the rate is 1/t^p or 1/k^p up to logarithms."""
    follows: Follows
    summary: Phrase


@dataclass(frozen=True, repr=False)
class CheckResult:
    scheme: str
    title: Phrase
    setting: Mapping[str, Phrase]
    parameters: tuple[str, ...]
    notes: tuple[Phrase, ...]
    """The assumptions on the parameters, and the derived w or B_k."""
    conditions: Mapping[str, Condition]
    conclusions: tuple[Conclusion, ...]
    rates: tuple[Rate, ...]
    """At most one, unless it depends on free parameters."""
    _given: Setting
    monotone_from: int | None = None

    @property
    def converges(self) -> Follows:
        return self.conclusions[-1].follows

    @property
    def answer(self) -> Answer:
        """Whether the convergence theorem applies from the given start."""
        follows, region = self.converges, self.conclusions[-1].region
        if region and not region.cases and not region.undecided:
            return "no"
        return "no" if follows == "later" else "undecided" if follows == "unknown" else follows

    @property
    def rate(self) -> Rate | None:
        return self.rates[0] if self.rates and not self.parameters else None

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        return {"answer": self.answer, **_plain(self)}

    def to_latex(self, *, document: bool = True) -> str:
        """A proposition, in a document of its own or ready to paste."""
        from .latex import proposition

        return proposition(self, document)

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """A matplotlib figure of each condition's margin, also written to ``path`` if given."""
        from .plotting import plot

        return plot(self, self._given, path)

    def __repr__(self) -> str:
        from .display import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from .display import as_html

        return as_html(self)


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        names = [each.name for each in fields(value) if not each.name.startswith("_")]
        return {name.replace("start", "from"): _plain(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return str(value) if isinstance(value, str) else value
