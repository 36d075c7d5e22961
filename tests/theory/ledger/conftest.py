import pytest
from hessdamp.theory import prove
from hessdamp.theory.lyapunov import Certificate


@pytest.fixture(scope="session")
def ledger():
    return prove()


@pytest.fixture(scope="session")
def certificates(ledger):
    """(id, certificate), for every certificate of every claim."""
    return [
        (claim.id, check)
        for claim in ledger.claims
        for check in (*claim._working.steps, *claim._working.objections)
        if isinstance(check, Certificate)
    ]
