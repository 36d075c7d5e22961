"""The ledger of the paper's claims: an overview, the errata, and every claim with its checks."""

import re
from typing import Any
from xml.etree.ElementTree import Element

from .elements import Content, badge, definitions, table, tag
from .results import Finding, Job, Outcome, Setting
from .typeset import Typesetter

MEANINGS = {
    "proved": "machine-checked as printed",
    "cited": "checked but for named analysis, such as Opial's lemma, which is not machine-checked",
    "corrected": "false or misprinted as printed; the right statement is given and checked",
    "gap": "the printed proof does not establish it, and no counterexample is known",
}
METHODS = {
    "certificate": "certificate",
    "exact": "exact arithmetic",
    "ball": "ball arithmetic",
    "float": "numerical evidence only",
}
_RESULT = re.compile(r"\w+ [\w.]*\w")
"""Theorem 4.1, of "Theorem 4.1 (ii)"."""

Claim = dict[str, Any]


def jobs(setting: Setting) -> list[Job]:
    return [Job("the ledger", prove_all)]


def prove_all() -> Finding:
    from ...theory import prove

    ledger = prove().to_dict()
    outcomes = [
        Outcome(f"{claim['where']} is {claim['expected']}", claim["as_expected"], _detail(claim))
        for claim in ledger["claims"]
    ]
    return Finding(outcomes, ledger)


def _detail(claim: Claim) -> str:
    if claim["as_expected"]:
        return ""
    failed = [check["what"] for check in claim["checks"] if not check["holds"]]
    if failed:
        return f"A check failed: {failed[0]}"
    return f"It came out as {claim['status']}, or something that it rests on failed"


def lead(evidence: list[Any], typeset: Typesetter) -> Content:
    (ledger,) = evidence
    errata = [claim for claim in ledger["claims"] if claim["id"] in ledger["errata"]]
    introduction = (
        "The errors and gaps, in the order of the paper. Each counterexample was computed again "
        "in this run."
    )
    return [
        tag("section", tag("h2", "What holds"), _overview(ledger["claims"]), id="holds"),
        tag(
            "section",
            tag("h2", "Errata"),
            tag("p", introduction if errata else "This run established none."),
            (_erratum(claim, typeset) for claim in errata),
            id="errata",
        ),
    ]


def _overview(claims: list[Claim]) -> Content:
    words = [_word(claim) for claim in claims]
    meanings = {**MEANINGS, "failed": "did not come out as expected: rely on nothing here"}
    key = [(badge(f"{words.count(w)} {w}", w), meanings[w]) for w in meanings if w in words]
    rows = [
        [tag("strong", result), tag("ul", (_item(claim, result) for claim in own), class_="items")]
        for result, own in _by_result(claims).items()
    ]
    return [
        tag("p", f"The paper is split into {len(claims)} claims. Each links to its checks."),
        definitions(key),
        tag("div", table(("Result", "Claims"), rows), class_="overview"),
    ]


def _item(claim: Claim, result: str) -> Element:
    name = re.sub(r"^ of Section [\d.]+", "", claim["where"].removeprefix(result)).strip(" ,:")
    link = tag("a", name and f"{name} ", badge(_word(claim)), href=f"#claim-{claim['id']}")
    return tag("li", link)


def _by_result(claims: list[Claim]) -> dict[str, list[Claim]]:
    grouped: dict[str, list[Claim]] = {}
    for claim in claims:
        found = _RESULT.match(claim["where"])
        grouped.setdefault(found[0] if found else claim["where"], []).append(claim)
    return grouped


def _word(claim: Claim) -> str:
    return claim["status"] if claim["as_expected"] else "failed"


def _erratum(claim: Claim, typeset: Typesetter) -> Element:
    link = tag("a", "Its checks", href=f"#claim-{claim['id']}")
    return tag(
        "article",
        tag("h3", claim["where"], " ", badge(_word(claim))),
        definitions(
            [
                ("The paper", typeset(claim["statement"])),
                ("Counterexample", typeset(claim["counterexample"])),
                ("The proof stops", typeset(claim["obstacle"])),
                ("In its place", typeset(claim["correction"])),
                ("Evidence", link),
            ]
        ),
    )


def section(evidence: list[Any], typeset: Typesetter) -> Content:
    (ledger,) = evidence
    places = {claim["id"]: claim["where"] for claim in ledger["claims"]}
    introduction = tag(
        "p",
        "A certificate writes the difference of two sides as a sum of named facts with "
        "non-negative multipliers, and holds in every real Hilbert space. The elementary steps "
        "that join the checks, such as telescoping a sum, are not machine-checked. ",
        tag("code", "hessdamp prove ID"),
        " prints a whole derivation.",
    )
    return [
        introduction,
        [_result(name, own, places, typeset) for name, own in _by_result(ledger["claims"]).items()],
    ]


def _result(name: str, claims: list[Claim], places: dict[str, str], typeset: Typesetter) -> Content:
    return [tag("h3", name), [_claim(claim, places, typeset) for claim in claims]]


def _claim(claim: Claim, places: dict[str, str], typeset: Typesetter) -> Element:
    checks = [
        tag(
            "li",
            badge(METHODS[check["method"]], "method") if check["holds"] else badge("failed"),
            " ",
            typeset(check["what"]),
        )
        for check in claim["checks"]
    ]
    support = [
        ["; " if n else "", tag("a", places.get(id, id), href=f"#claim-{id}")]
        for n, id in enumerate(claim["rests_on"])
    ]
    facts = definitions(
        [
            ("The paper", typeset(claim["statement"])),
            ("In its place", typeset(claim["correction"])),
            ("Checks", tag("ul", checks, class_="checks") if checks else None),
            ("Rests on", support),
            ("Cited, not checked", "; ".join(claim["cited"])),
            ("ID", tag("code", claim["id"])),
        ]
    )
    # A browser opens a closed <details> when a link leads to something inside it.
    facts.set("id", f"claim-{claim['id']}")
    state = {} if claim["as_expected"] else {"open": ""}
    return tag("details", tag("summary", badge(_word(claim)), " ", claim["where"]), facts, **state)
