"""`allocate` beside the usual piecewise-linear integer program on HiGHS. Exits 1 on a miss.

HiGHS gets a minute at 10 × 30, and ten seconds at 50 × 150.
"""

import math
import sys
import time
from itertools import pairwise
from random import Random

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import exactmarket as em

POINTS = 1000


def spliddit_like(agents: int, items: int, seed: int) -> list[list[int]]:
    random = Random(seed)
    cuts = (sorted(random.randint(0, POINTS) for _ in range(items - 1)) for _ in range(agents))
    return [[b - a for a, b in pairwise([0, *row, POINTS])] for row in cuts]


def highs(values: list[list[int]], seconds: float) -> tuple[int, float]:
    """Its product and its time. Secants bound each logarithm exactly at whole values."""
    agents, items = len(values), len(values[0])
    points = np.arange(1, POINTS, 2.0)
    slopes = np.log1p(1 / points)
    each = sparse.eye_array(agents)
    # The variables are the assignment, each agent's value, and its logarithm.
    matrix = sparse.block_array(
        [
            [sparse.hstack([sparse.eye_array(items)] * agents), None, None],
            [sparse.block_diag([np.array([row]) for row in values]), -each, None],
            [
                None,
                sparse.kron(each, -slopes[:, None]),
                sparse.kron(each, np.ones((len(points), 1))),
            ],
        ]
    )
    fixed = np.r_[np.ones(items), np.zeros(agents)]
    secants = np.tile(np.log(points) - slopes * points, agents)
    size = agents * items
    start = time.perf_counter()
    result = milp(
        np.r_[np.zeros(size + agents), -np.ones(agents)],
        integrality=np.r_[np.ones(size), np.zeros(2 * agents)],
        bounds=Bounds(0, np.r_[np.ones(size), np.full(2 * agents, POINTS)]),
        constraints=LinearConstraint(matrix, np.r_[fixed, secants - np.inf], np.r_[fixed, secants]),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    took = time.perf_counter() - start
    if result.x is None:
        return 0, took
    chosen = result.x[:size].reshape(agents, items) > 0.5
    return math.prod(int(np.dot(row, mask)) for row, mask in zip(values, chosen, strict=True)), took


def timed(market: em.Market, method: str) -> tuple[em.Allocation, float]:
    start = time.perf_counter()
    return em.allocate(market, method, time_limit=60), time.perf_counter() - start


def main() -> bool:
    proved, met = 0, True
    for seed in range(10):
        values = spliddit_like(10, 30, seed)
        ours, seconds = timed(em.Market(values), "optimal")
        product, took = highs(values, 60)
        proved += ours.optimal and seconds < 60
        met &= product <= ours.upper_bound
        print(
            f"10 x 30, seed {seed}: optimal {ours.optimal} in {seconds:.2f} s; HiGHS {took:.2f} s, "
            f"same product {product == ours.product}"
        )
    for seed in range(5):
        values = spliddit_like(50, 150, seed)
        ours, seconds = timed(em.Market(values), "best")
        product, took = highs(values, 10)
        met &= seconds < 10 and ours.gap < 0.01 and ours.product >= product
        print(
            f"50 x 150, seed {seed}: gap {float(ours.gap):.3%} in {seconds:.2f} s; HiGHS has "
            f"{float(product / ours.product) ** (1 / 50):.5f} of our geometric mean in {took:.2f} s"
        )
    for caps in (False, True):
        plain = em.generate("heavy-tailed", 200, 600)
        limits = [max(row) * (1 + i % 4) / 2 for i, row in enumerate(plain.utilities)]
        ours, seconds = timed(em.Market(plain.utilities, None, limits if caps else None), "best")
        met &= seconds < 60 and not ours.timed_out
        print(f"heavy-tailed 200 x 600, caps {caps}: gap {float(ours.gap):.3%} in {seconds:.2f} s")
    return met and proved >= 9


if __name__ == "__main__":
    sys.exit(0 if main() else "MISSED")
