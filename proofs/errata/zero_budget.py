"""A money-clearing market need not have an equilibrium if a buyer has no money."""

import exactmarket as em
from proofs.errata.printed.market import Market, show
from proofs.tools.linear_logic import satisfiable

EXAMPLE = Market([[2], [1]], m=[1, 0], c=[1, 1], d=[2])


def main() -> None:
    assert EXAMPLE.is_money_clearing()
    assert not satisfiable(EXAMPLE.definition().formula)
    print(f"{EXAMPLE}\nmoney clears, and no prices and allocation meet the definition")

    found = em.solve(EXAMPLE.exact(), "ascent")
    assert found.exists
    print(f"with buyer 1 idle: an equilibrium at {show(found.prices)}")


if __name__ == "__main__":
    main()
