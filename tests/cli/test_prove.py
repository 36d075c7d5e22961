import json

import pytest
from hessdamp.algorithms.schemes import ipahd
from hessdamp.theory.ledger import catalogue


@pytest.fixture
def section_3_alone(monkeypatch):
    monkeypatch.setattr(catalogue, "SECTIONS", {"3": catalogue.SECTIONS["3"][:1]})


def test_the_overview_has_a_line_for_each_claim(hessdamp, section_3_alone):
    status, out, _ = hessdamp("prove")
    assert status == 0
    rows = [line.split()[:2] for line in out.splitlines()]
    assert all([entry.expected, entry.id] in rows for entry in catalogue.everything())
    assert "Each came out as the ledger expects." in out


def test_a_broken_step_exits_1_and_shows_the_cause(hessdamp, section_3_alone, monkeypatch):
    monkeypatch.setattr(ipahd, "momentum", lambda p, k: k / (k + 2 * p.alpha))
    status, out, _ = hessdamp("prove")
    assert status == 1
    assert "LEFT OVER" in out
    assert not any(line.startswith("proved") for line in out.splitlines())
    status, out, _ = hessdamp("prove", "--errata", "--json")
    assert (status, json.loads(out)["as_expected"]) == (1, False)


def test_a_claim_prints_its_derivation(hessdamp):
    status, out, _ = hessdamp("prove", "2.1-inequality")
    assert status == 0
    assert "t λ w(t) × [convexity: f(x*) ≥ f(x) + ⟨∇f(x), x* − x⟩]" in out
    assert "$" not in out


def test_json_is_one_object(hessdamp):
    status, out, err = hessdamp("prove", "--json", "appendix")
    record = json.loads(out)
    assert (status, err, record["schema"], record["errata"]) == (0, "", 1, ["A.2"])
    assert [(claim["where"], claim["status"]) for claim in record["claims"]] == [
        ("Lemma A.1", "cited"),
        ("Lemma A.2", "corrected"),
        ("Lemma A.3", "proved"),
    ]


def test_errata_keeps_the_errors_and_gaps(hessdamp, section_3_alone):
    status, out, _ = hessdamp("prove", "--errata")
    assert status == 0
    assert [line.split("[")[1] for line in out.splitlines() if line.startswith("Theorem")] == [
        "3.1-start]: corrected",
        "3.1(iv)]: gap",
    ]
    assert "None of these" in hessdamp("prove", "--errata", "3.1-kinetic").out


def test_latex_includes_what_the_claim_rests_on(hessdamp, tmp_path):
    printed = hessdamp("prove", "2.1-kinetic", "--latex").out
    assert printed.startswith(r"\documentclass")
    assert r"\texttt{2-ode}" in printed
    assert hessdamp("prove", "2.1-kinetic", "--latex", "--out", tmp_path / "v.tex").status == 0
    assert (tmp_path / "v.tex").read_text() == printed


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["Theorem 4.9"], "no claim 'Theorem 4.9'. Did you mean"),
        (["A.3", "--json", "--latex"], "choose one"),
        (["A.3", "--out", "proof.tex"], "give both"),
        (["A.3", "--latex", "--out", "no/such/folder.tex"], "cannot write"),
    ],
)
def test_bad_input_exits_2(hessdamp, arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = hessdamp("prove", *arguments)
    assert (status, out) == (2, "")
    assert cause in err
    assert not list(tmp_path.iterdir())
