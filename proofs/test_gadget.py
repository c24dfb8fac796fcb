"""The case analysis and the arithmetic of the hardness proof, on the gadget that we generate."""

from itertools import product

import networkx as nx
import pytest
from sympy import Rational, expand_log, limit, log, simplify, sqrt, symbols

import exactmarket as em
from proofs.tools.polynomials import is_nonnegative, is_zero

k, n, epsilon, switch = symbols("k n epsilon M", positive=True)
EQUATIONS = k * n / 3
# The geometric means when nearly all equations can be satisfied, and when about half can.
YES = sqrt(switch * 4 * k) * Rational(3, 4) ** (epsilon / 2)
NO = sqrt(switch * k * (Rational(7, 2) + epsilon))


@pytest.mark.parametrize("parity", [0, 1])
@pytest.mark.parametrize("bits", list(product((0, 1), repeat=3)), ids=str)
def test_the_agents_without_a_switch_get_four_items_each_or_three(bits, parity):
    market = em.generate("gadget", equations=[f"x + y + z = {parity}"])
    agents = [market.buyers.index(f"{name}={bit}") for name, bit in zip("xyz", bits, strict=True)]
    items = [j for j, good in enumerate(market.goods) if not good.startswith("switch")]
    wanted = [(i, j) for i in agents for j in items if market.utilities[i][j]]
    each = 4 if sum(bits) % 2 == parity else 3
    assert len(items) == 12
    assert {market.utilities[i][j] for i, j in wanted} == {1}
    assert len({j for _, j in wanted}) == 3 * each  # so they can get no more
    seats = [((i, seat), j) for i, j in wanted for seat in range(each)]
    matching = nx.bipartite.maximum_matching(nx.Graph(seats), {seat for seat, _ in seats})
    assert all(j in matching for _, j in wanted)


def test_two_contradictory_equations_give_exactly_the_gap():
    def best(second):
        market = em.generate("gadget", equations=["x + y + z = 0", f"x + y + z = {second}"])
        found = em.allocate(market, "optimal")
        assert found.optimal
        return found.product

    assert Rational(best(0) / best(1)) == sqrt(Rational(8, 7)) ** 6


def test_the_mean_when_nearly_all_equations_hold():
    total = EQUATIONS * (12 * (1 - epsilon) + 9 * epsilon)
    assert is_zero(total - n * ((1 - epsilon) * 4 * k + epsilon * 3 * k))
    logarithm = n * (log(switch) + (1 - epsilon) * log(4 * k) + epsilon * log(3 * k))
    assert simplify(expand_log(logarithm / (2 * n) - log(YES))) == 0


def test_the_mean_when_about_half_hold():
    half = Rational(1, 2)
    total = EQUATIONS * (12 * (half + epsilon) + 9 * (half - epsilon))
    assert is_zero(switch * total / n - NO**2)
    assert is_zero((12 * EQUATIONS - total) / n - k * (half - epsilon))


def test_without_caps_items_are_better_with_the_agents_who_have_no_switch():
    # Those have `share` each, at most 4k, and the others the rest. The switch is worth 4k or more.
    share, rest, spare = symbols("share rest spare", nonnegative=True)
    slope = ((switch + 4 * k - share) * share).diff(share)
    assert is_nonnegative(slope.subs(switch, 4 * k + spare).subs(k, (share + rest) / 4))


def test_the_gap_tends_to_the_root_of_eight_sevenths():
    assert simplify(limit(YES / NO, epsilon, 0) - sqrt(Rational(8, 7))) == 0
    loss = k**2 / (k**2 + k * (Rational(1, 2) - epsilon))  # of the additive form, with M = k**2
    assert limit(loss.subs(k, 1 / n), n, 0) == 1
