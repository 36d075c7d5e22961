"""``hessdamp prove``: the paper, claim by claim."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .output import Exit, print_json

if TYPE_CHECKING:
    from ..theory.ledger import Ledger

COLOURS = {"proved": "green", "cited": "cyan", "corrected": "yellow", "gap": "magenta"}


def command(
    claims: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CLAIM]...",
            help='An id from the list, or a place such as "Theorem 4.1", 4.1 or "4.4(ii)".',
            show_default=False,
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    latex: Annotated[
        bool, typer.Option("--latex", help="Print the derivations as a LaTeX document.")
    ] = False,
    errata: Annotated[
        bool, typer.Option("--errata", help="Keep only the errors and gaps.")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="With --latex, write the document to this file."),
    ] = None,
) -> None:
    """Machine-check the paper's claims.

    Without CLAIM, lists them all with their statuses. With one, prints its derivation. Exits 0
    when each comes out as the ledger expects, errata included, and 1 otherwise.
    """
    from ..algorithms.errors import InputError
    from ..algorithms.files.atomic import write_atomically
    from ..theory.ledger import Ledger, prove

    if as_json and latex:
        raise InputError("--json and --latex both print the result: choose one")
    if out is not None and not latex:
        raise InputError("--out names the file for --latex: give both")
    whole = prove(*claims or ())
    shown = whole
    if errata:
        kept = (each for each in whole.claims if each in whole.errata or not each.as_expected)
        shown = Ledger(tuple(kept))
    if as_json:
        print_json(shown.to_dict())
    elif out is not None:
        write_atomically(out, shown.to_latex())
    elif latex:
        print(shown.to_latex(), end="")
    elif claims or errata:
        _print_wrapped(shown.derivation(brief=not claims) or "None of these claims has an erratum.")
    else:
        _print_overview(shown)
    raise typer.Exit(Exit.YES if whole.as_expected else Exit.NO)


def _print_wrapped(text: str) -> None:
    """On a terminal, long lines keep their indentation; in a pipe they stay whole."""
    import shutil
    import sys
    import textwrap

    if not sys.stdout.isatty():
        print(text)
        return
    width = min(shutil.get_terminal_size().columns, 120)
    for line in text.splitlines():
        indent = " " * (len(line) - len(line.lstrip()) + 4)
        print(textwrap.fill(line, width, subsequent_indent=indent, break_long_words=False))


def _print_overview(ledger: "Ledger") -> None:
    from ..theory.ledger import Ledger

    width = max(len(claim.id) for claim in ledger.claims)
    for claim in ledger.claims:
        status = typer.style(f"{claim.status:<9}", fg=COLOURS[claim.status])
        typer.echo(f"{status}  {claim.id:<{width}}  {claim.where}")
        for name in claim.cited:
            typer.secho(f"{'':<{width + 15}}cites {name}", dim=True)
    counts = ", ".join(f"{count} {status}" for status, count in ledger.counts.items())
    print(f"\n{len(ledger.claims)} claims: {counts}.")
    if ledger.as_expected:
        print("Each came out as the ledger expects.")
        print("`hessdamp prove ID` shows a derivation; `hessdamp prove --errata` the errata.")
    else:
        print("These did NOT come out as the ledger expects:\n")
        surprises = {claim.id: claim for claim in ledger.claims if not claim.as_expected}
        causes = [each for each in surprises.values() if not surprises.keys() & each.rests_on]
        _print_wrapped(Ledger(tuple(causes)).derivation())
        if len(surprises) > len(causes):
            print(f"\nNor did {len(surprises) - len(causes)} claims that rest on them.")
