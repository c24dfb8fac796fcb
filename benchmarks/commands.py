"""Time whole commands, from start-up to the written certificate.

    python benchmarks/commands.py [FOLDER OF MARKET FILES]

Each market file is solved without caps, with earning caps that bind, with both caps, and with
utility caps so low that goods are free. Exits 1 if a run misses its target or its scenario.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import median_low

import exactmarket as em

DATA = Path(__file__).parents[2] / "shared" / "data"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def command(*arguments: object) -> Run:
    start = time.perf_counter()
    line = [sys.executable, "-m", "exactmarket", *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(line, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        run = Run(time.perf_counter() - start, usage.ru_maxrss / 1024, output.read())
    if process.returncode:
        sys.exit(f"{' '.join(line)} exited {process.returncode}:\n{run.output}")
    return run


def just_above(number: Fraction) -> str:
    return f"{int(number * 1000) + 1}/1000"


def scenarios(path: Path, scratch: Path) -> Iterator[tuple[str, list[object], str | None]]:
    """A name, the flags, and a count that the summary must not report as 0."""
    with warnings.catch_warnings(action="ignore"):
        market = em.read_market(path)
    plain = em.solve(market)
    # Moving a tenth of each budget evenly onto all valued goods shows that money clears.
    earnings = [Fraction(9, 10) * earning for earning in plain.earnings]
    for values, budget in zip(market.utilities, market.budgets, strict=True):
        for good in (valued := values.nonzero()):
            earnings[good] += budget / (10 * len(valued))
    caps = list(map(just_above, earnings))
    (cap_file := scratch / "caps.json").write_text(json.dumps(caps))
    utilities = [utility for utility in plain.utilities if utility]
    middle = just_above(median_low(utilities))
    yield "no caps", [], None
    yield "earning caps", ["--earning-cap", cap_file], "at their earning cap"
    yield "both caps", ["--earning-cap", cap_file, "--utility-cap", middle], "at their utility cap"
    yield "free goods", ["--utility-cap", just_above(min(utilities) / 2)], "free"


def measure(
    name: str, scenario: str, market: Path, flags: list[object], limit: int, scratch: Path
) -> tuple[bool, str]:
    solve = command("solve", market, *flags, "-o", scratch / "proof.json")
    verify = command("verify", scratch / "proof.json")
    lines = solve.output.splitlines()
    route = next(line for line in lines if line.startswith("Route: "))
    step = "descent" if "descent" in route else "repair" if "repaired" in route else "guess"
    fell_back = step == "descent" and "descent" not in flags
    met = solve.seconds < limit and solve.megabytes < 2048 and not fell_back
    print(
        f"{name:28} {scenario:13} {solve.seconds:7.2f} {verify.seconds:8.2f} "
        f"{solve.megabytes:6.0f}  {step:8}{'' if met else 'MISSED'}",
        flush=True,
    )
    return met, solve.output


def main(folder: Path, scratch: Path) -> bool:
    print(f"{'market':28} {'scenario':13} solve s verify s     MB  route")
    results = []
    files = sorted(path for path in folder.glob("*") if path.suffix in (".csv", ".json"))
    if not files:
        print(f"(no market files in {folder}; generated markets only)")
    for path in files:
        for scenario, flags, count in scenarios(path, scratch):
            met, summary = measure(path.name, scenario, path, flags, 10, scratch)
            totals = " ".join(summary.splitlines()[-2:])
            if count and re.search(rf" 0 (of \S+ )?{count}", totals):
                print(f"MISSED: none {count}")
                met = False
            results.append(met)

    market = scratch / "market.json"
    both = ["--utility-caps", "--earning-caps"]
    for size, caps, method in ((1000, [], "auto"), (1000, both, "auto"), (30, both, "descent")):
        shape = ("--buyers", size, "--goods", size, "--max-value", 10**6)
        command("generate", "dense", *shape, *caps, "-o", market)
        name, scenario = f"dense {size} x {size}", "both caps" if caps else "no caps"
        results.append(measure(name, scenario, market, ["--method", method], 30, scratch)[0])
    return all(results)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(not main(Path(sys.argv[1]) if sys.argv[1:] else DATA, Path(temporary)))
