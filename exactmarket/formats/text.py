"""From bytes to text, and from JSON text to values, without rounding or guessing."""

import codecs
import json
import re
from itertools import accumulate
from typing import Any

from exactmarket.errors import InputError
from exactmarket.kernels.rationals import show

MAX_BYTES = 2**29
MAX_DEPTH = 32

# UTF-32 first: its little-endian mark starts like that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
_NO_BRACKET = re.compile(r'(?:[^\[\]{}"]++|"(?:[^"\\]++|\\.)*+"?)++', re.DOTALL)


def decode(data: bytes, legacy: str | None) -> str:
    """`legacy` is the code page of a file that is not Unicode. No file tells its own."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls workbook; save it as .xlsx or CSV")
    encoding = next((name for marks, name in _MARKS if data.startswith(marks)), None)
    if encoding is None:
        # Digits and separators leave every other byte of UTF-16 at 0.
        even, odd, many = data[:400:2].count(0), data[1:400:2].count(0), len(data[:400]) // 8
        encoding = (
            "utf-16-le" if odd > many + even else "utf-16-be" if even > many + odd else "utf-8"
        )
    try:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            text = data.decode(legacy or encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise InputError(
            f"line {line}: not {legacy or encoding} text; save the file as UTF-8, or name its "
            "code page, as in --encoding cp1252"
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding: {show(legacy)} is not a known text encoding") from None
    if "\0" in text:
        raise InputError(f"line {text.count(chr(10), 0, text.index(chr(0))) + 1}: a NUL; not text")
    if not (text := text.lstrip("\ufeff").removesuffix("\x1a")).strip():
        raise InputError("the file is empty")
    return text


def _depth_exceeded(text: str) -> bool:
    steps = (1 if bracket in "[{" else -1 for bracket in _NO_BRACKET.sub("", text))
    return any(depth > MAX_DEPTH for depth in accumulate(steps))


def parse_json(text: str) -> Any:
    """Long numbers, and those with a point or an exponent, come back as text: no digit is lost."""
    if _depth_exceeded(text):
        raise InputError(f"the JSON is nested more deeply than the limit of {MAX_DEPTH} levels")
    try:
        return json.loads(
            text,
            object_pairs_hook=_unique_keys,
            parse_int=lambda digits: int(digits) if len(digits) < 600 else digits,
            parse_float=str,
            parse_constant=str,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg}") from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {show(key)} occurs twice in one object")
        result[key] = value
    return result
