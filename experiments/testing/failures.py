"""What a failed check raises, and the lines that reproduce it."""

import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np

from ...algorithms.errors import InputError

Kind: TypeAlias = Literal["output", "recurrence", "guarantee", "prox", "gradient", "lipschitz"]

_HOME = Path(__file__).parent


class CheckFailed(AssertionError):
    """The code under test is wrong on ``case``, in the way that ``kind`` names.

    ``reproduce`` holds lines of Python that raise the failure again.
    """

    def __init__(self, message: str, kind: Kind, case: Any, reproduce: str) -> None:
        super().__init__(message, kind, case, reproduce)
        self.kind = kind
        self.case = case
        self.reproduce = reproduce

    def __str__(self) -> str:
        return f"{self.args[0]}\n\nTo reproduce:\n\n{self.reproduce}"


class BadOutput(Exception):
    """The code under test raised, or returned something that is not what was asked for."""


@dataclass(frozen=True)
class Finding:
    kind: Kind
    text: str
    step: int | None = None
    cause: BaseException | None = None


def require_callable(**functions: Any) -> None:
    for name, function in functions.items():
        if not callable(function):
            raise InputError(f"{name} must be a function, not {type(function).__name__}")


def guarded(name: str, action: Callable[[], Any]) -> Any:
    """Run code under test. What it raises becomes a ``BadOutput`` that says where."""
    try:
        return action()
    except BadOutput:
        raise
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if Path(frame.filename).parent != _HOME]
        place = f" ({theirs[0].filename}, line {theirs[0].lineno})" if theirs else ""
        raise BadOutput(f"{name} raised {type(error).__name__}: {error}{place}") from error


def finite_array(name: str, value: Any, shape: tuple[int, ...]) -> np.ndarray:
    """A float64 copy of what the code under test returned."""
    try:
        if value is None or isinstance(value, str) or np.iscomplexobj(value):
            raise TypeError
        array = np.array(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise BadOutput(f"{name} is {value!r:.60}, not an array of real numbers") from None
    if array.shape != shape:
        raise BadOutput(f"{name} has shape {array.shape}, not {shape}")
    if not np.isfinite(array).all():
        raise BadOutput(f"{name} is not finite: {show(array)}")
    return array


def show(values: Any) -> str:
    """An array on one line, with every digit; a large one is abridged."""
    text = np.array2string(
        np.asarray(values, dtype=np.float64),
        separator=", ",
        formatter={"float_kind": lambda value: repr(float(value) + 0.0)},
        threshold=16,
        edgeitems=2,
        max_line_width=sys.maxsize,
    )
    return text.replace("\n", "")


def source_of(value: Any) -> str:
    """Python that rebuilds ``value``; a dataclass's fields are left out at their defaults."""
    if not is_dataclass(value):
        return repr(value)
    given = (
        f"{field.name}={source_of(getattr(value, field.name))}"
        for field in fields(value)
        if getattr(value, field.name) != field.default
    )
    return f"{type(value).__name__}({', '.join(given)})"


def reproducing_lines(
    check: str,
    functions: Mapping[str, Callable[..., Any]],
    arguments: Mapping[str, Any],
    imports: Sequence[str] = (),
) -> str:
    """A call of ``check`` on ``functions``, which are imported where they can be."""
    lines = [f"from hessdamp.experiments.testing import {', '.join([*imports, check])}"]
    names: list[str] = []
    for role, function in functions.items():
        module, path = _address(function)
        if path is None or path in names:
            lines.append(f"# `{role}` stands for the function that you passed")
            names.append(role)
            continue
        if module != "__main__":
            lines.append(f"from {module} import {path}")
        names.append(path)
    keywords = [f"{name}={source_of(value)}" for name, value in arguments.items()]
    return "\n".join([*lines, f"{check}({', '.join(names + keywords)})"])


def _address(function: Callable[..., Any]) -> tuple[str, str | None]:
    """The module and the name under which ``function`` itself is found there, if it is."""
    module = getattr(function, "__module__", None) or "__main__"
    for home in (module, "__main__"):
        if not all(part.isidentifier() for part in home.split(".")):
            continue
        for name, value in getattr(sys.modules.get(home), "__dict__", {}).items():
            if value is function and name.isidentifier() and name.strip("_"):
                return home, name
    return module, None
