"""A price at the start of Algorithm 1 can be above all the money in the market."""

from proofs.errata.printed.market import Market, show

SMALLEST = Market([[1, 3]], m=[2], c=[1], d=[1, 1])


def fails(market: Market) -> bool:
    least, _ = market.perturbed().start()
    return max(least) > sum(market.m)


def main() -> None:
    print(f"{SMALLEST}\nthe least start is {show(SMALLEST.perturbed().start()[0])}")
    assert fails(SMALLEST)


if __name__ == "__main__":
    main()
