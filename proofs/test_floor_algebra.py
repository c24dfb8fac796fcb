"""The algebra of floors.md, for two payers and two goods in R. The sums are alike for more.

`need` is a buyer's cap times its cost at the target. Where a hypothesis is multiplied by a positive
number, the product is written out, since the decision procedure is linear.
"""

from operator import le, lt

import pytest
from sympy import And, Matrix, Min, Or, symbols

from proofs.tools.linear_logic import follows, satisfiable
from proofs.tools.polynomials import is_nonnegative, is_positive, is_zero

PAIR = range(2)
gamma, theta = symbols("gamma theta")
m, need, old_need, q, d = (symbols(f"{name}:2") for name in ("m", "need", "old_need", "q", "d"))
f = Matrix(2, 2, symbols("f:4"))

# Inequality (1): the payers spend no more than R takes.
CONFINED = sum(Min(m[i], gamma * need[i]) for i in PAIR) <= sum(
    Min(gamma * q[j], d[j]) for j in PAIR
)

# With money left there is a contradiction, and without it there is none.
strictness = pytest.mark.parametrize(("below", "possible"), [(lt, False), (le, True)])


def test_the_active_budget_is_concave():
    budget, low, high = symbols("budget low high")
    mix = Min(theta * budget, theta * low) + Min((1 - theta) * budget, (1 - theta) * high)
    assert follows(mix <= Min(budget, theta * low + (1 - theta) * high))


@strictness
def test_a_start(below, possible):
    paid = (gamma * sum(f[:, j]) >= gamma * q[j] for j in PAIR)
    left = (below(gamma * sum(f[i, :]), Min(gamma * m[i], gamma * need[i])) for i in PAIR)
    assert satisfiable(*(gamma * x <= x for x in m), *paid, *left, CONFINED) == possible


@strictness
def test_a_start_against_free_goods(below, possible):
    paid = (sum(f[:, j]) >= q[j] for j in PAIR)
    left = (below(sum(f[i, :]), Min(m[i], need[i])) for i in PAIR)
    assert satisfiable(*paid, *left, sum(need) <= sum(q)) == possible


@strictness
def test_a_jump(below, possible):
    order = [*(gamma * x <= x for x in q), *(old_need[i] <= gamma * need[i] for i in PAIR)]
    paid = (sum(f[:, j]) >= Min(q[j], d[j]) for j in PAIR)
    left = (below(sum(f[i, :]), Min(m[i], old_need[i])) for i in PAIR)
    assert satisfiable(*order, *paid, *left, CONFINED) == possible


def test_the_mix_of_a_scale_step():
    # 1/s <= gamma < 1 says that gamma * s and s lie this far above 1.
    reached, missing = symbols("reached", nonnegative=True), symbols("missing", positive=True)
    s = 1 + reached + missing
    ratio = (1 + reached) / s
    weight = (1 - ratio) * s / (s - 1)
    assert is_zero(weight / s + (1 - weight) - ratio)
    assert is_positive(weight)
    assert is_nonnegative(1 - weight)


def test_the_mix_pays_each_good():
    before, after, price, cap, s = symbols("before after price cap s")
    rest = 1 - theta
    prices = And(theta * before >= theta * price / s, rest * after >= rest * price)
    caps = And(theta * before >= theta * cap, rest * after >= rest * cap)
    goal = theta * before + rest * after >= Min((theta / s + rest) * price, cap)
    assert follows(goal, Or(prices, caps))
    # It is not enough that each flow pays the smaller of the two, since that is concave.
    each = And(
        theta * before >= Min(theta * price / s, theta * cap),
        rest * after >= Min(rest * price, rest * cap),
    )
    assert not follows(goal, each)


@pytest.mark.parametrize(("below", "proved"), [(lt, True), (le, False)])
def test_the_mix_leaves_each_payer_money(below, proved):
    before, after, s = symbols("before after s")
    rest = 1 - theta
    assert proved == follows(
        theta * before + rest * after < Min(m[0], (theta / s + rest) * need[0]),
        below(theta * before, Min(theta * m[0], theta * old_need[0])),
        theta * old_need[0] <= theta * need[0] / s,
        rest * after <= Min(rest * m[0], rest * need[0]),
    )


def test_excess_money():
    spends = (sum(f[i, :]) >= Min(m[i], need[i]) for i in PAIR)
    takes = (sum(f[:, j]) <= d[j] for j in PAIR)
    above_floor = (need[i] >= old_need[i] for i in PAIR)
    at_floor = sum(Min(m[i], old_need[i]) for i in PAIR)
    assert follows(at_floor <= sum(d), *spends, *takes, *above_floor)
