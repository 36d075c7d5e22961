import io
import json
import os
import signal
import subprocess
import sys
from itertools import count

import numpy as np
import pytest
from hessdamp.algorithms import L1, InputError, read_vector, solve
from hessdamp.cli import solve_outputs, solve_progress
from hessdamp.experiments.convergence import convergence_figure

from .test_solve import LASSO, A, Y, folder, solved  # noqa: F401

# ruff: noqa: F811


def test_the_solution_the_history_and_the_plot(solved, folder):
    files = ("--out", "x.npy", "--history", "h.csv", "--plot", "gap.PNG")
    found = solved(*LASSO, "--scheme", "fista", *files)
    assert read_vector("x.npy").tolist() == found["x"]
    history = np.genfromtxt("h.csv", delimiter=",", names=True)
    assert history["iterations"].tolist() == list(range(found["iterations"] + 1))
    assert (history["objective"][0], history["gap"][-1]) == (Y @ Y / 2, found["gap"])
    assert (history["objective"] - history["gap"] <= found["objective"]).all()
    assert (folder / "gap.PNG").read_bytes().startswith(b"\x89PNG")


def test_the_plot_shows_gaps_that_no_float_can_hold():
    solution = solve(A, Y, L1(0.1), digits=400, tol="1e-350", history=True)
    (axes,) = convergence_figure(solution, "auto").axes
    curve, tolerance, *_ = axes.lines
    assert list(curve.get_xdata()) == [record.iterations for record in solution.history]
    assert np.nanmin(curve.get_ydata()) < -324 and tolerance.get_ydata()[0] == pytest.approx(-350)
    assert axes.get_ylim()[0] < -350


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--out A.csv", "would overwrite A.csv"),
        ("--history ./y.csv", "would overwrite y.csv"),
        ("--out symbolic.csv", "would overwrite y.csv"),
        ("--out hard.csv", "would overwrite A.csv"),
        ("--x0 v.csv --out v.csv", "would overwrite v.csv"),
        ("--x0 v.npz:x --out v.npz", "would overwrite v.npz"),
        ("--out x.csv --history x.csv", "would overwrite x.csv"),
        ("--out nowhere/x.csv", "does not exist"),
        ("--plot gap.jpg", ".png, .pdf, .svg"),
        ("--out x.npy --digits 30", "only float64"),
    ],
)
def test_outputs_are_checked_before_the_run(hessdamp, folder, options, message):
    os.symlink("y.csv", "symbolic.csv")
    os.link("A.csv", "hard.csv")
    np.savez("v.npz", x=np.zeros(4))
    before = {path: path.read_bytes() for path in folder.iterdir()}
    outcome = hessdamp("solve", *LASSO, *options.split())
    assert (outcome.status, outcome.out) == (2, "") and message in outcome.err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_failed_write_loses_nothing_else(hessdamp, folder, monkeypatch):
    def full(path, x):
        raise InputError(f"cannot write {path}: No space left on device")

    monkeypatch.setattr(solve_outputs.writing, "write_array", full)
    outcome = hessdamp("solve", *LASSO, "--out", "x.csv", "--history", "h.csv")
    assert outcome.status == 2 and "No space" in outcome.err
    assert "x[3]" in outcome.out and (folder / "h.csv").exists()


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream", [io.StringIO, Terminal])
@pytest.mark.parametrize("tick", [0, 1])
def test_only_a_long_run_shows_progress(solved, monkeypatch, stream, tick):
    monkeypatch.setattr(solve_progress, "monotonic", count(0, tick).__next__)
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setenv("TERM", "xterm")
    solved(*LASSO, "--scheme", "fista")
    assert ("of at most 100000, relative gap" in sys.stderr.getvalue()) == bool(tick)


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_keeps_the_point(folder):
    program = (
        "import signal; from hessdamp.cli import main, solve_progress;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "solve_progress.QUIET_SECONDS = 0; solve_progress._LOG_SECONDS = 0; main.main()"
    )
    endless = ("--scheme", "fista", "--lam", "1e-12", "--max-steps", str(10**9))
    command = [sys.executable, "-c", program, "solve", *LASSO, *endless, "--json", "--out", "x.csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert any(line.startswith(b"step 20 ") for line in process.stderr)
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=120)
        finally:
            process.kill()
    found = json.loads(out)
    assert (process.returncode, found["status"]) == (130, "interrupted") and b"Traceback" not in err
    assert found["iterations"] >= 20 and found["objective"] < Y @ Y / 2
    assert read_vector("x.csv").tolist() == found["x"]
