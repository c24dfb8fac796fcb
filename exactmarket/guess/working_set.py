"""Which edges the interior-point search works with. Few of them end up carrying money."""

import numpy as np

from exactmarket.guess.barrier import Point
from exactmarket.guess.logs import Edges, Floats, Indices


def choose_edges(point: Point, spending: Floats, barrier: float, window: float) -> None:
    """Set aside the edges with a slack beyond the window, and take back those that come near."""
    kept = _kept(point, spending, barrier, window)
    added, true_slacks = _come_near(point, barrier)
    if len(kept) == len(point.used) and not len(added):
        return
    before = len(point.used)
    used = np.append(point.used[kept], added)
    order = np.argsort(used, kind="stable")

    def merged(pairs: Floats, new: Floats) -> Floats:
        return np.append(np.append(pairs[kept], new)[order], pairs[before:])

    # An edge that has gone past tight starts on the safe side, and the next steps make that good.
    slacks, weights = np.maximum(np.abs(true_slacks), barrier), point.edge_weights[added]
    if len(added) or point.errors is not None:
        errors = np.zeros(before) if point.errors is None else point.errors
        point.errors = merged(errors, true_slacks - slacks)
    point.left = merged(point.left, barrier * weights / slacks)
    point.right = merged(point.right, slacks)
    point.weights = merged(point.weights, weights)
    point.used = used[order]
    everything = point.market.edges
    point.edges = edges = Edges.of(everything.buyer[point.used], everything.good[point.used])
    # Shares must add up to 1 again. Their weights follow, so that the point stays central.
    sums = edges.sums(point.left[: len(used)])[edges.buyer]
    point.left[: len(used)] /= sums
    point.weights[: len(used)] /= sums


def _kept(point: Point, spending: Floats, barrier: float, window: float) -> Indices:
    """Places among the edges in use. All stay, unless enough can go to pay for the work."""
    edges, slacks = point.edges, point.parts(point.right)[0]
    enough = 3 * (len(point.bang_per_buck) + len(point.prices)) + 3000
    if len(slacks) < 1.5 * enough or np.count_nonzero(slacks < window) > 0.8 * len(slacks):
        return np.arange(len(slacks))
    shares, goods = point.parts(point.left)[0], len(point.prices)
    money = shares * edges.spread(spending)
    income = edges.by_good(money, goods)
    near_best = slacks <= -2 * edges.spread(edges.most(-slacks))
    windows = np.full(goods, max(window, np.partition(slacks, enough)[enough]))
    # Buyers spread their money over what stays. That must not upset any good's balance.
    tolerance = 1 + barrier**0.5
    for _ in range(4):
        kept = near_best | (slacks <= windows[edges.good])
        if np.count_nonzero(kept) > 0.9 * len(kept):
            break
        after = edges.by_good(money * kept / edges.spread(edges.sums(shares * kept)), goods)
        if (after * tolerance**2 > income).all() and (after < income * tolerance**2).all():
            return np.flatnonzero(kept)
        windows[after * tolerance < income] *= 3
    return np.arange(len(slacks))


def _come_near(point: Point, barrier: float) -> tuple[Indices, Floats]:
    """The edges out of use whose slack is below the barrier, and those slacks."""
    market = point.market
    if len(point.used) == len(market.values):
        return point.used[:0], market.values[:0]
    slacks = point.prices[market.edges.good]
    slacks -= market.values
    slacks += market.edges.spread(point.bang_per_buck)
    slacks[point.used] = np.inf
    near = np.flatnonzero(slacks < barrier)
    return near, slacks[near]
