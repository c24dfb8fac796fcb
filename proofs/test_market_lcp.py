"""The paper's LCP and its equilibria, as in the last section of lemke.md."""

from fractions import Fraction

import pytest
from sympy import And, Eq, Equivalent, Max, Min, Or, S, Symbol, symbols

import exactmarket as em
from proofs.errata.printed.lemke import Z, lcp_at, market_lcp, min_prices
from proofs.errata.printed.market import Market
from proofs.tools.linear_logic import follows, satisfiable

MARKETS = [
    Market([[32, 128], [2, 32]], [2, 32], [999, 32], [8, 26]),  # its equilibria are not convex
    Market([[1, 1], [1, 0]], [2, 1], [2, 1], [1, 2]),  # money clears with nothing to spare
    Market([[1], [1]], [1, 2], [2, 1], [2]),  # no equilibrium
]


def complementary(variable, slack):
    return And(variable >= 0, slack >= 0, Or(Eq(variable, 0), Eq(slack, 0)))


def solves(slacks):
    return And(*(complementary(variable, w.subs(Z, 0)) for variable, w in slacks.items()))


def variables_of(market, floors, least_cost):
    """The LCP's variables in terms of an equilibrium's."""
    definition = market.definition()
    found = {Symbol(f"f{i}_{j}"): S.Zero for i in market.buyers for j in market.goods}
    found |= {money: money for money in definition.money.values()}
    for j, price in enumerate(definition.prices):
        found[Symbol(f"rise{j}")] = price - S(floors[j])
        found[Symbol(f"beta{j}")] = Max(0, price - market.d[j])
    for i, cost in enumerate(definition.costs):
        found[Symbol(f"lam{i}")] = cost - S(least_cost)
        found[Symbol(f"delta{i}")] = Max(0, market.m[i] - market.c[i] * cost)
    return found


def half_the_least_cost(market, floors):
    return min(market.cost(i, floors) for i in market.buyers) / 2


def each_solution_is_an_equilibrium(market, floors):
    definition, least_cost = market.definition(), S(half_the_least_cost(market, floors))
    meaning = dict.fromkeys(definition.shares.values(), S.Zero)
    meaning |= {p: Symbol(f"rise{j}") + S(floors[j]) for j, p in enumerate(definition.prices)}
    meaning |= {cost: Symbol(f"lam{i}") + least_cost for i, cost in enumerate(definition.costs)}
    return not satisfiable(solves(lcp_at(market, floors)), ~definition.formula.xreplace(meaning))


def test_the_rows_of_the_caps_give_the_active_budget_and_price():
    u, m, c, d, floor, least = symbols("u m c d floor least")
    slacks = market_lcp([[u]], [m], [c], [d], [floor], least)
    _, rise, lam, delta, beta = slacks
    budget = Eq(m - delta, Min(m, c * (lam + least)))
    assert follows(Equivalent(complementary(delta, slacks[delta]), budget))
    price = Eq(floor + rise - beta, Min(floor + rise, d))
    assert follows(Equivalent(complementary(beta, slacks[beta]), price))


@pytest.mark.parametrize("market", MARKETS, ids=str)
def test_every_solution_is_an_equilibrium(market):
    assert each_solution_is_an_equilibrium(market, min_prices(market))


@pytest.mark.parametrize("market", MARKETS[:2], ids=str)
def test_every_equilibrium_is_a_solution(market):
    floors = min_prices(market)
    values = variables_of(market, floors, half_the_least_cost(market, floors))
    assert follows(solves(lcp_at(market, floors)).xreplace(values), market.definition().formula)


def test_floors_above_the_least_prices_let_other_solutions_in():
    market = Market([[1]], [1], [2], [3])
    assert each_solution_is_an_equilibrium(market, [Fraction(1)])
    assert not each_solution_is_an_equilibrium(market, [Fraction(2)])


def test_the_lcp_without_floors_has_the_equilibria_and_more():
    market = Market([[1], [2]], [1, 1], [2, 1], [2])
    definition = market.definition()
    plain = solves(market_lcp(market.u, market.m, market.c, market.d, [0], 0))
    as_prices = plain.xreplace(variables_of(market, [0], 0))
    assert follows(as_prices, definition.formula)
    assert satisfiable(as_prices, definition.has_prices(0))
    assert not satisfiable(definition.formula, definition.has_prices(0))


def test_our_path_ends_at_a_solution_of_the_printed_lcp():
    market = MARKETS[0]
    slacks = lcp_at(market, min_prices(market))
    z = em.path(market.exact(), go_on=True).z
    assert solves(slacks).subs(dict(zip(slacks, map(S, z), strict=True))) == S.true
