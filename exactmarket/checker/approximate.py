"""Rules 3.1 and 3.2, which stand in for "MBB" and "zero surplus" in an approximate equilibrium."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from .equilibrium import sign_faults, trade_faults
from .market import Market
from .outcome import Outcome, read_outcome, total
from .ranking import PriceRanking
from .reading import number, record
from .rules import section
from .verdict import Fault, Fields, Finding, Malformed, Tick, exact

CONDITIONS = (*(name for name in section(2) if name not in ("MBB", "zero surplus")), *section(3))


def check_approximate(fields: Fields, market: Market, tick: Tick) -> Finding:
    record(fields, "certificate", ("prices", "allocation", "epsilon"), ("payments",))
    if (epsilon := Fraction(number(fields["epsilon"], "epsilon"))) < 0:
        raise Malformed("ranges", "epsilon: it is below 0")
    outcome = read_outcome(fields, market, tick)
    claim = "the prices and purchases are an approximate equilibrium of {}, for epsilon "
    claim += exact(epsilon)
    if faults := list(sign_faults(outcome, market)):
        return claim, ("prices",), faults
    check_buyer = partial(_buyer_faults, epsilon)
    return claim, CONDITIONS, list(trade_faults(outcome, market, check_buyer, tick))


def _buyer_faults(
    epsilon: Fraction, i: int, outcome: Outcome, market: Market, ranking: PriceRanking
) -> Iterator[Fault]:
    label, values, cap = market.buyers.label(i), market.values[i], market.utility_caps[i]
    bundle, cost = outcome.bundle(i), ranking.cost(values)
    utility = total(amount * values.get(j, 0) for j, amount in bundle.items())
    spending = total(amount * outcome.prices[j] for j, amount in bundle.items())
    if cap is not None and utility > cap:
        yield Fault("modest demand", label, "gets more utility than its cap", utility - cap)
    if spending > (due := market.active_budget(i, cost)):
        yield Fault("thrift", label, "spends more than its active budget", spending - due)
    best = due / cost if cost else cap
    if best is None:
        yield Fault("near-best", label, "has no cap, so wants a free good without limit")
    elif utility < (least := (1 - epsilon) * best):
        yield Fault("near-best", label, "is short of 1 - epsilon of its best", least - utility)
