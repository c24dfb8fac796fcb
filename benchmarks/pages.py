"""Putting measured figures into docs/benchmarks.md."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from exactmarket.formats.writing import write_atomically

PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"


def publish(marker: str, text: str, page: Path = PAGE) -> None:
    """Replace what stands between `<!-- marker -->` and `<!-- /marker -->`."""
    opening, closing = f"<!-- {marker} -->", f"<!-- /{marker} -->"
    before, _, rest = page.read_text(encoding="utf-8").partition(opening)
    _, found, after = rest.partition(closing)
    if not found:
        raise SystemExit(f"{page} has no {opening} followed by {closing}")
    write_atomically(page, f"{before}{opening}\n\n{text.strip()}\n\n{closing}{after}")


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A Markdown table."""
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    return "\n".join((lines[0], "|---" * len(headings) + "|", *lines[1:]))


def machine() -> str:
    """The hardware and the Python that figures are taken on."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def figure(number: float) -> str:
    """Two significant digits, or the whole number."""
    return f"{number:,.0f}" if number >= 99.5 else f"{number:#.2g}".removesuffix(".")
