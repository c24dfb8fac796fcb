"""The three markets of Proposition 3.1: their whole sets of equilibrium prices, in both directions.

Each family is a list of formulas in its parameter t, which give the prices, the costs of utility,
the money and the shares of free goods. claims.md has the table.
"""

from dataclasses import dataclass, field
from itertools import combinations

import pytest
from sympy import And, Eq, Equivalent, Min, Or, Rational, S, Symbol, true

import exactmarket as em
from proofs.tools.definition import Definition
from proofs.tools.linear_logic import follows, satisfiable

t, HALF = Symbol("t"), Rational(1, 2)

MARKETS = {
    1: ([[2]], [2], [1], [1]),
    2: ([[32, 128], [2, 32]], [2, 32], [None, 32], [8, 26]),
    3: ([[1, 1], [1, 1]], [100, 11], [Rational(9, 10), None], [9, None]),
}


@dataclass(frozen=True)
class Family:
    prices: tuple
    money: dict = field(default_factory=dict)
    shares: dict = field(default_factory=dict)
    start: int = 0
    stop: int | None = 0

    def range(self):
        return And(t >= self.start, true if self.stop is None else t <= self.stop)


LOW = {(0, 0): 2, (1, 1): t}
HIGH = Family((8 * t, 128 * t), {(0, 0): 2, (1, 0): 6, (1, 1): 26}, start=1, stop=None)
FREE = Family((0,), shares={(0, 0): HALF})
FAMILIES = {
    (1, "both"): [FREE, Family((2,), {(0, 0): 1})],
    (1, "utility"): [FREE],
    (1, "earning"): [],
    (1, "none"): [Family((2,), {(0, 0): 2})],
    (2, "both"): [Family((2, t), LOW, start=8, stop=26), HIGH],
    (2, "utility"): [Family((2, t), LOW, start=8, stop=32)],
    (2, "earning"): [HIGH],
    (2, "none"): [Family((2, 32), {(0, 0): 2, (1, 1): 32})],
    (3, "both"): [Family((20, 20), {(0, 0): 9, (0, 1): 9, (1, 1): 11})],
    (3, "utility"): [Family((10, 10), {(0, 0): 9, (1, 0): 1, (1, 1): 10})],
    (3, "earning"): [Family((102, 102), {(0, 0): 9, (0, 1): 91, (1, 1): 11})],
    (3, "none"): [Family((111 * HALF,) * 2, {(0, 0): 111 * HALF, (0, 1): 89 * HALF, (1, 1): 11})],
}
every_market = pytest.mark.parametrize(("number", "caps"), FAMILIES)


def data(number, caps):
    values, budgets, utility_caps, earning_caps = MARKETS[number]
    return (
        values,
        budgets,
        utility_caps if caps in ("both", "utility") else None,
        earning_caps if caps in ("both", "earning") else None,
    )


def prices_are_in(definition, family):
    """A formula without t. If the family is more than a point, its last price determines t."""
    member = And(definition.has_prices(*family.prices), family.range())
    slope = S(family.prices[-1]).coeff(t)
    return member.subs(t, definition.prices[-1] / slope if slope else 0)


@every_market
def test_the_equilibrium_prices_are_just_the_families(number, caps):
    values, *_ = market = data(number, caps)
    definition, families = Definition(*market), FAMILIES[number, caps]
    inside = Or(*(prices_are_in(definition, family) for family in families))
    assert not satisfiable(definition.formula, ~inside)
    for family in families:
        costs = (
            Min(*(S(p) / u for p, u in zip(family.prices, row, strict=True))) for row in values
        )
        point = dict(zip(definition.costs, costs, strict=True))
        point |= zip(definition.prices, map(S, family.prices), strict=True)
        point |= {x: S(family.money.get(edge, 0)) for edge, x in definition.money.items()}
        point |= {x: S(family.shares.get(edge, 0)) for edge, x in definition.shares.items()}
        assert follows(definition.formula.xreplace(point), family.range())


@every_market
def test_our_enumeration_finds_the_same_sets(number, caps):
    definition = Definition(*data(number, caps))
    found = em.equilibria(em.Market(*data(number, caps))).certificate()["pieces"]

    def holds(row):
        left = sum(S(a) * price for a, price in zip(row["a"], definition.prices, strict=True))
        right = S(row["b"])
        return {"<=": left <= right, "=": Eq(left, right), ">=": left >= right}[row["rel"]]

    ours = Or(*(And(*map(holds, piece["constraints"])) for piece in found))
    theirs = Or(*(prices_are_in(definition, family) for family in FAMILIES[number, caps]))
    assert follows(Equivalent(ours, theirs), *(p >= 0 for p in definition.prices))


def test_money_clearing_is_not_necessary():
    _, (budget,), _, (earning_cap,) = MARKETS[1]
    assert budget > earning_cap
    assert satisfiable(Definition(*MARKETS[1]).formula)


def test_the_equilibria_are_not_convex():
    definition = Definition(*MARKETS[2])
    points = [(2, 26), (5, 77), (8, 128)]  # the second is halfway
    found = [satisfiable(definition.formula, definition.has_prices(*p)) for p in points]
    assert found == [True, False, True]


def test_the_four_sets_of_the_third_market_are_disjoint():
    definition = Definition(*MARKETS[3])
    sets = [
        family for (number, _), families in FAMILIES.items() if number == 3 for family in families
    ]
    for pair in combinations(sets, 2):
        assert not satisfiable(*(prices_are_in(definition, family) for family in pair))
