import hashlib
import json
import re

import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments import make_figures, verify_figures
from hessdamp.experiments.figures import folder as folder_module
from hessdamp.experiments.figures.folder import Folder

ENTRY = {"parameters": {}, "findings": []}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_manifest_describes_the_files(made, folder):
    manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
    entry = manifest["figures"]["velocity"]
    assert manifest["schema"] == 1
    assert entry["parameters"] == {"alpha": 4.25, "beta": 1, "steps": 2000}
    assert {"python", "hessdamp", "numpy", "matplotlib"} <= entry["versions"].keys()
    assert entry["sha256"] == {
        path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in made.files.values()
    }
    assert made.files["png"].read_bytes().startswith(b"\x89PNG")
    pdf = made.files["pdf"].read_bytes()
    assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf
    assert made.as_expected and "α = 4.25" in made.caption


def test_a_second_run_gives_the_same_bytes_and_keeps_other_files(folder):
    (folder / "notes.txt").write_text("mine")
    before, seen = contents(folder), []
    make_figures(folder, ["velocity"], lambda *state: seen.append(state), steps=2000, alpha=4.25)
    assert contents(folder) == before
    assert seen == [("velocity", 0, 1)]


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("energy.png", "mine", "was not written by hessdamp"),
        ("velocity.csv", "edited", "has changed since"),
        ("manifest.json", '{"name": "my app"}', "not a manifest"),
        ("manifest.json", "{", "not a manifest"),
        ("manifest.json", '{"format": "hessdamp figures", "schema": 2}', "schema 2"),
        ("manifest.json", '{"format": "hessdamp figures", "schema": 1}', "damaged"),
    ],
)
def test_nothing_is_written_when_a_file_is_not_ours(folder, file, text, message):
    (folder / file).write_text(text)
    before = contents(folder)
    with pytest.raises(InputError, match=message):
        make_figures(folder, ["energy", "velocity"])
    assert contents(folder) == before


def test_a_file_is_no_folder(folder):
    with pytest.raises(InputError, match="not a folder"):
        make_figures(folder / "velocity.csv", "energy")


@pytest.mark.parametrize("writes", range(5))
def test_an_interrupted_run_can_be_repeated(folder, monkeypatch, writes):
    def store(content):
        Folder(folder).store("velocity", ENTRY, dict.fromkeys(("pdf", "png", "csv"), content))

    write, done = folder_module.write_atomically, []

    def cut_off(path, content):
        if len(done) == writes:
            raise KeyboardInterrupt
        done.append(write(path, content))

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(folder_module, "write_atomically", cut_off)
        store(b"second")
    store(b"third")
    assert {contents(folder)[f"velocity.{kind}"] for kind in ("pdf", "png", "csv")} == {b"third"}


def test_storing_one_figure_keeps_the_others(folder):
    Folder(folder).store("energy", ENTRY, dict.fromkeys(("pdf", "png", "csv"), b""))
    assert verify_figures(folder, "velocity")[0].agrees


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("papre", {}, "no figure 'papre'; choose from paper,"),
        ("paper", {"alpha": 3}, "need α > 3"),
        ("paper", {"alpha": "nan"}, "not a finite"),
        ("paper", {"alpha": "1e999"}, "below 50"),
        ("paper", {"alpha": range(4, 10)}, "from 1 to 5 values"),
        ("paper", {"beta": 2}, "0 < β < 2√s"),
        ("paper", {"beta": [1, 1.5]}, "one value"),
        ("paper", {"rows": 10**6}, "at most 2000"),
        ("paper", {"columns": 97}, "low rank"),
        ("paper", {"seed": -1}, "at least 0"),
        ("paper", {"seed": 1.5}, "whole number"),
        ("energy", {"seed": 1}, "energy has no parameter seed"),
        ("energy", {"beta": 1.9}, "k = 136: give more steps"),
    ],
)
def test_bad_parameters_are_refused_before_any_work(tmp_path, name, parameters, message):
    with pytest.raises(InputError, match=re.escape(message)):
        make_figures(tmp_path / "out", name, **parameters)
    assert not (tmp_path / "out").exists()
