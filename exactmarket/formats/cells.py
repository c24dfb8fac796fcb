"""From CSV text to rows of trimmed cells that know their line."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

from exactmarket.errors import InputError
from exactmarket.kernels.rationals import is_numeral
from exactmarket.kernels.watch import checkpoint

T = TypeVar("T")

_WITH_COMMAS = re.compile(r"[+-]?[0-9.]*,[0-9.,]+")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]
    front: int = 0  # the column of the file that now stands first

    def led_by(self, column: int) -> "Row":
        moved = self.cells[column : column + 1]
        return Row(self.line, moved + self.cells[:column] + self.cells[column + 1 :], column)

    def error(self, column: int, problem: str) -> InputError:
        if column <= self.front:
            column = column - 1 if column else self.front
        return InputError(f"line {self.line}, column {column + 1}: {problem}")

    def read(self, column: int, reader: Callable[[str], T], hint: str = "") -> T:
        try:
            return reader(self.cells[column])
        except InputError as error:
            if _WITH_COMMAS.fullmatch(self.cells[column]):
                hint = "; write a decimal point, and no thousands separator"
            raise self.error(column, f"{error}{hint}") from None

    def require_width(self, width: int, model: "Row") -> None:
        if len(self.cells) != width:
            raise InputError(
                f"line {self.line}: {len(self.cells)} cells, but line {model.line} "
                f"calls for {width}"
            )


def keyword(cell: str) -> str:
    """A label in one spelling: "Utility cap" and "utility-cap" are "utility_cap"."""
    return re.sub(r"[\s_-]+", "_", cell.lower())


def is_label(cell: str) -> bool:
    """Whether a cell is text, as opposed to a number, a blank or a failed attempt at a number."""
    return not (
        not cell
        or is_numeral(cell)
        or _WITH_COMMAS.fullmatch(cell)
        or cell.lower().lstrip("+-") in ("inf", "infinity", "nan")
    )


def read_rows(text: str) -> list[Row]:
    """All rows but blank lines, and rows of empty cells before and after the table."""
    skipped = 0
    if declared := re.match(r"sep=(.)\r?\n", text):
        text, delimiter, skipped = text[declared.end() :], declared[1], 1
    else:
        delimiter = _delimiter(text)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=False
    )
    rows, line = [], 1 + skipped
    try:
        for cells in reader:
            checkpoint()
            cells = [cell.strip() for cell in cells]
            if len(cells) > 1 or any(cells):
                rows.append(Row(line, cells))
            line = reader.line_num + 1 + skipped
    except csv.Error as error:
        raise InputError(f"line {line}: not valid CSV: {error}") from None
    filled = [k for k, row in enumerate(rows) if any(row.cells)]
    if not filled:
        raise InputError("the table is empty")
    return rows[filled[0] : filled[-1] + 1]


def _delimiter(text: str) -> str:
    """The first of tab, semicolon and comma that each of the first lines has, outside quotes."""
    bare = re.sub(r'"[^"]*"', "x", text[:1_000_000])
    lines = list(islice(filter(str.strip, bare.splitlines()), 5))
    for delimiter in "\t;":
        # Tabs beside commas only line the columns up.
        if all(delimiter in re.sub(r"\s*,\s*", ",", line) for line in lines):
            return delimiter
    if all(len(words := line.split()) > 1 and all(map(is_numeral, words)) for line in lines):
        return " "
    return max(",;\t", key="".join(lines).count)
