"""The kind `lemke-path`: complementary pivots between feasible bases, all in one direction.

Every sign is that of a determinant of the basis itself. Ties may be broken by any rule: a pivot
between two feasible bases that both orient it the same way has a positive pivot element.
"""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from .equilibrium import check_equilibrium
from .lcp import LCP, MarketLCP, Vertex, read_lcp
from .market import Market
from .outcome import read_outcome
from .reading import Malformed, array, quote, record, vector
from .verdict import Fault

CONDITIONS = ("start", "complementarity", "feasibility", "orientation", "no cycle", "end")

_DIRECTIONS = {"forward": 1, "backward": -1}
_ENDS = {
    "solution": "a solution",
    "ray": "a ray, which does not show that there is no solution",
    "cycle": "its own start",
}


class _Broken(Exception):
    """The first fault. Nothing after it has a meaning."""


def check_path(
    fields: dict[str, Any], market: Market | None, tick: Callable[[], None]
) -> tuple[str, tuple[str, ...], list[Fault]]:
    end, direction = fields.get("end"), fields.get("direction", "forward")
    if end not in tuple(_ENDS) or direction not in tuple(_DIRECTIONS):
        raise Malformed("end is solution, ray or cycle; direction is forward or backward")
    required, optional = ["pivots", "end", "floors" if market else "lcp"], ["start", "direction"]
    if end == "solution":
        required += ("prices", "allocation") if market else ("z",)
        optional += ("index", "payments") if market else ("index",)
    record(fields, "certificate", required, optional)
    lcp = MarketLCP(market, fields["floors"], tick) if market else read_lcp(fields["lcp"], tick)
    start = lcp.start if isinstance(lcp, MarketLCP) else Vertex(frozenset(), None)
    if "start" in fields:
        start = _read_vertex(fields["start"], lcp.size)
    pivots = [_read_pivot(p, k, lcp.size) for k, p in enumerate(array(fields["pivots"], "pivots"))]
    claim = (
        f"the pivots are a {direction} Lemke path of "
        f"{'the LCP of {}, at the stated floors' if market else f'this LCP of size {lcp.size}'}, "
        f"from {'the given basis' if 'start' in fields else 'its start'} to {_ENDS[fields['end']]}"
    )
    try:
        walk = _Walk(lcp, start, _DIRECTIONS[direction])
        for k, pivot in enumerate(pivots, 1):
            walk.pivot(*pivot, may_close=end == "cycle" and k == len(pivots))
        z = walk.finish(fields["end"], fields)
    except _Broken as broken:
        return claim, (broken.args[0].condition,), [broken.args[0]]
    if z is None:
        return claim, CONDITIONS, []
    differs = [Fault("end", "the stated solution", "is not that of the last basis")]
    if market is None or not isinstance(lcp, MarketLCP):
        return claim, CONDITIONS, differs * (vector(fields["z"], "z", lcp.size) != z)
    outcome = read_outcome(fields, market, tick)
    conditions, faults = check_equilibrium(outcome, market, tick)
    paid = {
        (i, j): trades.payments.get(j) or trades.amounts[j] * outcome.prices[j]
        for i, trades in enumerate(outcome.bought)
        for j in trades.partners()
        if outcome.prices[j]
    }
    same = outcome.prices == list(lcp.prices(z)) and paid == lcp.payments(z)
    return claim, (*CONDITIONS, *conditions), differs * (not same) + faults


def _label(name: object, place: str, size: int) -> int | None:
    """None for z0."""
    match = re.fullmatch(r"z0|[wz]\[(0|[1-9][0-9]{0,8})\]", name) if isinstance(name, str) else None
    if not match or (match[1] and int(match[1]) >= size):
        raise Malformed(f"{place}: {quote(name)} is not z0, z[k] or w[k] with 0 <= k < {size}")
    return int(match[1]) if match[1] else None


def _read_vertex(value: object, size: int) -> Vertex:
    names = array(value, "start", size)
    labels = [_label(name, "start", size) for name in names]
    if len(set(labels)) < size:
        raise Malformed("start: a label occurs twice")
    basic = (k for k, name in zip(labels, names, strict=True) if k is not None and name[0] == "z")
    return Vertex(frozenset(basic), min(set(range(size)).difference(labels), default=None))


def _read_pivot(value: object, k: int, size: int) -> tuple[str, str, int]:
    fields = record(value, f"pivots[{k}]", ("enter", "leave", "sign"))
    for key in ("enter", "leave"):
        _label(fields[key], f"pivots[{k}].{key}", size)
    if type(fields["sign"]) is not int or fields["sign"] not in (1, -1):
        raise Malformed(f"pivots[{k}].sign: {quote(fields['sign'])} is not 1 or -1")
    return fields["enter"], fields["leave"], fields["sign"]


class _Walk:
    def __init__(self, lcp: LCP, start: Vertex, direction: int) -> None:
        self._lcp, self._direction, self._start = lcp, direction, start
        self._seen = {start: 0}
        self._count = 0
        self._left: str | None = None
        self._vertex = start
        self._sign, self._values = lcp.at(start)
        if not self._sign or (start.missing is not None and not self._is_feasible()):
            raise _Broken(Fault("start", "the start", "is singular or infeasible"))

    def _broken(self, condition: str, problem: str, amount: Fraction | None = None) -> _Broken:
        return _Broken(Fault(condition, f"pivot {self._count}", problem, amount))

    def _is_feasible(self) -> bool:
        return all(value.numerator >= 0 for value in self._values.values())

    def _entering(self, direction: int) -> str | None:
        """Todd's rule. An infeasible start stands for the far end of a ray."""
        forward = self._sign * direction > 0
        if self._vertex.missing is not None:
            return f"{'z' if forward else 'w'}[{self._vertex.missing}]"
        return "z0" if forward != self._is_feasible() else None

    def _is_ray(self, entering: str | None) -> bool:
        if entering is None:
            return False
        return min(self._lcp.at(self._vertex, entering)[1].values(), default=0) >= 0

    def pivot(self, enter: str, leave: str, sign: int, may_close: bool) -> None:
        self._count += 1
        labels, missing = self._vertex.labels, self._vertex.missing
        allowed = ["z0"] if missing is None else [f"z[{missing}]", f"w[{missing}]"]
        if enter not in allowed or enter == self._left:
            due = " or ".join(name for name in allowed if name != self._left) or "nothing"
            raise self._broken("complementarity", f"brings in {enter}, where {due} must enter")
        label = _label(leave, "leave", self._lcp.size)
        if label == missing or (label is not None and (label in labels) != (leave[0] == "z")):
            raise self._broken("complementarity", f"takes out {leave}, which is not basic")
        if enter != self._entering(self._direction):
            raise self._broken("orientation", f"brings in {enter}, against the path's direction")
        if sign != (1 if enter == "z0" else self._sign):
            raise self._broken("orientation", f"has the sign {-sign:+}, not {sign:+}")

        from_a_ray = not self._is_feasible()
        if missing is not None and enter[0] == "z":
            labels |= {missing}
        self._vertex, self._left = Vertex(labels - {label}, label), leave
        self._sign, self._values = self._lcp.at(self._vertex)
        if not self._sign:
            raise self._broken("feasibility", f"has a pivot element of 0 in the row of {leave}")
        for name, value in self._values.items():
            if value.numerator < 0:
                raise self._broken("feasibility", f"is infeasible: it takes {name} below 0", -value)
        if leave != self._entering(-self._direction):
            raise self._broken("orientation", f"takes out {leave}, which does not block {enter}")
        if from_a_ray and not self._is_ray(leave):
            raise self._broken("start", "does not come in along a ray")
        earlier = self._seen.setdefault(self._vertex, self._count)
        if earlier != self._count and not (may_close and earlier == 0):
            raise self._broken("no cycle", f"cycles: it returns to the basis after pivot {earlier}")

    def finish(self, end: str, fields: dict[str, Any]) -> list[Fraction] | None:
        """The z of a solution."""
        if not self._is_feasible():
            raise self._broken("end", "leaves the path at its start, which is infeasible")
        if end == "ray" and not self._is_ray(self._entering(self._direction)):
            raise self._broken("end", "is the last, but the path is not finished: no ray follows")
        if end == "cycle" and not (self._count and self._vertex == self._start):
            raise self._broken("end", "is the last, but does not return to the start")
        if end != "solution":
            return None
        if z0 := self._values.get("z0"):
            raise self._broken("end", "is the last, but leaves z0 above 0", z0)
        if "index" in fields and (
            self._vertex.missing is not None or repr(fields["index"]) != repr(self._sign)
        ):
            raise self._broken("end", "does not end at the stated index")
        return [self._values.get(f"z[{k}]", Fraction(0)) for k in range(self._lcp.size)]
