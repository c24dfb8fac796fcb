"""`read_market`: a market from a JSON or CSV file."""

import os
from typing import Any

from exactmarket.formats.csv_market import parse_market
from exactmarket.formats.text import FilePath, is_json, naming, parse_json, read_text
from exactmarket.formats.vectors import read_vector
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
    header: bool | None = None,
    names: bool | None = None,
) -> Market:
    """Read a JSON or CSV file.

    A vector given here replaces the file's. It is anything that `Market` takes, or the
    `pathlib.Path` of a file. `header` and `names` say whether a CSV file has a header and a
    column of names, where the file leaves that unclear.
    """
    checkpoint("reading")
    with naming(path):
        text = read_text(path)
        if is_json(path, text):
            data = data_of(from_document(parse_json(text)))
        else:
            data = data_of(parse_market(text, header, names))
    vectors = []
    for field, given in zip(FIELDS, (budgets, utility_caps, earning_caps, supplies), strict=True):
        if isinstance(given, os.PathLike):
            given = read_vector(given, field, data.buyers if field.role == "buyer" else data.goods)
        vectors.append(getattr(data, field.key) if given is None else given)
    return Market(data, *vectors)
