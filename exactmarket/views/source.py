"""A certificate's file, read once, so that a report shows just what the checker saw."""

import json
import tempfile
from pathlib import Path
from typing import Any

from exactmarket.certify import verify
from exactmarket.checker import Verdict
from exactmarket.errors import InputError
from exactmarket.formats.sources import _read_bytes
from exactmarket.market.model import Market

# Below 640, the lowest limit that a host can set on str to int.
_SAFE_DIGITS = 600


def read_checked(path: str, market: Market | None) -> tuple[Verdict, dict[str, Any]]:
    """The verdict of `verify`, and the fields unless they are malformed.

    The checker parses JSON by its own rules, so it gets a copy of the bytes: the file itself may
    be a pipe, or may change.
    """
    data = _read_bytes(path)
    try:
        with tempfile.TemporaryDirectory() as folder:
            (copy := Path(folder, "certificate.json")).write_bytes(data)
            verdict = verify(copy, market)
    except OSError as error:
        raise InputError(f"cannot be copied to a temporary folder: {error.strerror}") from None
    if verdict.status == "malformed":
        return verdict, {}
    return verdict, json.loads(data, parse_float=str, parse_int=_integer)


def _integer(digits: str) -> int | str:
    return int(digits) if len(digits) <= _SAFE_DIGITS else digits
