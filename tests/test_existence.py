import copy
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import (
    EXAMPLE,
    TINY,
    broken,
    far_apart,
    forge,
    is_equilibrium,
    largest_excess,
    markets,
    replace_somewhere,
    shared,
    shared_cases,
    small_numbers,
)

import exactmarket as em
from exactmarket.checker.floors import Floor
from exactmarket.checker.market import read_market
from exactmarket.equilibrium.auto import existence
from exactmarket.market import active

HALF = Fraction(1, 2)


def by_jumps(market):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(active, "SMALL", 0)
        return em.solve(market)


@pytest.mark.parametrize(
    ("market", "prices"),
    [
        (em.generate("paper-1"), (0,)),
        (em.generate("paper-2"), (2, 8)),
        (em.Market([[32, 128], [2, 32]], [2, 32], None, [8, 26]), (8, 128)),
        (em.Market([[32, 128], [2, 32]], [2, 32], [None, 32]), (2, 8)),
        (em.Market([[4], [1]], 1, [1, None], 2), (Fraction(4, 3),)),
        (em.Market([[1, 1], [2, 2]], [5, 2], [1, 3], [2, 3]), (2, 2)),
        (em.Market([[1]], 1, 1, 1), (0,)),
    ],
)
def test_least_prices(market, prices):
    result = em.solve(market, "ascent")
    assert (result.prices, result.least) == (prices, True)
    assert "least" in em.verify(result.certificate()).conditions


def test_a_no_says_who_has_too_much_money():
    result = em.solve(em.Market([[0, 1], [0, 1], [1, 0]], [1, 2, 7], [None, 1, None], [None, 2]))
    assert not result.exists
    assert (result.buyers, result.goods, result.can_earn) == ((0, 1), (1,), 2)
    assert 2 < result.must_spend <= 3


@settings(max_examples=100)
@given(markets(size=5) | markets(kinds=[far_apart]))
def test_ascent_and_auto_agree(market):
    least, other = em.solve(market, "ascent"), by_jumps(market)
    assert least.exists == other.exists
    assert least.exists or largest_excess(market) > 0
    if least.exists:
        assert is_equilibrium(market, least.prices, least.allocation)
        assert all(a <= b for a, b in zip(least.prices, other.prices, strict=True))


@given(markets(utility_caps=False))
def test_without_utility_caps_money_clearing_decides(market):
    assert em.solve(market, "ascent").exists == (largest_excess(market) == 0)


def test_jumps_hand_over_where_they_crawl():
    market = em.Market([[1, 1], [1, 1]], ["1.000000001", 1000], [None, 1], [1, 999])
    result = by_jumps(market)
    assert not result.exists
    assert result.steps < existence._MOST_JUMPS


def test_shared_cases():
    for case in shared_cases("markets-*.jsonl"):
        market, least = em.Market(**case["market"]), case["least_prices"]
        result = em.solve(market, "ascent")
        assert result.exists == (least is not None), case["name"]
        if result.exists:
            assert result.prices == tuple(map(Fraction, least)), case["name"]
        if not case["money_clearing"]:
            assert em.solve(market).exists == result.exists, case["name"]


@pytest.mark.parametrize(("cap", "exists"), [(None, False), (0.5, True), (1.5, False)])
def test_real_data_that_does_not_clear(cap, exists):
    market = em.read_market(
        shared("data/household_items.csv")[0], earning_caps=40, utility_caps=cap
    )
    assert em.solve(market).exists == exists


# One good. Buyer 0 has no cap; buyer 1 spends the price, up to 4.
MARKET = {
    "utilities": [[1], [1]],
    "budgets": [2, 4],
    "utility_caps": [None, 1],
    "earning_caps": [3],
}
START = {"rule": "start", "prices": [1], "flow": [[0, 0, 1]]}
JUMP = {"rule": "jump", "prices": [HALF * 3], "flow": [[0, 0, HALF * 3]]}
SCALE = {
    "rule": "scale",
    "goods": [0],
    "factor": 2,
    "flow_before": [[0, 0, 1]],
    "flow_after": [[0, 0, 2]],
}


def witness(*steps, market=MARKET, buyers=(0, 1)):
    return forge("no-equilibrium", market, steps=steps, buyers=buyers)


def test_witnesses_written_by_hand():
    assert em.verify(witness(START, JUMP))
    assert em.verify(witness(START, SCALE))


# With a second good, which buyer 0 prefers at the price TINY.
TWO = MARKET | {"utilities": [[1, TINY], [1, 0]], "earning_caps": [3, TINY]}


@pytest.mark.parametrize(
    ("forgery", "condition"),
    [
        (witness(START, JUMP, START | {"prices": [-1], "flow": []}), "step prices"),
        (witness(START, JUMP, SCALE | {"factor": 1}), "step prices"),
        (witness(SCALE, START, JUMP), "step prices"),
        (witness(START, JUMP, START | {"prices": [0]}), "step flows"),
        (witness(START, JUMP | {"flow": [[0, 0, HALF * 3], [1, 0, 0]]}), "step flows"),
        (
            witness(
                {
                    "rule": "start",
                    "prices": [HALF * 3, TINY],
                    "flow": [[0, 1, TINY], [0, 0, HALF * 3]],
                },
                market=TWO,
            ),
            "step flows",
        ),
        (witness(START | {"flow": [[0, 0, 1 - TINY]]}, JUMP), "goods are paid"),
        (witness(START | {"prices": [4], "flow": [[0, 0, 1], [1, 0, 2]]}), "goods are paid"),
        (witness(START, JUMP | {"flow": [[0, 0, HALF * 3 - TINY]]}), "goods are paid"),
        (witness(START, SCALE | {"flow_before": [[0, 0, 1 - TINY]]}), "goods are paid"),
        (witness(START, SCALE | {"flow_after": [[0, 0, 2 - TINY]]}), "goods are paid"),
        (
            witness(START, SCALE | {"factor": 4, "flow_after": [[0, 0, 1], [1, 0, 2]]}),
            "goods are paid",
        ),
        (witness(START | {"flow": [[0, 0, 2]]}, JUMP), "money is left"),
        (witness(START, JUMP | {"flow": [[0, 0, HALF], [1, 0, 1]]}), "money is left"),
        (witness(START, SCALE | {"flow_before": [[1, 0, 1]]}), "money is left"),
        (witness(START, SCALE | {"flow_after": [[0, 0, 2 + TINY]]}), "money is left"),
        (witness(START), "excess money"),
        (witness(START, JUMP, buyers=[0]), "excess money"),
        (witness(market=MARKET | {"earning_caps": [None]}), "excess money"),
        (witness(market={"utilities": [[0], [0]]}), "excess money"),
    ],
)
def test_each_rule_alone_rejects_a_forgery(forgery, condition):
    assert broken(forgery) == {condition}


@pytest.mark.parametrize(
    "forgery",
    [
        witness(buyers=[0, 0]),
        witness(START | {"rule": "guess"}),
        witness(START | {"flow": [[0, 0, HALF], [0, 0, HALF]]}, JUMP),
        witness(START, SCALE | {"goods": [0, 0]}),
    ],
)
def test_nothing_counts_twice_and_no_rule_is_unknown(forgery):
    assert em.verify(forgery).status == "malformed"


def test_higher_prices_cannot_be_called_least():
    market = em.generate("paper-2")
    high, low = em.solve(market, "descent"), em.solve(market, "ascent")
    assert high.prices == (8, 128)
    claim = high.certificate() | {"least": True}
    assert broken(claim | {"steps": low.certificate()["steps"]}) == {"least"}
    assert em.verify(claim).status == "malformed"


def altered(steps, data):
    steps = copy.deepcopy(steps)
    factors = st.sampled_from([1, 1, 1, HALF, 2, Fraction(9, 10), Fraction(11, 10), 1 + TINY])
    for step in steps:
        together = data.draw(factors)
        if "prices" in step:
            step["prices"] = [str(Fraction(price) * together) for price in step["prices"]]
        else:
            step["factor"] = str(Fraction(step["factor"]) * together)
        for entry in step.get("flow", []) + step.get("flow_after", []):
            entry[2] = str(Fraction(entry[2]) * together * data.draw(factors))
        if step["rule"] == "start" and data.draw(st.booleans()):
            step["rule"] = "jump"
    return steps + data.draw(st.lists(st.sampled_from(steps), max_size=2)) if steps else []


@settings(max_examples=300)
@given(markets(size=3, kinds=[small_numbers]), st.data())
def test_no_witness_passes_for_a_market_with_an_equilibrium(market, data):
    truth = em.solve(market, "ascent")
    assume(truth.exists)
    # Real steps, of this market or of one with tighter caps or more money, and then bent.
    caps = [cap and cap / data.draw(st.integers(1, 3)) for cap in market.earning_caps]
    budgets = [budget * data.draw(st.integers(1, 2)) for budget in market.budgets]
    near = em.Market(market.utilities, budgets, market.utility_caps, caps, market.supplies)
    steps = em.solve(near, "ascent").certificate()["steps"]
    buyers = sorted(data.draw(st.sets(st.sampled_from(range(len(market.buyers))), min_size=1)))
    proof = truth.certificate()
    for offered in (steps, altered(steps, data), altered(proof["steps"], data)):
        assert not em.verify(witness(*offered, market=proof["market"], buyers=buyers))
        # Sharper: accepted steps never lift the floor past the least equilibrium.
        floor = Floor(read_market(proof["market"], tick), offered, tick)
        assert floor.faults or all(a <= b for a, b in zip(floor.prices, truth.prices, strict=True))


def tick():
    pass


@settings(max_examples=300)
@given(st.data())
def test_junk_in_a_witness_gets_a_verdict(data):
    forged = replace_somewhere(witness(START, JUMP, SCALE), data)
    if em.verify(forged):
        assert not em.solve(em.Market(**forged["market"]), "ascent").exists


@pytest.mark.parametrize(("method", "sign"), [("descent", -1), ("fptas", -1), ("ascent", 1)])
def test_a_trace_moves_one_way_to_the_answer(method, sign):
    result = em.solve(em.read_market(EXAMPLE), method, trace=True)
    assert result.trace[0].kind == "start"
    assert result.trace[-1].prices == result.prices
    for before, event in zip(result.trace, result.trace[1:], strict=False):
        assert all(sign * (b - a) >= 0 for a, b in zip(before.prices, event.prices, strict=True))
        assert all(event.prices[j] == before.prices[j] * event.factor for j in event.moved)
