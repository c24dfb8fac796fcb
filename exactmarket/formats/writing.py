"""Writing files whole or not at all."""

import json
import os
import secrets
import stat
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import BinaryIO

from exactmarket.errors import InputError

_COMPACT = json.JSONEncoder(separators=(",", ":"))


def as_json(document: object, indent: str = "") -> str:
    """JSON with a line per key and per row, so that it can be read and compared."""
    inner = indent + " "
    if isinstance(document, dict) and document:
        lines = [f"{json.dumps(key)}: {as_json(value, inner)}" for key, value in document.items()]
        opening, closing = "{}"
    elif isinstance(document, list) and document and isinstance(document[0], list | dict):
        lines = [as_json_line(row) for row in document]
        opening, closing = "[]"
    else:
        return as_json_line(document)
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"


def as_json_line(document: object) -> str:
    return _COMPACT.encode(document)


def require_writable(path: Path, arguments: Iterable[object] = ()) -> None:
    """Fail now, before the work, if the result could not be kept or would replace an input."""
    inputs = [Path(argument) for argument in arguments if isinstance(argument, str | Path)]
    try:
        if path.is_dir():
            problem = "it is a folder"
        elif path.exists() and any(p.exists() and path.samefile(p) for p in inputs):
            problem = "it is one of the input files"
        elif not path.parent.is_dir():
            problem = f"there is no folder {path.parent}"
        elif not os.access(path if path.exists() else path.parent, os.W_OK):
            problem = "permission denied"
        else:
            return
    except OSError as error:
        problem = str(error.strerror)
    raise InputError(f"{path}: cannot be written: {problem}")


def write_atomically(path: Path, text: str, make_folder: bool = False) -> None:
    """The file keeps its old content unless all of the new is on disk."""
    data = text.encode()
    try:
        if make_folder:
            path.parent.mkdir(exist_ok=True)
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device must not be replaced
            return
        target = Path(os.path.realpath(path))
        replace_whole(
            target, data, stat.S_IMODE(target.stat().st_mode) if target.exists() else None
        )
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def replace_whole(
    path: Path, data: bytes, mode: int | None = None, draft: Path | None = None
) -> None:
    """Put a new file in the place of whatever has this name, by way of a `draft` that is new."""
    draft = draft or path.with_name(f".{secrets.token_hex(8)}.part")
    permissions = 0o666 if mode is None else mode
    try:
        try:
            _write_unnamed(draft, data, permissions)
        except (OSError, AttributeError):  # not on every system, nor every file system
            with open(draft, "xb", opener=partial(os.open, mode=permissions)) as file:
                _write_through(file, data)
        if mode is not None:
            draft.chmod(mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _write_unnamed(path: Path, data: bytes, permissions: int) -> None:
    """The file gets its name once it is whole, so not even SIGKILL leaves a part of it."""
    with open(os.open(path.parent, os.O_TMPFILE | os.O_WRONLY, permissions), "wb") as file:
        _write_through(file, data)
        # Only with a descriptor does Python make the call that follows this link.
        os.link(f"/proc/self/fd/{file.fileno()}", path, src_dir_fd=file.fileno())


def _write_through(file: BinaryIO, data: bytes) -> None:
    file.write(data)
    file.flush()
    os.fsync(file.fileno())
