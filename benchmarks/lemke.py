"""Lemke's algorithm: whole commands, and forest pivots against the tableau's. Exits 1 on a miss."""

import json
import sys
import tempfile
import time
from pathlib import Path
from random import Random

from timing import Report, command

import exactmarket as em
from exactmarket.equilibrium.lemke.forest import ForestBasis
from exactmarket.equilibrium.lemke.market_lcp import MarketLCP
from exactmarket.kernels.lemke.basis import Basis
from exactmarket.kernels.lemke.tableau import TableauBasis
from exactmarket.kernels.lemke.walk import walk
from exactmarket.market.active import ActiveMarket
from exactmarket.market.model import data_of


def positive_definite(size: int) -> dict[str, object]:
    random = Random(0)
    root = [[random.randint(-9, 9) for _ in range(size)] for _ in range(size)]
    matrix = [[sum(map(int.__mul__, a, b)) + (a is b) for b in root] for a in root]
    return {"M": matrix, "q": [random.randint(-100, 100) for _ in root]}


def seconds(basis: Basis) -> tuple[float, int]:
    start = time.perf_counter()
    steps, _ = walk(basis)
    return time.perf_counter() - start, len(steps)


def main(report: Report) -> None:
    file = report.scratch / "input.json"
    for seed in range(3):
        shape = ("--buyers", 30, "--goods", 30, "--utility-caps", "--earning-caps")
        command("generate", "dense", *shape, "--seed", seed, "-o", file)
        report.measure("dense 30 x 30", f"path, seed {seed}", 60, "path", file)
    file.write_text(json.dumps(positive_definite(100)))
    report.measure("positive definite, 100", "path", 20, "path", "--lcp", file)

    market = em.generate("dense", 15, 15, utility_caps=True, earning_caps=True)
    problem = MarketLCP(ActiveMarket.of(data_of(market)))
    forest, pivots = seconds(ForestBasis(problem, problem.start))
    tableau, _ = seconds(TableauBasis(problem.lcp, problem.start))
    print(f"dense 15 x 15, {pivots} pivots: forest {forest:.2f} s, tableau {tableau:.2f} s")
    report.require(pivots > 0 and tableau >= 10 * forest, "a forest 10 times as fast")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(results := Report(Path(temporary)))
    sys.exit(bool(results.misses))
