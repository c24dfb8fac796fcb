"""The values of a market, from each form in which they can be given."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exactmarket.errors import InputError, InputWarning
from exactmarket.kernels.rationals import show
from exactmarket.kernels.watch import checkpoint
from exactmarket.market.fields import (
    Side,
    as_list,
    axis_names,
    is_index,
    keyed_entries,
    read_side,
    read_value,
)


@dataclass(frozen=True)
class Table:
    """For each buyer, its values above 0, in the order of the goods."""

    buyers: Side
    goods: Side
    values: tuple[dict[int, mpq], ...]


def read_table(utilities: Any, buyers: Any = None, goods: Any = None) -> Table:
    """`buyers` and `goods` are names or counts; without them, `utilities` gives both."""
    if isinstance(utilities, Table):
        return utilities
    if hasattr(utilities, "tocoo"):
        return _from_sparse(utilities, buyers, goods)
    if hasattr(utilities, "iloc") and utilities.ndim == 2:
        return _from_frame(utilities, buyers, goods)

    if (named_rows := keyed_entries(utilities)) is None:
        utilities = as_list(utilities, "utilities")
        found: Any = len(utilities)
    else:
        found = [name for name, _ in named_rows]
    buyer_side = read_side("buyer", found if buyers is None else buyers)
    rows = dict(buyer_side.align(utilities, "utilities"))
    good_side = read_side("good", _goods_of(rows) if goods is None else goods)
    values: list[dict[int, mpq]] = [{} for _ in range(buyer_side.count)]
    for buyer, row in rows.items():
        place = f"utilities, {buyer_side.label(buyer)}"
        values[buyer] = _read_row(good_side.align(row, place), place, good_side)
    return Table(buyer_side, good_side, tuple(values))


def read_entries(entries: Any, buyers: Side, goods: Side) -> Table:
    """A table from [buyer, good, value] triples of indices."""
    rows: list[dict[int, Any]] = [{} for _ in range(buyers.count)]
    for k, entry in enumerate(as_list(entries, "entries")):
        if not isinstance(entry, list | tuple) or len(entry) != 3:
            raise InputError(f"entries[{k}]: expected [buyer, good, value]")
        buyer, good, value = entry
        for index, side in ((buyer, buyers), (good, goods)):
            if not is_index(index, side.count):
                raise InputError(
                    f"entries[{k}]: {show(index)} is not a {side.role} index "
                    f"from 0 to {side.count - 1}"
                )
        if good in rows[buyer]:
            pair = f"{buyers.label(buyer)} and {goods.label(good)}"
            raise InputError(f"entries[{k}]: {pair} occur twice")
        rows[buyer][good] = value
        checkpoint()
    values = (
        _read_row(row.items(), f"entries, {buyers.label(i)}", goods) for i, row in enumerate(rows)
    )
    return Table(buyers, goods, tuple(values))


def _read_row(entries: Iterable[tuple[int, Any]], place: str, goods: Side) -> dict[int, mpq]:
    checkpoint()
    row = {}
    for good, entry in entries:
        try:
            if value := read_value(entry):
                row[good] = value
        except InputError as error:
            raise InputError(f"{place}, {goods.label(good)}: {error}") from None
    return dict(sorted(row.items()))


def _goods_of(rows: dict[int, Any]) -> list[Any] | int:
    """The keys of the rows in order of first appearance, or else the length of the first."""
    names: dict[Any, None] = {}
    for buyer, row in rows.items():
        if (pairs := keyed_entries(row)) is None:
            rows[buyer] = as_list(row, f"utilities, row {buyer}")
            return len(rows[buyer])
        names.update((name, None) for name, _ in pairs)
    return list(names)


def _side_of_size(role: str, given: Any, count: int) -> Side:
    side = read_side(role, count if given is None else given)
    if side.count != count:
        raise InputError(f"{role}s: {side.count} are given, but utilities has {count}")
    return side


def _from_sparse(matrix: Any, buyers: Any, goods: Any) -> Table:
    if len(matrix.shape) != 2:
        raise InputError("utilities: expected a matrix with one row per buyer")
    cells = matrix.tocoo()
    # SciPy means the sum of repeated entries. Adding floats would round.
    sums: dict[tuple[int, int], Any] = {}
    places = zip(cells.row.tolist(), cells.col.tolist(), strict=True)
    for place, entry in zip(places, as_list(cells.data, "utilities"), strict=True):
        sums[place] = read_value(sums[place]) + read_value(entry) if place in sums else entry
    return read_entries(
        [(*place, entry) for place, entry in sums.items()],
        _side_of_size("buyer", buyers, matrix.shape[0]),
        _side_of_size("good", goods, matrix.shape[1]),
    )


def _from_frame(frame: Any, buyers: Any, goods: Any) -> Table:
    for name in frame.columns:
        if str(name).lower() in ("budget", "budgets", "utility_cap", "utility_caps"):
            message = f"the column {name!r} is read as a good; pass it as its own argument"
            warnings.warn(message, InputWarning, stacklevel=4)
    # Column by column, since one array for all would turn long integers into floats.
    columns = [as_list(frame.iloc[:, k], "utilities") for k in range(frame.shape[1])]
    return read_table(
        list(zip(*columns, strict=True)),
        axis_names(frame.index) if buyers is None else buyers,
        axis_names(frame.columns) if goods is None else goods,
    )
