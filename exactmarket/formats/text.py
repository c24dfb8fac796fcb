"""From a file to its text, and from JSON text to values, without rounding or guessing."""

import codecs
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gmpy2 import mpz

from exactmarket.errors import InputError
from exactmarket.kernels.rationals import show

FilePath = str | os.PathLike[str]

# UTF-32 first: its little-endian mark starts like that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_SPREADSHEETS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name before each error about its content."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{'standard input' if path == '-' else path}: {error}") from None


def read_text(path: FilePath) -> str:
    """The text of a file, or of standard input for "-"."""
    if not isinstance(path, str | os.PathLike):
        raise InputError("expected the path of a file")
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if data.startswith(_SPREADSHEETS):
        raise InputError("this is a workbook or an archive; save the sheet as CSV")
    encoding = next((name for marks, name in _MARKS if data.startswith(marks)), "utf-8-sig")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise InputError(f"line {line}: not Unicode text; save the file as UTF-8") from None
    if "\0" in text:
        raise InputError("not text, or UTF-16 with no byte-order mark; save the file as UTF-8")
    if not text.strip():
        raise InputError("the file is empty")
    return text


def is_json(path: FilePath, text: str) -> bool:
    suffix = Path(path).suffix.lower()
    return suffix == ".json" or (suffix != ".csv" and text.lstrip().startswith(("{", "[")))


def parse_json(text: str) -> Any:
    """Numbers with a point or an exponent come back as their text, so no digit is lost."""
    try:
        return json.loads(
            text,
            object_pairs_hook=_unique_keys,
            parse_int=lambda digits: int(digits) if len(digits) < 600 else mpz(digits),
            parse_float=str,
            parse_constant=str,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {show(key)} occurs twice in one object")
        result[key] = value
    return result
