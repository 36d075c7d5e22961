import os
from functools import partial

import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments import reproduce
from hessdamp.experiments.report import cases, lasso, properties
from hessdamp.experiments.report.results import Finding, Job, Outcome

from .reading import read

MARKUP = "<img src=x onerror=alert(1)>"


def broken(*_):
    raise RuntimeError(MARKUP)


@pytest.fixture(autouse=True)
def small_lasso(monkeypatch):
    monkeypatch.setattr(lasso, "ROWS", 16)
    monkeypatch.setattr(lasso, "COLUMNS", 20)


@pytest.mark.parametrize(
    ("function", "replacement", "shown"),
    [
        ("jobs", broken, f"loading it: RuntimeError: {MARKUP}"),
        ("jobs", lambda _: [Job("a job", broken)], f"a job: RuntimeError: {MARKUP}"),
        ("jobs", lambda _: [], "nothing was checked"),
        ("section", broken, f"showing its evidence: RuntimeError: {MARKUP}"),
        ("sample", lambda _: Finding([Outcome("it holds", False, MARKUP)], []), MARKUP),
    ],
)
def test_a_failing_part_is_shown_and_stops_no_other(
    tmp_path, monkeypatch, function, replacement, shown
):
    monkeypatch.setattr(properties, "sample", lambda _: Finding([Outcome("it holds", True)], []))
    monkeypatch.setattr(properties, function, replacement)
    report = reproduce(tmp_path, only=["lasso", "properties"], workers=0)
    assert [(p.name, p.as_expected) for p in report.parts] == [
        ("properties", False),
        ("lasso", True),
    ]
    assert not report.as_expected
    page = read(report)
    assert "Not everything came out as expected" in page.text
    assert shown in page.text
    assert "50 digits" in page.text
    assert "img" not in dict(page.tags)


def test_a_job_that_kills_its_process_stops_no_other(tmp_path, monkeypatch):
    fine = Job("fine", partial(Finding, [Outcome("it holds", True)], []))
    monkeypatch.setattr(cases, "jobs", lambda _: [Job("fatal", partial(os._exit, 9))])
    monkeypatch.setattr(properties, "jobs", lambda _: [fine])
    seen = []
    report = reproduce(
        tmp_path, only=["cases", "properties"], workers=1, progress=lambda *n: seen.append(n)
    )
    assert report.parts[0].errors == ("fatal: the worker process died (exit status 9)",)
    assert report.parts[1].as_expected
    assert seen == [(0, 2), (1, 2), (2, 2)]


def test_a_partial_run_says_so_and_may_replace_an_earlier_report(tmp_path):
    reproduce(tmp_path, only="lasso", workers=0)
    text = read(reproduce(tmp_path, only="lasso", seed=7, workers=0)).text
    assert "Everything that was run came out" in text
    assert text.count("left out of this run") == 4
    assert "hessdamp reproduce --seed 7 --only lasso" in text
    assert str(tmp_path) not in text


def test_an_interruption_leaves_the_earlier_report(tmp_path):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    before = reproduce(tmp_path, only="lasso", workers=0).path.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        reproduce(tmp_path, only="lasso", seed=1, workers=0, progress=interrupt)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize("name", ["report.html", "figures/paper.png"])
def test_files_of_others_are_never_replaced(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="choose another folder"):
        reproduce(tmp_path, only="figures", progress=broken)
    assert (tmp_path / name).read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"only": "proofs"}, "no part 'proofs'"),
        ({"only": []}, "choose from ledger"),
        ({"seed": -1}, "seed must be"),
        ({"workers": 1.5}, "workers must be"),
    ],
)
def test_bad_arguments_are_refused_before_anything_is_written(tmp_path, arguments, cause):
    with pytest.raises(InputError, match=cause):
        reproduce(tmp_path / "out", **arguments)
    assert not list(tmp_path.iterdir())
