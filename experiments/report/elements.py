"""Building the page as a tree, so that text is escaped once, when the tree is written."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias
from xml.etree.ElementTree import Element

Content: TypeAlias = "str | Element | Iterable[Content] | None"


def tag(name: str, /, *content: Content, **attributes: str) -> Element:
    """``class_`` stands for class, and ``aria_label`` for aria-label."""
    spelled = {key.rstrip("_").replace("_", "-"): value for key, value in attributes.items()}
    element = Element(name, spelled)
    _append(element, content)
    return element


def _append(parent: Element, content: Content) -> None:
    if isinstance(content, Element):
        parent.append(content)
    elif isinstance(content, str):
        if len(parent):
            parent[-1].tail = (parent[-1].tail or "") + content
        else:
            parent.text = (parent.text or "") + content
    elif content is not None:
        for each in content:
            _append(parent, each)


def scripted(text: str) -> list[Content]:
    """Plain text, with x_k and x_{k+1} lowered, and t^2 and t^(q+2) raised."""
    content: list[Content] = []
    while found := re.search(r"([_^])(?:\{([^{}]*)\}|\(([^()]*)\)|(\d+|[^\W_](?![a-z]{2})))", text):
        script = tag("sub" if found[1] == "_" else "sup", found[2] or found[3] or found[4])
        content += [text[: found.start()], script]
        text = text[found.end() :]
    return [*content, text]


def badge(word: str, look: str | None = None) -> Element:
    """The word carries the meaning; its colour only repeats it."""
    return tag("span", word, class_=f"badge {look or word}")


def passed_badge(passed: bool) -> Element:
    return badge("passed" if passed else "failed")


def table(headings: Sequence[str], rows: Iterable[Sequence[Content]]) -> Element:
    """On a narrow screen each row becomes a card, whose cells show their headings."""

    def cells(row: Sequence[Content]) -> list[Element]:
        pairs = zip(headings, row, strict=True)
        return [tag("td", tag("div", cell), data_heading=heading) for heading, cell in pairs]

    head = tag("tr", (tag("th", heading, scope="col") for heading in headings))
    return tag("table", tag("thead", head), tag("tbody", (tag("tr", cells(row)) for row in rows)))


def definitions(entries: Iterable[tuple[Content, Content]]) -> Element:
    """Entries without a value are left out."""
    shown = [(term, value) for term, value in entries if value not in (None, "", [])]
    return tag("dl", ([tag("dt", term), tag("dd", value)] for term, value in shown))
