"""exactmarket solve"""

from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

import click

from exactmarket.cli.options import market_options, result_options
from exactmarket.cli.running import PROVED_NO, SOLVED, attempt, output, save, tell, working
from exactmarket.equilibrium.methods import METHODS, read_options, solve
from exactmarket.equilibrium.result import Equilibrium
from exactmarket.equilibrium.tables import TABLES
from exactmarket.errors import InputError
from exactmarket.formats.markets import read_market
from exactmarket.formats.sheets import table_as_csv
from exactmarket.formats.writing import as_json, as_json_line, require_writable, write_atomically
from exactmarket.market.model import data_of
from exactmarket.views.decisions import events, no_equilibrium
from exactmarket.views.equilibrium import summary


@click.command("solve")
@click.argument("markets", nargs=-1, required=True, metavar="MARKET...")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="auto guesses in floats and recovers exactly. The others use no float: ascent gives the "
    "least prices, fptas an approximate equilibrium.",
)
@click.option("--epsilon", metavar="E", help="The accuracy of fptas.  [default: 1/100]")
@click.option("--trace", is_flag=True, help="Show the events of descent, ascent or fptas.")
@click.option(
    "--csv",
    "folder",
    type=click.Path(path_type=Path, file_okay=False, readable=False),
    metavar="FOLDER",
    help="Write prices.csv, allocation.csv and buyers.csv there.",
)
@market_options
@result_options
def command(
    markets: tuple[str, ...],
    method: str,
    epsilon: str | None,
    trace: bool,
    folder: Path | None,
    target: Path | None,
    print_json: bool,
    everything: bool,
    time_limit: str | None,
    **reading: Any,
) -> int:
    """Find an exact equilibrium of each MARKET, or proof that there is none.

    With several markets, -o names a folder, and --json prints a line for each.

    \b
    Example:
      exactmarket solve bids.csv --budget 100 --earning-cap caps.csv -o proof.json
    """
    read_options(method, epsilon, trace)
    several = len(markets) > 1
    if folder and several:
        raise click.UsageError("--csv takes one market")
    sheets = {table: folder / f"{table}.csv" for table in TABLES} if folder else {}

    def solve_one(source: str, path: Path | None) -> int:
        with working(source, time_limit):
            result = solve(read_market(source, **reading), method, epsilon=epsilon, trace=trace)
        for note in result.notes:
            tell("note", f"{source}: {note}")
        if result.trace:
            click.echo(events(result.trace, data_of(result.market)) + "\n", err=True)
        save(path, result._certificate)
        if sheets and isinstance(result, Equilibrium):
            texts = {file: table_as_csv(result, table) for table, file in sheets.items()}
            for file, text in texts.items():
                write_atomically(file, text, make_folder=True)
        if print_json:
            output((as_json_line if several else as_json)(result._certificate))
        elif isinstance(result, Equilibrium):
            output(summary(result, source, method, everything) + "\n" * several)
        else:
            output(no_equilibrium(result, source, everything) + "\n" * several)
        return SOLVED if result.exists else PROVED_NO

    paths = _certificate_paths(markets, target)
    new_folder = [folder] if folder and not folder.exists() else []
    for path in filter(None, [*paths, *(new_folder or sheets.values())]):
        require_writable(path, [*markets, *reading.values()])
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
