"""The algebra of equilibrium.md."""

from sympy import And, Eq, Equivalent, Min, symbols

from proofs.tools.linear_logic import follows
from proofs.tools.polynomials import is_nonnegative, is_positive, is_zero

m, c, cost, utility, spent = symbols("m c cost utility spent")
active_budget = Min(m, c * cost)


def test_a_bundle_costs_its_utility_plus_its_gaps():
    goods = list(zip(symbols("p:3"), symbols("u:3"), symbols("x:3"), strict=True))
    price, value = sum(p * x for p, _, x in goods), sum(u * x for _, u, x in goods)
    assert is_zero(price - cost * value - sum(x * (p - cost * u) for p, u, x in goods))


def test_demand():
    # Utilities are multiplied by the cost, which is above 0.
    capped = Min(c * cost, utility * cost)
    assert follows(capped <= active_budget, utility * cost <= spent, spent <= m)
    best_and_modest = And(spent <= m, Eq(capped, active_budget), utility * cost <= c * cost)
    rule = Equivalent(best_and_modest, Eq(spent, active_budget))
    assert follows(rule, Eq(spent, utility * cost))
    assert not follows(rule, spent >= utility * cost)  # thrift is needed


def test_the_three_rules_on_a_priced_good():
    income, worth, d = symbols("income worth d")
    rules = [income <= d, income <= worth, income >= Min(worth, d)]
    sells_its_offer = Eq(income, Min(worth, d))
    assert follows(Equivalent(And(*rules), sells_its_offer))
    for dropped in rules:
        assert not follows(sells_its_offer, *(rule for rule in rules if rule is not dropped))


def test_a_skipped_good_is_dearer():
    ours, best, scale, room = symbols("ours best scale room", positive=True)
    floor, above_floor, margin = symbols("floor above_floor margin", nonnegative=True)
    best_price = (floor + 1 - room) / scale
    our_floor = ours * ((floor + 1) / best + margin)
    our_price = (our_floor + above_floor) / scale
    assert is_positive(our_price / ours - best_price / best)


def test_an_equilibrium_of_rounded_values_is_approximate():
    epsilon, rounded = symbols("epsilon rounded", nonnegative=True)
    assert is_nonnegative(rounded / (1 + epsilon) - (1 - epsilon) * rounded)
    lower = symbols("lower")
    assert follows(Min(m, c * lower) <= active_budget, c * lower <= c * cost)
