"""Local search. In a step, each agent lays down an item or none, and all are dealt again at best.

That covers moves, swaps and longer cycles. Noise on the deal lets the search leave a local optimum.
"""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linear_sum_assignment

from exactmarket.guess.logs import Indices
from exactmarket.guess.nash.table import ItemTable
from exactmarket.kernels.watch import checkpoint

_MOST_AGENTS = 100
_CYCLE = 250


def improvements(table: ItemTable, start: Indices, steps: int) -> Iterator[Indices]:
    """Ever better allocations. The same input gives the same ones."""
    random = np.random.default_rng(0)
    values = np.column_stack([table.values, np.zeros(len(table.agents))])  # the last is no item
    owners, best = start.copy(), table.welfare(table.sums(start))
    best_owners, agents = start, len(table.agents)
    for step in range(steps):
        checkpoint("local search" if step % _CYCLE == 0 else None)
        phase = step % _CYCLE / _CYCLE
        if not phase:
            heat = 0.0 if not step else 10 ** random.uniform(-2.7, -1.2)
            if step // _CYCLE % 4 == 0:
                owners = best_owners.copy()
        sums = table.sums(owners)
        laid = np.full(agents, -1)
        order = random.permutation(len(owners))
        laid[owners[order]] = order
        laid[random.random(agents) < 0.3 * random.random()] = -1
        group = random.permutation(agents)[:_MOST_AGENTS]
        laid = laid[group]
        kinds = np.where(laid < 0, -1, table.kind_of_item[laid])
        offers = values[group[:, None], kinds]
        kept = np.maximum(sums[group] - offers.diagonal(), 0)
        gains = np.log(np.clip(kept[:, None] + offers, 1e-300, table.caps[group, None]))
        # Among equals, the item goes where it leaves the most to spare.
        gains = table.weights[group, None] * gains + 1e-11 * offers
        if heat and phase < 0.7:
            gains += heat * (1 - phase / 0.7) * random.random(gains.shape)
        _, dealt = linear_sum_assignment(gains, maximize=True)
        owners[laid[dealt][laid[dealt] >= 0]] = group[laid[dealt] >= 0]
        if (welfare := table.welfare(table.sums(owners))) > best + 1e-13:
            best, best_owners = welfare, owners.copy()
            yield best_owners
