"""Money clearing: no set of buyers has more money than the sellers they want may earn."""

from dataclasses import dataclass

from gmpy2 import mpq

from exactmarket.kernels.flow import max_flow
from exactmarket.kernels.rationals import total
from exactmarket.market.active import ActiveMarket


@dataclass(frozen=True)
class ExcessMoney:
    """These buyers value only these goods, whose earning caps add up to less than the budgets."""

    buyers: set[int]
    goods: set[int]
    budgets: mpq
    earning_caps: mpq


def excess_money(market: ActiveMarket) -> ExcessMoney | None:
    """The smallest set of buyers with the largest excess; None if the market is money clearing."""
    caps = {j: cap for j in market.goods if (cap := market.earning_caps[j]) is not None}
    # A buyer who values an uncapped good can leave all its money there.
    confined = {i: row for i, row in market.values.items() if row.keys() <= caps.keys()}
    flow = max_flow({buyer: market.budgets[buyer] for buyer in confined}, caps, confined)
    if not flow.unsent:
        return None
    buyers, goods = flow.min_cut(confined)
    return ExcessMoney(
        buyers, goods, total(market.budgets[i] for i in buyers), total(caps[j] for j in goods)
    )
