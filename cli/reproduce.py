"""``hessdamp reproduce``: run everything, and write one page about it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .output import Exit, print_json
from .sweep import progress_bar

if TYPE_CHECKING:
    from ..experiments import Report


def command(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for report.html and the figures.")
    ] = Path("hessdamp-report"),
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PART",
            help="Run just this: ledger, cases, properties, lasso or figures. May be repeated.",
        ),
    ] = None,
    seed: Annotated[
        int, typer.Option(metavar="N", help="The seed of the property checks and the Lasso.")
    ] = 0,
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", help="Processes: by default one a core, up to 4. 0: this one."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Run the proofs, the cases, the property checks and the figures; write report.html.

    Exits 0 when everything comes out as expected, the paper's errata included, and 1 otherwise.
    """
    from ..experiments import reproduce

    parts = [name.strip() for text in only for name in text.split(",")] if only else None
    with progress_bar("jobs") as progress:
        report = reproduce(out, only=parts, seed=seed, workers=workers, progress=progress)
    if as_json:
        print_json(report.to_dict())
    else:
        _print_summary(report)
    raise typer.Exit(Exit.YES if report.as_expected else Exit.NO)


def _print_summary(report: "Report") -> None:
    for part in report.parts:
        word, colour = ("passed", "green") if part.as_expected else ("FAILED", "red")
        typer.echo(f"{typer.style(word, fg=colour)}  {part.title}: {part.tally}")
        for problem in (*part.errors, *(f"not confirmed: {each}" for each in part.surprises)):
            print(f"        {problem}")
    opening = "Everything" if report.as_expected else "NOT everything"
    print(f"\n{opening} that was run came out as expected.\nThe report is {report.path}")
