"""In Algorithm 1 a price can fall straight to 0, and then the flow determines no allocation."""

from proofs.errata.printed.fptas import fptas
from proofs.errata.printed.market import Market
from proofs.errata.repairs import show_repaired

SMALLEST = Market([[2]], m=[1], c=[1], d=[2])


def fails(market: Market) -> bool:
    run = fptas(market)
    return run.ending == "allocates 0/0" and run.is_forced()


def main() -> None:
    print(fptas(SMALLEST))
    assert fails(SMALLEST)
    show_repaired(SMALLEST, "fptas")


if __name__ == "__main__":
    main()
