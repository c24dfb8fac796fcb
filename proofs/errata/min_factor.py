"""MinFactor lets a capped good earn its cap at any price, so prices fall too far."""

from itertools import pairwise

from proofs.errata.printed.fptas import fptas
from proofs.errata.printed.market import Market
from proofs.errata.repairs import show_repaired

SMALLEST = Market([[0, 1], [1, 3]], m=[1, 3], c=[1, 2], d=[2, 3])
WITHOUT_POWERS = Market([[0, 3], [3, 9]], m=[1, 3], c=[4, 8], d=[2, 3])
LOSES_THE_FLOW = Market([[0, 1], [2, 3]], m=[1, 2], c=[1, 3], d=[1, 3])


def fails(market: Market) -> bool:
    # With a higher cap, the failure could depend on whether demand is bounded by supply.
    if any(cap > sum(row) for cap, row in zip(market.c, market.perturbed().u, strict=True)):
        return False
    run = fptas(market)
    crosses = any(a[j] > market.d[j] > b[j] for a, b in pairwise(run.prices) for j in market.goods)
    return crosses and not run.meets_a_cap() and run.ends_at_wrong_prices() and run.is_forced()


def main() -> None:
    for market in (SMALLEST, WITHOUT_POWERS):
        print(f"{fptas(market)}\nno equilibrium has these prices")
        assert fails(market)
        show_repaired(market, "fptas")

    print(run := fptas(LOSES_THE_FLOW))
    assert run.ending == "no feasible flow"
    assert run.is_forced()
    show_repaired(LOSES_THE_FLOW, "fptas")


if __name__ == "__main__":
    main()
