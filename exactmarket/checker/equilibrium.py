"""The kind `equilibrium`: a thrifty and modest equilibrium, by its definition.

A seller offers min(supply, cap / price). "Modest supply" and "no overallocation" together
say that no more than this is sold, and "Walras' law" that no less is, unless it is free.
"MBB", "modest demand" and "zero surplus" together say that each bundle is the cheapest
among the best that its buyer can afford.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .market import Market, Values
from .reading import Malformed, array, number, triple, vector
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


@dataclass
class Trades:
    """The purchases of one buyer, or the sales of one good, as the certificate writes them."""

    amounts: dict[int, Fraction] = field(default_factory=dict)
    payments: dict[int, Fraction] = field(default_factory=dict)


def check_equilibrium(
    certificate: dict[str, Any], market: Market, tick: Callable[[], None]
) -> tuple[tuple[str, ...], list[Fault]]:
    """The conditions that were checked, and the faults that were found."""
    buyers, goods = market.buyers.labels(), market.goods.labels()
    prices = vector(certificate["prices"], "prices", len(goods))
    bought, sold = _read_trades(certificate, market, tick)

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
        faults += _check_buyer(label, goods, market, i, bought[i], ranking)
    return CONDITIONS, faults


def _read_trades(
    certificate: dict[str, Any], market: Market, tick: Callable[[], None]
) -> tuple[list[Trades], list[Trades]]:
    bought = [Trades() for _ in market.budgets]
    sold = [Trades() for _ in market.supplies]
    for key in ("allocation", "payments"):
        for k, entry in enumerate(array(certificate.get(key, []), key)):
            tick()
            place = f"{key}[{k}]"
            i, j, text = triple(entry, place, len(bought), len(sold))
            if j in bought[i].amounts or j in bought[i].payments:
                raise Malformed(f"{place}: buyer {i} buys good {j} twice")
            quantity = Fraction(number(text, place))
            if key == "allocation":
                bought[i].amounts[j] = sold[j].amounts[i] = quantity
            else:
                bought[i].payments[j] = sold[j].payments[i] = quantity
    return bought, sold


def _sum(terms: Iterable[Fraction]) -> Fraction:
    """Short terms first, so that few additions touch a long one."""
    return sum(sorted(terms, key=lambda term: term.denominator.bit_length()), Fraction(0))


def _check_good(
    label: str, price: Fraction, supply: Fraction, cap: Fraction | None, sales: Trades
) -> Iterator[Fault]:
    amount = _sum(sales.amounts.values())
    if not price:
        if amount > supply:
            yield Fault("no overallocation", label, "is sold past its supply", amount - supply)
        return
    income = _sum([amount * price, *sales.payments.values()])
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
    label: str, goods: list[str], market: Market, i: int, trades: Trades, ranking: "PriceRanking"
) -> Iterator[Fault]:
    values, budget, cap = market.values[i], market.budgets[i], market.utility_caps[i]
    prices = ranking.prices
    amounts = {j: amount for j, amount in trades.amounts.items() if amount}
    payments = {j: money for j, money in trades.payments.items() if money}
    if not values or not budget:
        for j, amount in (amounts | {j: paid / prices[j] for j, paid in payments.items()}).items():
            problem = f"is idle, yet its share of {goods[j]} is above 0"
            yield Fault("modest demand", label, problem, amount)
        return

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

    enjoyed = _sum(amount * values.get(j, 0) for j, amount in amounts.items())
    paid = _sum(payments.values())
    if thrifty:
        # Every unit of utility has the same cost, which saves a long product per purchase.
        spending = paid + enjoyed * cost
        sated = cap is not None and (spending == cap * cost if cost else enjoyed == cap)
        if sated and spending <= budget:
            return
        if spending == budget and (cap is None or spending <= cap * cost):
            return
    spending = paid + _sum(amount * prices[j] for j, amount in amounts.items())
    utility = enjoyed + _sum(money / prices[j] * values.get(j, 0) for j, money in payments.items())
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


class PriceRanking:
    """Finds a good of maximum bang per buck, with a long product only for a near tie."""

    def __init__(self, prices: list[Fraction]) -> None:
        self.prices = prices
        sizes = [p.denominator.bit_length() - p.numerator.bit_length() for p in prices if p]
        shift = max(0, 64 + max(sizes, default=0))
        # floors[j] <= prices[j] * 2**shift < floors[j] + 1
        self.floors = [(p.numerator << shift) // p.denominator for p in prices]

    def best_good(self, values: Values) -> int:
        prices, floors = self.prices, self.floors
        best = next(iter(values))
        # The best cost of utility so far, times 2**shift, is below ceiling / per.
        ceiling, per = (floors[best] + 1) * values[best].denominator, values[best].numerator
        for j, value in values.items():
            if floors[j] * value.denominator * per >= ceiling * value.numerator:
                continue
            ours, theirs = prices[j] * values[best], prices[best] * value
            if ours != theirs and ours < theirs:
                best, ceiling, per = j, (floors[j] + 1) * value.denominator, value.numerator
        return best
