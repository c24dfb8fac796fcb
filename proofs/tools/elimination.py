"""Solves linear equations and inequalities, strict ones too, by Fourier-Motzkin elimination."""

from collections import defaultdict
from operator import eq, le, lt
from typing import NamedTuple

from gmpy2 import mpq

Point = dict[str, mpq]  # 0 where it has no entry

_RELATIONS = {"<": lt, "<=": le, "==": eq}


class Row(NamedTuple):
    """The terms and the constant add up to something that is "<", "<=" or "==" 0."""

    terms: frozenset[tuple[str, mpq]]
    constant: mpq
    relation: str

    @staticmethod
    def of(terms: dict[str, mpq], constant: mpq, relation: str) -> "Row":
        """Scaled, so that a set holds each inequality once."""
        scale = max(map(abs, terms.values()), default=0) or 1
        scaled = frozenset((name, entry / scale) for name, entry in terms.items() if entry)
        return Row(scaled, constant / scale, relation)

    def at(self, point: Point) -> mpq:
        return sum((entry * point.get(name, 0) for name, entry in self.terms), self.constant)

    def holds(self, point: Point) -> bool:
        return _RELATIONS[self.relation](self.at(point), 0)

    def root(self, unknown: str, point: Point) -> mpq:
        """Where it is 0, given the other unknowns."""
        return -self.at(point) / dict(self.terms)[unknown]

    def cancel(self, unknown: str, other: "Row") -> "Row":
        """`other` is an equation, or bounds the unknown from the opposite side."""
        if unknown not in (terms := dict(self.terms)):
            return self
        multiple = -terms[unknown] / dict(other.terms)[unknown]
        for name, entry in other.terms:
            terms[name] = terms.get(name, 0) + multiple * entry
        relation = "<" if other.relation == "<" else self.relation
        return Row.of(terms, self.constant + multiple * other.constant, relation)


def solve(rows: set[Row]) -> Point | None:
    if not all(row.terms or row.holds({}) for row in rows):
        return None
    if not (rows := {row for row in rows if row.terms}):
        return {}
    if equations := [row for row in rows if row.relation == "=="]:
        equation = min(equations, key=lambda row: (len(row.terms), sorted(row.terms)))
        unknown = min(equation.terms)[0]
        point = solve({row.cancel(unknown, equation) for row in rows})
        return None if point is None else point | {unknown: equation.root(unknown, point)}

    bounds: dict[str, tuple[list[Row], list[Row]]] = defaultdict(lambda: ([], []))
    for row in rows:
        for name, entry in row.terms:
            bounds[name][entry > 0].append(row)
    unknown = min(bounds, key=lambda name: (len(bounds[name][0]) * len(bounds[name][1]), name))
    lower, upper = bounds[unknown]
    combined = {low.cancel(unknown, high) for low in lower for high in upper}
    if (point := solve(rows.difference(lower, upper) | combined)) is None:
        return None
    lows, highs = ([row.root(unknown, point) for row in side] for side in (lower, upper))
    least = max(lows) if lows else min(highs) - 1
    return point | {unknown: (least + min(highs, default=least + 1)) / 2}
