"""All entries in the order of the paper, and finding them by name."""

import difflib
import re
from collections.abc import Sequence

from ...algorithms.errors import InputError
from . import (
    appendix,
    cases,
    corollaries,
    section_2,
    section_4,
    section_5,
    theorem_2_1,
    theorem_2_2,
    theorem_3_1,
    theorem_3_2,
    theorem_3_3,
    theorem_4_1,
    theorem_4_2,
    theorem_4_3,
    theorem_4_4,
)
from .entries import Entry

SECTIONS = {
    "2": (section_2, theorem_2_1, theorem_2_2, corollaries, cases),
    "3": (theorem_3_1, theorem_3_2, theorem_3_3),
    "4": (section_4, theorem_4_1, theorem_4_2, theorem_4_3, theorem_4_4),
    "5": (section_5,),
    "a": (appendix,),
}
KINDS = ("theorem", "corollary", "lemma", "section", "case")
ITEM = re.compile(r"\(?[iv]+\)?")
ABBREVIATIONS = {
    "th": "theorem",
    "thm": "theorem",
    "cor": "corollary",
    "lem": "lemma",
    "sec": "section",
    "§": "section",
}


def section(number: str) -> list[Entry]:
    """The entries that its modules define, in the order in which they do."""
    return [
        each
        for module in SECTIONS[number]
        for each in vars(module).values()
        if isinstance(each, Entry)
    ]


def everything() -> list[Entry]:
    return [each for number in SECTIONS for each in section(number)]


def select(names: Sequence[str]) -> list[Entry]:
    chosen = {each for name in _joined(names) for each in _matching(name)}
    return [each for each in everything() if each in chosen or not names]


def _joined(names: Sequence[str]) -> list[str]:
    """A shell splits ``Theorem 4.4 '(ii)'`` in three."""
    joined: list[str] = []
    for name in names:
        if not isinstance(name, str):
            raise InputError(f'a claim is named by text such as "Theorem 4.1", not by {name!r}')
        if joined and (" ".join(_words(joined[-1])) in KINDS or ITEM.fullmatch(name)):
            joined[-1] += f" {name}"
        else:
            joined.append(name)
    return joined


def _matching(name: str) -> list[Entry]:
    words = _words(name)
    for number in SECTIONS:
        if words in ([number], ["section", number], ["appendix"] * (number == "a") or None):
            return section(number)
    found = [
        each
        for each in everything()
        if words and words in (_words(each.id)[: len(words)], _words(each.where)[: len(words)])
    ]
    if not found and words[:1] == ["section"]:
        found = [each for each in everything() if _spaced(name) in _spaced(each.where)]
    if found:
        return found
    known = [label for each in everything() for label in (each.id, each.where)]
    close = difflib.get_close_matches(name[:100], known, n=3)
    hint = f" Did you mean {' or '.join(map(repr, close))}?" if close else ""
    raise InputError(
        f"the ledger has no claim {name[:100]!r}.{hint} `hessdamp prove` lists them all."
    )


def _spaced(name: str) -> str:
    return f" {' '.join(_words(name))} "


def _words(name: str) -> list[str]:
    """So that "Thm. 4.4 (ii)" and "theorem 4.4ii" are alike."""
    words: list[str] = re.findall(r"\d+|[^\W\d_]+|§", name.casefold())
    return [ABBREVIATIONS.get(word, word) for word in words]
