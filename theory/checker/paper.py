"""The paper's four particular cases, with their parameters left free."""

from .checking import check
from .results import CheckResult

_CASES = {
    "Case 1": ("beta", "1", "beta >= 0"),
    "Case 2": ("beta", "1 + beta/t", "beta >= 0"),
    "Case 3": ("0", "t^r", ()),
    "Case 4": ("t^beta", "c*t^b", "c > 0"),
}


def paper_cases() -> list[tuple[str, CheckResult]]:
    """Each case's name, and the regions of α and its own parameters where each condition holds."""
    return [
        (name, check(beta=beta, b=b, assume=given)) for name, (beta, b, given) in _CASES.items()
    ]
