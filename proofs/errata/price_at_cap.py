"""Algorithm 4 can run for ever, because a good whose price equals its cap counts as capped."""

from proofs.errata.printed.descent import descent
from proofs.errata.printed.market import Market
from proofs.errata.repairs import show_repaired

SMALLEST = Market([[1, 1]], m=[2], c=[1], d=[1, 2])


def fails(market: Market) -> bool:
    run = descent(market)
    return run.ending == "stalls" and run.meets_a_cap() and run.is_forced()


def main() -> None:
    print(descent(SMALLEST))
    assert fails(SMALLEST)
    show_repaired(SMALLEST, "descent")


if __name__ == "__main__":
    main()
