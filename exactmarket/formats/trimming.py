"""Taking the title and the totals off a table."""

import warnings

from exactmarket.errors import InputError, InputWarning
from exactmarket.formats.cells import Row, is_label, keyword
from exactmarket.kernels.rationals import ZERO, show, to_rational

TOTALS = ("total", "totals", "sum", "grand_total")


def without_title(rows: list[Row]) -> list[Row]:
    """Drop short lines of text above a header or above rows of numbers, and say so."""
    for k, row in enumerate(rows[:20]):
        filled = [cell for cell in row.cells if cell]
        if k and filled and _begins_a_table(row, rows[:k]):
            lines = f"line {rows[0].line}" if k == 1 else f"what stands above line {row.line}"
            warnings.warn(f"{lines} is skipped as a title", InputWarning, stacklevel=2)
            return rows[k:]
        if filled and not is_label(filled[0]):
            break
    return rows


def _begins_a_table(row: Row, above: list[Row]) -> bool:
    filled = sum(map(bool, row.cells))
    most = max(sum(map(bool, line.cells)) for line in above)
    if most > 2 or filled <= most:
        return False
    if all(map(is_label, filter(None, row.cells))) and (filled > 2 or not _is_remark(row)):
        return True
    if most > 1 or _is_remark(row):
        return False
    # A padded line of one name, above lines with names, is a buyer who values nothing.
    padded = all(len(line.cells) == len(row.cells) for line in above if any(line.cells))
    return not (padded and is_label(row.cells[0]))


def _is_remark(row: Row) -> bool:
    return row.cells[0].endswith(":") or row.cells[0].startswith("# ")


def without_totals(buyers: list[Row], columns: list[int], totals: bool | None) -> list[Row]:
    """Drop a last row that is called totals and holds them, or that the user says does."""
    if totals is not None or len(buyers) < 2:
        return buyers[:-1] if totals else buyers
    last = buyers[-1]
    named = keyword(last.cells[0]).rstrip(":") in TOTALS
    sums = (named or (len(buyers) > 3 and len(columns) > 1)) and all(
        _is_sum(last.cells[k], [row.cells[k] for row in buyers[:-1]]) for k in columns
    )
    if named and sums:
        warnings.warn(f"line {last.line} is skipped as totals", InputWarning, stacklevel=2)
        return buyers[:-1]
    if named or (sums and len(set(map(tuple, (row.cells for row in buyers)))) > 2):
        raise last.error(0, "this line looks like totals; pass --totals or --no-totals")
    return buyers


def is_totals_column(
    header: Row, column: int, buyers: list[Row], others: list[int], totals: bool | None
) -> bool:
    if totals is False or keyword(header.cells[column]) not in TOTALS:
        return False
    if totals or all(_is_sum(row.cells[column], [row.cells[k] for k in others]) for row in buyers):
        warnings.warn(f"{header.place(column)} is skipped as totals", InputWarning, stacklevel=2)
        return True
    name = show(header.cells[column])
    raise header.error(column, f"{name} looks like totals; pass --totals or --no-totals")


def _is_sum(cell: str, terms: list[str]) -> bool:
    """Up to the rounding of a spreadsheet's own addition."""
    try:
        stated = to_rational(cell or "0")
        return abs(sum((to_rational(x or "0") for x in terms), ZERO) - stated) * 10**12 <= stated
    except InputError:
        return False
