"""A whole ``hessdamp reproduce`` on two cores: its time, and the memory of all its processes."""

import contextlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

import psutil

from .measure import Row

CORES = 2
SAMPLE_SECONDS = 0.05


def resident_bytes(root: psutil.Process) -> int:
    """Shared libraries count once for each process, so this errs on the high side."""
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        for process in (root, *root.children(recursive=True)):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
    return total


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "hessdamp.cli", "reproduce", "--workers", str(CORES)]
        start, peak = time.perf_counter(), 0
        with psutil.Popen(command, cwd=folder, stdout=sys.stderr) as run:
            if hasattr(run, "cpu_affinity"):  # its workers inherit this
                run.cpu_affinity(run.cpu_affinity()[:CORES])
            while run.poll() is None:
                peak = max(peak, resident_bytes(run))
                time.sleep(SAMPLE_SECONDS)
        elapsed = time.perf_counter() - start
    if run.returncode:
        raise subprocess.CalledProcessError(run.returncode, command)
    yield Row("`hessdamp reproduce`", elapsed, 120, "budget", 1, note=f"one run, {CORES} cores")
    note = f"peak sum of the resident memory of all processes, sampled every {SAMPLE_SECONDS} s"
    yield Row("`hessdamp reproduce`, memory", peak / 1e9, 1, "budget", 1, "GB", note)
