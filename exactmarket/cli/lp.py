"""exactmarket lp"""

from pathlib import Path

import click

from exactmarket.cli.options import result_options
from exactmarket.cli.running import PROVED_NO, SOLVED, output, save, working
from exactmarket.formats.text import naming, parse_json, read_text
from exactmarket.formats.writing import as_json, require_writable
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
        result = lp(parse_json(read_text(source)))
    save(target, result._certificate)
    output(as_json(result._certificate) if print_json else summary(result, source, everything))
    return SOLVED if result.status == "optimal" else PROVED_NO
