"""exactmarket lp"""

from pathlib import Path

import click

from exactmarket.cli.options import result_options
from exactmarket.cli.running import PROVED_NO, SOLVED, deliver, working
from exactmarket.formats.dialect import Dialect
from exactmarket.formats.sources import naming, read_json
from exactmarket.formats.writing import require_writable
from exactmarket.linear import lp
from exactmarket.views.linear import summary


@click.command("lp")
@click.argument("source", metavar="FILE")
@result_options
def command(
    source: str, target: Path | None, print_json: bool, everything: bool, time_limit: str | None
) -> int:
    """Solve the linear program in FILE with the exact simplex, and check the outcome.

    \b
    Example, with this in program.json:
      {"sense": "max", "c": [3, 2], "x_nonnegative": true,
       "constraints": [{"a": [1, "1/2"], "rel": "<=", "b": 4}]}
      exactmarket lp program.json -o proof.json
    """
    if target is not None:
        require_writable(target, [source])
    with working(source, time_limit), naming(source):
        result = lp(read_json(source, Dialect()))
    deliver(result, source, target, print_json, lambda: summary(result, source, everything))
    return SOLVED if result.status == "optimal" else PROVED_NO
