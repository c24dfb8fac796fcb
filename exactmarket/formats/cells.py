"""Rows of trimmed cells that know their place in the file."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeVar

from exactmarket.errors import InputError
from exactmarket.formats.numerals import has_lone_point, has_marks, is_number_like, plain
from exactmarket.kernels.rationals import MAX_DIGITS, is_numeral, show
from exactmarket.kernels.watch import checkpoint

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]
    front: int = 0  # the column of the file that now stands first
    skipped: int = 0  # empty columns of the file to the left of the table
    certain: bool = False  # its numbers were stored as numbers, so have no style

    def led_by(self, column: int) -> "Row":
        cells = self.cells[column : column + 1] + self.cells[:column] + self.cells[column + 1 :]
        return replace(self, cells=cells, front=column)

    def place(self, column: int) -> str:
        if column <= self.front:
            column = column - 1 if column else self.front
        return f"line {self.line}, column {self.skipped + column + 1}"

    def error(self, column: int, problem: str) -> InputError:
        return InputError(f"{self.place(column)}: {problem}")

    def read(self, column: int, reader: Callable[[str], T], hint: str = "") -> T:
        try:
            return reader(self.cells[column])
        except InputError as error:
            raise self.error(column, f"{error}{hint}") from None

    def require_width(self, width: int, model: "Row") -> None:
        if len(self.cells) != width:
            raise self.error(
                min(width, len(self.cells)),
                f"this line has {len(self.cells)} cells, but line {model.line} calls for {width}",
            )


def keyword(cell: str) -> str:
    """A label in one spelling: "Utility cap" and "utility-cap" are "utility_cap"."""
    return re.sub(r"[\s_-]+", "_", cell.lower())


def is_label(cell: str) -> bool:
    """Whether a cell is text, as opposed to a number, a blank or a failed attempt at a number."""
    return not (
        not cell or is_number_like(cell) or cell.lower().lstrip("+-") in ("inf", "infinity", "nan")
    )


def csv_rows(text: str) -> tuple[list[Row], str]:
    """All rows but blank lines, and the delimiter."""
    skipped = 0
    if declared := re.match(r'"?sep=([^"\r\n])"?\r?\n', text):
        text, delimiter, skipped = text[declared.end() :], declared[1], 1
    else:
        delimiter = _delimiter(text)
    rows, line = [], 1 + skipped
    try:
        stream = io.StringIO(text, newline="")
        reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
        for cells in reader:
            checkpoint()
            cells = list(map(str.strip, cells))
            if len(cells) > 1 or any(cells):
                rows.append(Row(line, cells))
            line = reader.line_num + 1 + skipped
    except csv.Error as error:
        cause = (
            f"a cell is longer than {MAX_DIGITS:,} characters" if "limit" in str(error) else error
        )
        raise InputError(f"line {line}: not valid CSV: {cause}") from None
    return rows, delimiter


def _delimiter(text: str) -> str:
    """The first of tab, semicolon and bar that most of the first lines have; or else a comma."""
    bare = re.sub(r'"[^"]*"', "x", text[:1_000_000])
    lines = list(islice(filter(str.strip, bare.splitlines()), 20))
    for delimiter in "\t;|":
        # Tabs beside commas only line the columns up.
        having = [delimiter in re.sub(r"(?<![ \t])[ \t]*+,[ \t]*+", ",", line) for line in lines]
        if having and having[-1] and 2 * sum(having) >= len(having):
            return delimiter
    numeric = (len(words := line.split()) > 1 and all(map(is_numeral, words)) for line in lines)
    return " " if all(numeric) else ","


def tidy(rows: list[Row], decimal: str | None, either_style: bool = False) -> list[Row]:
    """Without the empty rows around the table, and with numbers in plain form.

    A lone point is a decimal point, unless the table could be of `either_style`.
    """
    filled = [k for k, row in enumerate(rows) if any(row.cells)]
    if not filled:
        raise InputError("the table is empty")
    rows = rows[filled[0] : filled[-1] + 1]
    marked: dict[str, tuple[Row, int]] = {}
    for row in rows:
        checkpoint()
        for column, cell in enumerate(() if row.certain else row.cells):
            if not cell.isdigit() and cell not in marked and has_marks(cell):
                marked[cell] = row, column
    may_be_comma = decimal == "comma" if decimal else either_style
    if not may_be_comma and all(map(has_lone_point, marked)):
        return rows
    style = decimal or _style(marked, either_style)
    changed = {cell: new for cell in marked if (new := plain(cell, style)) not in (None, cell)}
    if decimal:
        for cell, (row, column) in marked.items():
            if plain(cell, style) is None and is_numeral(cell):
                raise row.error(column, f"{show(cell)} does not fit --decimal {decimal}")
    return [
        replace(row, cells=[changed.get(cell) or cell for cell in row.cells])
        if changed and not row.certain
        else row
        for row in rows
    ]


def _style(marked: dict[str, tuple[Row, int]], either_style: bool) -> str:
    """The one style that fits every number."""
    witnesses: dict[str, str] = {}
    for cell in marked:
        point, comma = plain(cell, "point"), plain(cell, "comma")
        if point != comma:
            kind = "comma" if point is None else "point" if comma is None else "either"
            if kind != "either" or either_style or "," in cell:
                witnesses.setdefault(kind, cell)
    if "point" in witnesses and "comma" in witnesses:
        row, column = marked[witnesses["comma"]]
        other = marked[witnesses["point"]][0].place(marked[witnesses["point"]][1])
        raise row.error(
            column,
            f"{show(witnesses['comma'])} has a decimal comma, but {show(witnesses['point'])} at "
            f"{other} a decimal point",
        )
    if witnesses.keys() == {"either"}:
        row, column = marked[cell := witnesses["either"]]
        raise row.error(
            column,
            f"{show(cell)} is {plain(cell, 'point')} with --decimal point, and "
            f"{plain(cell, 'comma')} with --decimal comma; pass one of them",
        )
    return "comma" if "comma" in witnesses else "point"
