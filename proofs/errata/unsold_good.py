"""Lemma 4.3(d) needs a price above 0: a free good need not be sold."""

from sympy import And

from proofs.errata.printed.market import Market
from proofs.tools.linear_logic import follows

EXAMPLE = Market([[1, 1]], m=[1], c=[1], d=[1, 1])


def main() -> None:
    definition = EXAMPLE.definition()
    sold = sum(definition.shares.values())
    assert follows(And(definition.has_prices(0, 0), sold < 2), definition.formula)
    print(f"{EXAMPLE}\nin every equilibrium both prices are 0, and some good is left over")


if __name__ == "__main__":
    main()
