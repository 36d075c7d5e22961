"""What ``prove`` returns. Text is prose with inline LaTeX between dollar signs."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from ..markup import inline
from .entries import Check, Computation, Entry, Status


def title(check: Check) -> str:
    return check.text if isinstance(check, Computation) else check.claim.name


def holds(check: Check) -> bool:
    return check.holds if isinstance(check, Computation) else check.proved


def method(check: Check) -> str:
    return check.arithmetic if isinstance(check, Computation) else "certificate"


@dataclass(frozen=True)
class Working:
    """The checks of one entry, as they came out."""

    entry: Entry
    steps: tuple[Check, ...]
    objections: tuple[Check, ...]
    """Those of its counterexample, or of the obstacle to its printed proof."""
    support: tuple["Claim", ...]

    @property
    def objection(self) -> str:
        """The objections in one paragraph."""
        sentences = [
            ("Numerical evidence only: " if method(check) == "float" else "") + title(check)
            for check in self.objections
        ]
        return " ".join(sentence.rstrip(".") + "." for sentence in sentences)


@dataclass(frozen=True, eq=False)
class Claim:
    """One statement of the paper, and what became of it."""

    id: str
    where: str
    status: Status
    statement: str
    correction: str | None
    """What is checked in its place."""
    counterexample: str | None
    obstacle: str | None
    """Where the printed proof stops short."""
    cited: tuple[str, ...]
    """All the analysis that it rests on and that is not machine-checked."""
    rests_on: tuple[str, ...]
    verified: bool
    """Every check of it, and of all that it rests on, succeeded."""
    expected: Status
    _working: Working = field(repr=False)

    @property
    def as_expected(self) -> bool:
        return self.verified and self.status == self.expected

    def to_dict(self) -> dict[str, Any]:
        checks = [*self._working.steps, *self._working.objections]
        return {
            "id": self.id,
            "where": self.where,
            "status": str(self.status),
            "expected": str(self.expected),
            "as_expected": self.as_expected,
            "statement": self.statement,
            "correction": self.correction,
            "counterexample": self.counterexample,
            "obstacle": self.obstacle,
            "cited": list(self.cited),
            "rests_on": list(self.rests_on),
            "checks": [
                {"what": inline(title(check)), "method": method(check), "holds": holds(check)}
                for check in checks
            ],
        }


@dataclass(frozen=True)
class Ledger:
    """The claims that were asked for, in the order of the paper."""

    claims: tuple[Claim, ...]

    @property
    def as_expected(self) -> bool:
        return all(claim.as_expected for claim in self.claims)

    @property
    def errata(self) -> tuple[Claim, ...]:
        """The claims with an error or a gap of their own, not merely one that they inherit."""
        return tuple(
            claim
            for claim in self.claims
            if claim.counterexample or claim.obstacle or claim._working.entry.misprint
        )

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(claim.status for claim in self.claims)
        return {str(status): counted[status] for status in Status}

    def to_dict(self) -> dict[str, Any]:
        return {
            "as_expected": self.as_expected,
            "counts": self.counts,
            "errata": [claim.id for claim in self.errata],
            "claims": [claim.to_dict() for claim in self.claims],
        }

    def derivation(self, *, brief: bool = False) -> str:
        """Every check of these claims, as plain text; if ``brief``, only the findings."""
        from .text import derivation

        return derivation(self, brief)

    def to_latex(self) -> str:
        """The same as a document for pdflatex, with all that the claims rest on."""
        from .document import document

        return document(self)
