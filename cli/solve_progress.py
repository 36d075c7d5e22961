"""What ``hessdamp solve`` says on standard error while it works."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic
from typing import Any

from ..algorithms import Progress
from .solve_outputs import short

QUIET_SECONDS = 2.0
"""A run that is over sooner shows no progress."""

_REDRAW_SECONDS, _LOG_SECONDS = 0.1, 5.0


@contextmanager
def warnings_shown() -> Iterator[list[str]]:
    """Print each warning once, as one line, when it is raised. Yields their texts."""
    texts: list[str] = []

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in texts:
            texts.append(str(message))
            print(f"warning: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield texts


@contextmanager
def progress_shown(max_steps: int) -> Iterator[Callable[[Progress], None]]:
    """A callback for ``solve``: one live line on a terminal, a line now and then in a log."""
    on_terminal, began = sys.stderr.isatty(), monotonic()
    due, live = began + QUIET_SECONDS, None

    def show(progress: Progress) -> None:
        nonlocal due, live
        now = monotonic()
        if now < due:
            return
        due = now + (_REDRAW_SECONDS if on_terminal else _LOG_SECONDS)
        text = (
            f"step {progress.iterations} of at most {max_steps}, relative "
            f"{'residual' if progress.gap is None else 'gap'} {short(progress.relative)}, "
            f"{now - began:.0f} s"
        )
        if not on_terminal:
            print(text, file=sys.stderr, flush=True)
        elif live is None:
            from rich.console import Console

            live = stack.enter_context(Console(stderr=True).status(text))
        else:
            live.update(text)

    with ExitStack() as stack:
        yield show
