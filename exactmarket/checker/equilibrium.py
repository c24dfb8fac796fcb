"""A thrifty and modest equilibrium, by its definition.

A seller offers min(supply, cap / price). "Modest supply" and "no overallocation" together
say that no more than this is sold, and "Walras' law" that no less is, unless it is free.
"MBB", "modest demand" and "zero surplus" together say that each bundle is the cheapest
among the best that its buyer can afford.

In an `approximate-equilibrium`, a bundle need only cost no more than that one ("thrift") and
give 1 - epsilon of its utility ("near-best").
"""

from collections.abc import Callable, Iterator
from fractions import Fraction

from .market import Market
from .outcome import Outcome, Trades, total
from .ranking import PriceRanking
from .verdict import Fault

CONDITIONS = (
    "prices",
    "modest supply",
    "no overallocation",
    "MBB",
    "modest demand",
    "zero surplus",
    "Walras' law",
)
APPROXIMATE_CONDITIONS = (*CONDITIONS[:3], "modest demand", "thrift", "near-best", "Walras' law")


def check_equilibrium(
    outcome: Outcome, market: Market, tick: Callable[[], None], epsilon: Fraction | None = None
) -> tuple[tuple[str, ...], list[Fault]]:
    """The conditions that were checked, and the faults that were found."""
    buyers, goods = market.buyers.labels(), market.goods.labels()
    prices, bought, sold = outcome.prices, outcome.bought, outcome.sold

    faults = [
        Fault("prices", goods[j], "has a price below 0", -price)
        for j, price in enumerate(prices)
        if price < 0
    ]
    for i, trades in enumerate(bought):
        for j, quantity in (trades.amounts | trades.payments).items():
            if quantity < 0:
                problem = f"has a purchase of {goods[j]} below 0"
                faults.append(Fault("prices", buyers[i], problem, -quantity))
            elif j in trades.payments and quantity and not prices[j]:
                problem = f"overpays for the free {goods[j]}"
                faults.append(Fault("prices", buyers[i], problem, quantity))
    if faults:
        return CONDITIONS[:1], faults  # the other conditions mean nothing without this one

    for j, label in enumerate(goods):
        tick()
        faults += _check_good(label, prices[j], market.supplies[j], market.earning_caps[j], sold[j])
    ranking = PriceRanking(prices)
    for i, label in enumerate(buyers):
        tick()
        if not market.values[i] or not market.budgets[i]:
            for j in bought[i].partners():
                amount = bought[i].amounts.get(j) or bought[i].payments[j] / prices[j]
                problem = f"is idle, yet its share of {goods[j]} is above 0"
                faults.append(Fault("modest demand", label, problem, amount))
        elif epsilon is None:
            faults += _check_buyer(label, goods, market, i, bought[i], ranking)
        else:
            faults += _check_roughly(label, market, i, bought[i], ranking, epsilon)
    return CONDITIONS if epsilon is None else APPROXIMATE_CONDITIONS, faults


def _check_good(
    label: str, price: Fraction, supply: Fraction, cap: Fraction | None, sales: Trades
) -> Iterator[Fault]:
    amount = total(sales.amounts.values())
    if not price:
        if amount > supply:
            yield Fault("no overallocation", label, "is sold past its supply", amount - supply)
        return
    income = total([amount * price, *sales.payments.values()])
    worth = supply * price
    due = worth if cap is None else min(worth, cap)
    if income == due:
        return
    if cap is not None and income > cap:
        yield Fault("modest supply", label, "earns more than its cap", income - cap)
    if income > worth:
        yield Fault("no overallocation", label, "is sold past its supply", income / price - supply)
    if income < due:
        problem = "has a price, yet is sold short of its offer"
        yield Fault("Walras' law", label, problem, (due - income) / price)


def _check_buyer(
    label: str, goods: list[str], market: Market, i: int, trades: Trades, ranking: PriceRanking
) -> Iterator[Fault]:
    values, budget, cap = market.values[i], market.budgets[i], market.utility_caps[i]
    prices = ranking.prices
    amounts = {j: amount for j, amount in trades.amounts.items() if amount}
    payments = {j: money for j, money in trades.payments.items() if money}
    best = ranking.best_good(values)
    cost = prices[best] / values[best]  # of one unit of utility
    thrifty = True
    for j in amounts | payments:
        if j not in values:
            thrifty = False
            problem = f"does not value {goods[j]}, yet its share is above 0"
            yield Fault("MBB", label, problem, amounts.get(j) or payments[j] / prices[j])
        elif prices[j] != cost * values[j]:
            thrifty = False
            problem = f"buys {goods[j]}, though next to {goods[best]} its price is too high"
            yield Fault("MBB", label, problem, prices[j] - cost * values[j])

    enjoyed = total(amount * values.get(j, 0) for j, amount in amounts.items())
    paid = total(payments.values())
    if thrifty:
        # Every unit of utility has the same cost, which saves a long product per purchase.
        spending = paid + enjoyed * cost
        sated = cap is not None and (spending == cap * cost if cost else enjoyed == cap)
        if sated and spending <= budget:
            return
        if spending == budget and (cap is None or spending <= cap * cost):
            return
    spending = paid + total(amount * prices[j] for j, amount in amounts.items())
    utility = enjoyed + total(money / prices[j] * values.get(j, 0) for j, money in payments.items())
    yield from _demand_faults(label, goods[best], budget, cap, cost, spending, utility)


def _demand_faults(
    label: str,
    best: str,
    budget: Fraction,
    cap: Fraction | None,
    cost: Fraction,
    spending: Fraction,
    utility: Fraction,
) -> Iterator[Fault]:
    if cap is not None and utility > cap:
        yield Fault("modest demand", label, "gets more utility than its cap", utility - cap)
    if cap is None and not cost:
        yield Fault("zero surplus", label, f"has no cap, so wants the free {best} without limit")
        return
    due = budget if cap is None else min(budget, cap * cost)
    if spending > due:
        yield Fault("zero surplus", label, "spends more than its active budget", spending - due)
    elif spending < due:
        yield Fault("zero surplus", label, "spends less than its active budget", due - spending)
    elif cap is not None and not cost and utility < cap:
        problem = f"could take more of the free {best}, and is short of its cap"
        yield Fault("zero surplus", label, problem, cap - utility)


def _check_roughly(
    label: str, market: Market, i: int, trades: Trades, ranking: PriceRanking, epsilon: Fraction
) -> Iterator[Fault]:
    values, cap = market.values[i], market.utility_caps[i]
    prices, cost = ranking.prices, ranking.cost(values)
    amounts = trades.amounts | {j: paid / prices[j] for j, paid in trades.payments.items() if paid}
    utility = total(amount * values.get(j, 0) for j, amount in amounts.items())
    spending = total(amount * prices[j] for j, amount in amounts.items())
    if cap is not None and utility > cap:
        yield Fault("modest demand", label, "gets more utility than its cap", utility - cap)
    if spending > (due := market.active_budget(i, cost)):
        yield Fault("thrift", label, "spends more than its active budget", spending - due)
    best = due / cost if cost else cap
    if best is None:
        yield Fault("near-best", label, "has no cap, so wants a free good without limit")
    elif utility < (least := (1 - epsilon) * best):
        yield Fault("near-best", label, "is short of 1 - epsilon of its best", least - utility)
