"""Algorithm 4 (the descent), Algorithm 5 (MinPrices) and Algorithm 6 (FindAllocation), as printed.

"A capped good becomes uncapped" is read as the factor d / p, below which it is no longer capped.
"""

from collections.abc import Iterator
from fractions import Fraction

from proofs.errata.printed.market import Flow, Market, Prices, scaled, subsets
from proofs.errata.printed.program import Program, of_buyer, of_good
from proofs.errata.printed.run import Run


def descent(market: Market) -> Run:
    """The run's prices are those at which each iteration begins."""
    p, f = market.start()
    run = Run(market, f, [p])
    while sum(market.surplus(i, p, f) for i in market.buyers) > 0:
        buyers, goods = _richest(market, p)
        factor = max(_events(market, p, buyers, goods), default=Fraction(0))
        p, f = min_prices(market, scaled(p, goods, factor))
        run.prices.append(p)
        if p == run.prices[-2]:
            return run.end("stalls")
    x = find_allocation(market, p, f)
    return run.end("no allocation") if x is None else run.output(x)


def configuration(market: Market, p: Prices) -> tuple[list, list[int], list[int]]:
    buyers = [i for i in market.buyers if market.buyer_is_capped(i, p)]
    return market.edges(p), buyers, [j for j in market.goods if market.good_is_capped(j, p)]


def _richest(market: Market, p: Prices) -> tuple[set[int], set[int]]:
    """The buyers of the largest surplus in any balanced flow, and the goods that flow to them.

    They are the largest group with the highest mean surplus from goods that only they can take.
    """
    edges = market.edges(p)

    def confined(group: set[int]) -> set[int]:
        return {j for j in market.goods if p[j]} - {j for i, j in edges if i not in group}

    def mean_surplus(group: set[int]) -> Fraction:
        earnings = sum(market.active_price(j, p) for j in confined(group))
        return (earnings - sum(market.active_budget(i, p) for i in group)) / len(group)

    buyers = max(subsets(market.buyers), key=lambda group: (mean_surplus(group), len(group)))
    return buyers, confined(buyers)


def _events(market: Market, p: Prices, buyers: set[int], goods: set[int]) -> Iterator[Fraction]:
    edges, capped_buyers, capped_goods = configuration(market, p)
    yield from (market.m[i] / (market.c[i] * market.cost(i, p)) for i in buyers - {*capped_buyers})
    yield from (market.d[j] / p[j] for j in goods.intersection(capped_goods))
    yield from market.new_edge_factors(p, buyers, goods)
    # Up to the events above, a group's surplus is fixed + factor * moving.
    for group in subsets(buyers):
        wanted = {j for i, j in edges if i in group} & goods
        fixed = sum(market.d[j] for j in wanted.intersection(capped_goods))
        fixed -= sum(market.m[i] for i in group.difference(capped_buyers))
        moving = sum(p[j] for j in wanted.difference(capped_goods))
        moving -= sum(market.active_budget(i, p) for i in group.intersection(capped_buyers))
        if fixed < 0:
            yield -fixed / moving


def min_prices(market: Market, p: Prices) -> tuple[Prices, Flow]:
    edges, capped_buyers, capped_goods = configuration(market, p)
    program, u = Program([*market.goods, *edges]), market.u
    for i, j in edges:
        for k in market.goods:
            if k != j:
                program.require({k: u[i][j], j: -u[i][k]}, "=" if (i, k) in edges else ">=")
        if i in capped_buyers:
            need = Fraction(market.c[i], u[i][j])
            program.require(of_buyer(edges, i) | {j: -need}, ">=")
            program.require({j: need}, "<=", market.m[i])
        else:
            program.require(of_buyer(edges, i), ">=", market.m[i])
    for j in market.goods:
        program.require({j: 1}, ">=" if j in capped_goods else "<=", market.d[j])
        if j in capped_goods:
            program.require(of_good(edges, j), "=", market.d[j])
        else:
            program.require(of_good(edges, j) | {j: -1}, "=")
    solution = program.minimise(dict.fromkeys(market.goods, 1))
    return tuple(solution[j] for j in market.goods), {edge: solution[edge] for edge in edges}


def find_allocation(market: Market, p: Prices, f: Flow) -> Flow | None:
    free = [(i, j) for i in market.buyers for j in market.goods if market.u[i][j] and not p[j]]
    program = Program(free)
    for i in {i for i, _ in free}:
        program.require({(i, j): market.u[i][j] for _, j in of_buyer(free, i)}, "=", market.c[i])
    for j in {j for _, j in free}:
        program.require(of_good(free, j), "<=", 1)
    if (shares := program.minimise({})) is None:
        return None
    return shares | {(i, j): money / p[j] for (i, j), money in f.items() if p[j]}
