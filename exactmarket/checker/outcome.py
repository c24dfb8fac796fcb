"""Prices and purchases, as a certificate writes them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .market import Market
from .reading import Malformed, array, number, triple, vector


@dataclass
class Trades:
    """The purchases of one buyer, or the sales of one good."""

    amounts: dict[int, Fraction] = field(default_factory=dict)
    payments: dict[int, Fraction] = field(default_factory=dict)

    def partners(self) -> list[int]:
        return [k for k, quantity in (self.amounts | self.payments).items() if quantity]


@dataclass(frozen=True)
class Outcome:
    prices: list[Fraction]
    bought: list[Trades]
    sold: list[Trades]


def read_outcome(fields: dict[str, Any], market: Market, tick: Callable[[], None]) -> Outcome:
    prices = vector(fields["prices"], "prices", market.goods.count)
    bought = [Trades() for _ in market.budgets]
    sold = [Trades() for _ in market.supplies]
    for key in ("allocation", "payments"):
        for k, entry in enumerate(array(fields.get(key, []), key)):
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
    return Outcome(prices, bought, sold)


def total(terms: Iterable[Fraction]) -> Fraction:
    """Short terms first, so that few additions touch a long one."""
    return sum(sorted(terms, key=lambda term: term.denominator.bit_length()), Fraction(0))
