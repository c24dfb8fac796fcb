"""A claim's file: JSON, or a table of prices, of an allocation, or of both."""

from typing import Any

from exactmarket.errors import InputError
from exactmarket.formats.cells import Row, is_label, keyword
from exactmarket.formats.dialect import Dialect
from exactmarket.formats.layout import PRICE_ROWS, names_first
from exactmarket.formats.sources import FilePath, Json, read_source
from exactmarket.formats.trimming import TOTALS, without_title
from exactmarket.kernels.rationals import is_numeral, show
from exactmarket.market.fields import Side
from exactmarket.market.model import MarketData


def read_claim_file(path: FilePath, data: MarketData, dialect: Dialect) -> Any:
    """The market's names and sizes tell what a table's rows and columns are."""
    if isinstance(source := read_source(path, dialect), Json):
        return source.value
    rows = [row for row in names_first(without_title(source)) if any(row.cells)]
    if not any(row.cells[-1] for row in rows) and len(rows[0].cells) > data.goods.count:
        rows = [Row(row.line, row.cells[:-1], row.front, row.skipped) for row in rows]
    headings = list(map(keyword, rows[0].cells))
    if (prices := _price_column(rows, headings, data.goods)) is not None:
        return {"prices": prices}

    goods, labels = data.goods, rows[0].cells[-data.goods.count :]
    has_header = any(map(is_label, labels)) or set(labels) == set(goods.names or ())
    header = rows.pop(0) if has_header else None
    keys = (
        _keys([(header, len(header.cells) - len(labels) + k) for k in range(len(labels))], goods)
        if header
        else None
    )

    def entries(row: Row) -> list[str] | dict[str, str]:
        first = len(row.cells) - goods.count
        if first not in (0, 1):
            raise row.error(0, f"expected {goods.count} numbers, one per good, and maybe a name")
        numbers = [_number(row, column) for column in range(first, len(row.cells))]
        return dict(zip(keys, numbers, strict=True)) if keys else numbers

    claim: dict[str, Any] = {}
    for row in rows[:]:
        if keyword(row.cells[0]) in PRICE_ROWS and "prices" not in claim:
            claim["prices"] = entries(row)
            rows.remove(row)
    if len(rows) == 1 and not claim and len(rows[0].cells) == goods.count:
        if data.buyers.count == 1:
            raise InputError('with one buyer, start the line with "price" or the buyer\'s name')
        return {"prices": entries(rows[0])}
    if rows:
        for row in rows:
            row.require_width(len(rows[0].cells), rows[0])
        named = len(rows[0].cells) > goods.count
        if len(rows) == data.buyers.count + 1 and keyword(rows[-1].cells[0]) in TOTALS:
            rows.pop()
        if (
            (len(rows), len(rows[0].cells))
            == (goods.count, data.buyers.count)
            != (data.buyers.count, goods.count)
        ):
            return claim | {"allocation": [row.cells for row in rows]}  # named as transposed later
        bundles = list(map(entries, rows))
        buyers = _keys([(row, 0) for row in rows], data.buyers) if named else None
        claim["allocation"] = dict(zip(buyers, bundles, strict=True)) if buyers else bundles
    return claim


def _price_column(rows: list[Row], headings: list[str], goods: Side) -> Any:
    """Prices that run down the page, alone or beside the names of the goods."""
    column = next((k for k, heading in enumerate(headings) if heading in PRICE_ROWS), None)
    if column is not None and len(rows) == goods.count + 1 and all(map(is_label, rows[0].cells)):
        rows = rows[1:]
    elif len(rows) == goods.count > 1 and len(headings) == 1:
        column = 0
    elif len(headings) == 2 and {row.cells[0] for row in rows} == set(goods.names or ()):
        column = 1
    else:
        return None
    for row in rows:
        row.require_width(len(headings), rows[0])
    prices = [_number(row, column, "") for row in rows]
    keys = _keys([(row, 0) for row in rows], goods) if column else None
    return dict(zip(keys, prices, strict=True)) if keys else prices


def _keys(places: list[tuple[Row, int]], side: Side) -> list[str] | None:
    """The names at these places; None if the market has none to match them with."""
    if not side.names:
        return None
    names: dict[str, None] = {}
    for row, column in places:
        if side.position(name := row.cells[column]) is None or name in names:
            problem = "occurs twice" if name in names else f"is no {side.role} of the market"
            raise row.error(column, f"{show(name)} {problem}")
        names[name] = None
    return list(names)


def _number(row: Row, column: int, blank: str = "0") -> str:
    cell = row.cells[column] or blank
    if not is_numeral(cell) and cell.lower().lstrip("+-") not in ("nan", "inf", "infinity"):
        raise row.error(column, f"{show(cell)} is not a number")
    return cell
