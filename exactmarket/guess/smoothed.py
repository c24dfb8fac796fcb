"""The market with every max and min smoothed at a temperature, in log prices.

Excess supply is then the gradient of a potential, which is convex without utility caps.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from exactmarket.guess.laplacian import solve_laplacian
from exactmarket.guess.logs import Edges, Floats, LogMarket

# Sums of money further apart than e to this power are beyond floats, and are clipped.
_MONEY_RANGE = 200.0
# A free good has this fraction of its natural price.
_FREE_LEVEL = 1e-12


@dataclass(frozen=True)
class State:
    """Who pays what at some prices. Edges that carry next to nothing are left out."""

    temperature: float
    edges: Edges
    gaps: Floats  # of each edge's log bang per buck to its buyer's best, in temperatures
    shares: Floats  # of each edge in its buyer's spending
    spending: Floats
    satiation: Floats  # 1 for a capped buyer, 0 for an uncapped one
    income: Floats
    earning: Floats  # what the seller wants
    slope: Floats  # of the earning in the log price
    excess: Floats

    @property
    def money(self) -> Floats:
        return self.shares * self.spending[self.edges.buyer]

    def weights(self) -> Floats:
        """How much each edge matters to its buyer, or to its good."""
        return np.maximum(self.shares, self.money / (self.income + self.earning)[self.edges.good])

    def respond(self, load: Floats, damping: Floats, concavity: float) -> Floats | None:
        """Solve with the Hessian, of whose concave term only the given fraction is kept."""
        kept = self.weights() > 1e-16
        matrix = sparse.csr_array(
            (self.money[kept] / self.temperature, (self.edges.buyer[kept], self.edges.good[kept])),
            shape=(len(self.spending), len(self.income)),
        )
        concave = concavity * self.satiation
        buyer_extra = -self.spending * concave / (1 + concave * self.temperature)
        return solve_laplacian(matrix, buyer_extra, self.slope + damping, load)


class SmoothedMarket:
    """Money is counted in units of the largest budget, whose log is `unit`."""

    def __init__(self, market: LogMarket) -> None:
        edges = market.edges
        self.unit = float(market.budgets.max())
        self._edges = edges
        top = edges.most(market.values)
        self._values = market.values - top[edges.buyer]
        self._budgets = np.maximum(market.budgets - self.unit, -_MONEY_RANGE)
        self._utility_caps = np.maximum(market.utility_caps - top, -_MONEY_RANGE)
        self._earning_caps = np.maximum(market.earning_caps - self.unit, -_MONEY_RANGE)
        self._log_degrees = np.log(np.bincount(edges.buyer))

        # Each buyer splits its budget in proportion to its values.
        levels = self._budgets - np.log(edges.sums(np.exp(self._values)))
        bids = np.exp(np.maximum(self._values + levels[edges.buyer], -_MONEY_RANGE))
        self.start = np.log(np.bincount(edges.good, bids))
        # A little money from nowhere keeps the log price of a free good finite.
        least = min(self.start.min(), self._earning_caps.min())
        self._subsidy = _FREE_LEVEL * np.exp(least)
        self._depth = 30 + min(self.start.max() - least, 40)
        self._prune(self.start, 1.0)

    def _prune(self, prices: Floats, temperature: float) -> None:
        """Keep the edges that can matter while prices stay near these."""
        edges = self._edges
        bang_per_buck = self._values - prices[edges.good]
        self._best = edges.most(bang_per_buck)
        gaps = bang_per_buck - self._best[edges.buyer]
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
        gaps -= best[edges.buyer]
        gaps /= temperature
        shares = np.exp(np.maximum(gaps, -100))
        mass = edges.sums(shares)
        shares /= mass[edges.buyer]

        # A soft max that understates, or capped buyers would look sated and prices collapse.
        bang_per_buck = self._best + best + temperature * (np.log(mass) - self._log_degrees)
        # Where a scale is free, larger utility caps and smaller budgets push it to where it binds.
        needs = self._utility_caps - bang_per_buck + temperature / 10
        spending, satiation = _soft_min(needs, self._budgets - temperature / 2, temperature / 4)
        earning, uncapped = _soft_min(prices + shift, self._earning_caps, temperature / 4)
        income = np.bincount(edges.good, shares * spending[edges.buyer], len(prices))
        income = income + self._subsidy
        return State(
            temperature,
            edges,
            gaps,
            shares,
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
    return np.exp(np.clip(least, -3 * _MONEY_RANGE, _MONEY_RANGE)), np.where(
        first < second, 1, tail
    ) / (1 + tail)
