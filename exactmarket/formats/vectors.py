"""A file of budgets, caps or supplies: in the market's order, or by name."""

from typing import Any

from exactmarket.errors import InputError
from exactmarket.formats.cells import Row, is_label
from exactmarket.formats.csv_market import read_cell
from exactmarket.formats.dialect import Dialect
from exactmarket.formats.layout import names_first
from exactmarket.formats.sources import FilePath, Json, naming, read_source
from exactmarket.formats.trimming import without_title
from exactmarket.kernels.rationals import show
from exactmarket.market.fields import Field, Side


def read_vector(path: FilePath, field: Field, side: Side, dialect: Dialect) -> tuple[Any, ...]:
    with naming(path):
        if not isinstance(source := read_source(path, dialect), Json):
            return field.read(_from_rows(without_title(source), field, side), side)
        data = source.value
        if isinstance(data, dict) and isinstance(data.get(field.key), list | dict):
            data = data[field.key]
        return field.read(data, side)


def _from_rows(rows: list[Row], field: Field, side: Side) -> list[Any] | dict[str, Any]:
    rows = [row for row in names_first(rows) if any(row.cells)]
    first = rows[0]
    for row in rows:
        row.require_width(len(first.cells), first)
    columns = range(len(first.cells))
    if len(rows) > 1 and not any(row.cells[-1] for row in rows) and len(columns) > 2:
        columns = columns[:-1]
    if len(rows) == 1 and not is_label(first.cells[0]):
        return [read_cell(field, first, column) for column in columns]
    if len(rows) == 2 and all(
        side.position(cell) is not None for cell in first.cells[: len(columns)]
    ):
        return _by_name([(first, k, rows[1], k) for k in columns], field, side)
    if is_label(first.cells[columns[-1]]):
        rows = rows[1:]
    if len(columns) == 1:
        return [read_cell(field, row, 0) for row in rows]
    if len(columns) == 2 and rows:
        return _by_name([(row, 0, row, 1) for row in rows], field, side)
    raise InputError(
        f"line {first.line}: expected one number per {side.role}, in a row or a column, "
        "or lines of name,number"
    )


def _by_name(places: list[tuple[Row, int, Row, int]], field: Field, side: Side) -> dict[str, Any]:
    """Each place is the row and column of a name, and then those of its number."""
    entries: dict[str, Any] = {}
    for row, column, number_row, number_column in places:
        name = row.cells[column]
        if side.position(name) is None:
            raise row.error(column, f"the market has no {side.role} named {show(name)}")
        if name in entries:
            raise row.error(column, f"{show(name)} occurs twice")
        entries[name] = read_cell(field, number_row, number_column)
    return entries
