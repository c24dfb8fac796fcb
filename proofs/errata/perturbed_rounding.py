"""Rounding an equilibrium of the perturbed market can give 0, once a value passes its cap."""

from fractions import Fraction
from itertools import product

import exactmarket as em
from proofs.errata.printed.market import Market, next_power
from proofs.errata.printed.rounding import Instance, Rounding

SMALLEST = Instance([[0, 3], [1, 1]], [3, None])
# In this equilibrium of the perturbed market, three agents share two items.
CROWDED = Instance([[5, 5, 0], [5, 5, 0], [5, 5, 1]], [5, 5, 5])
EIGHTHS = {(0, 0): 5, (1, 0): 3, (1, 1): 2, (2, 1): 5}


def perturbed(instance: Instance) -> Instance:
    return Instance([list(map(next_power, row)) for row in instance.v], instance.c)


def products(instance: Instance) -> set[int]:
    return {instance.product(o.owners) for o in Rounding(perturbed(instance)).outcomes()}


def fails(instance: Instance) -> bool:
    return 0 in products(instance)


def main() -> None:
    print(f"{SMALLEST}\nproducts {sorted(products(SMALLEST))}, optimum {SMALLEST.optimum()}")
    assert fails(SMALLEST)

    market = Market(CROWDED.v, [1] * 3, CROWDED.c, [1] * 3).perturbed()
    amounts = {edge: Fraction(eighths, 8) for edge, eighths in EIGHTHS.items()}
    assert not market.rejects((Fraction(0),) * 3, amounts)
    holders = ([i for i, good in amounts if good == j] for j in (0, 1))
    assert not any(CROWDED.product(dict(enumerate(owners))) for owners in product(*holders))
    print(f"{CROWDED}\nevery rounding of one equilibrium gives 0, optimum {CROWDED.optimum()}")

    for instance in (SMALLEST, CROWDED):
        ours = em.allocate(em.Market(instance.v, None, instance.c), "rounding", epsilon=1).product
        print(f"repaired: {ours}")
        assert 4 ** len(instance.v) * ours >= instance.optimum()


if __name__ == "__main__":
    main()
