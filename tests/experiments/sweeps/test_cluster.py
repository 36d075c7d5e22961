import logging
import socket

import pytest
from hessdamp.algorithms import L1, InputError
from hessdamp.experiments.sweeps import cluster, sweep_solver
from hessdamp.experiments.sweeps.grid import read_grid
from hessdamp.experiments.sweeps.running import run

from .tasks import Squares

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def address():
    import dask.config

    # Each retry of a point that kills its worker would cost a restart of that worker.
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        distributed.LocalCluster(
            host="127.0.0.1",
            n_workers=1,
            threads_per_worker=2,
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
        ) as local,
    ):
        yield local.scheduler_address


def test_the_cluster_of_these_tests_listens_on_this_machine_alone(address):
    this = pytest.importorskip("psutil").Process()
    sockets = [each for p in (this, *this.children(recursive=True)) for each in p.net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


def test_a_cluster_gives_the_same_table_as_local_processes_and_this_one(address, lasso):
    def table(**where):
        grid = {"alpha": "2,4,20", "beta": "0,1"}
        return sweep_solver(grid, *lasso, L1(1), tol="1e-4", **where).csv()

    assert table(scheduler=address) == table(workers=2) == table(workers=0)


def test_a_point_that_kills_its_worker_fails_alone(address):
    sweep = run(Squares(raises=3, dies=1), read_grid({"x": "1:4:1"}), scheduler=address)
    assert [row["gradients"] for row in sweep.rows] == [None, 4, None, 16]
    assert sweep.rows[0]["note"] == "the worker process died"
    assert "ZeroDivisionError" in sweep.rows[2]["note"]


def test_an_unreachable_scheduler_is_bad_input(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:  # held but not listening, so the port stays ours
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            run(Squares(), read_grid({"x": "1"}), scheduler=address)
