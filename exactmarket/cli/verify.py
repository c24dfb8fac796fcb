"""exactmarket verify"""

from functools import partial
from typing import Any

import click

from exactmarket.certify import verify
from exactmarket.checker.verdict import EXIT_CODES
from exactmarket.cli.options import market_options, time_limit_option
from exactmarket.cli.running import attempt, output, working
from exactmarket.errors import InputError
from exactmarket.formats.markets import read_market
from exactmarket.kernels.wording import printable


@click.command("verify")
@click.argument("certificates", nargs=-1, required=True, metavar="CERTIFICATE...")
@click.option("--market", "market_file", metavar="MARKET", help="It must be about this market.")
@market_options
@time_limit_option
def command(
    certificates: tuple[str, ...], market_file: str | None, time_limit: str | None, **reading: Any
) -> int:
    """Check each CERTIFICATE exactly, and list the conditions.

    A certificate holds its own market. To be sure that this is yours, give --market, with the
    same budgets, caps and supplies as for solve.

    \b
    Example:
      exactmarket verify proof.json --market bids.csv --budget 100
    """
    market = None
    if market_file is not None:
        with working(market_file, time_limit):
            market = read_market(market_file, **reading)
    elif any(option is not None for option in reading.values()):
        raise click.UsageError("the options that describe a market need --market")

    def verify_one(source: str) -> int:
        with working(source, time_limit):
            verdict = verify(source, market)
        if verdict.status == "malformed":
            raise InputError(f"{source}: {verdict.message}")
        output(f"{printable(source)}: {verdict}")
        return EXIT_CODES[verdict.status]

    return max(attempt(partial(verify_one, source), source) for source in certificates)
