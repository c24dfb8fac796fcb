"""The command line."""

import io
import sys

import click

from exactmarket.cli import (
    allocate,
    crosscheck,
    equilibria,
    generate,
    lp,
    path,
    report,
    solve,
    verify,
)
from exactmarket.cli.running import INTERRUPTED, attempt


@click.group(
    commands=[
        solve.command,
        verify.command,
        crosscheck.command,
        path.command,
        equilibria.command,
        allocate.command,
        lp.command,
        generate.command,
        report.command,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit codes: 0 solved or verified, 1 a proved no, 2 bad input, 3 undecided, "
    "4 an internal fault.",
)
@click.version_option(package_name="exactmarket")
def commands() -> None:
    """Exact equilibria of Fisher markets with utility and earning caps, with certificates.

    \b
    Example:
      exactmarket generate paper-2 -o market.json
      exactmarket solve market.json -o proof.json
      exactmarket verify proof.json
    """


def _dispatch() -> int:
    try:
        return int(commands.main(prog_name="exactmarket", standalone_mode=False))
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        raise KeyboardInterrupt from None


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        sys.exit(attempt(_dispatch))
    except KeyboardInterrupt:
        click.echo("interrupted", err=True)
        sys.exit(INTERRUPTED)
