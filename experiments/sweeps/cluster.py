"""The same work on a Dask cluster."""

import contextlib
import threading
from collections.abc import Callable, Sequence
from typing import Any

from ...algorithms.errors import InputError
from .processes import Failure, Results, attempt, failure_of

CONNECT_SECONDS = 10
_ONE_AT_A_TIME = threading.Lock()
"""A worker's threads share Python's warning filters and Arb's working precision."""


def on_cluster(function: Callable[[Any], Any], arguments: Sequence[Any], address: str) -> Results:
    """The workers need this version of hessdamp. With no worker yet, it waits for one."""
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError('a scheduler needs Dask: pip install "hessdamp[cluster]"') from None
    if not address.strip():
        raise InputError("the scheduler's address is empty; it looks like tcp://HOST:8786")
    try:
        client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with contextlib.closing(client):
        # As a task's result the data is sent once, and outlives any worker that holds it.
        shared = client.submit(_unwrap, _Opaque(function), pure=False)

        def submit(index: int) -> Any:
            return client.submit(_alone, shared, _Opaque(arguments[index]), pure=False)

        futures = {submit(index): index for index in range(len(arguments))}
        suspects = []
        for future in as_completed(list(futures), loop=client.loop):
            index = futures.pop(future)
            try:
                yield index, _result(future, address)
            except KilledWorker:
                suspects.append(index)
        # Dask blames every task that a dying worker had queued, so each gets a run by itself.
        for index in suspects:
            try:
                yield index, _result(submit(index), address)
            except KilledWorker:
                yield index, Failure("the worker process died")


class _Opaque:
    """Keeps Dask from reading a dictionary or a tuple as a graph of tasks."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _unwrap(wrapped: _Opaque) -> Any:
    return wrapped.content


def _alone(function: Callable[[Any], Any], argument: _Opaque) -> Any:
    with _ONE_AT_A_TIME:
        return attempt(function, argument.content)


def _result(future: Any, address: str) -> Any:
    from distributed import KilledWorker

    try:
        return future.result()
    except KilledWorker:
        raise
    except Exception as error:
        if future.status in ("cancelled", "lost"):
            raise InputError(
                f"the scheduler at {address} is gone or cancelled the sweep; run it again to resume"
            ) from None
        return failure_of(error)
