"""The suggestion itself: which edges carry money, and roughly at what prices."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree
from threadpoolctl import threadpool_limits

from exactmarket.guess.logs import LogMarket, exp
from exactmarket.guess.newton import cool
from exactmarket.guess.smoothed import SmoothedMarket


@dataclass(frozen=True)
class Guess:
    """A forest of likely MBB edges, as goods by buyer, and prices just below the likely ones."""

    forest: dict[int, list[int]]
    prices: dict[int, mpq]


def guess(market: LogMarket) -> Guess:
    # One thread, so that the same input gives the same sums, and so the same certificate.
    with threadpool_limits(1), np.errstate(all="ignore"):
        smoothed = SmoothedMarket(market)
        prices, state = cool(smoothed)
        weights = state.weights()
    carrying = weights > 1e-13
    buyers, nodes = len(market.buyers), len(market.buyers) + len(market.goods)
    tails = state.edges.buyer[carrying].astype(np.int32)
    heads = (buyers + state.edges.good[carrying]).astype(np.int32)
    lengths = np.asarray(1 / weights[carrying], dtype=np.float64)
    tree = minimum_spanning_tree(
        sparse.csr_array((lengths, (tails, heads)), (nodes, nodes))
    ).tocoo()
    forest: dict[int, list[int]] = {buyer: [] for buyer in market.buyers.tolist()}
    for buyer, good in zip(
        market.buyers[np.minimum(tree.row, tree.col)].tolist(),
        market.goods[np.maximum(tree.row, tree.col) - buyers].tolist(),
        strict=True,
    ):
        forest[buyer].append(good)
    # From below, a balance that holds on a whole range of scales is found at its exact lower end.
    lowered = (prices + smoothed.unit - 1e-7).tolist()
    return Guess(forest, dict(zip(market.goods.tolist(), map(exp, lowered), strict=True)))
