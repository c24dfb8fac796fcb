"""exactmarket solve"""

from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

import click

from exactmarket.cli.options import market_options, result_options
from exactmarket.cli.running import SOLVED, attempt, output, save, tell, working
from exactmarket.equilibrium.methods import METHODS, solve
from exactmarket.errors import InputError
from exactmarket.formats.markets import read_market
from exactmarket.formats.writing import as_json, as_json_line, require_writable
from exactmarket.views.equilibrium import summary


@click.command("solve")
@click.argument("markets", nargs=-1, required=True, metavar="MARKET...")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="auto guesses in floats and recovers exactly; descent uses no float.",
)
@market_options
@result_options
def command(
    markets: tuple[str, ...],
    method: str,
    target: Path | None,
    print_json: bool,
    everything: bool,
    time_limit: str | None,
    **reading: Any,
) -> int:
    """Find an exact equilibrium of each MARKET, a JSON or CSV file, and check it.

    With several markets, -o names a folder, and --json prints a line for each.

    \b
    Example:
      exactmarket solve bids.csv --budget 100 --earning-cap caps.csv -o proof.json
    """
    several = len(markets) > 1

    def solve_one(source: str, path: Path | None) -> int:
        with working(source, time_limit):
            result = solve(read_market(source, **reading), method)
        for note in result.notes:
            tell("note", f"{source}: {note}")
        save(path, result._certificate)
        if print_json:
            output((as_json_line if several else as_json)(result._certificate))
        else:
            output(summary(result, source, method, everything) + "\n" * several)
        return SOLVED

    paths = _certificate_paths(markets, target)
    inputs = [*map(Path, markets), *(x for x in reading.values() if isinstance(x, Path))]
    for path in filter(None, paths):
        require_writable(path, inputs)
    return max(
        attempt(partial(solve_one, source, path), source)
        for source, path in zip(markets, paths, strict=True)
    )


def _certificate_paths(markets: tuple[str, ...], target: Path | None) -> list[Path | None]:
    if target is None or not target.is_dir():
        if target is not None and len(markets) > 1:
            raise InputError(f"{target}: with several markets, -o must name an existing folder")
        return [target] * len(markets)
    paths = [target / f"{Path(source).stem}.certificate.json" for source in markets]
    path, count = Counter(paths).most_common(1)[0]
    if count > 1:
        raise InputError(f"{path}: {count} of the markets would be written to this one file")
    return [*paths]
