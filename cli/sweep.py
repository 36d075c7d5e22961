"""``hessdamp sweep``: a grid over the parameters of a schedule or of a solver."""

import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..algorithms.errors import InputError
from .output import Exit, print_json

if TYPE_CHECKING:
    from ..experiments import Sweep

_LOG_SECONDS = 5.0
_MOST_CAUSES = 5

Text = str | None


def _option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help, show_default=False)


def command(
    data: Annotated[
        list[str] | None,
        typer.Argument(metavar="[A Y]", help="Data files, to sweep a solver.", show_default=False),
    ] = None,
    grid: Annotated[
        list[str] | None,
        _option("NAME=VALUES", "One axis: r=1,2,5 or r=0:2:0.5 or r=1e-3:1:*10. May be repeated."),
    ] = None,
    scheme: Annotated[
        Text,
        _option(
            "NAME",
            "Of a schedule: ode (the default), ipahd, ipahd-ns, igahd or igahd-rls. "
            "Of a solver: igahd-rls (the default), fista, ipahd or ipahd-ns.",
        ),
    ] = None,
    alpha: Annotated[Text, _option("FORMULA", "α.")] = None,
    beta: Annotated[Text, _option("FORMULA", "β, β(t) or β_k.")] = None,
    b: Annotated[Text, _option("FORMULA", "b(t) or b_k.")] = None,
    h: Annotated[Text, _option("FORMULA", "The step of ipahd[-ns].")] = None,
    s: Annotated[Text, _option("FORMULA", "The step of igahd[-rls] and fista.")] = None,
    lam: Annotated[Text, _option("FORMULA", "λ.")] = None,
    t0: Annotated[Text, _option("FORMULA", "Schedule: the start of the ODE.")] = None,
    k0: Annotated[Text, _option("FORMULA", "Schedule: the first index.")] = None,
    lipschitz: Annotated[Text, _option("FORMULA", "Schedule: L, for igahd.")] = None,
    timeout: Annotated[float | None, _option("SECONDS", "Schedule: for each point (20).")] = None,
    random: Annotated[
        Text, _option("ROWSxCOLS", "Solver: a random problem of this size, in place of A and Y.")
    ] = None,
    seed: Annotated[int | None, _option("N", "Solver: the seed of --random (0).")] = None,
    penalty: Annotated[Text, _option("NAME", "Solver: as in solve (l1).")] = None,
    weight: Annotated[Text, _option("NUMBER", "Solver: as in solve.")] = None,
    groups: Annotated[Text, _option("SPEC", "Solver: as in solve.")] = None,
    shape: Annotated[Text, _option("ROWSxCOLS", "Solver: as in solve.")] = None,
    lower: Annotated[Text, _option("BOUND", "Solver: as in solve.")] = None,
    upper: Annotated[Text, _option("BOUND", "Solver: as in solve.")] = None,
    header: Annotated[Text, _option("yes|no", "Solver: as in solve.")] = None,
    index: Annotated[Text, _option("yes|no", "Solver: as in solve.")] = None,
    decimal: Annotated[Text, _option("point|comma", "Solver: as in solve.")] = None,
    theta: Annotated[Text, _option("FORMULA", "Solver: θ of ipahd-ns.")] = None,
    start: Annotated[Text, _option("K", 'Solver: the first k, or "certified".')] = None,
    tol: Annotated[Text, _option("FORMULA", "Solver: the relative gap to reach (1e-8).")] = None,
    max_steps: Annotated[int | None, _option("N", "Solver: give up after N steps (10000).")] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the CSV, the map and the journal.")
    ] = Path("hessdamp-sweep"),
    workers: Annotated[int | None, _option("N", "Processes (one a core). 0: this one.")] = None,
    scheduler: Annotated[Text, _option("ADDRESS", "Run on this Dask scheduler instead.")] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Discard the points that DIR holds.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Map a schedule's verdicts and rates, or a solver's cost, over a grid of parameters.

    \b
    hessdamp sweep --beta 0 --b "t^r" --grid r=-3:3:0.5 --grid alpha=1:7:0.5
    hessdamp sweep A.csv y.csv --weight 0.1 --grid alpha=3:9:1 --grid beta=0:1.5:0.5

    Run it again to resume. Exits 0 when every point was computed, whatever its verdict, and 1
    when one failed.
    """
    from .. import experiments

    axes = _axes(grid or [])
    both = _given(scheme=scheme, alpha=alpha, beta=beta, b=b, h=h, s=s, lam=lam)
    of_schedule = _given(t0=t0, k0=k0, lipschitz=lipschitz, timeout=timeout)
    of_solver = _given(theta=theta, start=start, tol=tol, max_steps=max_steps)
    of_problem = _given(seed=seed, penalty=penalty, weight=weight, groups=groups, shape=shape)
    of_problem |= _given(lower=lower, upper=upper, header=header, index=index, decimal=decimal)
    if data or random is not None:
        _refuse(of_schedule, "is for sweeping a schedule, which takes no data")
        problem = _problem(data or [], random, axes, **of_problem)
        run, settings = experiments.sweep_solver, both | of_solver
    else:
        _refuse(of_solver | of_problem, "is for sweeping a solver: give A and Y, or --random")
        run, problem, settings = experiments.sweep_schedule, (), both | of_schedule
    settings |= {"out": out, "workers": workers, "scheduler": scheduler, "restart": restart}
    try:
        with progress_bar("points") as progress:
            sweep = run(axes, *problem, progress=progress, **settings)
    except KeyboardInterrupt:
        again = "Run it again" + " without --restart" * restart
        print(f"Interrupted. {again} to resume from the points in {out}.", file=sys.stderr)
        raise typer.Exit(Exit.INTERRUPTED) from None
    if as_json:
        print_json(sweep.to_dict())
    else:
        _print_summary(sweep, out)
    raise typer.Exit(Exit.NO if sweep.failures else Exit.YES)


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _refuse(options: dict[str, Any], reason: str) -> None:
    for name in options:
        raise InputError(f"--{name.replace('_', '-')} {reason}")


def _axes(typed: list[str]) -> dict[str, str]:
    if not typed:
        raise InputError("a sweep needs at least one --grid, such as --grid alpha=3:6:0.5")
    axes: dict[str, str] = {}
    for text in typed:
        name, equals, values = (part.strip() for part in text.partition("="))
        if not equals:
            raise InputError(f"--grid takes NAME=VALUES, as in r=0:2:0.5, not {text[:40]!r}")
        if name in axes:
            raise InputError(f"the grid names {name} twice")
        axes[name] = values
    return axes


def _problem(
    files: list[str], random: Text, axes: dict[str, str], penalty: str = "l1", **options: Any
) -> tuple[Any, Any, Any]:
    from . import solve_inputs
    from .solve_progress import warnings_shown

    if "weight" in axes and "weight" in options:
        raise InputError(f"weight is both on the grid and fixed at {options['weight']}")
    if random is not None:
        if files:
            raise InputError("give data files or --random, not both")
        return _random_problem(random, penalty, **options)
    if len(files) != 2:
        raise InputError(f"a solver's sweep takes two files, A and Y, not {' '.join(files)!r}")
    _refuse(_given(seed=options.get("seed")), "is for --random")
    dialect = (options.pop(name, None) for name in ("header", "index", "decimal"))
    reader = solve_inputs.Reader(None, *dialect)
    if "weight" in axes:
        options["weight"] = "1"  # each point replaces it
    with warnings_shown():
        g = solve_inputs.penalty(penalty, reader, **options)
        return *reader.system(*files), g


def _random_problem(size: str, penalty: str, seed: int = 0, **options: Any) -> tuple[Any, Any, Any]:
    import re

    from ..experiments.instances import recovery

    _refuse(options, "is for data files: --random chooses its own, or takes --grid weight=…")
    sides = re.fullmatch(r"\s*(\d{1,9})\s*[xX×,]\s*(\d{1,9})\s*", size)
    if not sides:
        raise InputError(f"--random must be rows and columns, as in 40x120, not {size[:40]!r}")
    try:
        instance = recovery(penalty.lower(), int(sides[1]), int(sides[2]), seed)
    except MemoryError:
        raise InputError(f"a matrix of {size} does not fit in memory") from None
    return instance.A, instance.y, instance.penalty


@contextmanager
def progress_bar(unit: str) -> Iterator[Callable[[int, int], None]]:
    """On standard error: a bar on a terminal, and a line now and then in a log."""
    from rich import progress
    from rich.console import Console

    if not sys.stderr.isatty():
        due = 0.0

        def log(done: int, total: int) -> None:
            nonlocal due
            if done == total or time.monotonic() >= due:
                due = time.monotonic() + _LOG_SECONDS
                print(f"{done} of {total} {unit}", file=sys.stderr, flush=True)

        yield log
        return
    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), unit)
    times = (progress.TimeElapsedColumn(),)
    with progress.Progress(*columns, *times, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(unit, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _print_summary(sweep: "Sweep", out: Path) -> None:
    from ..experiments.sweeps.running import MAPS, TABLE
    from ..experiments.sweeps.summary import summary

    print(sweep.caption)
    print(*summary(sweep), sep="\n")
    causes = Counter(row["note"] for row in sweep.failures)
    for cause, count in causes.most_common(_MOST_CAUSES):
        print(f"  {count} failed: {cause}")
    if len(causes) > _MOST_CAUSES:
        print(f"  and {len(causes) - _MOST_CAUSES} other causes, in the table")
    print(f"Wrote {out / TABLE}, {out / MAPS['png']} and {out / MAPS['pdf']}")
