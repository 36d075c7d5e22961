"""The ``hessdamp`` command.

Each command's module imports the mathematics inside its function, so that ``--help`` is quick.
"""

import importlib
import io
import sys
from typing import Annotated

import typer

from ..algorithms.errors import InputError
from .output import Exit

COMMANDS = ("check", "prove", "solve", "figures", "sweep", "reproduce")


def build_app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_overview)
    for name in COMMANDS:
        command = importlib.import_module(f".{name}", __package__).command
        # Left to itself, the list of commands cuts each summary short.
        app.command(name, short_help=command.__doc__.partition("\n")[0])(command)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"hessdamp {version('hessdamp')}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Check, prove and run inertial optimisation with Hessian-driven damping.

    Exit status: 0 yes, 1 no, 2 bad input, 3 undecided.
    """


def main(arguments: list[str] | None = None) -> None:
    """Run the command line. Always ends in ``SystemExit``."""
    for stream in (sys.stdout, sys.stderr):
        # A terminal without Greek letters should not stop a verdict.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        build_app()(args=arguments, prog_name="hessdamp")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(Exit.BAD_INPUT)
