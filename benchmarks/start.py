"""Time whole commands on a tiny market, which is mostly start-up. Exits 1 on a missed target.

python benchmarks/start.py
"""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from pages import figure, machine, publish, table
from timing import command

MARKET = Path(__file__).parents[1] / "examples" / "cluster.csv"
RUNS = 11
MOST_SECONDS = 0.5


def row(name: str, *arguments: object) -> list[str]:
    command(name, *arguments)
    times = [command(name, *arguments).seconds for _ in range(RUNS)]
    verdict = "met" if median(times) < MOST_SECONDS else "missed"
    return [f"`{name}`", figure(median(times)), figure(max(times)), verdict]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        # An installed package has its bytecode, so the first run may write that.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = temporary
        proof = Path(temporary) / "proof.json"
        rows = [row("solve", MARKET, "-o", proof), row("verify", proof)]
    text = (
        f"{table(['Command', 'Median, s', 'Slowest, s', f'Under {MOST_SECONDS} s'], rows)}\n\n"
        f"{RUNS} runs on `examples/cluster.csv`, after one that compiles the bytecode,\n"
        f"on {machine()}."
    )
    print(text)
    publish("start", text)
    sys.exit("missed" in text)
