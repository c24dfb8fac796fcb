"""The rounding of Section 4.1.2 and Appendix B, as printed, under every root and every tie."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod

import networkx as nx

import exactmarket as em

# An agent's children in the rooted forest: each good, with the child agent that it keeps or None.
Children = dict[int, dict[int, int | None]]


@dataclass(frozen=True)
class Instance:
    """Values v and caps c of indivisible items. An absent cap is None."""

    v: list[list[int]]
    c: list[int | None]

    def __str__(self) -> str:
        return f"v = {self.v}" + (f", c = {self.c}" if any(self.c) else "")

    def worth(self, agent: int, owners: dict[int, int]) -> int:
        value = sum(self.v[agent][j] for j, owner in owners.items() if owner == agent)
        return min(value, self.c[agent] or value)

    def product(self, owners: dict[int, int]) -> int:
        return prod(self.worth(i, owners) for i in range(len(self.v)))

    def optimum(self) -> int:
        """By brute force."""
        takers = ([i for i, v in enumerate(column) if v] for column in zip(*self.v, strict=True))
        return max(self.product(dict(enumerate(owners))) for owners in product(*takers))

    def market(self) -> em.Market:
        return em.Market(self.v, None, self.c, [1] * len(self.v[0]))


@dataclass(frozen=True)
class Rounded:
    """`promises` has, for the agents of each tree, what Lemma 4.7 or B.4 promises their product."""

    roots: tuple[int, ...]
    owners: dict[int, int]
    promises: dict[frozenset[int], Fraction]


class Rounding:
    """Of the equilibrium with the least prices, whose purchases must be a forest.

    With `leaves_compete`, the goods given away in step (a) still count as children in step (b).
    """

    def __init__(self, instance: Instance, leaves_compete: bool = False) -> None:
        found = em.solve(instance.market(), "ascent")
        self._v, self._leaves_compete = instance.v, leaves_compete
        self.prices, self.utilities, self._spending = found.prices, found.utilities, found.spending
        self.x = [list(row) for row in found.allocation]
        self._graph = nx.Graph(
            (("agent", i), ("good", j))
            for i, row in enumerate(self.x)
            for j, amount in enumerate(row)
            if amount
        )
        if not nx.is_forest(self._graph):
            raise ValueError(f"the purchases in {instance} have a cycle")

    def is_free(self, agent: int) -> bool:
        return not self._spending[agent]

    def outcomes(self) -> Iterator[Rounded]:
        trees = nx.connected_components(self._graph)
        for roots in product(*(sorted(i for kind, i in tree if kind == "agent") for tree in trees)):
            for children in self._preprocess(roots):
                kept = {child for goods in children.values() for child in goods.values()}
                tops = [i for i in children if i not in kept]
                for paths in product(*(self._paths(children, top) for top in tops)):
                    yield self._round(roots, children, dict(zip(tops, paths, strict=True)))

    def _preprocess(self, roots: tuple[int, ...]) -> Iterator[Children]:
        parents, options = {}, {}
        for root in roots:
            for (kind, j), (_, parent) in nx.bfs_predecessors(self._graph, ("agent", root)):
                if kind == "good":
                    below = {i: self.x[i][j] for _, i in self._graph["good", j] if i != parent}
                    parents[j] = parent
                    options[j] = [i if self._is_kept(i, j) else None for i in _best(below)] or [
                        None
                    ]
        for choice in product(*options.values()):
            kept = dict(zip(options, choice, strict=True))
            yield {i: {j: kept[j] for j in kept if parents[j] == i} for i in range(len(self.x))}

    def _is_kept(self, i: int, j: int) -> bool:
        if self.prices[j]:
            return self._spending[i] / 2 < self.prices[j]
        return self._v[i][j] * self.x[i][j] > self.utilities[i] / 2

    def _rivals(self, children: Children, agent: int) -> list[int]:
        return [j for j, i in children[agent].items() if i is not None or self._leaves_compete]

    def _paths(self, children: Children, agent: int | None) -> list[dict[int, int]]:
        """Each recursion path from this agent, as the goods on it with their takers."""
        if agent is None:
            return [{}]
        values = {j: self._v[agent][j] * self.x[agent][j] for j in self._rivals(children, agent)}
        found = [
            {j: agent} | rest
            for j in _best(values)
            for rest in self._paths(children, children[agent][j])
        ]
        return found or [{}]

    def _round(
        self, roots: tuple[int, ...], children: Children, paths: dict[int, dict[int, int]]
    ) -> Rounded:
        owners, promises = {}, {}
        for top, path in paths.items():
            agents, goods = [top], {}
            for agent in agents:  # grows as the tree is walked
                goods |= {j: agent if i is None else i for j, i in children[agent].items()}
                agents += [i for i in children[agent].values() if i is not None]
            owners |= goods | path
            steps = [i for j, i in path.items() if children[i][j] is not None]
            # The lemmas are stated for values scaled by lambda; this is in the given units.
            bound = prod(self.utilities[i] for i in agents)
            bound *= prod(max(1, self.prices[j]) for j in goods)
            degrees = prod(len(self._rivals(children, i)) for i in steps)
            promises[frozenset(agents)] = bound / (2 ** (len(agents) - len(steps)) * degrees)
        return Rounded(roots, owners, promises)


def _best(scores: dict[int, Fraction]) -> list[int]:
    return [key for key, score in scores.items() if score == max(scores.values())]
