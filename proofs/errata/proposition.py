"""Two statements in the proof of Proposition 3.1 are wrong. The proposition stands."""

from fractions import Fraction

from sympy import And, Eq, Gt, Le, Max, Or, Rational

from proofs.errata.printed.market import Market
from proofs.tools.definition import Definition
from proofs.tools.linear_logic import follows, satisfiable

FIRST = Market([[2]], m=[2], c=[1], d=[1])


def main() -> None:
    for price in (2, 0):
        assert not FIRST.rejects((Fraction(price),), {(0, 0): Fraction(1, 2)})
        print(f"property 1: the price {price} with the amount 1/2 is an equilibrium")

    second = Definition([[32, 128], [2, 32]], [2, 32], [None, 32], [8, 26])
    for prices in ((1, 6), (5, 50)):
        assert not satisfiable(second.formula, second.has_prices(*prices))
        print(f"property 2: no equilibrium has the prices {prices}")

    # Higher is better in each. A buyer gains from a lower cost of utility, until it has its cap.
    welfare = [-second.costs[0], -Max(second.costs[1], 1), second.income(0), second.income(1)]
    best = {(2, 26): (-Rational(1, 16), -1, 2, 26), (8, 128): (-Rational(1, 4), -4, 8, 26)}
    assert follows(Or(*(And(*map(Le, welfare, top)) for top in best.values())), second.formula)
    for (prices, top), other in zip(best.items(), reversed(best.values()), strict=True):
        reached = And(*map(Eq, welfare, top), Or(*map(Gt, welfare, other)))
        assert follows(reached, second.formula, second.has_prices(*prices))
        print(f"property 2: the equilibrium at {prices} is Pareto-optimal")


if __name__ == "__main__":
    main()
