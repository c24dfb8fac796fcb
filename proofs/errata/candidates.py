"""Small markets and instances of whole numbers, each once up to renaming its buyers and goods.

The order is by the number of buyers plus goods, then the largest number, then the sum of all.
"""

from collections.abc import Iterator
from itertools import permutations, product

from proofs.errata.printed.market import Market
from proofs.errata.printed.rounding import Instance


def markets(most_nodes: int, largest: int) -> Iterator[Market]:
    """Money clearing, with finite caps and budgets from 1. No buyer or good has only zeros."""
    for shapes, top in _classes(most_nodes, largest):
        found = [
            (u, [list(column) for column in zip(*buyers, strict=True)], list(d))
            for u, renamings in _tables(shapes, top)
            for buyers in product(product(range(1, top + 1), repeat=2), repeat=len(u))
            for d in product(range(1, top + 1), repeat=len(u[0]))
            if top in (*map(max, u), *map(max, buyers), *d) and _is_first(buyers, d, renamings)
        ]
        found.sort(key=lambda data: sum(map(sum, (*data[0], *data[1], data[2]))))
        yield from filter(Market.is_money_clearing, (Market(u, m, c, d) for u, (m, c), d in found))


def instances(most_nodes: int, largest: int) -> Iterator[Instance]:
    """With an optimum above 0, and caps that are absent or at least the values."""
    for shapes, top in _classes(most_nodes, largest):
        found = [
            (v, c)
            for v, renamings in _tables([(n, m) for n, m in shapes if n <= m], top)
            for c in product(*((0, *range(max(row), top + 1)) for row in v))
            if top in (*map(max, v), *c) and _is_first(c, [0] * len(v[0]), renamings)
        ]
        found.sort(key=lambda data: sum(map(sum, (*data[0], data[1]))))
        yield from filter(Instance.optimum, (Instance(v, [x or None for x in c]) for v, c in found))


def _classes(most_nodes: int, largest: int) -> Iterator[tuple[list[tuple[int, int]], int]]:
    for nodes, top in product(range(2, most_nodes + 1), range(1, largest + 1)):
        yield [(buyers, nodes - buyers) for buyers in range(1, nodes)], top


def _tables(shapes: list[tuple[int, int]], top: int) -> Iterator[tuple[list[list[int]], list]]:
    """Each table of values that no renaming makes smaller, with the renamings that keep it."""
    for buyers, goods in shapes:
        orders = list(product(permutations(range(buyers)), permutations(range(goods))))
        rows = [list(row) for row in product(range(top + 1), repeat=goods) if any(row)]
        for table in map(list, product(rows, repeat=buyers)):
            images = [[[table[i][j] for j in right] for i in left] for left, right in orders]
            if table == min(images) and all(map(any, zip(*table, strict=True))):
                yield table, [orders[k] for k, image in enumerate(images) if image == table]


def _is_first(buyers, goods, renamings) -> bool:
    return all(
        ([*buyers], [*goods]) <= ([buyers[i] for i in left], [goods[j] for j in right])
        for left, right in renamings
    )
