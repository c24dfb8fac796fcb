"""For each kind of certificate about a market: its fields, its checks, and what it proves."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from . import crosscheck, equilibrium_set, floors, lemke, nash
from .equilibrium import check_equilibrium
from .market import Market
from .outcome import read_outcome
from .reading import Malformed, number, record, vector
from .verdict import Fault, exact

Fields = dict[str, Any]
Tick = Callable[[], None]
# What is claimed, with {} for the market; the conditions that were checked; the faults.
Finding = tuple[str, tuple[str, ...], list[Fault]]


def _equilibrium(fields: Fields, market: Market, tick: Tick) -> Finding:
    least = ("least", "steps") if "least" in fields else ()
    record(fields, "certificate", ("prices", "allocation", *least), ("payments",))
    outcome = read_outcome(fields, market, tick)
    conditions, faults = check_equilibrium(outcome, market, tick)
    claim = "the prices and purchases are an equilibrium of {}"
    if not least:
        return claim, conditions, faults
    if fields["least"] is not True:
        raise Malformed("least: expected true, or no such key")
    floor = _climb(fields, market, tick)
    faults += (*floor.faults, *floor.gap_faults(outcome.prices))
    return f"{claim}, with the least prices", (*conditions, *floors.CONDITIONS, "least"), faults


def _approximate(fields: Fields, market: Market, tick: Tick) -> Finding:
    record(fields, "certificate", ("prices", "allocation", "epsilon"), ("payments",))
    if (epsilon := Fraction(number(fields["epsilon"], "epsilon"))) < 0:
        raise Malformed("epsilon: it is below 0")
    checked = check_equilibrium(read_outcome(fields, market, tick), market, tick, epsilon)
    claim = "the prices and purchases are an approximate equilibrium of {}, for epsilon "
    return claim + exact(epsilon), *checked


def _no_equilibrium(fields: Fields, market: Market, tick: Tick) -> Finding:
    record(fields, "certificate", ("steps", "buyers"))
    floor = _climb(fields, market, tick)
    faults = [*floor.faults, *floor.excess_faults(fields["buyers"])]
    return "{} has no equilibrium", (*floors.CONDITIONS, "excess money"), faults


def _equilibrium_set(fields: Fields, market: Market, tick: Tick) -> Finding:
    if fields.get("pieces") == []:
        return _no_equilibrium({k: x for k, x in fields.items() if k != "pieces"}, market, tick)
    record(fields, "certificate", ("pieces", "cells", "least_prices", "steps"))
    pieces, faults = equilibrium_set.check_pieces(fields, market, tick)
    least = vector(fields["least_prices"], "least_prices", market.goods.count)
    floor = _climb(fields, market, tick)
    faults += (*floor.faults, *floor.gap_faults(least))
    if not any(equilibrium_set.contains(piece, least) for piece in pieces):
        faults.append(Fault("least", "the least prices", "are in no piece"))
    claim = (
        "every point of every piece is an equilibrium price vector of {}, and the least prices "
        "are as stated; that the pieces hold all equilibria is NOT checked"
    )
    return claim, (*equilibrium_set.CONDITIONS, *floors.CONDITIONS, "least"), faults


def _climb(fields: Fields, market: Market, tick: Tick) -> floors.Floor:
    floor = floors.Floor(market, tick)
    floor.climb(fields["steps"])
    return floor


KINDS: dict[str, Callable[[Fields, Market, Tick], Finding]] = {
    "equilibrium": _equilibrium,
    "approximate-equilibrium": _approximate,
    "no-equilibrium": _no_equilibrium,
    "equilibrium-set": _equilibrium_set,
    "lemke-path": lemke.check_path,
    "nash-allocation": nash.check_nash,
    "crosscheck": crosscheck.check_crosscheck,
}
