"""Runs the manual's examples, page by page, in an empty folder.

A page's ``python`` blocks share one namespace. In a ``console`` block each ``$ hessdamp`` line is
run, and the lines under it must be in its output; a line ``...`` stands for lines left out.
"""

import importlib
import re
import shlex
import sys
from pathlib import Path
from types import ModuleType

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
API = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def squeezed(text):
    """Without regard to where a terminal wraps its lines."""
    return " ".join(text.split())


def run_console(block, hessdamp):
    for session in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, *shown = session.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        assert program == "hessdamp", f"put {command!r} in an sh block"
        outcome = hessdamp(*arguments)
        assert outcome.status != 2 or any("error" in line for line in shown), outcome.err
        output = outcome.out + outcome.err
        for line in shown:
            assert line.strip() == "..." or squeezed(line) in squeezed(output), (
                f"{command}\ndoes not print\n{line}\nbut\n{output}"
            )


@each_page
def test_examples(page, hessdamp, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    module = ModuleType("manual")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    text = page.read_text(encoding="utf-8")
    for block in BLOCK.finditer(text):
        language, body = block.groups()
        if language == "python":
            lines_above = "\n" * text.count("\n", 0, block.start(2))
            exec(compile(lines_above + body, str(page), "exec"), vars(module))
            capsys.readouterr()
        elif language == "console":
            run_console(body, hessdamp)


def anchors(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    titles = re.findall(r"^#+ (.*)$", prose, flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@each_page
def test_links(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("section", API.split("\n## ")[1:], ids=lambda text: text.split("`")[1])
def test_the_api_page_lists_exactly_the_public_names(section):
    module = importlib.import_module(section.split("`")[1])
    rows = re.findall(r"^\| (`.*?) \|", section, flags=re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", " ".join(rows))) == set(module.__all__)
