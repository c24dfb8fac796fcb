"""Strict reading of JSON values. Whatever is not understood raises `Malformed`."""

import json
import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

MAX_BYTES = 2**29
MAX_DIGITS = 1_000_000
MAX_EXPONENT = 10_000

_NUMBER = re.compile(
    r"([+-]?)(?:([0-9]+)/([0-9]+)|(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([+-]?)([0-9]+))?)"
)
# Below 640, the lowest limit that a host can set on str to int.
_SAFE_DIGITS = 600


class Malformed(Exception):
    """The input is not a certificate that this checker can read."""


class _JsonDecimal(float):
    """A JSON number with a point or an exponent, which keeps every digit it was written with."""

    def __init__(self, text: str) -> None:
        self.text = text


def load(data: bytes) -> object:
    """Parse JSON without rounding a number, or letting one key hide another."""

    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        result: dict[str, object] = {}
        for key, value in pairs:
            if key in result:
                raise Malformed(f"the key {quote(key)} occurs twice in one object")
            result[key] = value
        return result

    if len(data) > MAX_BYTES:
        raise Malformed(f"the file is beyond the limit of {MAX_BYTES} bytes")
    try:
        return json.loads(
            data, object_pairs_hook=unique, parse_int=_integer, parse_float=_JsonDecimal
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise Malformed(f"{place}: not JSON: {error.msg}") from None
    except UnicodeDecodeError as error:
        raise Malformed(f"not JSON: {error}") from None
    except RecursionError:
        raise Malformed("the JSON is nested too deeply") from None


def _integer(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    if len(digits) > MAX_DIGITS:
        raise Malformed(f"a number is beyond the limit of {MAX_DIGITS} digits")
    if digits[0] == "-":
        return -_integer(digits[1:])
    half = len(digits) // 2
    shift: int = 10**half
    return _integer(digits[:-half]) * shift + _integer(digits[-half:])


def quote(value: object) -> str:
    """A short form of any value that is safe to print."""
    if not isinstance(value, str | int | float | None):
        return f"a {type(value).__name__}"
    text = str(Decimal(value)) if type(value) is int else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def number(value: object, place: str, floats: bool = False) -> int | Fraction:
    """An integer, or text such as "3/7", "0.25" or "1e-9"; with `floats`, any JSON number."""
    if type(value) is int:
        return value
    if floats and isinstance(value, float):
        value = value.text if isinstance(value, _JsonDecimal) else float.__repr__(value)
    if not isinstance(value, str):
        raise Malformed(f'{place}: {quote(value)} is not an integer or a string such as "3/7"')
    if value.isascii() and value.isdigit():
        return _integer(value)
    if not (match := _NUMBER.fullmatch(value.strip())):
        raise Malformed(f"{place}: {quote(value)} is not a number")
    sign, top, bottom, whole, fraction, exponent_sign, exponent = match.groups("")
    if top:
        if not (denominator := _integer(bottom)):
            raise Malformed(f"{place}: {quote(value)} divides by zero")
        return Fraction(_integer(sign + top), denominator)
    power = _integer(exponent_sign + exponent) if exponent else 0
    if abs(power) > MAX_EXPONENT:
        raise Malformed(f"{place}: {quote(value)} has an exponent beyond {MAX_EXPONENT}")
    power -= len(fraction)
    return Fraction(_integer(sign + whole + fraction) * 10 ** max(power, 0), 10 ** max(-power, 0))


def array(value: object, place: str, length: int | None = None) -> list[Any]:
    if not isinstance(value, list):
        raise Malformed(f"{place}: expected a list, not {quote(value)}")
    if length is not None and len(value) != length:
        raise Malformed(f"{place}: expected {length} entries, not {len(value)}")
    return value


def vector(
    value: object, place: str, length: int | None = None, floats: bool = False
) -> list[Fraction]:
    entries = enumerate(array(value, place, length))
    return [Fraction(number(entry, f"{place}[{k}]", floats)) for k, entry in entries]


def record(
    value: object, place: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, Any]:
    """An object with known keys only: an unknown one could state something unchecked."""
    if not isinstance(value, dict):
        raise Malformed(f"{place}: expected an object, not {quote(value)}")
    for key in required:
        if key not in value:
            raise Malformed(f"{place}: {key!r} is missing")
    for key in value:
        if key not in required and key not in optional:
            raise Malformed(f"{place}: unknown key {quote(key)}")
    return value


def triple(value: object, place: str, buyers: int, goods: int) -> tuple[int, int, object]:
    """A [buyer, good, number] entry whose indices are in range."""
    buyer, good, rest = array(value, place, 3)
    return _index(buyer, place, "buyer", buyers), _index(good, place, "good", goods), rest


def indices(value: object, place: str, role: str, count: int) -> list[int]:
    """A list of distinct indices."""
    found = [_index(entry, place, role, count) for entry in array(value, place)]
    if len(set(found)) < len(found):
        raise Malformed(f"{place}: a {role} occurs twice")
    return found


def _index(value: object, place: str, role: str, count: int) -> int:
    if type(value) is not int or not 0 <= value < count:
        raise Malformed(f"{place}: {quote(value)} is not a {role} index below {count}")
    return value
