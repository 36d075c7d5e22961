"""The paper's conditions for a schedule, and what its theorems then give."""

from .checking import check
from .paper import paper_cases
from .results import CheckResult, Conclusion, Condition, Rate, Region

__all__ = ["CheckResult", "Conclusion", "Condition", "Rate", "Region", "check", "paper_cases"]
