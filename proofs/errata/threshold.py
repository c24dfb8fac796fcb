"""Algorithm 1 sets small prices to 0 even where no equilibrium has them at 0."""

import exactmarket as em
from proofs.errata.printed.fptas import fptas
from proofs.errata.printed.market import Market
from proofs.errata.repairs import show_repaired

EXAMPLE = Market([[1, 1, 1], [1, 1, 1]], m=[1, 1], c=[1, 3], d=[1, 1, 1])


def fails(market: Market) -> bool:
    run = fptas(market)
    if run.ending != "wrong output":
        return False
    least = em.solve(run.market.exact(), "ascent").prices
    return any(floor and not price for floor, price in zip(least, run.prices[-1], strict=True))


def main() -> None:
    print(fptas(EXAMPLE))
    assert fails(EXAMPLE)
    show_repaired(EXAMPLE, "fptas")


if __name__ == "__main__":
    main()
