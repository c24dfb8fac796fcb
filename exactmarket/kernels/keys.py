"""The warning for a key that a reader does not know."""

import difflib
import warnings
from collections.abc import Iterable, Mapping, Sequence

from exactmarket.errors import InputWarning
from exactmarket.kernels.rationals import show


def warn_of_unknown_keys(
    keys: Iterable[object], known: Sequence[str], reasons: Mapping[str, str] | None = None
) -> None:
    """Name the nearest known key, or else give the reason why this one cannot be honoured."""
    for key in keys:
        if key not in known:
            (nearest,) = difflib.get_close_matches(str(key).lower()[:100], known, n=1, cutoff=0)
            reason = (reasons or {}).get(str(key), f"the nearest known key is {nearest!r}")
            warnings.warn(f"the key {show(key)} is ignored: {reason}", InputWarning, stacklevel=4)
