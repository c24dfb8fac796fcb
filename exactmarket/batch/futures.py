"""Handing work to an executor, and taking it back, whatever happens to the executor."""

from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future

from exactmarket.batch.tasks import Reply, Value, perform
from exactmarket.errors import Undecided


def ready(reply: Reply[Value]) -> Future[Reply[Value]]:
    future: Future[Reply[Value]] = Future()
    future.set_result(reply)
    return future


def submit(
    executor: Executor | None, work: Callable[[list[str]], Value], time_limit: object
) -> Future[Reply[Value]]:
    """Without an executor, the work is done here and now."""
    if executor is None:
        return ready(perform(work, time_limit))
    try:
        return executor.submit(perform, work, time_limit)
    except BrokenExecutor as error:
        return ready(_lost(error))


def collect(future: Future[Reply[Value]]) -> Reply[Value]:
    try:
        return future.result()
    except Exception as error:
        return _lost(error)


def _lost(error: Exception) -> Reply[Value]:
    """That says nothing about the input."""
    if isinstance(error, Undecided):
        return Reply(error)
    if isinstance(error, CancelledError):
        return Reply(Undecided("the work was cancelled"))
    return Reply(Undecided(f"no worker gave an answer: {type(error).__name__}: {error}"))
