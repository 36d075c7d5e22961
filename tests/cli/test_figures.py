import json
from dataclasses import replace

import pytest
from hessdamp.experiments import figure_names
from hessdamp.experiments.figures import catalogue
from hessdamp.experiments.figures.recipe import Check


def test_make_verify_and_notice_a_changed_digit(hessdamp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made = hessdamp("figures", "velocity", "--steps", 100, "--beta", "1/2", "--json")
    (figure,) = json.loads(made.out)["figures"]
    assert made.status == 0
    assert figure["parameters"] == {"alpha": 4, "beta": 0.5, "steps": 100}
    verified = hessdamp("figures", "--verify")
    assert verified.status == 0 and "agrees   velocity" in verified.out

    table = tmp_path / "paper_figures" / "velocity.csv"
    table.write_bytes(table.read_bytes().replace(b"\n2,0.", b"\n2,1."))
    verified = hessdamp("figures", "--verify")
    assert verified.status == 1 and "line 2, column x" in verified.out
    assert json.loads(hessdamp("figures", "--verify", "--json").out)["agrees"] is False


def test_a_failed_check_is_shown_and_exits_with_1(hessdamp, tmp_path, monkeypatch):
    (recipe,) = catalogue.recipes_named("velocity")
    failed = [Check("the bound holds", False, "it is exceeded")]
    broken = replace(recipe, compute=lambda **p: replace(recipe.compute(**p), checks=failed))
    monkeypatch.setattr(catalogue, "RECIPES", (broken,))
    for flags in (["--steps", 100], ["--verify"]):
        outcome = hessdamp("figures", "--out", tmp_path, *flags)
        assert outcome.status == 1 and "the bound holds" in outcome.out


def test_the_list_names_every_figure_with_its_flags(hessdamp):
    listed = json.loads(hessdamp("figures", "--list", "--json").out)["figures"]
    assert tuple(figure["name"] for figure in listed) == figure_names()
    assert "--seed 0 --alpha 4,8,12 --beta 1" in hessdamp("figures", "--list", "paper").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nope"], "no figure 'nope'"),
        (["paper", "--alpha", "4,2"], "need α > 3"),
        (["paper", "--alpha", "4", "--alpha", "x"], "'x' is not a finite real number"),
        (["--verify", "--seed", "0"], "leave out --seed"),
        (["--list", "--verify"], "leave out --verify"),
        (["--verify"], "no figures to verify"),
    ],
)
def test_bad_input_exits_with_2(hessdamp, tmp_path, arguments, message):
    outcome = hessdamp("figures", "--out", tmp_path / "out", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
