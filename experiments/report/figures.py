"""The figures, made afresh. The page holds each as a picture, and figures/ has their files."""

import base64
import itertools
import struct
from functools import partial
from pathlib import Path
from typing import Any

from ..figures.catalogue import RECIPES
from ..figures.folder import Folder
from ..figures.making import MadeFigure, make_figures
from .elements import Content, passed_badge, scripted, tag
from .results import Finding, Job, Outcome, Setting
from .typeset import Typesetter

FOLDER = "figures"


def jobs(setting: Setting) -> list[Job]:
    """Figures of the same numbers share a job. Each job has its own folder and manifest."""
    for recipe in RECIPES:
        Folder(setting.out / FOLDER).claim(recipe.name)
    alike = itertools.groupby(RECIPES, lambda recipe: (recipe.compute, recipe.defaults))
    groups = [[recipe.name for recipe in recipes] for _, recipes in alike]
    return [
        Job(" and ".join(names), partial(make, setting.scratch / names[0], names))
        for names in groups
    ]


def make(folder: Path, names: list[str]) -> Finding:
    made = make_figures(folder, names)
    outcomes = [
        Outcome(f"{figure.name}: {check.statement}", bool(check.passed), check.detail)
        for figure in made
        for check in figure.checks
    ]
    return Finding(outcomes, made)


def keep(evidence: list[Any], setting: Setting) -> None:
    for figure in itertools.chain(*evidence):
        entry = Folder(figure.files["png"].parent).entries()[figure.name]
        contents = {suffix: path.read_bytes() for suffix, path in figure.files.items()}
        Folder(setting.out / FOLDER).store(figure.name, entry, contents)


def section(evidence: list[Any], typeset: Typesetter) -> Content:
    introduction = tag(
        "p",
        "Each was computed in this run, from its own fixed seed. The curves are numerical "
        "evidence, not proof. The folder ",
        tag("code", FOLDER),
        " that was written beside this page has each as PDF and PNG, with its numbers as CSV.",
    )
    return [introduction, [_figure(figure) for figure in itertools.chain(*evidence)]]


def _figure(figure: MadeFigure) -> Content:
    png = figure.files["png"].read_bytes()
    width, height = struct.unpack(">II", png[16:24])
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    checks = [
        tag(
            "li",
            passed_badge(check.passed),
            scripted(f" {check.statement} "),
            tag("span", f"({check.detail})", class_="faint"),
        )
        for check in figure.checks
    ]
    return tag(
        "article",
        tag("h3", figure.title, " ", tag("code", figure.name, class_="faint")),
        tag(
            "figure",
            tag("img", src=source, alt=figure.title, width=str(width), height=str(height)),
            tag("figcaption", scripted(figure.caption)),
        ),
        tag("ul", (tag("li", scripted(finding)) for finding in figure.findings)),
        tag("ul", checks, class_="checks"),
        id=f"figure-{figure.name}",
    )
