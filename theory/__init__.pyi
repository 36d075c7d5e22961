from .checker import CheckResult as CheckResult
from .checker import check as check
from .ledger import prove as prove
