"""The market with every max and min smoothed at a temperature, in log prices.

Excess supply is then the gradient of a potential, which is convex without utility caps.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from exactmarket.guess.laplacian import Laplacian
from exactmarket.guess.logs import Edges, Floats
from exactmarket.guess.scaled import FREE_LEVEL, MONEY_RANGE, ScaledMarket


@dataclass(frozen=True)
class State:
    """Who pays what at some prices. Edges that carry next to nothing are left out."""

    temperature: float
    edges: Edges
    gaps: Floats  # of each edge's log bang per buck to its buyer's best, in temperatures
    shares: Floats  # of each edge in its buyer's spending
    money: Floats
    spending: Floats
    satiation: Floats  # 1 for a capped buyer, 0 for an uncapped one
    income: Floats
    earning: Floats  # what the seller wants
    slope: Floats  # of the earning in the log price
    excess: Floats

    @cached_property
    def weights(self) -> Floats:
        """How much each edge matters to its buyer, or to its good."""
        return np.maximum(self.shares, self.money / (self.income + self.earning)[self.edges.good])

    def respond(self, load: Floats, damping: Floats, concavity: float) -> Floats | None:
        """Solve with the Hessian, of whose concave term only the given fraction is kept."""
        kept = self.weights > 1e-16
        edges = Edges.of(self.edges.buyer[kept], self.edges.good[kept])
        concave = concavity * self.satiation
        buyer_extra = -self.spending * concave / (1 + concave * self.temperature)
        laplacian = Laplacian(edges, self.money[kept] / self.temperature, buyer_extra, len(load))
        solver = laplacian.solver(self.slope + damping)
        return None if solver is None else solver(load)


class SmoothedMarket:
    def __init__(self, market: ScaledMarket) -> None:
        self._edges, self._values, self.start = market.edges, market.values, market.start
        self._budgets = market.budgets
        self._utility_caps, self._earning_caps = market.utility_caps, market.earning_caps
        self._log_degrees = np.log(market.edges.degrees)
        least = min(self.start.min(), self._earning_caps.min())
        self._subsidy = FREE_LEVEL * np.exp(least)
        self._depth = 30 + min(self.start.max() - least, 40)
        self._prune(self.start, 1.0)

    def _prune(self, prices: Floats, temperature: float) -> None:
        """Keep the edges that can matter while prices stay near these."""
        edges = self._edges
        bang_per_buck = self._values - prices[edges.good]
        self._best = edges.most(bang_per_buck)
        gaps = bang_per_buck - edges.spread(self._best)
        self._window = 2 * self._depth * temperature
        near = np.flatnonzero(gaps > -self._window)
        self._near = Edges.of(edges.buyer[near], edges.good[near])
        self._gaps = gaps[near]
        self._anchor = prices
        self._pruned_at = temperature

    def at(self, prices: Floats, shift: Floats, temperature: float) -> State:
        """The state at `prices + shift`, given apart so that a tiny shift keeps its digits."""
        drift = prices - self._anchor + shift
        complete = len(self._gaps) == len(self._values)
        if temperature != self._pruned_at or (not complete and np.ptp(drift) > self._window / 2):
            self._prune(prices + shift, temperature)
            drift = prices - self._anchor + shift
        edges = self._near
        gaps = self._gaps - drift[edges.good]
        best = edges.most(gaps)
        gaps -= edges.spread(best)
        gaps /= temperature
        shares = np.exp(np.maximum(gaps, -100))
        mass = edges.sums(shares)
        shares /= edges.spread(mass)

        # A soft max that understates, or capped buyers would look sated and prices collapse.
        bang_per_buck = self._best + best + temperature * (np.log(mass) - self._log_degrees)
        # Where a scale is free, larger utility caps and smaller budgets push it to where it binds.
        needs = self._utility_caps - bang_per_buck + temperature / 10
        spending, satiation = _soft_min(needs, self._budgets - temperature / 2, temperature / 4)
        earning, uncapped = _soft_min(prices + shift, self._earning_caps, temperature / 4)
        money = shares * edges.spread(spending)
        income = np.bincount(edges.good, money, len(prices)) + self._subsidy
        return State(
            temperature,
            edges,
            gaps,
            shares,
            money,
            spending,
            satiation,
            income,
            earning,
            earning * uncapped,
            earning - income,
        )


def _soft_min(first: Floats, second: Floats, softness: float) -> tuple[Floats, Floats]:
    """e to the soft minimum of two logs, and the weight of the first in it."""
    tail = np.exp(-np.minimum(np.abs(first - second) / softness, 100))
    least = np.minimum(first, second) - softness * np.log1p(tail)
    return np.exp(np.clip(least, -3 * MONEY_RANGE, MONEY_RANGE)), np.where(
        first < second, 1, tail
    ) / (1 + tail)
