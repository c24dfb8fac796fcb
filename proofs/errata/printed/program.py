"""The paper's boxed linear programs, written row by row and solved by the certified simplex."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction

import exactmarket as em

Terms = Mapping[Hashable, Fraction | int]


class Program:
    """All unknowns are at least 0."""

    def __init__(self, unknowns: Iterable[Hashable]) -> None:
        self._unknowns = [*unknowns, "unused"]  # a program needs a column
        self._rows: list[dict[str, object]] = []

    def require(self, terms: Terms, relation: str, bound: Fraction | int = 0) -> None:
        self._rows.append({"a": self._dense(terms), "rel": relation, "b": bound})

    def minimise(self, terms: Terms) -> dict[Hashable, Fraction] | None:
        """None if it is infeasible."""
        result = em.lp({"sense": "min", "c": self._dense(terms), "constraints": self._rows})
        if result.status == "infeasible":
            return None
        return dict(zip(self._unknowns[:-1], result.x, strict=False))

    def has_one_solution(self) -> bool:
        return all(
            self.minimise({name: 1})[name] == self.minimise({name: -1})[name]
            for name in self._unknowns[:-1]
        )

    def _dense(self, terms: Terms) -> list[Fraction | int]:
        return [terms.get(name, 0) for name in self._unknowns]


def of_buyer(edges: Iterable[tuple[int, int]], buyer: int) -> dict[Hashable, int]:
    return {edge: 1 for edge in edges if edge[0] == buyer}


def of_good(edges: Iterable[tuple[int, int]], good: int) -> dict[Hashable, int]:
    return {edge: 1 for edge in edges if edge[1] == good}
