"""Numbers, names and tables as a terminal shows them."""

from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction

from gmpy2 import mpq
from rich.cells import cell_len, set_cell_size

MOST_ROWS = 12

_WIDEST_NAME = 28
_SHORT = 10**6


def number(value: Fraction | mpq) -> str:
    """Exact if that is short, with a decimal beside a fraction. A ~ marks all rounding."""
    top, bottom = int(value.numerator), int(value.denominator)
    if bottom == 1 and abs(top) < _SHORT**2:
        return str(top)
    context = Context(prec=6, Emax=MAX_EMAX, Emin=MIN_EMIN)
    rounded = context.divide(Decimal(top), Decimal(bottom)).normalize(context)
    decimal = format(rounded, "f" if -5 <= rounded.adjusted() < 6 else "e")
    if not context.flags[Inexact]:
        return decimal
    return f"{top}/{bottom} (~{decimal})" if max(abs(top), bottom) < _SHORT else f"~{decimal}"


def vector(values: Sequence[Fraction], most: int) -> str:
    shown = (number(value).split()[0] for value in values[:most])
    return f"({', '.join(shown)}{', ...' * (len(values) > most)})"


def printable(text: str) -> str:
    """Control characters are spelled out, so that no input can steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def name(text: str) -> str:
    text = printable(text)
    if cell_len(text) <= _WIDEST_NAME:
        return text
    return set_cell_size(text, _WIDEST_NAME - 9) + "..." + text[-6:]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], count: int, noun: str) -> str:
    """Aligned columns, without the empty ones, and a last line if `count` rows did not all fit."""
    body = list(rows)
    kept = [k for k in range(len(headings)) if any(row[k] for row in body)]
    widths = {k: max(cell_len(row[k]) for row in (headings, *body)) for k in kept}
    lines = [
        "  ".join(set_cell_size(row[k], widths[k]) for k in kept).rstrip()
        for row in (headings, *body)
    ]
    if count > len(body):
        lines.append(f"... and {counted(count - len(body), 'more ' + noun)}; --all shows them")
    return "\n".join(lines)
