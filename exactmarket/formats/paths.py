"""Files for a Lemke path: an LCP, a list of pivots, a basis."""

import re
from typing import Any

from exactmarket.errors import InputError
from exactmarket.formats.cells import Row, is_label
from exactmarket.formats.dialect import Dialect
from exactmarket.formats.sources import FilePath, Json, read_source
from exactmarket.formats.trimming import without_title
from exactmarket.kernels.rationals import to_rational

_HEADINGS = {
    **dict.fromkeys(("enter", "enters", "entering", "in"), "enter"),
    **dict.fromkeys(("leave", "leaves", "leaving", "out"), "leave"),
    "sign": "sign",
}


def read_lcp(path: FilePath, dialect: Dialect) -> Any:
    """A table has a row per equation: M, then q, then maybe d."""
    if isinstance(source := read_source(path, dialect), Json):
        return source.value
    rows = [row for row in without_title(source) if any(row.cells)]
    if all(map(is_label, rows[0].cells)):
        rows = rows[1:]
    if not rows or len(rows[0].cells) - len(rows) not in (1, 2):
        raise InputError("expected a row per equation, with the row of M, then q, then maybe d")
    size, table = len(rows), []
    for row in rows:
        row.require_width(len(rows[0].cells), rows[0])
        table.append([row.read(column, to_rational) for column in range(len(row.cells))])
    d = {"d": [row[-1] for row in table]} if len(table[0]) > size + 1 else {}
    return {"M": [row[:size] for row in table], "q": [row[size] for row in table], **d}


def _words(rows: list[Row]) -> list[tuple[int, list[str]]]:
    """Those of each line that has any, without comments."""
    lines = ((row.line, " ".join(row.cells).partition("#")[0].split()) for row in rows)
    return [(line, words) for line, words in lines if words]


def _is_variable(word: str) -> bool:
    return bool(re.fullmatch(r"[wz][_(\[]?[0-9]+[)\]]?", word.lower()))


def read_pivots(path: FilePath, dialect: Dialect) -> Any:
    """A line is the variable that enters, the one that leaves and maybe the sign, or as headed."""
    if isinstance(source := read_source(path, dialect), Json):
        return source.value
    lines, keys = _words(source), None
    while lines and not any(map(_is_variable, lines[0][1])):  # a title, or the header
        headings = [_HEADINGS.get(word.lower()) for word in lines.pop(0)[1]]
        keys = headings if "enter" in headings and "leave" in headings else keys
    if not lines:
        raise InputError("no line names a variable: z0, z[k] or w[k]")
    pivots = []
    for line, words in lines:
        if not (2 <= len(words) <= len(keys or range(3))):
            raise InputError(f"line {line}: expected what enters, what leaves, and maybe a sign")
        pairs = zip(keys or ("enter", "leave", "sign"), words, strict=False)
        pivots.append({key: word for key, word in pairs if key})
    return pivots


def read_basis(path: FilePath, dialect: Dialect) -> Any:
    if isinstance(source := read_source(path, dialect), Json):
        return source.value
    return [word for _, words in _words(source) for word in words]
