"""Whether a table has a header and a column of names. Where that is unclear, the user says."""

import re
import warnings

from exactmarket.errors import InputWarning
from exactmarket.formats.cells import Row, is_label, keyword
from exactmarket.kernels.rationals import show
from exactmarket.market.fields import BUDGETS, EARNING_CAPS, SUPPLIES, UTILITY_CAPS

COLUMNS = {
    "budget": BUDGETS,
    "budgets": BUDGETS,
    "utility_cap": UTILITY_CAPS,
    "utility_caps": UTILITY_CAPS,
}
ROWS = {
    "earning_cap": EARNING_CAPS,
    "earning_caps": EARNING_CAPS,
    "supply": SUPPLIES,
    "supplies": SUPPLIES,
}

_NAME_HEADING = re.compile(
    r"(buyer|agent|bidder|customer|participant|person|player|respondent|reviewer|student|user)s?"
    r"(_?(id|name|no\.?|number))?|names?|id|index|#|no\.|unnamed:_0"
)


def names_first(rows: list[Row]) -> list[Row]:
    """Move a column headed "buyer" to the front."""
    headings = list(map(keyword, rows[0].cells))
    return [row.led_by(headings.index("buyer")) for row in rows] if "buyer" in headings else rows


def find_layout(rows: list[Row], header: bool | None, names: bool | None) -> tuple[bool, bool]:
    """Settle what the user left open."""
    buyers = [row for row in rows if any(row.cells) and keyword(row.cells[0]) not in ROWS]
    if not buyers:
        return False, False
    if header is None:
        header = _has_header(buyers)
    if names is None:
        names = _has_names(buyers[0] if header else None, buyers[header:], rows)
    return header, names


def _counts(cells: list[str]) -> bool:
    return any(cells == [str(k + start) for k in range(len(cells))] for start in (0, 1))


def _has_header(rows: list[Row]) -> bool:
    first = rows[0]
    corner, *rest = first.cells
    if _NAME_HEADING.fullmatch(keyword(corner)) or any(keyword(c) in COLUMNS for c in first.cells):
        return True
    column = [row.cells[0] for row in rows[1:]]
    if is_label(corner) and not any(rest) and column and any(map(is_label, rows[1].cells[1:])):
        raise first.error(0, f"{show(corner)} looks like a title; remove the lines above the table")
    if not corner and column and (all(map(is_label, column)) or _counts(column) & _counts(rest)):
        return True
    texts = [k for k, cell in enumerate(rest, 1) if is_label(cell)]
    if texts and len(texts) < sum(map(bool, rest)):
        raise first.error(
            texts[0],
            f"{show(first.cells[texts[0]])} is not a number, though other cells of this line "
            "are; if the line is a header, pass --header",
        )
    if not rest:
        return is_label(corner)
    if not texts and len(rest) >= 4 and (_counts(first.cells) or _counts(rest)):
        _warn(f"line {first.line} only counts, but is read as values; if it is a header", "header")
    return bool(texts)


def _has_names(header: Row | None, buyers: list[Row], rows: list[Row]) -> bool:
    column = [row.cells[0] for row in buyers]
    if header and (not header.cells[0] or _NAME_HEADING.fullmatch(keyword(header.cells[0]))):
        return True
    if 2 * sum(map(is_label, column)) > len(column) and all(column):
        if all(map(is_label, column)):
            return True
        odd = next(row for row in buyers if not is_label(row.cells[0]))
        raise odd.error(0, "a number among names; if this column holds names, pass --names")
    for row in rows:
        if buyers and keyword(row.cells[0]) in ROWS and len(row.cells) == len(buyers[0].cells):
            raise row.error(
                0,
                f"{show(row.cells[0])} stands in a column of numbers; pass --names if those "
                "name the buyers, or --no-names if they are values",
            )
    if len(column) >= 5 and _counts(column):
        _warn("column 1 only counts, but is read as values; if it names the buyers", "names")
    return False


def _warn(doubt: str, flag: str) -> None:
    warnings.warn(f"{doubt}, pass --{flag}, and otherwise --no-{flag}", InputWarning, stacklevel=2)
