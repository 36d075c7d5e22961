"""A result as a text table, and as HTML for notebooks."""

import html
from collections.abc import Callable, Iterator, Sequence

from .results import CheckResult

Row = Sequence[str]
_HEADLINES = {
    "yes": "applies",
    "later": "does not apply from the given start, but does",
    "no": "does not apply:",
    "unknown": "may or may not apply:",
    "depends": "applies",
}


def _headlines(result: CheckResult) -> Iterator[str]:
    last = result.conclusions[-1]
    theorem = last.where.partition(" (")[0]
    lead = f"Convergence: {theorem} {_HEADLINES[last.follows]}"
    yield lead + ("\n" + last.summary).replace("\n", "\n  " if "\n" in last.summary else " ")
    yield from (f"Rate: {rate.summary}" for rate in result.rates)
    if result.monotone_from is not None:
        energy = result.conclusions[0]
        proviso = "" if energy.follows == "yes" else f", {energy.summary.replace('iff', 'if')}"
        yield f"Energy: {energy.statement}{proviso}"


def _conditions(result: CheckResult) -> list[Row]:
    return [
        (name if name[0].isupper() else "", each.statement, each.verdict, each.summary)
        for name, each in result.conditions.items()
    ]


def _conclusions(result: CheckResult) -> Iterator[Row]:
    above = None
    for each in result.conclusions:
        summary = "" if each.follows == "yes" else each.summary
        repeated = len(summary) > 40 and summary == above
        yield each.where, each.statement, each.follows, "as above" if repeated else summary
        above = summary


def _methods(result: CheckResult) -> list[Row]:
    users: dict[str, list[str]] = {}
    for name, each in result.conditions.items():
        if each.verdict != "unknown":
            users.setdefault(each.method, []).append(name)
    return [(f"{', '.join(names)}: {method}",) for method, names in users.items()]


def _tables(result: CheckResult) -> dict[str, list[Row]]:
    return {
        "Conditions": _conditions(result),
        "What follows": list(_conclusions(result)),
        "Proved by": _methods(result),
    }


def as_text(result: CheckResult, paint: Callable[[str], str] = str) -> str:
    """``paint`` may colour a verdict, which it gets padded."""
    lines = [result.title, *(f"  {note}" for note in result.notes), "", *_headlines(result)]
    for heading, rows in _tables(result).items():
        lines += ["", heading, *_aligned(rows, paint)] if rows else []
    return "\n".join(lines)


def _aligned(rows: list[Row], paint: Callable[[str], str]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)][:-1]
    for *cells, last in rows:
        padded = [cell.ljust(width) for cell, width in zip(cells, widths, strict=True)]
        head = "  ".join(["", *padded[:-1], *map(paint, padded[-1:]), ""])
        if cells and ("\n" in last or len(last) > 70):
            yield head.rstrip()
            yield from (f"{' ' * (widths[0] + 8)}{line}" for line in last.splitlines())
        else:
            yield (head + last).rstrip()


def as_html(result: CheckResult) -> str:
    def escaped(text: str) -> str:
        return html.escape(text).replace("\n", "<br>")

    parts = [f"<p><b>{escaped(result.title)}</b></p>"]
    parts += [f"<p>{escaped(line)}</p>" for line in (*result.notes, *_headlines(result))]
    for heading, rows in _tables(result).items():
        cells = (
            "".join(f'<td style="text-align: left">{escaped(cell)}</td>' for cell in row)
            for row in rows
        )
        body = "".join(f"<tr>{row}</tr>" for row in cells)
        parts.append(f'<table><caption style="text-align: left">{heading}</caption>{body}</table>')
    return f"<div>{''.join(parts)}</div>"
