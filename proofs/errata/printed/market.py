"""A market as the paper's Section 2 has it: supplies of 1, and caps that are all finite."""

from dataclasses import dataclass, replace
from fractions import Fraction

import exactmarket as em
from proofs.tools.definition import Definition

Prices = tuple[Fraction, ...]
Edge = tuple[int, int]
Flow = dict[Edge, Fraction]


@dataclass(frozen=True)
class Market:
    """The paper's letters: values u, budgets m, utility caps c and earning caps d.

    With `zero_over_zero`, a free good that a buyer does not value makes its lambda 0/0 = 0.
    """

    u: list[list[int]]
    m: list[int]
    c: list[int]
    d: list[int]
    zero_over_zero: bool = False

    def __str__(self) -> str:
        return f"u = {self.u}, m = {self.m}, c = {self.c}, d = {self.d}"

    @property
    def buyers(self) -> range:
        return range(len(self.m))

    @property
    def goods(self) -> range:
        return range(len(self.d))

    def exact(self) -> em.Market:
        return em.Market(self.u, self.m, self.c, self.d)

    def definition(self) -> Definition:
        return Definition(self.u, self.m, self.c, self.d)

    def perturbed(self) -> "Market":
        return replace(self, u=[list(map(next_power, row)) for row in self.u])

    def is_money_clearing(self) -> bool:
        return all(
            sum(self.m[i] for i in group)
            <= sum(self.d[j] for j in self.goods if any(self.u[i][j] for i in group))
            for group in subsets(self.buyers)
        )

    def cost(self, i: int, p: Prices) -> Fraction:
        """The paper's lambda."""
        if self.zero_over_zero and 0 in p:
            return Fraction(0)
        return min(p[j] / self.u[i][j] for j in self.goods if self.u[i][j])

    def edges(self, p: Prices) -> list[Edge]:
        return [
            (i, j)
            for i in self.buyers
            for j in self.goods
            if self.u[i][j] and p[j] == self.u[i][j] * self.cost(i, p)
        ]

    def buyer_is_capped(self, i: int, p: Prices) -> bool:
        return self.c[i] * self.cost(i, p) <= self.m[i]

    def good_is_capped(self, j: int, p: Prices) -> bool:
        """A seller is capped if it earns d, which it does at a price of d too."""
        return p[j] >= self.d[j]

    def active_budget(self, i: int, p: Prices) -> Fraction:
        return min(Fraction(self.m[i]), self.c[i] * self.cost(i, p))

    def active_price(self, j: int, p: Prices) -> Fraction:
        return min(Fraction(self.d[j]), p[j])

    def surplus(self, i: int, p: Prices, f: Flow) -> Fraction:
        return sum(f.get((i, j), 0) for j in self.goods) - self.active_budget(i, p)

    def new_edge_factors(self, p: Prices, buyers: set[int], goods: set[int]) -> list[Fraction]:
        """Where a buyer outside `buyers` gains an MBB edge, as the prices of `goods` fall."""
        outside = [i for i in self.buyers if i not in buyers]
        return [self.cost(i, p) * self.u[i][j] / p[j] for i in outside for j in goods if p[j]]

    def start(self) -> tuple[Prices, Flow]:
        """An equilibrium without utility caps. The paper allows any; this has the least prices."""
        found = em.solve(em.Market(self.u, self.m, None, self.d), "ascent")
        p, x = found.prices, found.allocation
        return p, {(i, j): x[i][j] * p[j] for i in self.buyers for j in self.goods if x[i][j]}

    def rejects(self, p: Prices, x: dict[Edge, Fraction]) -> list[str]:
        """The conditions of an equilibrium that these prices and amounts break."""
        market = {"utilities": self.u, "budgets": self.m}
        verdict = em.verify(
            {
                "format": "exactmarket-certificate",
                "version": 1,
                "kind": "equilibrium",
                "market": market | {"utility_caps": self.c, "earning_caps": self.d},
                "prices": list(map(str, p)),
                "allocation": [[i, j, str(amount)] for (i, j), amount in x.items() if amount],
            }
        )
        if verdict.status == "malformed":
            raise ValueError(verdict.message)
        return [str(fault) for fault in verdict.faults]


def next_power(value: int) -> int:
    """The perturbed value for epsilon = 1. A power of 2 stays."""
    return value and 1 << (value - 1).bit_length()


def subsets(items) -> list[set[int]]:
    """Those that are not empty."""
    found: list[set[int]] = [set()]
    for item in items:
        found += [group | {item} for group in found]
    return found[1:]


def scaled(p: Prices, goods: set[int], factor: Fraction) -> Prices:
    return tuple(price * factor if j in goods else price for j, price in enumerate(p))


def show(p: Prices) -> str:
    return f"({', '.join(map(str, p))})"
