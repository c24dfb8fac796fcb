"""The algebra of rounding.md, and its bounds on small instances."""

from itertools import islice
from math import prod

from sympy import And, Max, Min, Or, Rational, simplify, symbols

import exactmarket as em
from proofs.errata.candidates import instances
from proofs.tools.linear_logic import follows
from proofs.tools.polynomials import is_nonnegative


def test_an_agent_who_is_cut_off_loses_at_most_half():
    a, y, sibling, half = *symbols("a y sibling"), Rational(1, 2)
    products = a * y <= a, a * y <= y  # both factors are between 0 and 1
    assert follows(a * y <= half, *products, y + sibling <= 1, Or(y <= sibling, a <= half))


def test_the_powers_of_two_in_the_induction():
    sizes = symbols("size:3", integer=True, positive=True)
    agents = 1 + sum(sizes)
    subtrees = prod(2 ** (1 - size) for size in sizes)
    assert simplify(subtrees / (2 ** len(sizes) * 2 ** (1 - agents))) == 1
    k, spare = symbols("k spare", nonnegative=True)
    assert is_nonnegative(2 * (k + 1 + spare) - (k + 2))  # from 2**k >= k + 1 to the next k


def test_some_share_is_at_least_the_mean():
    shares = symbols("share:4")
    assert follows(Max(*shares) >= sum(shares) / 4)


def test_a_raised_cap_keeps_each_worth_within_the_factor():
    cap, value, rounded, largest, factor = symbols("cap value rounded largest factor")
    worth = Min(Max(cap, largest), rounded)
    assert follows(
        And(Min(cap, value) <= worth, worth <= Min(factor * cap, factor * value)),
        And(value <= rounded, rounded <= factor * value),
        And(cap <= factor * cap, largest <= factor * cap),
    )


def test_the_bound_and_the_factor_on_small_instances():
    lossy = 0
    for instance in islice(instances(most_nodes=5, largest=2), 0, None, 6):
        found = em.solve(instance.market(), "ascent")
        bound = prod(found.utilities) * prod(max(1, price) for price in found.prices)
        owners = em.allocate(em.Market(instance.v, None, instance.c), "rounding").owners
        product = instance.product(dict(enumerate(owners)))
        assert product <= instance.optimum() <= bound <= 2 ** len(instance.v) * product
        lossy += product < bound
    assert lossy
