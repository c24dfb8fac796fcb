"""The conditions of an equilibrium as complementary pairs, and Newton's step on them.

All prices, money and bang per buck are in logs. There are three kinds of pair:

- an edge's share of its buyer's spending, and its slack to that buyer's bang per buck;
- how far a buyer's spending is below its budget, and below what its cap would cost;
- how far a good's earning is below its price, and below its cap.

Each pair's product is to be its weight times a barrier, which then falls to 0.
"""

from dataclasses import dataclass

import numpy as np

from exactmarket.guess.laplacian import Laplacian, Solver
from exactmarket.guess.logs import Floats
from exactmarket.guess.scaled import FREE_LEVEL, ScaledMarket

_CAP_WEIGHT = 0.02
_FIRST_SLACK = 0.5
# Parts of the concave term to try, each with the part to use if it leaves a minimum: the
# largest that does would leave the system all but singular.
_CONCAVITIES = {1.0: 1.0, 0.99: 0.97, 0.8: 0.4, 0.0: 0.0}
# Buyers are many, and each weighs little, so a move may overshoot their caps so many times.
_OVERSHOOT = 3


@dataclass(frozen=True)
class Move:
    prices: Floats
    bang_per_buck: Floats
    left: Floats
    right: Floats


class Point:
    """`left` and `right` hold the pairs: of the edges in use, the capped buyers, the capped goods.

    Only the edges `used` take part. `errors` is what their slacks lack of their true values.
    """

    def __init__(self, market: ScaledMarket) -> None:
        self.market = market
        self.edges = edges = market.edges
        self.used = np.arange(len(edges.good))
        self.errors: Floats | None = None
        self.capped_buyers = buyers = np.flatnonzero(market.utility_caps < np.inf)
        self.capped_goods = goods = np.flatnonzero(market.earning_caps < np.inf)
        self.prices = market.start
        offers = market.values - self.prices[edges.good]
        self.bang_per_buck = edges.most(offers) + _FIRST_SLACK
        slacks = edges.spread(self.bang_per_buck) - offers
        needs = market.utility_caps - self.bang_per_buck
        unspent, unsated = _above_soft_min(market.budgets[buyers], needs[buyers])
        unsold, unearned = _above_soft_min(self.prices[goods], market.earning_caps[goods])
        earning = np.exp(np.minimum(self.prices, market.earning_caps))
        self.subsidy = FREE_LEVEL * earning
        # An edge weighs what it would carry if the poorer of its ends split its money evenly.
        by_buyer = 1 / edges.degrees
        by_good = earning / np.bincount(edges.good)
        per_spending = np.exp(-np.minimum(market.budgets, needs))
        self.edge_weights = np.minimum(
            edges.spread(by_buyer), by_good[edges.good] * edges.spread(per_spending)
        )
        shares = self.edge_weights / slacks
        shares /= edges.sums(shares)[edges.buyer]
        self.left = np.concatenate([shares, unspent, unsold])
        self.right = np.concatenate([slacks, unsated, unearned])
        self.weights = np.append(self.edge_weights, np.full(len(buyers) + len(goods), _CAP_WEIGHT))

    def parts(self, pairs: Floats) -> tuple[Floats, Floats, Floats]:
        first, second = len(self.used), len(self.used) + len(self.capped_buyers)
        return pairs[:first], pairs[first:second], pairs[second:]

    def room(self, move: Move) -> float:
        """The length of the move at which a member of a pair would reach 0."""
        rates = np.minimum(move.left / self.left, move.right / self.right)
        self.parts(rates)[1][:] /= _OVERSHOOT
        return -1 / min(float(rates.min()), -1e-9)

    def advance(self, move: Move, length: float, barrier: float) -> None:
        self.prices = self.prices + length * move.prices
        self.bang_per_buck += length * move.bang_per_buck
        self.left += length * move.left
        self.right += length * move.right
        # Only the difference within a cap's pair is fixed, so one that has strayed is put back.
        left, right = self.left[len(self.used) :], self.right[len(self.used) :]
        ratios = left * right / (_CAP_WEIGHT * barrier)
        if (astray := (left <= 0) | (ratios < 1 / 200) | (ratios > 30)).any():
            left[astray], right[astray] = _above_soft_min(left[astray], right[astray], barrier)
        if self.errors is not None:
            self.errors *= 1 - length


def _above_soft_min(
    first: Floats, second: Floats, barrier: float = _FIRST_SLACK
) -> tuple[Floats, Floats]:
    product, gap = _CAP_WEIGHT * barrier, first - second
    larger = (np.sqrt(gap * gap + 4 * product) + np.abs(gap)) / 2
    return np.where(gap > 0, larger, product / larger), np.where(gap > 0, product / larger, larger)


class Balance:
    """Who pays what at a point, and the linear model of that."""

    def __init__(self, point: Point) -> None:
        self._point = point
        market, edges = point.market, point.edges
        self.shares, unspent, unsold = point.parts(point.left)
        self.slacks, unsated, unearned = point.parts(point.right)
        spending, earning = market.budgets.copy(), point.prices.copy()
        spending[point.capped_buyers] -= unspent
        earning[point.capped_goods] -= unsold
        self.spending = np.exp(spending)
        self.money = self.shares * edges.spread(self.spending)
        self.income = self._by_good(self.money) + point.subsidy
        self.excess: Floats = earning - np.log(self.income)
        self._buyer_spans, self._good_spans = unspent + unsated, unsold + unearned
        # The slopes of spending in the cost of utility, and of earning in the price.
        self._satiation, self._slope = np.zeros_like(spending), np.ones_like(earning)
        self._satiation[point.capped_buyers] = unspent / self._buyer_spans
        self._slope[point.capped_goods] = unearned / self._good_spans
        self._stiffness = self.money / self.slacks
        self._pivots = edges.sums(self._stiffness)
        self._unshared = 1 - edges.sums(self.shares)

    def _by_good(self, numbers: Floats) -> Floats:
        return self._point.edges.by_good(numbers, len(self._point.prices))

    def solver(self, radius: float) -> Solver | None:
        """Damping each good by its own excess keeps its step within the radius, at any scale.

        Capped buyers add a concave term, of which as much is kept as leaves a minimum.
        """
        edges = self._point.edges
        laplacian = Laplacian(edges, self._stiffness, np.zeros_like(self._pivots), len(self.income))
        convex = self.income * (self._slope + (np.abs(self.excess) + 1e-15) / radius)
        if not len(self._point.capped_buyers):
            return laplacian.solver(convex)
        concave = self._by_good(self.money * edges.spread(self._satiation))
        for tried, used in _CONCAVITIES.items():
            if solver := laplacian.solver(convex - tried * concave):
                return solver if used == tried else laplacian.solver(convex - used * concave)
        return None

    def move(self, solver: Solver, changes: Floats) -> Move:
        """Newton's step to a balance at which the pairs' products have changed so."""
        point, edges = self._point, self._point.edges
        buyers, goods = point.capped_buyers, point.capped_goods
        on_edges, on_buyers, on_goods = point.parts(changes)
        # What would change if prices and bang per buck stood still.
        pushed = on_edges if point.errors is None else on_edges - self.shares * point.errors
        pushed = pushed / self.slacks
        spending, earning = np.zeros_like(self.spending), np.zeros_like(self.income)
        spending[buyers] = -on_buyers / self._buyer_spans
        earning[goods] = -on_goods / self._good_spans
        rise = self.spending * (edges.sums(pushed) - self._unshared) / self._pivots

        inflow = edges.spread(self.spending) * pushed - self._stiffness * edges.spread(rise)
        if len(buyers):
            inflow += self.money * edges.spread(spending)
        prices = solver(self._by_good(inflow) - self.income * (earning + self.excess))
        slacks = prices[edges.good]
        bang_per_buck = rise - edges.sums(self._stiffness * slacks) / self._pivots
        slacks += edges.spread(bang_per_buck)
        shares = pushed - self.shares * slacks / self.slacks
        if point.errors is not None:
            slacks += point.errors
        spending -= self._satiation * bang_per_buck
        earning += self._slope * prices
        return Move(
            prices,
            bang_per_buck,
            np.concatenate([shares, -spending[buyers], (prices - earning)[goods]]),
            np.concatenate([slacks, -(bang_per_buck + spending)[buyers], -earning[goods]]),
        )
