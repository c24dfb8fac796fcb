"""Time limits and progress. Long loops call `checkpoint`; callers set a `watch`."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

from exactmarket.errors import InputError, Undecided
from exactmarket.kernels.rationals import show, to_rational


class TimeIsUp(Undecided):
    pass


@dataclass(frozen=True)
class _Watch:
    deadline_ns: int | None = None
    on_progress: Callable[[str], None] | None = None


_current: ContextVar[_Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watch(
    time_limit: object = None, on_progress: Callable[[str], None] | None = None
) -> Iterator[None]:
    """Limit the enclosed work to `time_limit` seconds. An outer watch stays in force."""
    state = _current.get() or _Watch()
    if time_limit is not None:
        deadline = time.monotonic_ns() + _nanoseconds(time_limit)
        state = replace(state, deadline_ns=min(deadline, state.deadline_ns or deadline))
    if on_progress is not None:
        state = replace(state, on_progress=on_progress)
    token = _current.set(state)
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def unlimited() -> Iterator[None]:
    """Lift the time limit, for work without which there would be no result to hand over."""
    token = _current.set(replace(_current.get() or _Watch(), deadline_ns=None))
    try:
        yield
    finally:
        _current.reset(token)


def _nanoseconds(time_limit: object) -> int:
    try:
        seconds = to_rational(time_limit)
    except InputError as error:
        raise InputError(f"time limit: {error}") from None
    if seconds < 0:
        raise InputError(f"time limit: {show(time_limit)} is negative")
    return int(seconds * 10**9)


def checkpoint(stage: str | None = None) -> None:
    """Raise `Undecided` if the time is up; otherwise report the stage, if one is given."""
    state = _current.get()
    if state is None:
        return
    if state.deadline_ns is not None and time.monotonic_ns() >= state.deadline_ns:
        raise TimeIsUp("the time limit was reached")
    if stage and state.on_progress:
        state.on_progress(stage)
