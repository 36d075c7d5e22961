import json

import pytest
from hessdamp.experiments import verify_figures
from hessdamp.experiments.figures.catalogue import recipes_named
from hessdamp.experiments.report import figures, lasso

from ..experiments.report.reading import Page

HERE = ("--workers", "0")


@pytest.fixture(autouse=True)
def small(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lasso, "ROWS", 16)
    monkeypatch.setattr(lasso, "COLUMNS", 20)
    monkeypatch.setattr(figures, "RECIPES", recipes_named("energy"))


def test_the_report_stands_alone_in_a_folder_of_its_own(hessdamp, tmp_path):
    status, out, _ = hessdamp("reproduce", "--only", "figures,lasso", *HERE)
    assert status == 0
    assert "passed  A Lasso in two precisions" in out and "passed  Figures" in out
    assert [path.name for path in tmp_path.iterdir()] == ["hessdamp-report"]
    assert [each.agrees for each in verify_figures("hessdamp-report/figures")] == [True]
    page = Page((tmp_path / "hessdamp-report/report.html").read_text("utf-8"))
    assert [source[:15] for source in page.values("src")] == ["data:image/png;"]
    assert set(page.values("href")) <= {f"#{id}" for id in page.values("id")}
    assert not {"script", "link"} & dict(page.tags).keys()


def test_a_surprise_is_named_and_exits_with_1(hessdamp, monkeypatch):
    monkeypatch.setattr(lasso, "exact_certificate", lambda *_: (1, 1))
    status, out, _ = hessdamp("reproduce", "--only", "lasso", *HERE)
    assert status == 1
    assert "FAILED" in out and "not confirmed: In float64" in out and "NOT everything" in out


def test_json_is_all_that_is_printed(hessdamp):
    status, out, _ = hessdamp("reproduce", "--only=lasso", "--seed=3", "--out=x", "--json", *HERE)
    printed = json.loads(out)
    assert (status, printed["schema"], printed["as_expected"], printed["seed"]) == (0, 1, True, 3)
    assert list(printed["parts"]) == ["lasso"]


@pytest.mark.parametrize(
    ("flag", "cause"), [("--only=all", "no part 'all'"), ("--out=file", "as a folder")]
)
def test_bad_input_is_named(hessdamp, tmp_path, flag, cause):
    (tmp_path / "file").touch()
    status, out, err = hessdamp("reproduce", flag)
    assert (status, out) == (2, "")
    assert cause in err
