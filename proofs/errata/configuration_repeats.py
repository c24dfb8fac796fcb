"""Two iterations of Algorithm 4 can begin in the same configuration. It does no harm."""

from proofs.errata.printed.descent import configuration, descent
from proofs.errata.printed.market import Market

SMALLEST = Market([[0, 1], [2, 3]], m=[1, 2], c=[2, 1], d=[2, 2])


def fails(market: Market) -> bool:
    run = descent(market)
    begun = [configuration(market, p) for p in run.prices[:-1]]
    return (
        run.ending == "equilibrium" and any(begun.count(c) > 1 for c in begun) and run.is_forced()
    )


def main() -> None:
    print(run := descent(SMALLEST))
    for p in run.prices[:-1]:
        print("edges {}, capped buyers {}, capped goods {}".format(*configuration(SMALLEST, p)))
    assert fails(SMALLEST)


if __name__ == "__main__":
    main()
