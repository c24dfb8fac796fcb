"""Rows of cells from .npy and .xlsx files."""

import io
import math
import warnings
import zipfile
from dataclasses import replace
from typing import Any

from exactmarket.errors import InputError, Undecided
from exactmarket.formats.cells import Row
from exactmarket.formats.numerals import is_number_like
from exactmarket.formats.text import MAX_BYTES
from exactmarket.kernels.rationals import show
from exactmarket.kernels.watch import checkpoint

NPY_MARK = b"\x93NUMPY"
ZIP_MARK = b"PK\x03\x04"

_MOST_CELLS = 50_000_000


def npy_rows(data: bytes) -> list[Row]:
    """A vector becomes one row."""
    import numpy as np

    stream = io.BytesIO(data)
    try:
        old = np.lib.format.read_magic(stream) == (1, 0)
        read = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        shape, _, dtype = read(stream)
        if dtype.kind not in "iuf" or len(shape) not in (1, 2) or min(shape) < 1:
            raise InputError("expected a vector or a matrix of integers or floats")
        if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
            raise InputError("the array is cut short")
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except InputError:
        raise
    except Exception as error:  # NumPy lets its header parser's errors through
        raise InputError(f"not a readable .npy file: {show(str(error))}") from None
    rows = []
    for line, row in enumerate(np.atleast_2d(array), 1):
        checkpoint()
        rows.append(Row(line, row.astype(str).tolist(), certain=True))
    return rows


def xlsx_rows(data: bytes, sheet: str | None) -> list[Row]:
    try:
        import openpyxl
    except ImportError:
        raise InputError("reading .xlsx needs openpyxl: pip install 'exactmarket[xlsx]'") from None
    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_BYTES:
            raise InputError(f"unpacked, it is larger than the limit of {MAX_BYTES >> 20} MiB")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached)
                for cached in (True, False)
            )
            title = _choose(values, sheet)
            return _sheet_rows(values[title], formulas[title])
    except (InputError, Undecided, MemoryError):
        raise
    except Exception as error:  # a damaged archive fails in any of several libraries
        raise InputError(f"not a readable .xlsx workbook: {show(str(error))}") from None


def _choose(workbook: Any, sheet: str | None) -> str:
    titles: list[str] = [page.title for page in workbook.worksheets]
    if sheet is not None and sheet in titles:
        return sheet
    filled = (any(x is not None for row in page.values for x in row) for page in workbook)
    titles = [title for title, used in zip(titles, filled, strict=False) if used] or titles[:1]
    if len(titles) == 1:
        return titles[0]
    raise InputError(f"choose one of the sheets {', '.join(map(show, titles))} with --sheet")


def _sheet_rows(values: Any, formulas: Any) -> list[Row]:
    rows, count = [], 0
    for page in (values, formulas):
        page.reset_dimensions()  # the stated ones are often wrong
    for line, (cells, typed) in enumerate(zip(values.values, formulas.values, strict=False), 1):
        checkpoint()
        if (count := count + 1 + len(cells)) > _MOST_CELLS:
            raise InputError(f"the sheet has more cells than the limit of {_MOST_CELLS:,}")
        row = Row(line, ["" if cell is None else str(cell).strip() for cell in cells])
        for column, (cell, formula) in enumerate(zip(cells, typed, strict=False)):
            if cell is None and formula is not None:
                raise row.error(column, "a formula with no saved value; save it in a spreadsheet")
        numeric = all(
            isinstance(cell, int | float) or not is_number_like(str(cell)) for cell in cells
        )
        rows.append(Row(line, row.cells, certain=numeric))
    used = [k for row in rows for k, cell in enumerate(row.cells) if cell] or [0]
    first, width = min(used), max(used) + 1
    return [
        replace(row, cells=(row.cells + [""] * width)[first:width], skipped=first) for row in rows
    ]
