"""`read_market`: a market from a JSON, CSV, .xlsx or .npy file."""

import os
from typing import Any

from exactmarket.formats.csv_market import parse_market
from exactmarket.formats.dialect import Dialect
from exactmarket.formats.sources import FilePath, Json, naming, read_source
from exactmarket.formats.vectors import read_vector
from exactmarket.kernels.memory import without_collection
from exactmarket.kernels.watch import checkpoint
from exactmarket.market.document import from_document
from exactmarket.market.fields import FIELDS
from exactmarket.market.model import Market, data_of


def read_market(
    path: FilePath,
    *,
    budgets: Any = None,
    utility_caps: Any = None,
    earning_caps: Any = None,
    supplies: Any = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header: bool | None = None,
    names: bool | None = None,
    totals: bool | None = None,
) -> Market:
    """Read a JSON, CSV, .xlsx or .npy file.

    A vector given here replaces the file's. It is anything that `Market` takes, or the
    `pathlib.Path` of a file. The other options settle what a file leaves unclear: its legacy code
    page, a `decimal` "point" or "comma", its sheet, and whether it has a header, a column of
    names, or totals.
    """
    checkpoint("reading")
    dialect = Dialect(encoding, decimal, sheet, header, names, totals)
    with naming(path), without_collection():
        if isinstance(source := read_source(path, dialect), Json):
            data = data_of(from_document(source.value))
        else:
            data = data_of(parse_market(source, dialect))
    vectors = []
    for field, given in zip(FIELDS, (budgets, utility_caps, earning_caps, supplies), strict=True):
        if isinstance(given, os.PathLike):
            side = data.buyers if field.role == "buyer" else data.goods
            given = read_vector(given, field, side, Dialect(encoding, decimal, sheet))
        vectors.append(getattr(data, field.key) if given is None else given)
    return Market(data, *vectors)
