"""The market in the units that both searches work in, and what a search finds."""

from dataclasses import dataclass

import numpy as np

from exactmarket.guess.logs import Edges, Floats, LogMarket

# Sums of money further apart than e to this power are beyond floats, and are clipped.
MONEY_RANGE = 200.0
# A little money from nowhere keeps the log price of a free good finite: this part of its start.
FREE_LEVEL = 1e-12


class ScaledMarket:
    """In logs. Each buyer's best value is 1, and so is the largest budget, whose log is `unit`."""

    def __init__(self, market: LogMarket) -> None:
        self.edges = edges = market.edges
        self.unit = float(market.budgets.max())
        top = edges.most(market.values)
        self.values = market.values - edges.spread(top)
        self.budgets = np.maximum(market.budgets - self.unit, -MONEY_RANGE)
        self.utility_caps = np.maximum(market.utility_caps - top, -MONEY_RANGE)
        self.earning_caps = np.maximum(market.earning_caps - self.unit, -MONEY_RANGE)
        # The prices if each buyer splits its budget in proportion to its values.
        levels = self.budgets - np.log(edges.sums(np.exp(self.values)))
        bids = np.exp(np.maximum(self.values + edges.spread(levels), -MONEY_RANGE))
        self.start: Floats = np.log(np.bincount(edges.good, bids))


@dataclass(frozen=True)
class Estimate:
    """Log prices near an equilibrium, and how much each edge matters there; 0 if not at all."""

    prices: Floats
    edges: Edges
    weights: Floats
