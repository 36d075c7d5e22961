"""Running entries, and computing their statuses from how the checks came out."""

from collections.abc import Sequence

from ...algorithms.errors import InputError
from ..markup import inline
from .catalogue import select
from .entries import Check, Computation, Entry, Status, Steps
from .results import Claim, Ledger, Working, holds, method


def prove(*claims: str) -> Ledger:
    """Check the named claims of the paper afresh, or all of them.

    A name is an id of the ledger, or a place such as "Theorem 4.1", "4.4(ii)" or "Case 3".
    """
    return run(select(claims))


def run(entries: Sequence[Entry]) -> Ledger:
    done: dict[Entry, Claim] = {}

    def settle(entry: Entry) -> Claim:
        if entry not in done:
            support = tuple(map(settle, entry.uses + entry.inherits))
            sound = all(claim.verified for claim in support)
            steps = _checks(entry.steps if sound else None)
            sound = sound and all(map(holds, steps))
            objections = _checks((entry.counterexample or entry.obstacle) if sound else None)
            done[entry] = _judge(Working(entry, steps, objections, support))
        return done[entry]

    return Ledger(tuple(map(settle, entries)))


def _checks(steps: Steps | None) -> tuple[Check, ...]:
    """Up to the first that fails: with a formula wrong, a later one might never end."""
    checks: list[Check] = []
    try:
        for check in steps() if steps else ():
            checks.append(check)
            if not holds(check) and method(check) != "float":
                break
    except (ArithmeticError, InputError) as error:
        # A wrong formula can divide by zero or make hypotheses contradict each other.
        checks.append(Computation(f"The next check could not be made: {error}", False))
    return tuple(checks)


def _judge(working: Working) -> Claim:
    entry, support = working.entry, working.support
    steps = [check for check in working.steps if method(check) != "float"]
    objections = [check for check in working.objections if method(check) != "float"]
    upheld = bool(objections) and all(map(holds, objections))
    verified = (
        bool(steps or support or entry.cites)
        and all(map(holds, steps))
        and upheld == bool(entry.counterexample or entry.obstacle)
        and all(claim.verified for claim in support)
    )
    cited = dict.fromkeys([*entry.cites, *(name for claim in support for name in claim.cited)])
    return Claim(
        id=entry.id,
        where=entry.where,
        status=_status(working, bool(cited)) if verified else Status.GAP,
        statement=inline(entry.statement),
        correction=inline(entry.correction) or None,
        counterexample=inline(working.objection) if upheld and entry.counterexample else None,
        obstacle=inline(working.objection) if upheld and entry.obstacle else None,
        cited=tuple(cited),
        rests_on=tuple(claim.id for claim in support),
        verified=verified,
        expected=entry.expected,
        _working=working,
    )


def _status(working: Working, cites: bool) -> Status:
    """Of an entry all of whose checks succeeded."""
    entry = working.entry
    inherited = working.support[len(entry.uses) :]
    if entry.counterexample or entry.misprint:
        return Status.CORRECTED
    if entry.obstacle or any(claim.status == Status.GAP for claim in inherited):
        return Status.GAP
    if any(claim.status == Status.CORRECTED for claim in inherited):
        return Status.CORRECTED
    return Status.CITED if cites else Status.PROVED
