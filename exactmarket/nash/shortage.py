"""Agents who want fewer items than they are, which makes every product 0."""

from dataclasses import dataclass

from gmpy2 import mpq

from exactmarket.guess.nash.matching import best_matching
from exactmarket.kernels.flow import Flow, max_flow
from exactmarket.kernels.rationals import ONE, ZERO
from exactmarket.kernels.watch import checkpoint
from exactmarket.market.items import Items, Owners


@dataclass(frozen=True)
class Shortage:
    """One scarce item each for some of these agents. `bound` is on the product of those served."""

    agents: list[int]
    owners: Owners
    prices: dict[int, mpq]
    bound: mpq


def one_each(items: Items) -> Flow:
    """An item for as many agents as can have one."""
    copies = {kind: mpq(count) for kind, count in items.copies.items()}
    return max_flow(dict.fromkeys(items.values, ONE), copies, items.values)


def settle(short: Items) -> Shortage:
    """The least prices at which no agent would rather have another item, or any item."""
    owners = best_matching(short)
    gains = {
        i: {j: v ** short.weights[i] for j, v in row.items()} for i, row in short.values.items()
    }
    holds = {agent: kind for kind, agents in owners.items() for agent in agents}
    prices = dict.fromkeys(short.copies, ZERO)
    pending = [agent for agent in gains if agent not in holds]
    for _ in range(len(prices) + 1):  # Bellman and Ford
        raised = set()
        for agent in pending:
            checkpoint()
            level = prices[holds[agent]] / gains[agent][holds[agent]] if agent in holds else ONE
            for kind, gain in gains[agent].items():
                if level * gain > prices[kind]:
                    prices[kind] = level * gain
                    raised.add(kind)
        pending = [agent for kind in sorted(raised) for agent in owners[kind]]
    bound = ONE
    for kind, price in prices.items():
        bound *= price ** short.copies[kind]
    for row in gains.values():
        bound *= max([ONE, *(gain / prices[kind] for kind, gain in row.items())])
    return Shortage(list(gains), owners, dict(sorted(prices.items())), bound)
