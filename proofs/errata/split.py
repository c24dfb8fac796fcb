"""Two side claims on the split into M1 and M2 are wrong. The split itself works."""

from fractions import Fraction

from sympy import Or

from proofs.errata.printed.lemke import min_prices
from proofs.errata.printed.market import Market, show
from proofs.tools.linear_logic import satisfiable

SMALLEST = Market([[0, 1], [1, 1]], m=[1, 2], c=[2, 1], d=[1, 2])
PURCHASES = [(0, 1), (1, 0), (1, 1)]  # half a unit each, at the prices (2, 2)
ONLY_M2_CLEARS = Market([[2, 0], [0, 1]], m=[2, 1], c=[1, 2], d=[1, 1])


def buyers_of_m1(market: Market) -> set[int]:
    least = min_prices(market)
    return {i for i in market.buyers if not market.cost(i, least)}


def fails(market: Market) -> bool:
    """Whether a buyer of M1 pays for a good of M2 in some equilibrium."""
    least, first = min_prices(market), buyers_of_m1(market)
    across = [(i, j) for i in first for j in market.goods if least[j] and market.u[i][j]]
    if not across:
        return False
    definition = market.definition()
    return satisfiable(definition.formula, Or(*(definition.money[edge] > 0 for edge in across)))


def main() -> None:
    print(
        f"{SMALLEST}\np^min = {show(min_prices(SMALLEST))}, yet buyer 1 of M1 can buy good 1 of M2"
    )
    assert fails(SMALLEST)
    assert not SMALLEST.rejects((Fraction(2),) * 2, dict.fromkeys(PURCHASES, Fraction(1, 2)))

    whole = ONLY_M2_CLEARS
    goods = [j for j, price in enumerate(min_prices(whole)) if price]
    buyers = sorted(set(whole.buyers) - buyers_of_m1(whole))
    second = Market(
        [[whole.u[i][j] for j in goods] for i in buyers],
        [whole.m[i] for i in buyers],
        [whole.c[i] for i in buyers],
        [whole.d[j] for j in goods],
    )
    print(f"{whole}\nis not money clearing, but M2 is: {second}")
    assert second.is_money_clearing()
    assert not whole.is_money_clearing()


if __name__ == "__main__":
    main()
