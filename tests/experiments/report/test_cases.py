from hessdamp.experiments import reproduce
from hessdamp.experiments.report import cases

from .reading import read


def test_the_cases_come_out_as_derived_and_a_wrong_expectation_would_show(tmp_path, monkeypatch):
    as_printed = cases.Example(3, 4, "0", "t", 1, ("little-o", "given", 3), "As printed.")
    monkeypatch.setattr(cases, "EXAMPLES", (*cases.EXAMPLES, as_printed))
    report = reproduce(tmp_path, only="cases", workers=0)
    (part,) = report.parts
    assert part.errors == ()
    assert len(part.outcomes) == 4 + len(cases.EXAMPLES)
    (surprise,) = part.surprises
    assert str(as_printed) in surprise.what and surprise.detail.startswith("O(")
    page = read(report)
    assert page.values("data-heading").count("Example") == len(cases.EXAMPLES)
    assert not page.values("class", "code").count("source")
    assert "\\" not in page.text
