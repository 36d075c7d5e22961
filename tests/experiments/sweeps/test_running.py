import csv
import io
import json
import os

import pytest
from hessdamp.algorithms import InputError
from hessdamp.experiments.sweeps.grid import read_grid
from hessdamp.experiments.sweeps.journal import Journal
from hessdamp.experiments.sweeps.running import run

from .tasks import Squares

GRID = read_grid({"x": "1:5:1"})
SQUARES = [1, 4, 9, 16, 25]


def column(sweep, name="gradients"):
    return [row[name] for row in sweep.rows]


def assert_gone(pids):
    for pid in pids:
        with pytest.raises(ProcessLookupError):
            os.kill(pid, 0)


def test_without_a_folder_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    seen = []
    sweep = run(Squares(), GRID, workers=0, progress=lambda *counts: seen.append(counts))
    assert column(sweep) == SQUARES
    assert set(column(sweep, "pid")) == {os.getpid()}
    assert seen == [(done, 5) for done in range(6)]
    assert not list(tmp_path.iterdir())


def test_a_point_that_raises_or_kills_its_worker_costs_only_itself():
    sweep = run(Squares(raises=2, dies=3), GRID, workers=2)
    assert column(sweep) == [1, None, None, 16, 25]
    assert column(sweep, "status")[1:3] == ["failed", "failed"]
    assert "ZeroDivisionError" in sweep.rows[1]["note"]
    assert "worker process died (Killed" in sweep.rows[2]["note"]
    assert_gone(set(column(sweep, "pid")) - {None})


def test_an_interruption_ends_a_busy_worker_and_keeps_the_rest(tmp_path, no_files):
    def interrupt(done, total):
        if done == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(Squares(hangs=1), GRID, out=tmp_path, workers=2, progress=interrupt)
    sweep = run(Squares(), GRID, out=tmp_path, workers=0)
    assert (sweep.resumed, column(sweep)) == (4, SQUARES)
    assert_gone(column(sweep, "pid")[1:])


def test_a_journal_cut_at_any_byte_keeps_every_whole_line(tmp_path, no_files, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)
    run(Squares(), GRID, out=tmp_path, workers=0)
    journal = tmp_path / "journal.jsonl"
    whole = journal.read_bytes()
    for length in range(len(whole) - len(whole.splitlines()[-1]) - 3, len(whole)):
        journal.write_bytes(whole[:length])
        sweep = run(Squares(), GRID, out=tmp_path, workers=0)
        assert column(sweep) == SQUARES
        assert sweep.resumed == whole[: length + 1].count(b"\n") - 1
        assert run(Squares(), GRID, out=tmp_path, workers=0).resumed == 5


def test_a_damaged_number_is_computed_again(tmp_path, no_files):
    run(Squares(), GRID, out=tmp_path, workers=0)
    journal = tmp_path / "journal.jsonl"
    journal.write_bytes(journal.read_bytes().replace(b'"gradients": 16', b'"gradients": 17'))
    sweep = run(Squares(), GRID, out=tmp_path, workers=0)
    assert (sweep.resumed, column(sweep)) == (4, SQUARES)


def test_failed_points_are_tried_again_and_a_finer_grid_keeps_shared_ones(tmp_path, no_files):
    run(Squares(raises=2), GRID, out=tmp_path, workers=0)
    sweep = run(Squares(), read_grid({"x": "1:3:0.5"}), out=tmp_path, workers=0)
    assert (sweep.resumed, column(sweep)) == (2, [1, 2, 4, 6, 9])


def test_a_different_sweep_is_not_mixed_in(tmp_path, no_files):
    run(Squares(), GRID, out=tmp_path, workers=0)
    before = (tmp_path / "journal.jsonl").read_bytes()
    with pytest.raises(InputError, match="factor was 1 and is now 2"):
        run(Squares(factor=2), GRID, out=tmp_path, workers=0)
    assert (tmp_path / "journal.jsonl").read_bytes() == before
    sweep = run(Squares(factor=2), GRID, out=tmp_path, workers=0, restart=True)
    assert (sweep.resumed, column(sweep)) == (0, [2 * square for square in SQUARES])


def test_a_journal_of_a_later_version_is_refused(tmp_path):
    header = {"format": "hessdamp sweep journal", "schema": 2, "sweep": {}}
    (tmp_path / "journal.jsonl").write_text(json.dumps(header) + "\n")
    with pytest.raises(InputError, match="has version 2"):
        run(Squares(), GRID, out=tmp_path, workers=0)


@pytest.mark.parametrize("name", ["sweep.csv", "map.png", "map.pdf", "journal.jsonl"])
def test_files_of_others_are_never_replaced(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="choose another folder"):
        run(Squares(), GRID, out=tmp_path, workers=0, restart=True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "mine"}


def test_two_sweeps_cannot_share_a_folder_at_once(tmp_path):
    with Journal(tmp_path / "journal.jsonl", {}), pytest.raises(InputError, match="another sweep"):
        run(Squares(), GRID, out=tmp_path, workers=0)


def test_the_csv_is_exact_and_its_text_is_no_formula():
    class Noted(Squares):
        def __call__(self, point):
            return {"status": "converged", "note": ' \t=1+1,"a"\r\n@b'}

    table = run(Noted(), read_grid({"x": "-1/3,-0.1"}), workers=0).csv()
    third, tenth = csv.DictReader(io.StringIO(table))
    assert (float(third["x"]), third["x_exact"], tenth["x"]) == (-1 / 3, "'-1/3", "-0.1")
    assert (third["note"], third["gradients"], third["schema"]) == ('\'=1+1,"a" @b', "", "1")


def test_a_parameter_cannot_hide_a_column():
    with pytest.raises(InputError, match="name of a column"):
        run(Squares(), read_grid({"x": "1", "status": "1"}), workers=0)
