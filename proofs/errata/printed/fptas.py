"""Algorithm 1 (the FPTAS), Algorithm 2 (MinFactor) and Algorithm 3 (FeasibleFlow), as printed.

Epsilon is 1. Three things have to be read into the text: FeasibleFlow sums over all buyers and
goods, MinFactor's gamma is at least 0, and the threshold is 1 / (n * U**n).
"""

from fractions import Fraction

from proofs.errata.printed.market import Edge, Flow, Market, Prices, scaled
from proofs.errata.printed.program import Program, of_buyer, of_good
from proofs.errata.printed.run import Run


def fptas(original: Market) -> Run:
    market = original.perturbed()
    n = len(market.buyers)
    threshold = Fraction(1, n * max(map(max, market.u)) ** n)
    p, f = market.start()
    run = Run(market, f, [p])
    x: dict[int, Flow] = {}
    zero = {i for i in market.buyers if not market.surplus(i, p, f)}
    while waiting := [i for i in market.buyers if i not in zero]:
        k = waiting[0]
        run.chose_a_node |= len(waiting) > 1
        while market.surplus(k, p, f) > 0 and not _is_low(p, threshold):
            buyers, goods = _reaching(k, market.edges(p), f)
            factors = market.new_edge_factors(p, buyers, goods)
            before = p, f
            p = scaled(p, goods, max([*factors, min_factor(market, p, buyers, goods, zero)]))
            run.prices.append(p)
            program = feasible_flow(market, p, zero)
            if (solution := program.minimise({})) is None:
                return run.end("no feasible flow")
            run.flow_programs.append(program)
            f = {edge: money for edge, money in solution.items() if money}
            if (p, f) == before:
                return run.end("stalls")
        if _is_low(p, threshold):
            least = min(filter(None, p))
            groups = [_connected(j, market.edges(p)) for j in market.goods if p[j] == least]
            run.chose_a_node |= any(group != groups[0] for group in groups)
            buyers = {i for i in market.buyers if any(market.u[i][j] for j in groups[0])}
            x = {i: _bundle(i, p, f) for i in buyers} | x
            zero |= buyers
            run.prices.append(p := scaled(p, groups[0], Fraction(0)))
        zero |= {i for i in market.buyers if not market.surplus(i, p, f)}
    if any(i not in x and not market.cost(i, p) for i in market.buyers):
        return run.end("allocates 0/0")
    x = {i: _bundle(i, p, f) for i in market.buyers if i not in x} | x
    return run.output({edge: amount for bundle in x.values() for edge, amount in bundle.items()})


def min_factor(
    market: Market, p: Prices, buyers: set[int], goods: set[int], zero: set[int]
) -> Fraction:
    edges = [(i, j) for i, j in market.edges(p) if i in buyers and j in goods]
    program = Program([*edges, "gamma"])
    for j in goods:
        if market.good_is_capped(j, p):
            program.require(of_good(edges, j), "=", market.d[j])
        else:
            program.require(of_good(edges, j) | {"gamma": -p[j]}, "=")
    for i in buyers:
        relation = "=" if i in zero else ">="
        if market.buyer_is_capped(i, p):
            need = market.c[i] * market.cost(i, p)
            program.require(of_buyer(edges, i) | {"gamma": -need}, relation)
        else:
            program.require(of_buyer(edges, i), relation, market.m[i])
    return program.minimise({"gamma": 1})["gamma"]


def feasible_flow(market: Market, p: Prices, zero: set[int]) -> Program:
    program = Program(edges := market.edges(p))
    for j in market.goods:
        program.require(of_good(edges, j), "=", market.active_price(j, p))
    for i in market.buyers:
        program.require(of_buyer(edges, i), "=" if i in zero else ">=", market.active_budget(i, p))
    return program


def _is_low(p: Prices, threshold: Fraction) -> bool:
    return any(0 < price <= threshold for price in p)


def _bundle(buyer: int, p: Prices, f: Flow) -> Flow:
    return {(i, j): money / p[j] for (i, j), money in f.items() if i == buyer and p[j]}


def _reaching(k: int, edges: list[Edge], f: Flow) -> tuple[set[int], set[int]]:
    """The buyers and goods that can reach buyer k in the MBB residual graph."""
    buyers = {k}
    while True:
        goods = {j for i, j in edges if i in buyers and (i, j) in f}
        if (more := buyers | {i for i, j in edges if j in goods}) == buyers:
            return buyers, goods
        buyers = more


def _connected(good: int, edges: list[Edge]) -> set[int]:
    goods = {good}
    while True:
        buyers = {i for i, j in edges if j in goods}
        if (more := goods | {j for i, j in edges if i in buyers}) == goods:
            return goods
        goods = more
