"""A market in CSV: a row per buyer, or a row per bid."""

import csv
import io
import warnings
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from exactmarket.errors import InputError, InputWarning
from exactmarket.formats.cells import Row, keyword
from exactmarket.formats.dialect import Dialect
from exactmarket.formats.layout import COLUMNS, ROWS, find_layout, names_first
from exactmarket.formats.trimming import TOTALS, is_totals_column, without_title, without_totals
from exactmarket.kernels.rationals import show
from exactmarket.kernels.watch import checkpoint
from exactmarket.market.fields import Field, Side, read_side, read_value
from exactmarket.market.model import Market, data_of
from exactmarket.market.table import Table
from exactmarket.market.values import Number, ValueReader, ValueRow, read_compactly

_BID_HEADER = ("buyer", "good", "value")


def parse_market(rows: list[Row], dialect: Dialect) -> Market:
    rows = without_title(rows)
    if set(map(keyword, rows[0].cells)).issuperset(_BID_HEADER):
        return _from_bids(rows)
    if dialect.names is not False:
        rows = names_first(rows)
    return _from_matrix(rows, *find_layout(rows, dialect.header, dialect.names), dialect.totals)


def read_cell(field: Field, row: Row, column: int) -> mpq | None:
    """An entry of a vector. An empty cap is none, but no default stands in for a budget."""
    if row.cells[column]:
        return row.read(column, field.read_one)
    if not field.is_cap:
        raise row.error(column, f"{field.singular} is missing")
    return None


def _from_bids(rows: list[Row]) -> Market:
    headings = list(map(keyword, rows[0].cells))
    buyer_at, good_at, value_at = map(headings.index, _BID_HEADER)
    for column, heading in enumerate(headings):
        if heading and column not in (buyer_at, good_at, value_at):
            _warn(f"column {column + 1}, {show(heading)}, is ignored: a table of bids has three")
    bids: dict[str, dict[int, Number]] = {}
    goods: dict[str, int] = {}
    for row in rows[1:]:
        checkpoint()
        if not any(row.cells):
            continue
        row.require_width(len(rows[0].cells), rows[0])
        buyer, good = row.cells[buyer_at], row.cells[good_at]
        if not (buyer and good):
            column, role = (good_at, "good") if buyer else (buyer_at, "buyer")
            raise row.error(column, f"the {role} has no name")
        values, index = bids.setdefault(buyer, {}), goods.setdefault(good, len(goods))
        if index in values:
            raise row.error(good_at, f"{show(buyer)} has already bid on {show(good)}")
        values[index] = row.read(value_at, read_compactly) if row.cells[value_at] else 0
    sides = read_side("buyer", list(bids)), read_side("good", list(goods))
    return Market(Table(*sides, tuple(map(ValueRow.of, bids.values()))))


def _from_matrix(rows: list[Row], has_header: bool, has_names: bool, totals: bool | None) -> Market:
    # Without names, a row of empty cells is a buyer who values nothing.
    rows = [row for row in rows if any(row.cells) or not has_names]
    extras = [row for row in rows if keyword(row.cells[0]) in ROWS]
    buyers = [row for row in rows if keyword(row.cells[0]) not in ROWS]
    if len(buyers) <= has_header:
        raise InputError("the table has no row for a buyer")
    model = buyers[0]
    header = buyers.pop(0) if has_header else None
    if header and has_names and all(len(row.cells) == len(header.cells) + 1 for row in buyers):
        header = model = replace(
            header, cells=["", *header.cells], skipped=-1
        )  # R heads no name column
    for row in buyers:
        row.require_width(len(model.cells), model)

    good_columns = list(range(has_names, len(model.cells)))
    field_columns: dict[Field, int] = {}
    if header:
        for column in good_columns[:]:
            field = COLUMNS.get(keyword(header.cells[column]))
            if field and field_columns.setdefault(field, column) != column:
                raise header.error(column, f"a second column of {field.key}")
            if field or not any(row.cells[column] for row in (header, *buyers)):
                good_columns.remove(column)
        *others, last = good_columns or [0]
        if others and is_totals_column(header, last, buyers, others, totals):
            good_columns = others
            totals = None if totals is None else keyword(buyers[-1].cells[0]) in TOTALS
            extras = [
                replace(row, cells=[*row.cells[:last], "", *row.cells[last + 1 :]])
                for row in extras
            ]
        goods = _named("good", [(header, column) for column in good_columns])
    else:
        goods = read_side("good", len(good_columns))
        if not any(row.cells[-1] for row in buyers):
            _warn("every line ends in an empty cell, which is read as a good that nobody values")
    buyers = without_totals(buyers, good_columns, totals)
    vectors: dict[str, Any] = {
        field.key: [read_cell(field, row, column) for row in buyers]
        for field, column in field_columns.items()
    }
    for row in extras:
        if (field := ROWS[keyword(row.cells[0])]).key in vectors:
            raise row.error(0, f"a second row of {field.key}")
        # Without a name column, the label pushes the row one cell to the right.
        columns = [column + (not has_names) for column in good_columns]
        vectors[field.key] = _read_extra_row(field, row, columns)

    if has_names:
        buyer_side = _named("buyer", [(row, 0) for row in buyers])
    else:
        buyer_side = read_side("buyer", len(buyers))
    return Market(Table(buyer_side, goods, _read_values(buyers, good_columns)), **vectors)


def _read_values(buyers: list[Row], columns: list[int]) -> tuple[ValueRow, ...]:
    reader, goods = ValueReader(), tuple(range(len(columns)))
    hints = {0: "; if this column holds names, pass --names"}
    values = []
    for row in buyers:
        checkpoint()
        try:
            values.append(ValueRow(goods, reader([row.cells[k] or "0" for k in columns])))
        except InputError:
            for column in columns:
                if row.cells[column]:
                    row.read(column, read_value, hints.get(column, ""))
            raise
    return tuple(values)


def _read_extra_row(field: Field, row: Row, columns: list[int]) -> list[mpq | None]:
    if len(row.cells) <= columns[-1]:
        raise row.error(len(row.cells), f"the row ends here, but there are {len(columns)} goods")
    for column in sorted(set(range(1, len(row.cells))).difference(columns)):
        if row.cells[column]:
            raise row.error(column, f"{show(row.cells[column])} stands under no good")
    return [read_cell(field, row, column) for column in columns]


def _named(role: str, places: list[tuple[Row, int]]) -> Side:
    names: dict[str, None] = {}
    for row, column in places:
        name = row.cells[column]
        if not name:
            raise row.error(column, f"the {role} has no name")
        if name in names:
            raise row.error(column, f"the {role} {show(name)} occurs twice")
        if keyword(name) in (ROWS if role == "good" else COLUMNS):
            raise row.error(column, f"{show(name)} names a {role}; buyers are rows, goods columns")
        names[name] = None
    return read_side(role, list(names))


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=5)


def market_as_csv(market: Market) -> str:
    data = data_of(market)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["buyer", *market.goods, "budget", "utility_cap"])
    for buyer, row in enumerate(data.values):
        checkpoint()
        values = row.texts(data.goods.count)
        limits = data.budgets[buyer], data.utility_caps[buyer]
        writer.writerow([market.buyers[buyer], *values, *limits])
    writer.writerow(["earning_cap", *data.earning_caps, None, None])
    writer.writerow(["supply", *data.supplies, None, None])
    return text.getvalue()
