import json
import pickle
import shutil
import subprocess

import pytest
from hessdamp.theory import check

CASE_1 = ["check", "--alpha", 4, "--beta", 1, "--b", 1]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ([*CASE_1, "--t0", 3], 0),
        ([*CASE_1, "--t0", 2], 1),
        ([*CASE_1, "--t0", 0], 2),
        ([*CASE_1, "--json", "--latex"], 2),
        ([*CASE_1, "--timeout", 1e-9], 3),
        (["check", "--b", "t^r", "--assume", "r > 0"], 3),
        (["check", "--scheme", "igahd", "--alpha", 4, "--beta", 1, "--s", 1, "--lipschitz", 1], 0),
    ],
)
def test_exit_status(hessdamp, arguments, status):
    outcome = hessdamp(*arguments)
    assert outcome.status == status
    assert outcome.err.startswith("error: ") if status == 2 else "Convergence" in outcome.out


def test_json_is_one_object(hessdamp):
    answer = json.loads(hessdamp(*CASE_1, "--json").out)
    assert (answer["schema"], answer["answer"]) == (1, "no")
    assert answer["conditions"]["C2"] | {"from": 2, "witness": "1"} == answer["conditions"]["C2"]
    last = answer["conclusions"][-1]
    assert (last["follows"], last["from"], last["from_included"]) == ("later", 2, False)


def test_the_proposition_states_only_what_follows(hessdamp):
    statement = hessdamp("check", "--alpha", 5, "--b", "t^2", "--latex").out.split("{proof}")[0]
    assert r"O\left(\frac{1}{{t}^{4}}\right)" in statement
    assert "converges" not in statement
    assert statement.isascii()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize(
    "given",
    [
        {"alpha": 4, "beta": "1 - exp(-t)"},
        {"beta": "Γ_1", "b": "t^r", "assume": "r != 1"},
        {"scheme": "ipahd-ns", "alpha": 4, "beta": 1, "b": "2 + (-1)^k/k^2"},
        {"scheme": "igahd-rls"},
    ],
    ids=str,
)
def test_the_proposition_compiles(given, tmp_path):
    (tmp_path / "p.tex").write_text(check(**given).to_latex(), encoding="ascii")
    run = subprocess.run(["pdflatex", "-halt-on-error", "p"], cwd=tmp_path, capture_output=True)
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-600:]


def test_the_plot_marks_the_threshold(hessdamp, tmp_path):
    axes = check(alpha=4, beta=1).plot().axes[1]
    curve, _, threshold, _ = axes.lines
    t, margin = curve.get_data()
    # The margin is drawn to 20 bits.
    assert margin == pytest.approx(1 - 2 / t, rel=2**-19, abs=2**-50)
    assert list(threshold.get_xdata()) == [2, 2]
    hessdamp(*CASE_1, "--plot", tmp_path / "margins.png")
    assert (tmp_path / "margins.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "name", "cause"),
    [
        (CASE_1, "m.txt", ".png"),
        (CASE_1, "no/m.png", "cannot write"),
        (["check"], "m.png", "alpha"),
    ],
)
def test_a_plot_that_cannot_be_made_leaves_nothing(hessdamp, tmp_path, arguments, name, cause):
    outcome = hessdamp(*arguments, "--plot", tmp_path / name)
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_result_shows_in_a_notebook_and_crosses_processes():
    result = check(alpha=4, beta=1)
    assert "w &gt; 0" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)).to_latex() == result.to_latex()
