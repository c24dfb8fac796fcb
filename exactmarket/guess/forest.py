"""The suggestion itself: which edges carry money, and roughly at what prices."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exactmarket.guess.interior import follow_central_path, is_suited
from exactmarket.guess.laplacian import factors_densely, one_thread
from exactmarket.guess.logs import LogMarket, exp
from exactmarket.guess.newton import cool
from exactmarket.guess.scaled import Estimate, ScaledMarket
from exactmarket.guess.smoothed import SmoothedMarket

# Of buyers and goods together.
_MOST_ALWAYS_COOLED = 20


@dataclass(frozen=True)
class Guess:
    """A forest of likely MBB edges, as goods by buyer, and prices just below the likely ones."""

    forest: dict[int, list[int]]
    prices: dict[int, mpq]


def guess(market: LogMarket) -> Guess:
    """By the interior-point search, which is quick; or by cooling, which does not stall.

    Where a range of prices balances, cooling also finds its lower end and not some point within.
    That gives short fractions, so small markets, which people read, are always cooled.
    """
    shape = len(market.buyers), len(market.goods)
    with one_thread(*shape), np.errstate(all="ignore"):
        scaled = ScaledMarket(market)
        quickly = sum(shape) > _MOST_ALWAYS_COOLED and factors_densely(*shape) and is_suited(scaled)
        estimate = (quickly and follow_central_path(scaled)) or cool(SmoothedMarket(scaled))
    # From below, a balance that holds on a whole range of scales is found at its exact lower end.
    lowered = (estimate.prices + scaled.unit - 1e-7).tolist()
    prices = dict(zip(market.goods.tolist(), map(exp, lowered), strict=True))
    return Guess(_heaviest_forest(market, estimate), prices)


def _heaviest_forest(market: LogMarket, estimate: Estimate) -> dict[int, list[int]]:
    """Kruskal's algorithm, on trees that are lists of their goods."""
    carrying = np.flatnonzero(estimate.weights)
    order = carrying[np.argsort(-estimate.weights[carrying], kind="stable")]
    buyers = market.buyers[estimate.edges.buyer[order]].tolist()
    goods = market.goods[estimate.edges.good[order]].tolist()
    forest: dict[int, list[int]] = {buyer: [] for buyer in market.buyers.tolist()}
    trees = {good: [good] for good in market.goods.tolist()}
    for buyer, good in zip(buyers, goods, strict=True):
        if bought := forest[buyer]:
            if trees[good] is trees[bought[0]]:
                continue
            smaller, larger = sorted((trees[good], trees[bought[0]]), key=len)
            larger += smaller
            trees.update(dict.fromkeys(smaller, larger))
        bought.append(good)
    return forest
