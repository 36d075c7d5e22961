"""The strongest thing that the theorems give for a schedule, in one word."""

from typing import NamedTuple

from ...theory.checker.results import CheckResult

_FOLLOWS = {"yes": "given", "later": "later"}


class Guarantee(NamedTuple):
    guarantee: str
    """"convergence", "little-o", "big-O", "none" or "unknown"."""
    start: str | None = None
    """"given", or "later" if it is proved only from a later start."""
    rate: str | None = None
    exponent: float | None = None
    """p, where the rate is 1/t^p up to logarithms."""


def guarantee_of(result: CheckResult) -> Guarantee:
    """Only what was proved counts: an undecided condition can hide a stronger word."""
    rate = result.rate
    shown = (None, None) if rate is None else (str(rate.text), rate.exponent)
    if result.converges in _FOLLOWS:
        return Guarantee("convergence", _FOLLOWS[result.converges], *shown)
    if rate is not None:
        return Guarantee("little-o" if rate.little_o else "big-O", _FOLLOWS[rate.follows], *shown)
    undecided = any(each.follows == "unknown" for each in result.conclusions)
    return Guarantee("unknown" if undecided else "none")
