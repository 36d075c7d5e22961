import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import sympy as sp
from hessdamp.algorithms import InputError
from hessdamp.theory.ledger.catalogue import select
from hessdamp.theory.ledger.entries import OPIAL, Computation, Entry, Status, le
from hessdamp.theory.ledger.running import run
from matplotlib.mathtext import MathTextParser

ITEMS = {
    "Theorem 2.1": "i ii iii iv v vi vii viii",
    "Theorem 2.2": "i ii",
    "Corollary 2.3": "i ii iii",
    "Corollary 2.4": "i ii iii",
    "Theorem 3.1": "i ii iii iv",
    "Theorem 3.3": "i ii iii iv",
    "Theorem 4.1": "i ii iii",
    "Theorem 4.2": "i ii",
    "Theorem 4.4": "i ii",
    "Theorem 5.1": "i ii",
}


def test_every_claim_comes_out_as_expected(ledger):
    assert [claim.id for claim in ledger.claims if not claim.as_expected] == []
    assert len({claim.id for claim in ledger.claims}) == len(ledger.claims)


def test_every_item_of_the_paper_is_there(ledger):
    wanted = {f"{name} ({item})" for name, items in ITEMS.items() for item in items.split()}
    wanted |= {f"Theorem {number}, convergence" for number in ("3.2", "3.3", "4.3")}
    wanted |= {f"Lemma A.{n}" for n in (1, 2, 3)} | {
        f"Case {n} of Section 2.4" for n in (1, 2, 3, 4)
    }
    assert wanted <= {claim.where for claim in ledger.claims}


def test_opial_is_cited_by_the_convergence_results_alone(ledger):
    citing = {claim.id for claim in ledger.claims if OPIAL in claim.cited}
    named = {claim.id for claim in ledger.claims if claim.id.endswith("convergence")}
    assert citing == named | {"2.2(ii)", "2.3(iii)", "2.4(iii)", "5.1(ii)", "A.1"}
    assert not any(claim.cited for claim in ledger.claims if claim.status == "proved")


def test_every_error_and_gap_says_what_holds_instead(ledger):
    assert all(claim.correction for claim in ledger.claims if claim.status in ("corrected", "gap"))


def test_the_errata_page_lists_exactly_the_errors_and_gaps(ledger):
    page = (Path(__file__).parents[3] / "docs/errata.md").read_text(encoding="utf-8")
    findings = page[: page.index("## Looked at")]
    listed = set(re.findall(r"`([^`\s]+)`", findings)) & {claim.id for claim in ledger.claims}
    assert listed == {claim.id for claim in ledger.claims if claim.status in ("corrected", "gap")}


def test_every_formula_is_mathtext(ledger):
    def texts(value):
        if isinstance(value, dict | list):
            for each in value.values() if isinstance(value, dict) else value:
                yield from texts(each)
        elif isinstance(value, str):
            yield value

    record = json.loads(json.dumps(ledger.to_dict()))
    assert all(text.count("$") % 2 == 0 for text in texts(record))
    formulas = {formula for text in texts(record) for formula in text.split("$")[1::2]}
    assert all(formula.isascii() for formula in formulas)
    # Typesetting them all takes long: a formula is typeset if it has a token not yet seen.
    parser, seen = MathTextParser("path"), set()
    for formula in sorted(formulas, key=lambda each: (len(each), each)):
        tokens = set(re.findall(r"\\[A-Za-z]+|\\.|[_^'}]+[^\w\s]?", formula))
        if not tokens <= seen:
            parser.parse(f"${formula}$")
            seen |= tokens


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_document_compiles(ledger, tmp_path):
    (tmp_path / "ledger.tex").write_text(ledger.to_latex(), encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "ledger.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout


@pytest.mark.parametrize(
    ("names", "ids"),
    [
        (["4.4(ii)"], ["4.4(ii)"]),
        (["Thm. 4.4 (II)"], ["4.4(ii)"]),
        (["Theorem", "4.4", "(i)"], ["4.4(i)"]),
        (["Theorem 4.4"], ["4.4(i)", "4.4(ii)"]),
        (["A.3", "2.1(v)", "lemma a.3"], ["2.1(v)", "A.3"]),
        (["Case", "3"], ["case-3", "case-3-little-o", "case-3-convergence"]),
        (["Section 3.3"], ["3-moreau", "3-nonsmooth"]),
        (["appendix"], ["A.1", "A.2", "A.3"]),
    ],
)
def test_claims_are_found_by_name(names, ids):
    assert [entry.id for entry in select(names)] == ids


@pytest.mark.parametrize("name", ["Theorem 4.5", "4.1(iv)", "", "?", 4.1])
def test_an_unknown_name_is_refused(name):
    with pytest.raises(InputError, match="claim"):
        select([name])


def checks(*outcomes, arithmetic="exact"):
    return lambda: [Computation("a check", outcome, arithmetic) for outcome in outcomes]


def made(steps=(True,), **details):
    return Entry(checks(*steps), "id", "where", "statement", Status.PROVED, **details)


WRONG, INCOMPLETE = made(counterexample=checks(True)), made(obstacle=checks(True))


@pytest.mark.parametrize(
    ("entry", "status", "verified"),
    [
        (made(), "proved", True),
        (made([True, False]), "gap", False),
        (made([]), "gap", False),
        (made(uses=(made([False]),)), "gap", False),
        (made(uses=(made(cites=(OPIAL,)),)), "cited", True),
        (WRONG, "corrected", True),
        (made(counterexample=checks(False)), "gap", False),
        (made(counterexample=checks(True, arithmetic="float")), "gap", False),
        (made([False], counterexample=checks(True)), "gap", False),
        (made([False], misprint=True), "gap", False),
        (made(uses=(WRONG,)), "proved", True),
        (made(inherits=(WRONG,)), "corrected", True),
        (made(inherits=(INCOMPLETE,)), "gap", True),
        (Entry(checks(True, arithmetic="float"), "", "", "", Status.PROVED), "gap", False),
        (Entry(lambda: [le("", 0, 1 / sp.S.Zero)], "", "", "", Status.PROVED), "gap", False),
    ],
)
def test_a_status_follows_from_the_checks(entry, status, verified):
    (claim,) = run([entry]).claims
    assert (claim.status, claim.verified) == (status, verified)
    assert claim.as_expected == (status == "proved")
