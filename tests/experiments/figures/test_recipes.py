import json
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hessdamp.experiments import figure_names, verify_figures
from hessdamp.experiments.figures.catalogue import recipes_named
from hessdamp.experiments.figures.folder import checksum
from hessdamp.experiments.figures.parameters import settle
from hessdamp.experiments.figures.recipe import late_slope
from hessdamp.experiments.figures.recipes.claims import _finding
from hessdamp.experiments.figures.style import journal_style, laid_out
from hessdamp.experiments.figures.table import Table
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

COMMITTED = Path(__file__).parents[3] / "paper_figures"
SMALL = {"rows": 24, "columns": 20, "seed": 1, "seeds": 2}
ONE_ALPHA = {"alpha": 5}
CHANGES = {"claims": ONE_ALPHA, "group-tv": ONE_ALPHA, "velocity": {"steps": 10**4}}
CHANGES |= {"case-4-map": {"alpha": 3.5}, "cases": {"alpha": 4.5}}


@cache
def computed(name):
    (recipe,) = recipes_named(name)
    parameters = settle(recipe, SMALL | CHANGES.get(name, {}))
    return recipe, parameters, recipe.compute(**parameters)


def text_boxes(figure, monkeypatch):
    """Of the text that is really drawn: an axis also keeps labels for ticks out of view."""
    boxes, draw = [], Text.draw

    def noting(text, renderer):
        if text.get_visible() and text.get_text():
            boxes.append((text.get_text(), text.get_window_extent(renderer)))
        draw(text, renderer)

    monkeypatch.setattr(Text, "draw", noting)
    FigureCanvasAgg(figure).draw()
    return boxes


@pytest.mark.parametrize("name", [n for n in figure_names() if n != "group-tv-gradients"])
def test_a_figure_passes_its_checks_and_no_text_overlaps(name, monkeypatch):
    recipe, parameters, data = computed(name)
    assert data.findings and data.checks
    assert [check for check in data.checks if not check.passed] == []
    assert recipe.tolerances.keys() <= data.table.columns.keys()
    with journal_style():
        figure = laid_out(recipe.draw(data.table, parameters))
        boxes = text_boxes(figure, monkeypatch)
    assert len(boxes) > 10
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []
    page = figure.bbox.padded(1)
    assert [text for text, box in boxes if page.count_contains(box.corners()) < 4] == []


def test_the_papers_figure_says_what_it_is_and_counts_the_work():
    recipe, parameters, data = computed("paper")
    assert "reconstruction" in recipe.caption(parameters)
    for method, price in (("IGAHD", 2), ("FISTA", 1)):
        runs = data.table.where(method=method)
        assert np.array_equal(runs["gradients"], price * (runs["k"] - 1))


@pytest.mark.parametrize(
    ("gap", "distance", "verdict"),
    [(1, 1, "supported"), (3, 3, "not supported"), (1, 3, "mixed"), (2, 2, "undecided")],
)
def test_a_claim_is_reported_whichever_way_it_comes_out(gap, distance, verdict):
    table = Table(
        {"penalty": penalty, "alpha": 4, "beta": 1, "per": "steps", "statistic": statistic}
        | {"igahd": igahd, "fista": np.full(20, 2)}
        for penalty in ("l1", "nuclear")
        for statistic, igahd in (("cost of gap", gap), ("cost of distance", distance))
    )
    assert f"per step: {verdict}." in _finding(table, "Eventually faster", "steps")


def test_the_bounds_of_the_cases_fall_at_their_proved_rates():
    runs = [computed("cases")[2].table.where(case=case) for case in (1, 2, 3, 4)]
    # w is a power of t times 1 + O(1/t), and the slope is taken from t = 10.
    slopes = [late_slope(run["t"], run["bound"]) for run in runs]
    assert slopes == pytest.approx([-2, -2, -2.5, -3], abs=0.1)
    assert [run["rate"][0] for run in runs] == [f"o(1/t^{p})" for p in (2, 2, "(5/2)", 3)]


def test_the_energy_rises_only_before_the_certified_start():
    table = computed("energy")[2].table
    assert table["k"][:-1][np.diff(table["energy"]) > 0].tolist() == [3, 5]
    assert table["k"][np.isfinite(table["bound"])][0] == 15


def test_the_velocity_follows_its_limiting_path():
    table = computed("velocity")[2].table
    k, velocity = table["k"][-1], table["velocity"][-1]
    # The correction to the path is of relative order 1/k^(2/3).
    assert k**2 * velocity == pytest.approx((56 / 9) ** (1 / 6) / 3 * k ** (2 / 3), rel=0.01)


def test_float64_stalls_where_fifty_digits_go_on():
    table = computed("rounding")[2].table
    assert table["distance_precise"][-1] < 1e-20 < 1e-18 < table["distance_float64"].min() < 1e-14


@pytest.mark.parametrize("scheme", ["IPAHD", "IPAHD-NS"])
def test_time_scaling_steepens_the_bound_and_lowers_the_gap(scheme):
    runs = [computed("time-scaling")[2].table.where(scheme=scheme, r=r) for r in range(3)]
    # δ_k is k^(2+r) times 1 + O(1/k), and the slope is taken from k = 100.
    slopes = [late_slope(run["k"], run["bound"]) for run in runs]
    assert slopes == pytest.approx([-2, -3, -4], abs=0.01)
    assert runs[0]["gap"][-1] > runs[1]["gap"][-1] > runs[2]["gap"][-1]


@pytest.mark.skipif(not COMMITTED.exists(), reason="paper_figures is only in the repository")
def test_the_committed_figures_are_whole_and_have_the_default_parameters():
    entries = json.loads((COMMITTED / "manifest.json").read_bytes())["figures"]
    assert entries.keys() == set(figure_names())
    for recipe in recipes_named(None):
        entry = entries[recipe.name]
        assert entry["parameters"] == json.loads(json.dumps(recipe.defaults))
        assert entry["caption"] == recipe.caption(recipe.defaults)
        assert entry["sha256"] == {
            n: checksum((COMMITTED / n).read_bytes()) for n in entry["sha256"]
        }
    for verification in verify_figures(COMMITTED, ["paper", "energy", "rounding"]):
        assert verification.differences == ()
