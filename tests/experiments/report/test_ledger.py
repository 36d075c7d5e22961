import pytest
from hessdamp import theory
from hessdamp.experiments import reproduce
from hessdamp.experiments.report import ledger

from .reading import read


@pytest.fixture
def case_3(monkeypatch):
    proved = theory.prove("Case 3")
    monkeypatch.setattr(theory, "prove", lambda: proved)
    return proved.to_dict()


def test_what_holds_and_the_errata_come_before_the_evidence(tmp_path, case_3):
    report = reproduce(tmp_path, only="ledger", workers=0)
    page = read(report)
    assert report.as_expected
    assert page.values("id", "section") == ["verdict", "holds", "errata", "ledger", "environment"]
    assert [name for name, _ in page.tags].count("article") == len(case_3["errata"]) > 0
    assert {f"claim-{claim['id']}" for claim in case_3["claims"]} <= set(page.values("id"))
    assert "source" not in page.values("class", "code")


def test_a_claim_that_failed_is_not_shown_with_its_status(case_3):
    claim = case_3["claims"][0]
    assert ledger._word(claim) == claim["status"]
    assert ledger._word(claim | {"as_expected": False}) == "failed"
