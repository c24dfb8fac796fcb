"""Seeded markets of the kinds that are hard on a guess in floats. All are money clearing."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

# The arguments of `Market`: utilities, budgets, utility caps and earning caps.
Parts = tuple[np.ndarray, np.ndarray, np.ndarray | None, np.ndarray | None]


def _rounded_up(numbers: np.ndarray) -> np.ndarray:
    """To four significant digits, as a person would write them."""
    return np.array([float(f"{x * 1.001:.3e}") for x in numbers])


def _fair_utilities(values: np.ndarray, budgets: np.ndarray) -> np.ndarray:
    """What its budget's share of all goods would give a buyer who chose first."""
    shares = values.shape[1] * budgets / budgets.sum()
    portions = np.clip(shares[:, None] - np.arange(values.shape[1]), 0, 1)
    return (portions * np.sort(values)[:, ::-1]).sum(axis=1)


def _with_caps(random: Generator, values: np.ndarray, budgets: np.ndarray | None = None) -> Parts:
    """Each kind of cap is there half of the time."""
    buyers, goods = values.shape
    values[np.arange(buyers), values.argmax(axis=1)] += ~values.any(axis=1)
    budgets = random.integers(1, 11, buyers) if budgets is None else budgets
    utility_caps = _fair_utilities(values, budgets) * random.uniform(0.6, 1.8, buyers)
    weights = (values > 0) * random.integers(1, 5, goods)
    earnings = budgets @ (weights / weights.sum(axis=1, keepdims=True))
    return (
        values,
        budgets,
        _rounded_up(utility_caps) if random.integers(2) else None,
        _rounded_up(np.where(earnings > 0, 1.2 * earnings, 1)) if random.integers(2) else None,
    )


def _heavy_tailed(random: Generator, shape: tuple[int, int]) -> np.ndarray:
    return np.minimum(10 * random.pareto(random.uniform(0.7, 2), shape), 1e9).astype(int) + 1


def uniform(random: Generator, shape: tuple[int, int]) -> Parts:
    return _with_caps(random, random.integers(1, 10**6, shape))


def ties(random: Generator, shape: tuple[int, int]) -> Parts:
    values = random.integers(1, random.choice([2, 3, 6, 11]), shape)
    values *= random.random(shape) < random.choice([0.1, 0.5, 1])
    return _with_caps(random, values, np.ones(shape[0], int) if random.integers(2) else None)


def identical_buyers(random: Generator, shape: tuple[int, int]) -> Parts:
    kinds = random.integers(1, 1000, (random.choice([1, 2, 5, shape[0] // 4]), shape[1]))
    return _with_caps(random, random.choice(kinds, shape[0]))


def heavy_tails(random: Generator, shape: tuple[int, int]) -> Parts:
    return _with_caps(random, _heavy_tailed(random, shape))


def twelve_orders(random: Generator, shape: tuple[int, int]) -> Parts:
    values, budgets = ((10 ** random.uniform(0, 12, s)).astype(int) for s in (shape, shape[0]))
    return _with_caps(random, values, budgets)


def tight_clearing(random: Generator, shape: tuple[int, int]) -> Parts:
    """The earning caps add up to the budgets, or to a hair more."""
    values = random.integers(1, 1000, shape) * (random.random(shape) < random.choice([0.2, 1]))
    values, budgets, utility_caps, _ = _with_caps(random, values)
    budgets *= 10**6
    paid = sum(map(random.multinomial, budgets, (values > 0) / (values > 0).sum(1, keepdims=True)))
    return values, budgets, utility_caps, np.maximum(paid + random.choice([0, 1, 1000]), 1)


def partly_free(random: Generator, shape: tuple[int, int]) -> Parts:
    """Only some buyers, who are soon sated, value the first goods."""
    values = random.integers(1, 1000, shape)
    sated, free = (int(size * random.uniform(0.2, 0.9)) for size in shape)
    values[sated:, :free] = 0
    values, budgets, _, earning_caps = _with_caps(random, values)
    caps = _fair_utilities(values, budgets) * random.uniform(0.6, 1.8, shape[0])
    caps[:sated] = random.uniform(0.2, 1, sated) * 1000 * free / sated * random.uniform(0.3, 1.5)
    return values, budgets, _rounded_up(caps), earning_caps


def nash_clipped(random: Generator, shape: tuple[int, int]) -> Parts:
    """The market behind the rounding of items: all money is 1, and values stop at the caps."""
    values = _heavy_tailed(random, shape)
    shares = (
        values.sum(axis=1) / shape[0] * random.uniform(0.5, random.choice([2, 8, 30]), shape[0])
    )
    caps = shares.astype(int) + 1
    earning_cap = -(-shape[0] // shape[1])
    return (
        np.minimum(values, caps[:, None]),
        np.ones(shape[0], int),
        caps,
        np.full(shape[1], earning_cap),
    )


FAMILIES: dict[str, Callable[[Generator, tuple[int, int]], Parts]] = {
    "uniform": uniform,
    "ties": ties,
    "identical buyers": identical_buyers,
    "heavy tails": heavy_tails,
    "12 orders of magnitude": twelve_orders,
    "tight money clearing": tight_clearing,
    "partly free goods": partly_free,
    "Nash, clipped values": nash_clipped,
}


def hard_market(family: str, shape: tuple[int, int], seed: int) -> Parts:
    random = np.random.default_rng([list(FAMILIES).index(family), *shape, seed])
    return FAMILIES[family](random, shape)
