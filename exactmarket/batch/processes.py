"""Local worker processes.

`ProcessPoolExecutor` fails all its work when one process dies, cannot stop work under way, and
leaves its processes behind when the parent is killed.
"""

import os
import pickle
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any

from exactmarket.batch import worker
from exactmarket.errors import Undecided

# The workers share the cores among themselves.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_ATTEMPTS = 2


class _Process:
    def __init__(self) -> None:
        self._scratch = os.path.join(tempfile.gettempdir(), f"exactmarket-{secrets.token_hex(8)}")
        settings = {"PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": self._scratch}
        self.popen = subprocess.Popen(
            [sys.executable, "-P", "-m", worker.__name__, self._scratch],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | settings,
            start_new_session=True,  # Ctrl-C is for the parent alone
        )

    def ask(self, call: bytes) -> bytes:
        assert self.popen.stdin is not None
        assert self.popen.stdout is not None
        worker.send(self.popen.stdin, call)
        return worker.receive(self.popen.stdout)

    def end(self) -> int:
        self.popen.kill()
        with suppress(OSError):  # from flushing to a process that is dead
            self.popen.__exit__(None, None, None)
        shutil.rmtree(self._scratch, ignore_errors=True)
        return self.popen.wait()


class Processes(Executor):
    """A thread for each process. One that dies is replaced, and its work is tried once more."""

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._processes: dict[int, _Process] = {}  # by thread
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._threads.submit(self._relay, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Work under way is abandoned."""
        with self._lock:
            self._closed = True
            for process in self._processes.values():
                process.popen.kill()
        self._threads.shutdown(cancel_futures=True)
        while self._processes:
            self._processes.popitem()[1].end()

    def _relay(self, call: Callable[[], Any]) -> Any:
        thread, message = threading.get_ident(), pickle.dumps(call)
        for _ in range(_ATTEMPTS):
            with self._lock:
                if self._closed:
                    raise Undecided("the run was stopped")
                if thread not in self._processes:
                    self._processes[thread] = _Process()
                process = self._processes[thread]
            try:
                return pickle.loads(process.ask(message))
            except (EOFError, OSError):
                with self._lock:
                    del self._processes[thread]
                code = process.end()
        cause = signal.strsignal(-code) if code < 0 else f"exit code {code}"
        raise Undecided(f"its worker died twice ({cause}), perhaps for lack of memory")
