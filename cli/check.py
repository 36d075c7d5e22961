"""``hessdamp check``: the paper's conditions for a schedule."""

from pathlib import Path
from typing import Annotated, Any

import typer

from .output import Exit, print_json

COLOURS = {
    "holds": "green", "yes": "green", "eventually": "yellow", "later": "yellow",
    "fails": "red", "no": "red", "unknown": "magenta", "depends": "cyan",
}  # fmt: skip


def _formula(help: str, *names: str) -> Any:
    return typer.Option(*names, help=help, metavar="FORMULA", show_default=False)


def command(
    scheme: Annotated[
        str, typer.Option(metavar="NAME", help="ode, ipahd, ipahd-ns, igahd or igahd-rls.")
    ] = "ode",
    alpha: Annotated[str | None, _formula("α. Left out, you get the range that works.")] = None,
    beta: Annotated[
        str | None, _formula("β(t) or β_k, 0 by default. A constant for IGAHD.")
    ] = None,
    b: Annotated[str | None, _formula("b(t) or b_k, 1 by default.")] = None,
    t0: Annotated[str | None, _formula("ODE: the start, 1 by default.")] = None,
    h: Annotated[str | None, _formula("IPAHD: the step, 1 by default.")] = None,
    k0: Annotated[str | None, _formula("IPAHD: the first index, 1 by default.")] = None,
    lam: Annotated[
        str | None,
        _formula("IPAHD: λ of G2, α − 1 by default. IGAHD-RLS: the step λ.", "--lambda", "--lam"),
    ] = None,
    s: Annotated[str | None, _formula("IGAHD: the step; 1 by default for IGAHD-RLS.")] = None,
    lipschitz: Annotated[str | None, _formula("IGAHD: L. IGAHD-RLS: ‖A‖².")] = None,
    assume: Annotated[
        list[str] | None,
        typer.Option(metavar="INEQUALITY", help='On free parameters, as "0 < r <= 2". Repeatable.'),
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="What is not proved by then is unknown.")
    ] = 20,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print a LaTeX proposition.")] = False,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw the margins to a PNG, PDF or SVG file."),
    ] = None,
) -> None:
    """Decide the paper's conditions for a schedule, and say what then follows.

    Formulas look like "1 + 1/t" or "k^2 log(k + 1)"; any other name in them is a free parameter.
    Exits 0 if the convergence theorem applies from the given start, 1 if it does not, and 3 if
    that is undecided or depends on the parameters.
    """
    from ..algorithms.errors import InputError
    from ..theory.checker import check
    from ..theory.checker.display import as_text

    if as_json and latex:
        raise InputError("--json and --latex both print the result: choose one")
    settings: dict[str, Any] = {"alpha": alpha, "beta": beta, "b": b, "t0": t0, "h": h, "k0": k0}
    settings |= {"lam": lam, "s": s, "lipschitz": lipschitz}
    result = check(scheme, **settings, assume=assume or (), timeout=timeout)
    if plot is not None:
        result.plot(plot)
    if as_json:
        print_json(result.to_dict())
    elif latex:
        print(result.to_latex(), end="")
    else:
        typer.echo(as_text(result, lambda word: typer.style(word, fg=COLOURS[word.strip()])))
    raise typer.Exit({"yes": Exit.YES, "no": Exit.NO}.get(result.answer, Exit.UNDECIDED))
