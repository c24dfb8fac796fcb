"""Time from an array in memory to a checked certificate, beside floating-point solvers.

A whole run rewrites the tables in docs/benchmarks.md, and the plot. Exits 1 if a target is missed.
"""

import argparse
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import warnings
from importlib.metadata import PackageNotFoundError, version
from math import inf
from operator import eq
from pathlib import Path
from statistics import median

import contenders
import numpy as np
from commands import DATA, just_above, tight_earning_caps
from contenders import CAPPED, OURS, SOLVERS
from pages import PAGE, machine, publish
from standings import MOST_COST_OF_CAPS, PEERS, Race, Timing, judged, plot, tables

import exactmarket as em

# Times as fast as the fastest cvxpy solver.
TARGETS = {
    "dense-1000": 20,
    "dense-300": 5,
    "household_items": 5,
    "umass_courses": 2,
    "preflib_aamas2015": 1,
    "preflib_aamas2021": 1,
}
THREADS = ("OMP", "OPENBLAS", "MKL", "RAYON")


def load(name: str, folder: Path) -> np.ndarray | None:
    """Whole numbers where the data has them. Either way, the array holds the values exactly."""
    if dense := re.fullmatch(r"dense-([1-9][0-9]*)", name):
        size = int(dense[1])
        return np.random.default_rng(0).integers(1, 10**6, (size, size), endpoint=True)
    if not (path := folder / f"{name}.csv").exists():
        return None
    with warnings.catch_warnings(action="ignore"):
        market = em.read_market(path)
    values = np.zeros((len(market.buyers), len(market.goods)))
    for buyer, row in enumerate(market.utilities):
        for good, value in row.nonzero().items():
            values[buyer, good] = value
    return values.astype(int) if (values == values.round()).all() else values


def prepare(values: np.ndarray, file: Path) -> str:
    """Save the market with its true prices, which are unique, and with caps. Says how many bind."""
    plain = em.solve(em.Market(values))
    earning_caps, utilities = tight_earning_caps(plain), sorted(filter(None, plain.utilities))
    # A low utility cap can cut spending so far that no earning cap binds.
    for percentile in (50, 75, 90, 95):
        utility_cap = just_above(utilities[(len(utilities) - 1) * percentile // 100])
        capped = em.solve(market := em.Market(values, None, utility_cap, earning_caps))
        buyers = sum(map(eq, capped.utilities, market.utility_caps))
        if (goods := sum(map(eq, capped.earnings, market.earning_caps))) and buyers:
            break
    np.savez(
        file,
        values=values,
        prices=np.array(plain.prices, dtype=float),
        utility_caps=[utility_cap] * len(values),
        earning_caps=earning_caps,
    )
    return f"buyers: {buyers:,}, goods: {goods:,}"


def time_one(name: str, file: Path, limit: float, threads: int) -> Timing:
    done = subprocess.run(
        [sys.executable, contenders.__file__, name, file, str(limit)],
        env=os.environ | {f"{library}_NUM_THREADS": str(threads) for library in THREADS},
        capture_output=True,
        text=True,
    )
    if done.returncode == -signal.SIGALRM:
        timing, remark = Timing(limit), ""
    elif done.returncode:
        last_words = done.stderr.strip().rpartition("\n")[2]
        timing, remark = Timing(inf), last_words[:70] or f"exit code {done.returncode}"
    else:
        found = json.loads(done.stdout.splitlines()[-1])
        timing = Timing(median(found["seconds"]), found["error"], found["megabytes"])
        remark = f"{timing.quality()}, median of {len(found['seconds'])}"
    print(f"  {name:12} {timing!s:>9}  {remark}", flush=True)
    return timing


def setting(options: argparse.Namespace) -> str:
    solvers = [name for name in SOLVERS if name in options.peers]
    libraries = ("NumPy", "SciPy", *["cvxpy"] * bool(solvers), *solvers)
    try:
        versions = ", ".join(f"{name} {version(name)}" for name in libraries)
    except PackageNotFoundError as error:
        sys.exit(f"{error.name} is missing: pip install '.[bench]'")
    return f"{machine()}. Threads: {options.threads}. {versions}."


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, default=DATA, help="of the real markets")
    add("--markets", nargs="+", default=[*TARGETS], help="dense-N, or a CSV file's stem")
    add("--peers", nargs="*", choices=PEERS, default=[*PEERS])
    add("--limit", type=float, default=120, metavar="SECONDS", help="for one run of one peer")
    add("--threads", type=int, default=1)
    add("--page", type=Path, help="publish there, even a part of the whole run")
    options = parser.parse_args()
    if options.limit <= 0 or options.threads < 1:
        parser.error("the limit and the threads must be above 0")
    if options.page is None and (options.markets, options.peers) == ([*TARGETS], [*PEERS]):
        options.page = PAGE
    return options


def main() -> bool:
    options, races, missed = arguments(), [], False
    print(header := setting(options))
    for name in options.markets:
        if (values := load(name, options.folder)) is None:
            print(f"{name}: skipped, as it is not in {options.folder}")
            continue
        kind = "dense" if name.startswith("dense-") else name
        label = f"{kind}, {len(values):,} × {values.shape[1]:,}"
        print(label, flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            at_caps = prepare(values, file := Path(scratch, "market.npz"))
            names = (OURS, CAPPED, *options.peers)
            timings = {each: time_one(each, file, options.limit, options.threads) for each in names}
        races.append(race := Race(label, TARGETS.get(name), timings, at_caps))
        (lead, met), (cost, cheap) = race.lead(), race.cost_of_caps()
        print(f"  lead over cvxpy: {lead}; target {judged(race.target, met)}")
        print(f"  cost of caps ({at_caps}): {cost}; target {judged(MOST_COST_OF_CAPS, cheap)}")
        missed |= met is False or not cheap
    if races and options.page:
        plot(races, options.page.parent / "images" / "benchmark.svg")
        picture = "![Each peer's time as a multiple of ours](images/benchmark.svg)"
        publish("peers", f"{header}\n\n{picture}\n\n{tables(races)}", options.page)
    return missed


if __name__ == "__main__":
    sys.exit(main())
