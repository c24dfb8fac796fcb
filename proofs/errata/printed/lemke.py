"""The LCP of Section 3.5 as printed, and the pivoting of Appendix A, which has no rule for ties."""

from fractions import Fraction

from sympy import S, Symbol, linear_eq_to_matrix

import exactmarket as em
from proofs.errata.printed.market import Market

Z = Symbol("z")


def market_lcp(u, m, c, d, floors, least_cost) -> dict[Symbol, object]:
    """Each variable, with the slack that is complementary to it. The data may be symbols."""
    buyers, goods = range(len(m)), range(len(d))
    f = [[Symbol(f"f{i}_{j}") for j in goods] for i in buyers]
    rise, beta = ([Symbol(f"{name}{j}") for j in goods] for name in ("rise", "beta"))
    lam, delta = ([Symbol(f"{name}{i}") for i in buyers] for name in ("lam", "delta"))
    price = [rise[j] + floors[j] for j in goods]
    cost = [lam[i] + least_cost for i in buyers]
    return (
        {f[i][j]: price[j] - u[i][j] * cost[i] for i in buyers for j in goods}
        | {rise[j]: price[j] - beta[j] - sum(row[j] for row in f) for j in goods}
        | {lam[i]: sum(f[i]) + Z - (m[i] - delta[i]) for i in buyers}
        | {delta[i]: delta[i] - (m[i] - c[i] * cost[i]) for i in buyers}
        | {beta[j]: beta[j] - (price[j] - d[j]) for j in goods}
    )


def min_prices(market: Market) -> list[Fraction]:
    """The least equilibrium prices without earning caps."""
    return list(em.solve(em.Market(market.u, market.m, market.c), "ascent").prices)


def lcp_at(market: Market, floors: list[Fraction]) -> dict[Symbol, object]:
    costs = (floors[j] / row[j] for row in market.u for j in market.goods if row[j])
    return market_lcp(
        market.u, market.m, market.c, market.d, list(map(S, floors)), S(min(costs) / 2)
    )


def lemke(market: Market) -> tuple[str, list[dict[str, str]]]:
    """The ending, and the pivots in the form that `path` follows. No p^min may be 0.

    In a tie, z leaves if it can; else the first slack, or else the first variable.
    """
    slacks = lcp_at(market, min_prices(market))
    n = len(slacks)
    matrix, minus_q = linear_eq_to_matrix([*slacks.values()], [*slacks, Z])
    # The columns are the slacks, the variables, z, and the right-hand side.
    rows = [
        [Fraction(k == r) for k in range(n)]
        + [-Fraction(x.p, x.q) for x in (*matrix[r, :], minus_q[r])]
        for r in range(n)
    ]
    basis, z = list(range(n)), 2 * n

    def pivot(r: int, column: int) -> int:
        rows[r] = [entry / rows[r][column] for entry in rows[r]]
        for k, row in enumerate(rows):
            if k != r and row[column]:
                rows[k] = [
                    a - row[column] * b if b else a for a, b in zip(row, rows[r], strict=True)
                ]
        left, basis[r] = basis[r], column
        return left

    for r in range(n):  # the primary ray has these delta and beta above 0
        if rows[r][-1] < 0 and not rows[r][z]:
            pivot(r, n + r)
    names = [*(f"{kind}[{k}]" for kind in "wz" for k in range(n)), "z0"]
    left, seen = pivot(min(range(n), key=lambda r: rows[r][-1]), z), set()
    pivots = [{"enter": "z0", "leave": names[left]}]
    while z in basis and rows[basis.index(z)][-1]:
        entering = (left + n) % z
        if (state := (frozenset(basis), entering)) in seen:
            return "cycles", pivots
        seen.add(state)
        ratios = {r: row[-1] / row[entering] for r, row in enumerate(rows) if row[entering] > 0}
        if not ratios:
            return "ray", pivots
        left = pivot(min(ratios, key=lambda r: (ratios[r], basis[r] != z, basis[r])), entering)
        pivots.append({"enter": names[entering], "leave": names[left]})
    return "solution", pivots
