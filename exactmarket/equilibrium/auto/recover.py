"""Exact prices from a guessed forest of MBB edges."""

from exactmarket.equilibrium.auto.balance import balancing_scale
from exactmarket.guess.forest import Guess
from exactmarket.kernels.flow import reverse
from exactmarket.kernels.watch import checkpoint
from exactmarket.market.active import ActiveMarket, Costs, Prices


def recover_prices(market: ActiveMarket, guess: Guess) -> Prices:
    """A tree fixes its prices up to one scale, and the balance of its money fixes that.

    A tree with no balance near the guess keeps the guessed scale. So do goods that will be
    free: the ratios of their prices still say who should get which.
    """
    customers = reverse(guess.forest, guess.forest, market.goods)
    recovered: Prices = {}
    for root in market.goods:
        if root in recovered:
            continue
        prices: Prices = {root: guess.prices[root]}
        costs: Costs = {}
        stack = [root]
        while stack:
            checkpoint()
            good = stack.pop()
            for buyer in customers[good]:
                if buyer not in costs:
                    costs[buyer] = cost = prices[good] / market.values[buyer][good]
                    onward = [other for other in guess.forest[buyer] if other != good]
                    prices.update((other, cost * market.values[buyer][other]) for other in onward)
                    stack += onward
        scale, _ = balancing_scale(market, costs, prices)
        if scale is not None and 1000 * abs(scale - 1) < 1:
            prices = {good: price * scale for good, price in prices.items()}
        recovered |= prices
    return recovered
