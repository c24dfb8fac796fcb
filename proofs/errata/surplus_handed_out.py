"""Algorithm 1 allocates free goods by a flow that still has a surplus in it."""

from proofs.errata.printed.fptas import fptas
from proofs.errata.printed.market import Market
from proofs.errata.repairs import show_repaired

SMALLEST = Market([[1, 1]], m=[1], c=[1], d=[1, 1])


def fails(market: Market) -> bool:
    run = fptas(market)
    return run.ending == "wrong output" and not run.ends_at_wrong_prices() and run.is_forced()


def main() -> None:
    print(fptas(SMALLEST))
    assert fails(SMALLEST)
    show_repaired(SMALLEST, "fptas")


if __name__ == "__main__":
    main()
