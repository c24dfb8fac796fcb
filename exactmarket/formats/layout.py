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

PRICE_ROWS = ("price", "prices")

_NAME_HEADING = re.compile(
    r"(buyer|agent|bidder|customer|participant|person|player|respondent|reviewer|student|user)s?"
    r"(_?(id|name|no\.?|number))?|names?|id|index|#|no\.|unnamed:_0"
)


def names_first(rows: list[Row]) -> list[Row]:
    """Move a column headed "buyer" to the front."""
    headings = list(map(keyword, rows[0].cells))
    return [row.led_by(headings.index("buyer")) for row in rows] if "buyer" in headings else rows


def find_layout(rows: list[Row], header: bool | None, names: bool | None) -> tuple[bool, bool]:
    """Settle what the user left open. A claim's row of prices counts like a row of caps."""
    buyers = [
        row for row in rows if any(row.cells) and keyword(row.cells[0]) not in (*ROWS, *PRICE_ROWS)
    ]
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
    if not texts and len(rows) > 1:
        below = [cell for row in rows[1:] for cell in row.cells[1:]]
        labels = rest if is_label(corner) or not corner else first.cells
        _doubt(first, labels, below, "this line", "header")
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
    if buyers and len(buyers[0].cells) > 1:
        beside = [cell for row in buyers[:50] for cell in row.cells[1:]]
        _doubt(buyers[0], column, beside, "this column", "names")
    return False


def _doubt(row: Row, cells: list[str], values: list[str], what: str, flag: str) -> None:
    """Stop at whole numbers that are most likely labels, and warn of those that may be."""
    if len(cells) < 2 or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return
    numbers = list(map(int, cells))
    counting = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    digits = max((len(cell.partition(".")[0]) for cell in values[:10_000]), default=0)
    apart = len(set(numbers)) == len(numbers) and min(map(len, cells)) > max(digits, 2)
    advice = f"{what} may hold labels, not values; pass --{flag} or --no-{flag}"
    if counting and (apart or len(cells) >= (6 if numbers[0] else 4)):
        raise row.error(0, advice)
    # A short count such as 1, 2, 3 is as likely to be values, unless the others are much larger.
    if apart or (counting and (len(cells) > 3 or not numbers[0] or digits > len(cells[-1]))):
        warnings.warn(f"{row.place(0)}: {advice}", InputWarning, stacklevel=2)
