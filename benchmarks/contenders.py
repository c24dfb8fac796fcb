"""The ways from an array of values to prices that `peers.py` compares. All budgets are 1.

    python benchmarks/contenders.py NAME MARKET.npz SECONDS

times one of them in this process, which loads no other's libraries, and prints JSON.
"""

import gc
import json
import resource
import signal
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

OURS, CAPPED, RESPONSE = "exactmarket", "capped", "response"
SOLVERS = ("Clarabel", "ECOS", "SCS")

TOLERANCE = 1e-4
MOST_RUNS = 7
ENOUGH_SECONDS = 8

Market = dict[str, np.ndarray]  # "values", the true "prices", and the caps as text


def price_error(prices: np.ndarray, truth: np.ndarray) -> float:
    """The largest relative error, over the goods that someone values."""
    priced = truth > 0
    return float(np.max(np.abs(prices[priced] / truth[priced] - 1)))


def exact(market: Market, caps: tuple[str, ...] = ()) -> Any:
    import exactmarket as em

    result = em.solve(em.Market(market["values"], **{key: market[key].tolist() for key in caps}))
    return result.certificate()


def _scaled(values: np.ndarray) -> np.ndarray:
    """Without the buyers who value nothing, and with a maximum of 1 in each row."""
    best = values.max(axis=1)
    return values[best > 0] / best[best > 0, None]


def eisenberg_gale(market: Market, solver: str) -> np.ndarray:
    """Two sparse matrices over a variable per non-zero value; the solver's default settings."""
    import cvxpy as cp
    from scipy.sparse import csr_array

    values = _scaled(market["values"])
    buyers, goods = np.nonzero(values)
    edges = np.arange(len(buyers))
    gains = csr_array((values[buyers, goods], (buyers, edges)))
    sales = csr_array((np.ones(len(edges)), (goods, edges)), (values.shape[1], len(edges)))
    amounts = cp.Variable(len(edges), nonneg=True)
    supply = sales @ amounts <= 1
    problem = cp.Problem(cp.Maximize(cp.sum(cp.log(gains @ amounts))), [supply])
    with warnings.catch_warnings(action="ignore"):  # its true error is reported instead
        problem.solve(solver=solver.upper())
    if problem.status not in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
        raise cp.SolverError(problem.status)
    return supply.dual_value


def proportional_response(market: Market) -> np.ndarray:
    """It is told the true prices, so that it can stop as soon as it is close enough.

    A bid is kept as rows[i] * bids[i, j] * columns[j], so that a step is one pass over the bids and
    two matrix-vector products.
    """
    from scipy.sparse import csr_array

    valued = market["values"].any(axis=0)
    values, truth = _scaled(market["values"][:, valued]), market["prices"][valued]
    if sparse := 3 * np.count_nonzero(values) < values.size:
        bids = csr_array(values)
        entries, values, buyers, goods = bids.data, bids.data.copy(), *bids.nonzero()
    else:
        bids = entries = np.array(values := np.ascontiguousarray(values))
    transposed = bids.T  # a view
    entries[:] = 1
    prices = np.ones(len(truth))
    while True:
        columns = np.ones(len(truth))
        for _ in range(10):
            entries *= values
            columns /= prices
            rows = 1 / (bids @ columns)
            prices = columns * (transposed @ rows)
        if not price_error(prices, truth) > TOLERANCE:
            break
        entries *= rows[buyers] * columns[goods] if sparse else np.outer(rows, columns)
        np.maximum(entries, 1e-150, out=entries)  # subnormal floats would be very slow
    everything = np.zeros(len(valued))
    everything[valued] = prices
    return everything


CONTENDERS: dict[str, Callable[[Market], Any]] = {
    OURS: exact,
    CAPPED: partial(exact, caps=("utility_caps", "earning_caps")),
    **{solver: partial(eisenberg_gale, solver=solver) for solver in SOLVERS},
    RESPONSE: proportional_response,
}


def _warm_up(contender: Callable[[Market], Any]) -> None:
    """A dense market and a sparse one, each with ties and with prices of 1 by symmetry."""
    size = 40
    for row in (np.arange(size) // 2 + 1, np.arange(size) < 3):
        values = np.array([np.roll(row, k) for k in range(size)], dtype=int)
        caps = {"utility_caps": np.full(size, "1/2"), "earning_caps": np.full(size, "1")}
        contender({"values": values, "prices": np.ones(size), **caps})


def _peak_megabytes() -> float:
    if (status := Path("/proc/self/status")).exists():  # `ru_maxrss` may be the parent's there
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def measure(name: str, market: Market, limit: float) -> dict[str, Any]:
    """A run that reaches the limit ends the process with SIGALRM, even in native code."""
    contender, seconds = CONTENDERS[name], []
    _warm_up(contender)
    while len(seconds) < MOST_RUNS and sum(seconds) < ENOUGH_SECONDS:
        answer = None
        gc.collect()
        signal.setitimer(signal.ITIMER_REAL, limit)
        start = time.perf_counter()
        answer = contender(market)
        seconds.append(time.perf_counter() - start)
        signal.setitimer(signal.ITIMER_REAL, 0)
        if len(seconds) == 1:
            megabytes = _peak_megabytes()
    error = 0.0 if name in (OURS, CAPPED) else price_error(answer, market["prices"])
    if not np.isfinite(error):
        raise ArithmeticError("the prices are not finite")
    return {"seconds": seconds, "error": error, "megabytes": megabytes}


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1], dict(np.load(sys.argv[2])), float(sys.argv[3]))))
