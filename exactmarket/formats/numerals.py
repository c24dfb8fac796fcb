"""Decimal commas and thousands separators. One table has one style."""

import re

from exactmarket.kernels.rationals import is_numeral

# Spaces and apostrophes only ever group digits.
_GAPS = " \u00a0\u202f\u2009'\u2019"
_LONE_POINT = re.compile(r"[0-9]+\.[0-9]+(?:[eE][+-]?[0-9]+)?")
_NUMBER_LIKE = re.compile(rf"[+-]?[.,]?[0-9][0-9.,{_GAPS}]*(?:[eE][+-]?[0-9]+)?")


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<group>[{group}{_GAPS}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    return re.compile(rf"[+-]?(?:{grouped}|[0-9]*)(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?")


_STYLES = {"point": (_pattern(".", ","), ".", ","), "comma": (_pattern(",", "."), ",", ".")}


def is_number_like(cell: str) -> bool:
    return bool(_NUMBER_LIKE.fullmatch(cell)) or is_numeral(cell)


def plain(cell: str, style: str) -> str | None:
    """The cell with a decimal point and no grouping; None if it is no number in this style."""
    pattern, mark, group = _STYLES[style]
    if not pattern.fullmatch(cell):
        return None
    return re.sub(f"[{group}{_GAPS}]", "", cell).replace(mark, ".")


def has_lone_point(cell: str) -> bool:
    """Whether a cell is digits around one point, and so is plain already in that style."""
    return bool(_LONE_POINT.fullmatch(cell))


def has_marks(cell: str) -> bool:
    return not cell.isdigit() and bool(_NUMBER_LIKE.fullmatch(cell))
