import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments import sweep_schedule


def column(sweep, name):
    return [row[name] for row in sweep.rows]


def test_case_3_changes_exactly_on_its_boundary():
    # In floats 3 + 0.1·3 is not 3.3.
    sweep = sweep_schedule({"r": "0.2:0.4:0.1"}, alpha="3.3", beta=0, b="t^r", workers=0)
    assert column(sweep, "guarantee") == ["convergence", "big-O", "none"]
    assert column(sweep, "exponent") == [2.2, 2.3, None]
    assert column(sweep, "C2") == ["holds", "holds", "fails"]
    assert column(sweep, "C3") == ["holds", "fails", "fails"]


def test_a_setting_can_be_swept_and_an_early_start_is_marked():
    sweep = sweep_schedule({"t0": [1, 2, 3]}, alpha=4, beta=1, b=1, workers=1)
    assert column(sweep, "guarantee") == ["convergence"] * 3
    assert column(sweep, "start") == ["later", "later", "given"]


@pytest.mark.parametrize(
    ("start", "settings"),
    [("t0", {"beta": "2 + 1/t"}), ("k0", {"scheme": "ipahd", "beta": "k", "b": 3})],
)
def test_a_rate_without_convergence_has_its_own_start(start, settings):
    sweep = sweep_schedule({start: [1, 50]}, alpha=4, workers=0, **settings)
    assert set(column(sweep, "guarantee")) <= {"little-o", "big-O"}
    assert column(sweep, "start") == ["later", "given"]


def test_a_formula_may_use_a_fixed_setting():
    sweep = sweep_schedule({"d": [0, 1]}, alpha=5, b="t^(alpha - 3 - d)", workers=0)
    assert column(sweep, "exponent") == [4, 3]


def test_a_proximal_schedule_is_in_k():
    settings = {"alpha": 5, "beta": 0, "b": "k^r", "h": 1, "k0": 20}
    sweep = sweep_schedule({"r": [1, 3]}, scheme="ipahd", workers=0, **settings)
    assert column(sweep, "G2") == ["holds", "fails"]
    assert column(sweep, "exponent") == [3, None]


def test_igahd_gives_the_index_from_which_its_energy_decreases():
    settings = {"alpha": 4, "s": 1, "lipschitz": 1}
    sweep = sweep_schedule({"beta": "1,1.5,1.9,2"}, scheme="igahd", workers=0, **settings)
    # The least k with β(2 − β)t² − (2β − 1)t ≥ 1 for t = k/3; at β = 2 there is none.
    assert column(sweep, "monotone_from") == [5, 10, 46, None]
    assert sweep.rows[-1]["guarantee"] == "none" and "fails" in sweep.rows[-1]["note"]


def test_running_out_of_time_is_not_taken_for_a_no():
    sweep = sweep_schedule({"alpha": [4]}, beta=0, b="2 + sin(t)/t^2", timeout=1e-9, workers=0)
    assert column(sweep, "guarantee") == ["unknown"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"scheme": "fista", "alpha": 4}, "no scheme 'fista'"),
        ({"b": "t^r"}, "alpha must be fixed or on the grid"),
        ({"alpha": 4, "b": "t^r", "h": 1}, "ode has no h"),
        ({"alpha": 4, "b": "k^r"}, "b: "),
        ({"alpha": 4, "b": "t^r", "timeout": 0}, "timeout"),
    ],
)
def test_bad_settings_are_refused_before_anything_is_written(tmp_path, settings, cause):
    with pytest.raises(InputError, match=cause):
        sweep_schedule({"r": [1]}, out=tmp_path / "out", **settings)
    assert not list(tmp_path.iterdir())
