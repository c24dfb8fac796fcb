"""Algorithm 1 can run for ever, because it holds a surplus of zero at zero."""

from proofs.errata.printed.fptas import fptas
from proofs.errata.printed.market import Market
from proofs.errata.repairs import show_repaired

SMALLEST = Market([[0, 3], [2, 1]], m=[1, 2], c=[1, 1], d=[1, 3])
# No value is a power of 2, so there is only one way to round them.
WITHOUT_POWERS = Market([[3, 3], [3, 7]], m=[3, 2], c=[1, 2], d=[5, 1])


def fails(market: Market) -> bool:
    run = fptas(market)
    return run.ending == "stalls" and not run.meets_a_cap() and run.is_forced()


def main() -> None:
    for market in (SMALLEST, WITHOUT_POWERS):
        print(fptas(market))
        assert fails(market)
        show_repaired(market, "fptas")


if __name__ == "__main__":
    main()
