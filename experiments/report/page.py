"""The page: the verdict, what holds and the errata, then the evidence and the environment."""

from collections.abc import Mapping
from importlib.resources import files
from typing import NamedTuple
from xml.etree.ElementTree import Element, tostring

from .elements import Content, badge, definitions, passed_badge, table, tag
from .results import TITLES, Part, Report
from .typeset import Typesetter

SIGNATURE = "hessdamp report, version "
"""By this, a later run knows a page that it may replace."""
VERSION = 1
PAPER = (
    "Convergence of iterates for first-order optimization algorithms with inertia and "
    "Hessian driven damping"
)
_OFFLINE = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


class Sections(NamedTuple):
    lead: Content = None
    """What a part has to say before any evidence."""
    evidence: Content = None


def page(report: Report, sections: Mapping[str, Sections], typeset: Typesetter) -> str:
    main = tag(
        "main",
        _verdict(report, typeset),
        (section.lead for section in sections.values()),
        (_evidence(part, sections[part.name].evidence) for part in report.parts),
        _environment(report),
    )
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="generator", content=f"{SIGNATURE}{VERSION}"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", http_equiv="Content-Security-Policy", content=_OFFLINE),
        tag("title", "hessdamp report"),
        tag("style", (files(__package__ or "") / "report.css").read_text(encoding="utf-8")),
    )
    body = tag("body", typeset.glyphs(), _header(main), main)
    html = tostring(tag("html", head, body, lang="en"), encoding="unicode", method="html")
    # A path or a message may hold bytes that are not text.
    return f"<!DOCTYPE html>\n{html}\n".encode(errors="backslashreplace").decode()


def _header(main: Element) -> Element:
    links = [
        tag("a", section.findtext("h2"), href=f"#{section.get('id')}")
        for section in main
        if section.find("h2") is not None
    ]
    return tag(
        "header",
        tag("p", "hessdamp report on", class_="kicker"),
        tag("h1", PAPER),
        tag("p", "Attouch, Chbani, Fadili and Riahi (arXiv 2107.05943)", class_="kicker"),
        tag("nav", links),
    )


def _verdict(report: Report, typeset: Typesetter) -> Element:
    ran = {part.name: part for part in report.parts}
    rows: list[list[Content]] = [
        [tag("a", title, href=f"#{name}"), passed_badge(ran[name].as_expected), ran[name].tally]
        if name in ran
        else [title, badge("not run", "unknown"), "left out of this run"]
        for name, title in TITLES.items()
    ]
    if report.as_expected:
        everything = "Everything" if len(ran) == len(TITLES) else "Everything that was run"
        words = [tag("strong", f"{everything} came out as expected.")]
        if "ledger" in ran:
            words.append(tag("span", " That includes the errata, which were found again."))
    else:
        words = [tag("strong", "Not everything came out as expected.")]
    problems = [
        tag("li", tag("a", part.title, href=f"#{part.name}"), ": ", problem)
        for part in report.parts
        for problem in (
            *part.errors,
            *(["not confirmed: ", typeset(str(outcome))] for outcome in part.surprises),
        )
    ]
    look = f"verdict {'passed' if report.as_expected else 'failed'}"
    banner = tag("div", tag("p", words), tag("ul", problems) if problems else None, class_=look)
    return tag("section", banner, table(("Part", "Outcome", "Checks"), rows), id="verdict")


def _evidence(part: Part, content: Content) -> Element:
    errors = [
        tag("p", tag("strong", "Failed. "), error, class_="verdict failed") for error in part.errors
    ]
    return tag("section", tag("h2", part.title), errors, content, id=part.name)


def _environment(report: Report) -> Element:
    only = [f" --only {part.name}" for part in report.parts if len(report.parts) < len(TITLES)]
    command = tag("code", f"hessdamp reproduce --seed {report.seed}", only)
    facts = definitions([("Command", command), *report.environment.items()])
    return tag("section", tag("h2", "Environment"), facts, id="environment")
