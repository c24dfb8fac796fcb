"""Judging Clarabel's answer for a market without caps, beside the time that Clarabel takes.

python benchmarks/crosscheck.py [MARKET]
"""

import json
import sys
import tempfile
import time
from pathlib import Path

import cvxpy as cp
import numpy as np
from commands import DATA
from timing import Report

import exactmarket as em


def clarabel(market: em.Market) -> dict[str, object]:
    values = np.array(market.utilities, float)
    amounts = cp.Variable(values.shape, nonneg=True)
    supply = cp.sum(amounts, axis=0) <= np.array(market.supplies, float)
    utilities = cp.sum(cp.multiply(values / values.max(axis=1, keepdims=True), amounts), axis=1)
    objective = cp.Maximize(np.array(market.budgets, float) @ cp.log(utilities))
    cp.Problem(objective, [supply]).solve(solver=cp.CLARABEL)
    return {"prices": supply.dual_value.tolist(), "allocation": amounts.value.tolist()}


if __name__ == "__main__":
    path = Path(sys.argv[1]) if sys.argv[1:] else DATA / "household_items.csv"
    if not path.exists():
        print(f"(skipped: there is no {path})")
        sys.exit()
    market, start = em.read_market(path), time.perf_counter()
    claim = clarabel(market)
    print(f"cvxpy with Clarabel: {time.perf_counter() - start:.2f} s")
    with tempfile.TemporaryDirectory() as temporary:
        report = Report(Path(temporary))
        (file := report.scratch / "claim.json").write_text(json.dumps(claim))
        report.measure(path.name, "crosscheck", 10, "crosscheck", path, file)
    sys.exit(bool(report.misses))
