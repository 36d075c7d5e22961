from .checker import CheckResult as CheckResult
from .checker import check as check
from .checker import paper_cases as paper_cases
from .ledger import prove as prove
