"""The one way into a file: bytes, then JSON or rows of cells, whatever it was saved as."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exactmarket.errors import InputError
from exactmarket.formats.binary import NPY_MARK, ZIP_MARK, npy_rows, xlsx_rows
from exactmarket.formats.cells import Row, csv_rows, tidy
from exactmarket.formats.dialect import Dialect
from exactmarket.formats.text import MAX_BYTES, decode, parse_json

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Json:
    value: Any


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name before each error about its content."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{'standard input' if path == '-' else path}: {error}") from None


def read_source(path: FilePath, dialect: Dialect) -> Json | list[Row]:
    """The content decides what a file is, since names often lie. "-" is standard input."""
    data = read_bytes(path)
    if data.startswith(NPY_MARK):
        return tidy(npy_rows(data), "point")
    if data.startswith(ZIP_MARK):
        return tidy(xlsx_rows(data, dialect.sheet), dialect.decimal)
    text = decode(data, dialect.encoding)
    start = text.lstrip()[:1]
    suffix = Path(path).suffix.lower()
    if suffix == ".json" or start == "{" or (start == "[" and suffix != ".csv"):
        return Json(parse_json(text))
    rows, delimiter = csv_rows(text)
    return tidy(rows, dialect.decimal, either_style=delimiter == ";")


def read_json(path: FilePath, dialect: Dialect) -> Any:
    return parse_json(decode(read_bytes(path), dialect.encoding))


def read_lines(path: FilePath) -> list[str]:
    """Those that are not blank, without comments."""
    lines = (line.partition("#")[0].strip() for line in decode(read_bytes(path), None).splitlines())
    return list(filter(None, lines))


def read_bytes(path: FilePath) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError("expected the path of a file")
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif os.stat(path).st_size > MAX_BYTES:
            data = None
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if data is None or len(data) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES >> 20} MiB")
    return data
