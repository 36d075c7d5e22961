"""``hessdamp figures``: regenerate or verify the figures."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .output import Exit, print_json

if TYPE_CHECKING:
    from ..experiments import MadeFigure, Verification


def _number(help: str, metavar: str = "N") -> Any:
    return typer.Option(metavar=metavar, help=help, show_default=False)


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="By default, all.", show_default=False),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder of the figures.")] = Path(
        "paper_figures"
    ),
    verify: Annotated[
        bool, typer.Option("--verify", help="Recompute and compare with DIR; write nothing.")
    ] = False,
    list_them: Annotated[
        bool, typer.Option("--list", help="List the figures and their parameters.")
    ] = False,
    alpha: Annotated[list[str] | None, _number("α above 3; several as 4,8,12.", "A")] = None,
    beta: Annotated[list[str] | None, _number("β between 0 and 2.", "B")] = None,
    rows: Annotated[int | None, _number("The number of measurements.")] = None,
    columns: Annotated[int | None, _number("The number of unknowns.")] = None,
    seed: Annotated[int | None, _number("The seed of the instance, or the first seed.")] = None,
    seeds: Annotated[int | None, _number("How many seeds the claims are measured on.")] = None,
    steps: Annotated[int | None, _number("The most steps of a run.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Regenerate the figures as PDF, PNG and CSV, or verify stored ones.

    A parameter changes each chosen figure that has it. Exits 1 when a figure fails one of its
    checks, or when --verify finds a difference.
    """
    from ..algorithms.errors import InputError
    from ..experiments import make_figures, verify_figures

    changes = {"alpha": _split(alpha), "beta": _split(beta), "rows": rows, "columns": columns}
    changes |= {"seed": seed, "seeds": seeds, "steps": steps}
    changed = [f"--{name}" for name, value in changes.items() if value is not None]
    if list_them:
        if verify or changed:
            raise InputError(f"--list only lists: leave out {[*changed, '--verify'][0]}")
        _list(names, as_json)
        return
    if verify and changed:
        raise InputError(f"--verify uses the manifest's parameters: leave out {changed[0]}")
    if verify:
        with _progress() as progress:
            verified = verify_figures(out, names, progress)
        passed = _show_verified(verified, as_json)
    else:
        with _progress() as progress:
            made = make_figures(out, names, progress, **changes)
        passed = _show_made(made, out, as_json)
    raise typer.Exit(Exit.YES if passed else Exit.NO)


def _split(given: list[str] | None) -> list[str] | None:
    return [value for text in given for value in text.split(",")] if given else None


@contextmanager
def _progress() -> Iterator[Callable[[str, int, int], object]]:
    from rich.console import Console

    with Console(stderr=True).status("") as status:
        yield lambda name, finished, total: status.update(f"{name} ({finished + 1} of {total})")


def _list(names: list[str] | None, as_json: bool) -> None:
    from ..experiments.figures.catalogue import recipes_named

    recipes = recipes_named(names)
    if as_json:
        listed = [{"name": r.name, "title": r.title, "parameters": r.defaults} for r in recipes]
        print_json({"figures": listed})
        return
    for recipe in recipes:
        flags = (f"--{name} {_typed(value)}" for name, value in recipe.defaults.items())
        print(f"{recipe.name}: {recipe.title}\n    {' '.join(flags)}")


def _typed(value: Any) -> str:
    return ",".join(map(_typed, value)) if isinstance(value, tuple) else f"{value:.10g}"


def _show_made(made: Sequence["MadeFigure"], out: Path, as_json: bool) -> bool:
    from dataclasses import asdict

    passed = all(figure.as_expected for figure in made)
    if as_json:
        figures = [
            asdict(figure) | {"files": {kind: str(path) for kind, path in figure.files.items()}}
            for figure in made
        ]
        print_json({"as_expected": passed, "figures": figures})
        return passed
    for figure in made:
        typer.secho(f"{figure.name}: {figure.title}", bold=True)
        for finding in figure.findings:
            print(f"  {finding}")
        for check in figure.checks:
            if not check.passed:
                typer.secho(f"  FAILED: {check.statement} ({check.detail})", fg="red")
    print(f"Wrote {_count(len(made))} to {out}, as PDF, PNG and CSV.")
    return passed


def _show_verified(verified: Sequence["Verification"], as_json: bool) -> bool:
    differing = sum(not figure.agrees for figure in verified)
    if as_json:
        figures = [{**vars(figure), "agrees": figure.agrees} for figure in verified]
        print_json({"agrees": not differing, "figures": figures})
        return not differing
    for figure in verified:
        word, colour = ("agrees ", "green") if figure.agrees else ("DIFFERS", "red")
        typer.echo(f"{typer.style(word, fg=colour)}  {figure.name}")
        for difference in figure.differences:
            print(f"         {difference}")
    print(f"Recomputed {_count(len(verified))}; {differing or 'none'} differed.")
    return not differing


def _count(figures: int) -> str:
    return f"{figures} figure{'s' * (figures != 1)}"
