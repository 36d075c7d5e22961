"""The paper's claims, each with the checks that decide its status."""

from .entries import Status
from .results import Claim, Ledger
from .running import prove

__all__ = ["Claim", "Ledger", "Status", "prove"]
