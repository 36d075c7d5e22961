"""What hessdamp raises and warns about."""

import inspect
import warnings
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the cause, and the command line shows nothing else."""


class HypothesisWarning(UserWarning):
    """A run goes ahead outside the hypotheses of the paper's theorems."""


class EarlyStepsWarning(UserWarning):
    """The first steps, where 1 − α/k < −1, will blow up before the run settles."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run. ``result`` holds the point reached; uncaught, it stops the program."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result


def warn(message: str, category: type[Warning] = HypothesisWarning) -> None:
    """Warn at the first line outside this package."""
    # numpy's `errstate` wraps the entry points, so its frames lie between ours and the user's.
    inside = (__name__.rpartition(".")[0], "numpy.")
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(inside):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
