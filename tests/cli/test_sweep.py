import csv
import json

import numpy as np
import pytest
from hessdamp.algorithms import L1
from hessdamp.experiments import sweep_solver
from hessdamp.experiments.sweeps import running, schedules

CASE_3 = ("--beta", "0", "--b", "t^r", "--grid", "r=1,2", "--grid", "alpha=4,5")
HERE = ("--workers", "0")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "hessdamp-sweep"


@pytest.fixture
def undrawn(monkeypatch):
    monkeypatch.setattr(running, "_write", lambda sweep, folder: None)


def test_a_schedule_is_swept_into_a_table_and_a_map(hessdamp, folder):
    status, out, err = hessdamp("sweep", *CASE_3, *HERE)
    assert status == 0
    assert "1 converge" in out and "2 have a big-O rate" in out and "1 have no guarantee" in out
    assert "4 of 4 points" in err
    rows = list(csv.DictReader((folder / "sweep.csv").read_text("utf-8").splitlines()))
    assert [row["C3"] for row in rows] == ["fails", "holds", "fails", "fails"]
    assert (folder / "map.png").read_bytes().startswith(b"\x89PNG")
    assert (folder / "map.pdf").read_bytes().startswith(b"%PDF")


def test_a_solver_is_swept_on_files_as_from_python(hessdamp, undrawn):
    rng = np.random.default_rng(0)
    A, y = rng.standard_normal((6, 9)), rng.standard_normal(6)
    np.save("A.npy", A)
    np.save("y.npy", y)
    flags = ("--weight", "1", "--tol", "1e-4", "--grid", "beta=0,1", "--json")
    status, out, _ = hessdamp("sweep", "A.npy", "y.npy", *flags, *HERE)
    expected = sweep_solver({"beta": [0, 1]}, A, y, L1(1), tol="1e-4", workers=0)
    assert (status, json.loads(out)) == (0, {"schema": 1, **expected.to_dict()})


def test_an_interrupted_sweep_resumes(hessdamp, undrawn, monkeypatch):
    compute = schedules._Checker.__call__

    def interrupted(task, point):
        if point["r"] == 2:
            raise KeyboardInterrupt
        return compute(task, point)

    with monkeypatch.context() as patch:
        patch.setattr(schedules._Checker, "__call__", interrupted)
        status, _, err = hessdamp("sweep", *CASE_3, *HERE)
    assert status == 130 and "Run it again to resume" in err
    assert "4 points, 2 from the journal" in hessdamp("sweep", *CASE_3, *HERE).out
    assert "journal" not in hessdamp("sweep", *CASE_3, *HERE, "--restart").out


def test_a_failed_point_is_named_and_exits_with_1(hessdamp, undrawn):
    status, out, _ = hessdamp("sweep", "--alpha", 4, "--beta", 0, "--b", 1, "--grid=t0=0,1", *HERE)
    assert status == 1
    assert "2 points, 1 failed" in out and "1 converge" in out and "1 failed: " in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--alpha 4", "at least one --grid"),
        ("--grid alpha", "NAME=VALUES"),
        ("--grid alpha=4 --grid alpha=5", "twice"),
        ("--grid r=1 --alpha 4", "parameter of no formula"),
        ("--grid alpha=4 --b t^r", "r must be on the grid"),
        ("--grid alpha=4 --tol 1e-3", "--tol is for sweeping a solver"),
        ("--grid alpha=4 --random 16x16 --t0 1", "--t0 is for sweeping a schedule"),
        ("--grid alpha=4 --random 16", "rows and columns"),
        ("--grid alpha=4 A.csv", "two files"),
        ("--grid alpha=4 --workers 1 --scheduler=", "not both"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(hessdamp, folder, arguments, cause):
    status, out, err = hessdamp("sweep", *arguments.split())
    assert (status, out) == (2, "")
    assert cause in err
    assert not folder.exists()
