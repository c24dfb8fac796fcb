"""Putting measured figures into docs/benchmarks.md."""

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
