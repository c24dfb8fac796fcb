"""Envy and proportionality, under capped values and in proportion to the entitlements."""

from dataclasses import dataclass

from gmpy2 import mpq

from exactmarket.kernels.rationals import ZERO
from exactmarket.market.items import Items, Owners


@dataclass(frozen=True)
class Violations:
    """Who breaks each property; it holds if nobody does. A pair is (envious agent, envied agent).

    EF1 forgives envy that ends when some item is taken from the other's bundle, and EFX only
    envy that ends when any valued item is.
    """

    envy_free: tuple[tuple[int, int], ...]
    ef1: tuple[tuple[int, int], ...]
    efx: tuple[tuple[int, int], ...]
    proportional: tuple[int, ...]


def violations(items: Items, owners: Owners) -> Violations:
    worth, weights = items.worth(owners), items.weights
    whole = sum(weights.values())
    envy, ef1, efx = (list[tuple[int, int]]() for _ in range(3))
    short = []
    for agent, row in items.values.items():
        seen: dict[int, list[mpq]] = {}
        for kind, value in row.items():
            for other in owners[kind]:
                seen.setdefault(other, []).append(value)
        for other, values in sorted(seen.items()):
            fair, theirs = worth[agent] * weights[other] / weights[agent], sum(values, ZERO)
            for breaks, removed in ((envy, ZERO), (ef1, max(values)), (efx, min(values))):
                if items.capped(agent, theirs - removed) > fair:
                    breaks.append((agent, other))
        everything = sum((value * items.copies[kind] for kind, value in row.items()), ZERO)
        if worth[agent] * whole < items.capped(agent, everything) * weights[agent]:
            short.append(agent)
    return Violations(tuple(envy), tuple(ef1), tuple(efx), tuple(short))
