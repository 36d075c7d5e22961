"""Derivations as indented lines, for the terminal and for the document."""

from collections.abc import Iterator
from typing import NamedTuple

from ..markup import plain
from .entries import Check, Computation
from .results import Claim, Ledger, holds, method, title

METHODS = {
    "certificate": "certificate",
    "exact": "exact arithmetic",
    "float": "numerical evidence only",
}


class Line(NamedTuple):
    depth: int
    label: str
    text: str


def verdict(claim: Claim) -> str:
    if not claim.verified:
        return f"{claim.status}: A CHECK FAILED, {claim.expected} was expected"
    return (
        claim.status if claim.as_expected else f"{claim.status}, NOT {claim.expected} AS EXPECTED"
    )


def lines(claim: Claim) -> Iterator[Line]:
    working = claim._working
    entry = working.entry
    yield Line(0, "Claim", entry.statement)
    if working.objections:
        yield Line(0, _objection_label(claim), "")
        for check in working.objections:
            yield from _check(check)
    if entry.correction:
        yield Line(0, "In its place", entry.correction)
    if working.steps:
        yield Line(0, "Checks", "")
        for check in working.steps:
            yield from _check(check)
    if working.support:
        results = (f"{each.id} ({verdict(each)})" for each in working.support)
        yield Line(0, "Rests on", ", ".join(results))
    if entry.argument:
        yield Line(0, "Argument, not machine-checked", entry.argument)
    if claim.cited:
        yield Line(0, "Cited, not machine-checked", "; ".join(claim.cited))


def _check(check: Check) -> Iterator[Line]:
    outcome = METHODS[method(check)] if holds(check) else "FAILED"
    yield Line(1, outcome, title(check))
    if not isinstance(check, Computation):
        for line in check.lines():
            text = line.lstrip()
            yield Line(2 + (len(line) - len(text)) // 2, "", text)


def _findings(claim: Claim) -> Iterator[Line]:
    working = claim._working
    yield Line(0, "Claim", working.entry.statement)
    if working.objections:
        yield Line(0, _objection_label(claim), working.objection)
    if working.entry.correction:
        yield Line(0, "In its place", working.entry.correction)


def _objection_label(claim: Claim) -> str:
    return "Counterexample" if claim._working.entry.counterexample else "Where the proof stops"


def derivation(ledger: Ledger, brief: bool) -> str:
    blocks = []
    for claim in ledger.claims:
        block = [f"{claim.where} [{claim.id}]: {verdict(claim)}"]
        for depth, label, text in _findings(claim) if brief and claim.verified else lines(claim):
            lead = label and (f"[{label}] " if depth else f"{label}: ")
            block.append(("  " * (depth + 1) + lead + plain(text)).rstrip())
        blocks.append("\n".join(block))
    return "\n\n".join(blocks)
