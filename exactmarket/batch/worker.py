"""A worker process: pickled calls on standard input, and their values on standard output."""

import os
import pickle
import shutil
import sys
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, NoReturn

_HEAD = 8


def send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(_HEAD))
    stream.write(message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes:
    """Raises `EOFError` if the other side is gone."""
    size = int.from_bytes(head := stream.read(_HEAD))
    if len(head) < _HEAD or len(message := stream.read(size)) < size:
        raise EOFError
    return message


def serve(scratch: str) -> None:
    """Work until standard input closes, as it does however the parent ends."""
    os.mkdir(scratch, 0o700)  # for temporary files; whichever side outlives the other removes it
    calls: SimpleQueue[bytes] = SimpleQueue()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not pass for a reply

    def leave() -> NoReturn:
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(1)

    def listen() -> None:
        try:
            with suppress(EOFError):
                while True:
                    calls.put(receive(sys.stdin.buffer))
        finally:
            leave()

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            send(replies, pickle.dumps(pickle.loads(calls.get())()))
    leave()


if __name__ == "__main__":
    serve(sys.argv[1])
