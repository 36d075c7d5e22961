"""``hessdamp solve``: regularised least squares on data files."""

from pathlib import Path
from typing import Annotated, Any

import typer


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


# Numbers arrive as text, so that 0.1 is one tenth at any number of digits.
def command(
    A_file: Annotated[
        str, typer.Argument(metavar="A", help="The matrix: FILE, or FILE:NAME in a .npz or .mat.")
    ],
    y_file: Annotated[str, typer.Argument(metavar="Y", help="The vector, as a row or a column.")],
    penalty: Annotated[
        str, _option("NAME", "l1 (the default), group, tv, nuclear, box or none.")
    ] = "l1",
    weight: Annotated[str | None, _option("NUMBER", "Of l1, group, tv and nuclear.")] = None,
    groups: Annotated[
        str | None,
        _option(
            "SPEC",
            'For group: a block length, indices from 0 as in "0,1;2,3,4", or a file with the '
            "group number of each unknown.",
        ),
    ] = None,
    shape: Annotated[
        str | None, _option("ROWSxCOLS", "For nuclear: the matrix that x fills, row by row.")
    ] = None,
    lower: Annotated[str | None, _option("BOUND", "For box: a number or a file.")] = None,
    upper: Annotated[str | None, _option("BOUND", "For box: a number or a file.")] = None,
    digits: Annotated[int | None, _option("N", "Work with N digits instead of float64.")] = None,
    tol: Annotated[
        str | None, _option("NUMBER", "The relative gap to reach: 1e-8, or N − 5 digits.")
    ] = None,
    max_steps: Annotated[int | None, _option("N", "Give up after N steps (100000).")] = None,
    x0: Annotated[str | None, _option("FILE", "The starting point (0).")] = None,
    scheme: Annotated[
        str,
        _option("NAME", "auto (the default), or the paper's igahd-rls, fista, ipahd or ipahd-ns."),
    ] = "auto",
    alpha: Annotated[str | None, _option("NUMBER", "α, for the paper's schemes (4).")] = None,
    beta: Annotated[
        str | None,
        _option("FORMULA", "β: a number for igahd-rls (√s), a formula in k for ipahd[-ns] (0)."),
    ] = None,
    b: Annotated[str | None, _option("FORMULA", "b_k of ipahd[-ns], in k (1).")] = None,
    h: Annotated[str | None, _option("NUMBER", "The step of ipahd[-ns] (1).")] = None,
    s: Annotated[str | None, _option("NUMBER", "The step of igahd-rls and fista (1).")] = None,
    lam: Annotated[
        str | None,
        _option("NUMBER", "λ of the metric (just under 1/‖A‖²); for ipahd[-ns], of G2 (α − 1)."),
    ] = None,
    theta: Annotated[str | None, _option("NUMBER", "θ of the envelope in ipahd-ns (1).")] = None,
    as_printed: Annotated[
        bool, typer.Option("--as-printed", help="Run igahd-rls with the paper's misprint.")
    ] = False,
    start: Annotated[
        str | None,
        _option("K", 'The first k (1), or "certified": the one from which the energy decreases.'),
    ] = None,
    header: Annotated[
        str | None, _option("yes|no", "Whether the first row is names. yes,no: in A but not Y.")
    ] = None,
    index: Annotated[
        str | None, _option("yes|no", "Whether the first column is labels; a pair likewise.")
    ] = None,
    decimal: Annotated[
        str | None, _option("point|comma", "The decimal mark; a pair likewise.")
    ] = None,
    out: Annotated[
        Path | None, _option("FILE", "Write x: .csv, .tsv, .txt, .mtx, .npy, .npz or .mat.")
    ] = None,
    history: Annotated[
        Path | None, _option("FILE", "Write each test of the gap: .csv, .tsv or .txt.")
    ] = None,
    plot: Annotated[Path | None, _option("FILE", "Draw the gap: .png, .pdf or .svg.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Minimise ½‖y − Ax‖² + penalty(x), to a certified duality gap.

    Exits 0 when the tolerance is met, 1 when the run diverges, 3 when it stops short, and 130 after
    Ctrl-C, which still prints and writes the point reached.
    """
    from ..algorithms import Interrupted, solve
    from ..algorithms.solver.solving import DEFAULT_MAX_STEPS
    from . import solve_inputs as inputs
    from . import solve_outputs as outputs
    from .solve_progress import progress_shown, warnings_shown

    max_steps = DEFAULT_MAX_STEPS if max_steps is None else max_steps
    scheme = inputs.scheme_name(scheme)
    typed = {"alpha": alpha, "beta": beta, "b": b, "h": h, "s": s, "lam": lam, "theta": theta}
    parameters = inputs.parameters(scheme, typed, as_printed, start)
    reader = inputs.Reader(digits, header, index, decimal)
    files = outputs.Files(out, history, plot)
    files.check(inputs.paths_among(A_file, y_file, x0, groups, lower, upper), digits)

    with warnings_shown() as warned:
        g = inputs.penalty(
            penalty, reader, weight=weight, groups=groups, shape=shape, lower=lower, upper=upper
        )
        A, y = reader.system(A_file, y_file)
        first = None if x0 is None else reader.vector(x0)
        try:
            with progress_shown(max_steps) as show:
                solution = solve(
                    A,
                    y,
                    g,
                    tol=tol,
                    digits=digits,
                    max_steps=max_steps,
                    x0=first,
                    scheme=scheme,
                    history=files.need_history,
                    callback=show,
                    **parameters,
                )
        except Interrupted as interruption:
            solution = interruption.result
        # The files come first, since a closed pipe must not cost them; nor they the printout.
        failure = files.write(solution, scheme)
    if as_json:
        outputs.print_as_json(solution, scheme, digits, warned)
    else:
        outputs.print_summary(solution, scheme, digits)
    if failure:
        raise failure
    raise typer.Exit(outputs.EXITS[solution.status])
