"""What ``reproduce`` returns. Text is prose with inline LaTeX between dollar signs."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

TITLES = {
    "ledger": "The paper, claim by claim",
    "cases": "Cases 1 to 4",
    "properties": "Property checks",
    "lasso": "A Lasso in two precisions",
    "figures": "Figures",
}
"""The parts, in the order of the page. Each is the module of the same name."""


@dataclass(frozen=True)
class Outcome:
    what: str
    as_expected: bool
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.what} ({self.detail})" if self.detail else self.what


class Finding(NamedTuple):
    """What a job sends back: its verdicts, and what its part needs to show them."""

    outcomes: list[Outcome]
    evidence: Any


class Setting(NamedTuple):
    seed: int
    out: Path
    scratch: Path
    """Removed once the page is written."""


class Job(NamedTuple):
    name: str
    work: Callable[[], Finding]
    """Sent to another process."""


@dataclass(frozen=True)
class Part:
    name: str
    outcomes: tuple[Outcome, ...]
    errors: tuple[str, ...]
    """What could not be run or shown, and why."""

    @property
    def title(self) -> str:
        return TITLES[self.name]

    @property
    def surprises(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if not outcome.as_expected]

    @property
    def as_expected(self) -> bool:
        return bool(self.outcomes) and not self.errors and not self.surprises

    @property
    def tally(self) -> str:
        total = len(self.outcomes)
        counts = [f"{total - len(self.surprises)} of {total} as expected"] if total else []
        errors = [f"{len(self.errors)} could not be finished"] if self.errors else []
        return "; ".join(counts + errors) if total else "nothing was checked"


@dataclass(frozen=True)
class Report:
    path: Path
    """Of report.html."""
    seed: int
    parts: tuple[Part, ...] = field(repr=False)
    environment: Mapping[str, str] = field(repr=False)

    @property
    def as_expected(self) -> bool:
        """Errata are expected: this is false only if something came out otherwise or failed."""
        return all(part.as_expected for part in self.parts)

    def to_dict(self) -> dict[str, Any]:
        return {
            "as_expected": self.as_expected,
            "report": str(self.path),
            "seed": self.seed,
            "parts": {
                part.name: {
                    "as_expected": part.as_expected,
                    "outcomes": [asdict(outcome) for outcome in part.outcomes],
                    "errors": list(part.errors),
                }
                for part in self.parts
            },
            "environment": dict(self.environment),
        }
