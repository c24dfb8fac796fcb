"""The keys of an object that a person typed."""

import difflib
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from exactmarket.errors import InputError, InputWarning
from exactmarket.kernels.rationals import show


def known_fields(
    data: Mapping[Any, Any], known: Sequence[str], reasons: Mapping[str, str] | None = None
) -> dict[str, Any]:
    """The entries under known keys, in any letter case.

    Any other key gets a warning with the nearest known one, or with the reason given for it.
    """
    spelling, fields = {key.lower(): key for key in known}, dict[str, Any]()
    for key, value in data.items():
        folded = str(key).strip().lower()
        if spelling.get(folded) in fields:
            raise InputError(f"the key {show(key)} occurs twice")
        if folded in spelling:
            fields[spelling[folded]] = value
            continue
        (nearest,) = difflib.get_close_matches(folded[:100], known, n=1, cutoff=0)
        reason = (reasons or {}).get(folded, f"the nearest known key is {nearest!r}")
        warnings.warn(f"the key {show(key)} is ignored: {reason}", InputWarning, stacklevel=4)
    return fields
