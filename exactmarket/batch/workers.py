"""Where a run's work goes: to local processes, or to a Dask cluster."""

import logging
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from exactmarket.batch.processes import Processes
from exactmarket.errors import InputError, Undecided

_PATIENCE_SECONDS = 10
_RECOUNT_SECONDS = 2
_SILENCE_SECONDS = 60  # a scheduler that is only busy answers sooner


@dataclass(frozen=True)
class Workers:
    """`room` says how many inputs may be under way. It raises `Undecided` if all is lost."""

    executor: Executor
    room: Callable[[], int]


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    with Processes(count) as executor:
        yield Workers(executor, lambda: 2 * count)  # so that none waits for the next file


@contextmanager
def dask_workers(address: str, most: int | None, note: Callable[[str], None]) -> Iterator[Workers]:
    """At `most` so many inputs at a time; by default, twice the cluster's threads."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'exactmarket[dask]'") from None
    logging.disable()  # Dask and its event loop log tracebacks for what we put in one line
    warnings.filterwarnings("ignore", "Sending large graph")
    client = _connect(distributed, address)
    threads, counted = 0, None

    def room() -> int:
        nonlocal threads, counted
        lost = Undecided(f"the connection to the scheduler at {address} was lost")
        if client.status != "running":
            raise lost
        if counted is None or time.monotonic() > counted + _RECOUNT_SECONDS:
            try:
                threads = sum(client.nthreads(callback_timeout=_SILENCE_SECONDS).values())
            except OSError:
                raise lost from None
            if counted is None and not threads:
                note(f"the scheduler at {address} has no workers yet; waiting for one")
            counted = time.monotonic()
        return most or max(2 * threads, 2)

    try:
        yield Workers(client.get_executor(pure=False), room)
    finally:
        with suppress(OSError):
            client.close(_PATIENCE_SECONDS)  # the scheduler then drops what is left of our work


def _connect(distributed: Any, address: str) -> Any:
    import asyncio

    import dask.config
    import dask.utils

    configured = dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
    seconds = min(configured, _PATIENCE_SECONDS)

    async def greet() -> Any:
        """`Client` would wait for ever on a port that accepts and says nothing."""
        security = distributed.Security().get_connection_args("client")
        async with distributed.rpc(address, connection_args=security) as peer:
            return await asyncio.wait_for(peer.identity(), seconds)

    try:
        if (kind := asyncio.run(greet())["type"]) != "Scheduler":
            raise ValueError(f"it is a {kind}")
        return distributed.Client(address, timeout=seconds, set_as_default=False)
    except TimeoutError:
        cause = f"no answer within {seconds:g} s"
    except Exception as error:
        cause = str(error) or type(error).__name__
    raise InputError(f"--scheduler: no Dask scheduler can be reached at {address}: {cause}")
