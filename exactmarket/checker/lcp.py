"""An LCP, w = M z + q + d z0, as it is given or as a market defines it; and its vertices."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from .elimination import CONSTANT, Equation, solve
from .market import Market
from .reading import Malformed, array, record, vector

Z0 = -2  # in a row, the key of d; CONSTANT is that of q, and k that of z[k]


@dataclass(frozen=True)
class Vertex:
    """z[k] is basic for k in `labels`, and w[k] for every other k but the `missing` one.

    z0 is basic just if a label is missing.
    """

    labels: frozenset[int]
    missing: int | None


class LCP:
    def __init__(self, rows: list[Mapping[int, Fraction | int]], tick: Callable[[], None]) -> None:
        self.size, self._tick = len(rows), tick
        self._scales = [lcm(*(entry.denominator for entry in row.values())) for row in rows]
        self._rows: list[Equation] = [
            {k: int(entry * scale) for k, entry in row.items() if entry}
            for row, scale in zip(rows, self._scales, strict=True)
        ]

    def at(self, vertex: Vertex, rising: str | None = None) -> tuple[int, dict[str, Fraction]]:
        """Todd's sign, from the basis alone, and the basic z, z0 and those w that are below 0.

        Given a `rising` variable, these are the rates at which they change with it.
        """
        tight = {k: k for k in vertex.labels}  # each tight row, and the column in its place
        if vertex.missing is not None:
            tight[vertex.missing] = Z0
        place = {column: k for k, column in tight.items()}
        load = {k: row.get(CONSTANT, 0) for k, row in enumerate(self._rows)}
        if rising is not None:
            label = Z0 if rising == "z0" else int(rising[2:-1])
            load = {k: row.get(label, 0) * (rising[0] == "z") for k, row in enumerate(self._rows)}
            if rising[0] == "w":
                load[label] = -self._scales[label]
        equations = {
            k: {place[c]: entry for c, entry in self._rows[k].items() if c in place}
            | ({CONSTANT: load[k]} if load[k] else {})
            for k in tight
        }
        sign, solution = solve(equations, self._tick)
        if not sign:
            return 0, {}
        values = {"z0" if tight[k] == Z0 else f"z[{k}]": x for k, x in solution.items()}
        common = lcm(*(x.denominator for x in solution.values()))
        whole = {tight[k]: x.numerator * (common // x.denominator) for k, x in solution.items()}
        for k, row in enumerate(self._rows):
            if k not in tight:
                slack = load[k] * common
                for column, entry in row.items():
                    if column in whole:
                        slack += entry * whole[column]
                if slack < 0:
                    values[f"w[{k}]"] = Fraction(slack, common * self._scales[k])
        return sign, values


def read_lcp(document: object, tick: Callable[[], None]) -> LCP:
    fields = record(document, "lcp", ("M", "q"), ("d",))
    q = vector(fields["q"], "lcp.q", floats=True)
    d = vector(fields.get("d", [1] * len(q)), "lcp.d", len(q), floats=True)
    rows: list[Mapping[int, Fraction | int]] = []
    for k, row in enumerate(array(fields["M"], "lcp.M", len(q))):
        tick()
        entries = vector(row, f"lcp.M[{k}]", len(q), floats=True)
        rows.append(dict(enumerate(entries)) | {CONSTANT: q[k], Z0: d[k]})
    return LCP(rows, tick)


class MarketLCP(LCP):
    """The paper's LCP at the given floors, for whole supplies. docs/paths.md has its rows.

    Goods with a floor of 0, and the buyers who value them, are left out.
    """

    def __init__(self, market: Market, floors: object, tick: Callable[[], None]) -> None:
        self._market, self._floors = market, vector(floors, "floors", market.goods.count)
        if min(self._floors) < 0:
            raise Malformed("floors: one is below 0")
        goods = [j for j, floor in enumerate(self._floors) if floor]
        buyers = [
            i
            for i, values in enumerate(market.values)
            if values and market.budgets[i] and all(self._floors[j] for j in values)
        ]
        self._edges = [(i, j) for i in buyers for j in sorted(market.values[i])]
        self._price = {j: k for k, j in enumerate(goods, len(self._edges))}
        cost = {i: k for k, i in enumerate(buyers, len(self._edges) + len(goods))}
        worth = {j: self._floors[j] * market.supplies[j] for j in goods}
        costs = (self._floors[j] / market.values[i][j] for i, j in self._edges)
        least_cost = min(costs, default=Fraction(0)) / 2

        rows: list[dict[int, Fraction | int]] = [{} for _ in self._edges]
        rows += ({self._price[j]: 1, CONSTANT: worth[j]} for j in goods)
        rows += ({Z0: 1, CONSTANT: -market.budgets[i]} for i in buyers)
        for k, (i, j) in enumerate(self._edges):
            tick()
            value = market.values[i][j] * market.supplies[j]
            rows[k] = {self._price[j]: 1, cost[i]: -value, CONSTANT: worth[j] - value * least_cost}
            rows[self._price[j]][k], rows[cost[i]][k] = -1, 1
        first_cap = len(rows)
        for i in buyers:
            if (cap := market.utility_caps[i]) is not None:
                rows[cost[i]][len(rows)] = 1
                spare = cap * least_cost - market.budgets[i]
                rows.append({len(rows): 1, cost[i]: cap, CONSTANT: spare})
        for j in goods:
            if (cap := market.earning_caps[j]) is not None:
                rows[self._price[j]][len(rows)] = -1
                rows.append({len(rows): 1, self._price[j]: -1, CONSTANT: cap - worth[j]})
        binding = (k for k in range(first_cap, len(rows)) if rows[k][CONSTANT] < 0)
        self.start = Vertex(frozenset(binding), None)
        super().__init__([*rows], tick)

    def prices(self, z: list[Fraction]) -> Iterator[Fraction]:
        for j, floor in enumerate(self._floors):
            yield floor + z[self._price[j]] / self._market.supplies[j] if floor else floor

    def payments(self, z: list[Fraction]) -> dict[tuple[int, int], Fraction]:
        return {edge: money for edge, money in zip(self._edges, z, strict=False) if money}
