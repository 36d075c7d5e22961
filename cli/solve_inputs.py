"""From the arguments of ``hessdamp solve`` to data, a penalty and a scheme's parameters."""

import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..algorithms import L1, Box, GroupL1, Nuclear, TotalVariation
from ..algorithms.errors import InputError
from ..algorithms.files import read_system, read_vector
from ..algorithms.precision import constant
from ..algorithms.solver.plain import PARAMETERS, check_parameters

_OPTIONS_OF = {
    "l1": ("weight",),
    "group": ("weight", "groups"),
    "tv": ("weight",),
    "nuclear": ("weight", "shape"),
    "box": ("lower", "upper"),
    "none": (),
}
_YES_NO = {"yes": True, "no": False, "auto": None}
_MARKS = {"point": ".", "comma": ",", "auto": None}
_WHOLE = r"\s*(\d{1,18})\s*"
_INDEX_LISTS = re.compile(rf"{_WHOLE}(?:[,;]{_WHOLE})+")
_INFINITY = re.compile(r"([+-]?)inf(?:inity)?", re.IGNORECASE)


def _split(argument: str) -> tuple[str, str | None]:
    """FILE:NAME, unless the whole is the name of a file."""
    path, _, name = argument.rpartition(":")
    if name and os.path.isfile(path) and not os.path.lexists(argument):
        return path, name
    return argument, None


def paths_among(*arguments: str | None) -> list[str]:
    paths = (_split(argument)[0] for argument in arguments if argument is not None)
    return [path for path in paths if os.path.exists(path)]


def _pair(option: str, text: str | None, meanings: Mapping[str, Any]) -> tuple[Any, Any]:
    words = [word.strip() for word in ("auto" if text is None else text).lower().split(",")]
    if len(words) > 2 or not all(word in meanings for word in words):
        raise InputError(
            f"--{option} must be {' or '.join(meanings)}, or two of them with a comma between, "
            f"for A and for y; not {text!r}"
        )
    return meanings[words[0]], meanings[words[-1]]


class Reader:
    def __init__(
        self, digits: int | None, header: str | None, index: str | None, decimal: str | None
    ) -> None:
        self._digits = digits
        self._dialect = {
            "header": _pair("header", header, _YES_NO),
            "index": _pair("index", index, _YES_NO),
            "decimal": _pair("decimal", decimal, _MARKS),
        }

    def system(self, A: str, y: str) -> tuple[Any, np.ndarray]:
        (A_path, A_name), (y_path, y_name) = _split(A), _split(y)
        return read_system(
            A_path, y_path, digits=self._digits, variable=(A_name, y_name), **self._dialect
        )

    def vector(self, argument: str) -> np.ndarray:
        """What was said of y applies only if need be: this may be a file that --out wrote."""
        path, name = _split(argument)
        try:
            return read_vector(path, digits=self._digits, variable=name)
        except InputError:
            like_y = {option: pair[1] for option, pair in self._dialect.items()}
            if all(value is None for value in like_y.values()):
                raise
        return read_vector(path, digits=self._digits, variable=name, **like_y)


def penalty(name: str, reader: Reader, **options: str | None) -> Any:
    name = name.lower()
    if name not in _OPTIONS_OF:
        raise InputError(f"no penalty {name!r}; choose from {', '.join(_OPTIONS_OF)}")
    given = {option: text for option, text in options.items() if text is not None}
    for option in given:
        if option not in _OPTIONS_OF[name]:
            takers = " or ".join(other for other, own in _OPTIONS_OF.items() if option in own)
            raise InputError(f"the penalty {name} has no --{option}: it is for --penalty {takers}")
    if name == "box":
        if not given:
            raise InputError("the penalty box needs --lower, --upper or both")
        return Box(**{side: _bound(side, text, reader) for side, text in given.items()})
    for option in _OPTIONS_OF[name]:
        if option not in given:
            raise InputError(f"the penalty {name} needs --{option}")
    if name == "group":
        return GroupL1(given["weight"], _groups(given["groups"], reader))
    if name == "nuclear":
        sides = re.fullmatch(rf"{_WHOLE}[xX×,]{_WHOLE}", given["shape"])
        if not sides:
            raise InputError(f"--shape must be rows and columns, as in 3x4, not {given['shape']!r}")
        return Nuclear(given["weight"], (int(sides[1]), int(sides[2])))
    return None if name == "none" else (L1 if name == "l1" else TotalVariation)(given["weight"])


def _bound(side: str, text: str, reader: Reader) -> Any:
    if infinity := _INFINITY.fullmatch(text):
        return float(infinity[1] + "inf")
    try:
        return constant(text, side)
    except InputError:
        if not paths_among(text):
            raise InputError(f"--{side}: {text!r} is neither a number nor a file") from None
    return reader.vector(text)


def _groups(text: str, reader: Reader) -> int | list[list[int]]:
    if re.fullmatch(_WHOLE, text):
        return int(text)
    if _INDEX_LISTS.fullmatch(text):
        return [[int(index) for index in group.split(",")] for group in text.split(";")]
    if not paths_among(text):
        raise InputError(
            f'--groups: {text!r} is not a block length, indices as in "0,1;2,3,4", or a file'
        )
    members: dict[Any, list[int]] = {}
    for index, label in enumerate(reader.vector(text).tolist()):
        if label % 1:
            raise InputError(f"{text}: entry {index + 1} is {float(label)}, not a group's number")
        members.setdefault(label, []).append(index)
    return list(members.values())


def scheme_name(text: str) -> str:
    """On least squares with no penalty, IGAHD-RLS is IGAHD with the step sλ."""
    name = text.lower().replace("_", "-")
    return "igahd-rls" if name == "igahd" else name


def parameters(
    scheme: str,
    typed: Mapping[str, str | None],
    as_printed: bool,
    start: str | None,
) -> dict[str, Any]:
    given: dict[str, Any] = {name: text for name, text in typed.items() if text is not None}
    if as_printed:
        given["as_printed"] = True
    if start is not None:
        given["start"] = int(start) if re.fullmatch(_WHOLE, start) else start
    check_parameters(scheme, {})
    for name in given:
        if name not in PARAMETERS[scheme]:
            takers = " or ".join(other for other, own in PARAMETERS.items() if name in own)
            raise InputError(f"--{name.replace('_', '-')} is for --scheme {takers}, not {scheme}")
    if scheme.startswith("ipahd"):
        for name in given.keys() & {"beta", "b"}:
            given[name] = _formula(name, given[name])
    elif "beta" in given:
        try:
            constant(given["beta"], "--beta")
        except InputError as error:
            raise InputError(f"{error}; only ipahd and ipahd-ns take a formula") from None
    return given


def _formula(name: str, text: str) -> Any:
    from ..theory.formulas import schedule

    try:
        return schedule(text, "k")
    except InputError as error:
        raise InputError(f"--{name}: {error}") from None
