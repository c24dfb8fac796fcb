"""A market's LCP is degenerate, and Lemke's algorithm can cycle on it without a rule for ties."""

import exactmarket as em
from proofs.errata.printed.lemke import lemke, min_prices
from proofs.errata.printed.market import Market
from proofs.errata.repairs import show_repaired

SMALLEST = Market([[1], [2]], m=[1, 1], c=[1, 2], d=[2])


def fails(market: Market) -> bool:
    return all(min_prices(market)) and lemke(market)[0] == "cycles"


def main() -> None:
    assert fails(SMALLEST)
    # Our own judge of paths confirms that each pivot is valid, until a basis repeats.
    fault = em.path(SMALLEST.exact(), follow=lemke(SMALLEST)[1])
    print(f"{SMALLEST}\n{fault.message}")
    assert fault.condition == "no cycle"
    show_repaired(SMALLEST, "lemke")


if __name__ == "__main__":
    main()
