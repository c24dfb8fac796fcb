"""The main loop of the descent, and its four events."""

from collections.abc import Iterator
from itertools import count

from gmpy2 import mpq

from exactmarket.equilibrium.descent.programs import find_allocation, min_prices
from exactmarket.equilibrium.descent.start import starting_prices
from exactmarket.kernels.flow import Arcs, balanced_flow, max_flow, reverse
from exactmarket.kernels.rationals import ZERO, total
from exactmarket.kernels.watch import checkpoint
from exactmarket.market.active import ActiveMarket, Costs, Prices, Trade


def descend(market: ActiveMarket) -> tuple[Trade, int]:
    """An equilibrium of a money-clearing market, and the number of iterations.

    No price ever rises, and the goods can always ship their active prices along MBB edges so
    that each buyer gets its active budget or more. What it gets on top is its surplus.
    """
    priced, prices = market, starting_prices(market)
    for iteration in count():
        checkpoint(f"descent: iteration {iteration + 1}")
        costs, edges = priced.mbb_graph(prices)
        budgets = priced.active_budgets(costs)
        shipped = balanced_flow(
            priced.active_prices(prices), budgets, reverse(edges, edges, prices)
        )
        payments: dict[int, dict[int, mpq]] = {buyer: {} for buyer in budgets}
        for good, receivers in shipped.items():
            for buyer, money in receivers.items():
                payments[buyer][good] = money
        surplus = {i: total(payments[i].values()) - budgets[i] for i in budgets}
        if not (largest := max(surplus.values(), default=ZERO)):
            break
        buyers = {i: costs[i] for i in surplus if surplus[i] == largest}
        goods = {j: prices[j] for i in buyers for j in payments[i]}
        factor = max(_events(priced, buyers, goods, costs), default=ZERO)
        factor = _tight_set_event(priced, buyers, goods, edges, factor)
        prices |= {good: price * factor for good, price in goods.items()}
        priced, prices = _set_free_goods_aside(priced, prices)
        priced, prices = _set_free_goods_aside(priced, min_prices(priced, prices))
    free = {i: row for i, row in market.values.items() if i not in priced.values}
    return Trade(prices, payments, find_allocation(market, free, prices.keys())), iteration


def _events(market: ActiveMarket, buyers: Costs, goods: Prices, costs: Costs) -> Iterator[mpq]:
    """The factors at which a buyer becomes capped, a good uncapped, or an edge MBB."""
    for buyer, cost in buyers.items():
        if (cap := market.utility_caps[buyer]) and not market.buyer_is_capped(buyer, cost):
            yield market.budgets[buyer] / (cap * cost)
    for good, price in goods.items():
        if market.good_is_capped(good, price):
            yield market.active_price(good, price) / price
    for buyer, row in market.values.items():
        if buyer not in buyers:
            checkpoint()
            yield from (costs[buyer] * row[j] / price for j, price in goods.items() if j in row)


def _tight_set_event(
    market: ActiveMarket, buyers: Costs, goods: Prices, edges: Arcs, factor: mpq
) -> mpq:
    """The least factor, from `factor` up, at which the goods still cover the buyers.

    No other event lies above `factor`, so each set's shortfall is linear there, and Newton's
    method on minimum cuts finds the last one to close.
    """
    inner = {buyer: [good for good in edges[buyer] if good in goods] for buyer in buyers}
    while True:
        budgets = market.active_budgets({i: cost * factor for i, cost in buyers.items()})
        earnings = market.active_prices({j: price * factor for j, price in goods.items()})
        flow = max_flow(budgets, earnings, inner)
        if not flow.unsent:
            return factor
        short, wanted = flow.min_cut(inner)
        shortfall = total(flow.unsent.values())
        surplus = total(market.active_price(j, goods[j]) for j in wanted) - total(
            market.active_budget(i, buyers[i]) for i in short
        )
        factor += (1 - factor) * shortfall / (shortfall + surplus)


def _set_free_goods_aside(market: ActiveMarket, prices: Prices) -> tuple[ActiveMarket, Prices]:
    """A free good stays free, and whoever values it spends nothing from then on."""
    free = {good for good, price in prices.items() if not price}
    sated = {buyer for buyer, row in market.values.items() if not free.isdisjoint(row)}
    return market.without(sated, free), {good: price for good, price in prices.items() if price}
