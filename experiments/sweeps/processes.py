"""A function of many arguments, computed in other processes. One that dies costs one result.

``multiprocessing`` would run the caller's script again in each worker, and its pools cannot say
which argument a dead worker had.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import IO, Any, TypeAlias

from ...algorithms.errors import InputError

_SERVE = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


@dataclass(frozen=True)
class Failure:
    """What stands in for a result that could not be had."""

    cause: str


Results: TypeAlias = Generator[tuple[int, Any], None, None]
"""Pairs of an argument's index and its result or ``Failure``, as they finish."""


def cores() -> int:
    """Those that this process may use, which in a batch job are fewer than the machine's."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def failure_of(error: BaseException) -> Failure:
    known = isinstance(error, InputError)
    return Failure(str(error) if known else f"{type(error).__name__}: {error}")


def attempt(function: Callable[[Any], Any], argument: Any) -> Any:
    try:
        return function(argument)
    except Exception as error:
        return failure_of(error)


def in_this_process(function: Callable[[Any], Any], arguments: Sequence[Any]) -> Results:
    for index, argument in enumerate(arguments):
        yield index, attempt(function, argument)


def in_processes(function: Callable[[Any], Any], arguments: Sequence[Any], workers: int) -> Results:
    """Closing the generator ends the workers at once."""
    try:
        packed = pickle.dumps(function)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(
            f"this cannot be sent to another process ({error}): use workers=0"
        ) from None
    waiting: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
    finished: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
    for job in enumerate(arguments):
        waiting.put(job)
    lanes = [_Lane(packed, waiting, finished) for _ in range(min(workers, len(arguments)))]
    try:
        for lane in lanes:
            lane.start()
        for _ in arguments:
            yield finished.get()
    finally:
        for lane in lanes:
            lane.close()
        for lane in lanes:
            if lane.is_alive():
                lane.join()


class _Lane(threading.Thread):
    """Feeds one worker, and starts another if it dies."""

    def __init__(self, function: bytes, waiting: Any, finished: Any) -> None:
        super().__init__(daemon=True)
        self._function, self._waiting, self._finished = function, waiting, finished
        self._process: Any = None
        self._closed = False
        self._guard = threading.Lock()

    def run(self) -> None:
        with contextlib.suppress(queue.Empty):
            while not self._closed:
                index, argument = self._waiting.get_nowait()
                self._finished.put((index, attempt(self._call, argument)))
        self._reap()

    def close(self) -> None:
        with self._guard:
            self._closed = True
            self._kill()

    def _call(self, argument: Any) -> Any:
        messages = [argument]
        with self._guard:
            if self._closed:
                return Failure("stopped")
            if self._process is None:
                self._process = _start()
                messages.insert(0, self._function)
        try:
            for message in messages:
                _send(message, self._process.stdin)
            return pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(5)  # its pipe closes just before its status is known
            status = self._reap()
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return Failure(f"the worker process died ({cause})")

    def _kill(self) -> None:
        if self._process is not None:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                if hasattr(os, "killpg"):
                    os.killpg(self._process.pid, signal.SIGKILL)
                self._process.kill()

    def _reap(self) -> int:
        with self._guard:
            self._kill()
            process, self._process = self._process, None
        if process is None:
            return 0
        for pipe in (process.stdin, process.stdout):
            with contextlib.suppress(OSError):
                pipe.close()
        return process.wait()


def _start() -> subprocess.Popen[bytes]:
    """In a session of its own: Ctrl-C is for the parent, which then ends the worker's group."""
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _SERVE, *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **_ONE_THREAD},
        start_new_session=True,
    )


def _send(message: Any, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def serve() -> None:
    """The worker: read a function, then answer each argument, until the parent is gone."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "r+b") as nowhere:
        for stream in (0, 1):  # a stray print must not be taken for an answer
            os.dup2(nowhere.fileno(), stream)
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                inbox.put(pickle.load(requests))
        finally:
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    function = attempt(pickle.loads, inbox.get())
    if isinstance(function, Failure):
        function = Failure(f"another process cannot load this ({function.cause}): use workers=0")
    while True:
        argument = inbox.get()
        _send(function if isinstance(function, Failure) else attempt(function, argument), answers)
