"""Every MBB graph of a market, by the paper's cell decomposition in its smaller dimension."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from gmpy2 import comb, mpq

from exactmarket.kernels.zones import Bound, Zone
from exactmarket.market.active import ActiveMarket

Graph = dict[int, list[int]]


def count_graphs(buyers: int, goods: int) -> int:
    """About how many cells the decomposition has, if every value is above 0 and none tie."""
    few, many = sorted((buyers, goods))
    return sum(int(comb(few - 1, k) * comb(many + k, few - 1)) for k in range(few))


def mbb_graphs(market: ActiveMarket) -> Iterator[Graph]:
    """Each MBB graph that some prices above 0 have, and in which every good has a buyer."""
    buyers, goods = list(market.values), market.goods
    if len(goods) <= len(buyers):
        # In the space of prices, each buyer picks the goods with the least price per value.
        rates = [
            {k: 1 / row[j] for k, j in enumerate(goods) if j in row}
            for row in market.values.values()
        ]
        for picks in _cells(rates, len(goods)):
            if len(set().union(*picks)) == len(goods):
                yield {i: [goods[k] for k in pick] for i, pick in zip(buyers, picks, strict=True)}
    else:
        # In the space of bang per buck, each good picks the buyers who would bid most for it.
        rows = list(market.values.values())
        rates = [{k: 1 / row[j] for k, row in enumerate(rows) if j in row} for j in goods]
        for picks in _cells(rates, len(buyers)):
            if len(set().union(*picks)) == len(buyers):
                pairs = list(zip(goods, picks, strict=True))
                yield {i: [j for j, pick in pairs if k in pick] for k, i in enumerate(buyers)}


def _cells(rates: list[dict[int, mpq]], size: int) -> Iterator[tuple[tuple[int, ...], ...]]:
    """Each way in which some x > 0 makes every line pick the k with the least rate[k] · x[k]."""
    stack: list[tuple[tuple[tuple[int, ...], ...], Zone, dict[tuple[int, int], mpq]]]
    stack = [((), Zone.everything(size), {})]
    while stack:
        picks, zone, strict = stack.pop()
        if len(picks) == len(rates):
            yield picks
            continue
        rate = rates[len(picks)]
        for pick in _possible_picks(rate, zone):
            bounds = [(a, b, rate[b] / rate[a]) for a in pick for b in rate]
            cell = zone.cut(bounds)
            if cell is None or None in cell.ratios:
                continue
            apart = dict(strict)
            for a, b, ratio in bounds:
                if b not in pick:
                    apart[a, b] = min(ratio, apart.get((a, b), ratio))
            if not any(_is_tight(cell, (a, b, ratio)) for (a, b), ratio in apart.items()):
                stack.append(((*picks, pick), cell, apart))


def _is_tight(zone: Zone, bound: Bound) -> bool:
    a, b, ratio = bound
    back = zone.ratio(b, a)
    return back is not None and back * ratio <= 1


def _possible_picks(rate: Mapping[int, mpq], zone: Zone) -> Iterator[tuple[int, ...]]:
    def is_beaten(a: int) -> bool:
        ratios = ((b, zone.ratio(b, a)) for b in rate)
        return any(ratio is not None and ratio * rate[b] < rate[a] for b, ratio in ratios)

    rivals = [a for a in rate if not is_beaten(a)]
    for size in range(1, len(rivals) + 1):
        yield from combinations(rivals, size)
