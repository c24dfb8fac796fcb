"""The market that a certificate speaks of, in any of its JSON forms."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .reading import Malformed, array, number, quote, record, triple
from .verdict import Fault

MAX_COUNT = 1_000_000

_KEYS = ("buyers", "goods", "utilities", "entries", "budgets", "utility_caps", "earning_caps")
_ALIASES = {
    "valuations": "utilities",
    "item_capacities": "supplies",
    "agent_entitlements": "budgets",
}

# Whole values stay ints, which are many times faster than Fractions.
Values = dict[int, int | Fraction]


@dataclass(frozen=True)
class Side:
    """The buyers, or the goods."""

    role: str
    count: int
    positions: dict[str, int]  # empty if they have no names

    def labels(self) -> list[str]:
        names = [repr(name) for name in self.positions] or range(self.count)
        return [f"{self.role} {name}" for name in names]

    def place(self, data: object, place: str) -> Iterator[tuple[int, object]]:
        """The entries of a list, or of an object keyed by name, with their indices."""
        if not isinstance(data, dict):
            return enumerate(array(data, place, self.count))
        for name in data:
            if name not in self.positions:
                raise Malformed(f"{place}: there is no {self.role} {quote(name)}")
        return ((self.positions[name], entry) for name, entry in data.items())


@dataclass(frozen=True)
class Market:
    buyers: Side
    goods: Side
    values: list[Values]  # those above 0
    budgets: list[Fraction]
    utility_caps: list[Fraction | None]
    earning_caps: list[Fraction | None]
    supplies: list[Fraction]

    def active_budget(self, buyer: int, cost: Fraction) -> Fraction:
        """What the buyer spends if a unit of utility has this cost."""
        cap = self.utility_caps[buyer]
        return self.budgets[buyer] if cap is None else min(self.budgets[buyer], cap * cost)


def read_market(document: object, tick: Callable[[], None]) -> Market:
    fields = dict(record(document, "market", (), (*_KEYS, "supplies", *_ALIASES)))
    for alias, key in _ALIASES.items():
        if alias in fields:
            if key in fields:
                raise Malformed(f"market: both {key!r} and {alias!r} are given")
            fields[key] = fields.pop(alias)
    if ("utilities" in fields) == ("entries" in fields):
        raise Malformed("market: expected either 'utilities' or 'entries'")
    buyers, goods, values = (_sparse if "entries" in fields else _table)(fields, tick)

    def amounts(key: str, side: Side) -> dict[int, Fraction]:
        """The entries that are given; the others take their default."""
        data, place, found = fields.get(key), f"market.{key}", {}
        if data is None:
            return {}
        entries = data if isinstance(data, list | dict) else [data] * side.count
        for index, entry in side.place(entries, place):
            if key.endswith("_caps") and _is_infinite(entry):
                continue
            found[index] = Fraction(number(entry, f"{place}[{index}]", floats=True))
            if found[index] < 0 or (found[index] == 0 and key != "budgets"):
                raise Malformed(f"{place}[{index}]: {quote(entry)} is too low")
        return found

    budgets, utility_caps = amounts("budgets", buyers), amounts("utility_caps", buyers)
    supplies, earning_caps = amounts("supplies", goods), amounts("earning_caps", goods)
    one = Fraction(1)
    return Market(
        buyers,
        goods,
        values,
        [budgets.get(i, one) for i in range(buyers.count)],
        [utility_caps.get(i) for i in range(buyers.count)],
        [earning_caps.get(j) for j in range(goods.count)],
        [supplies.get(j, one) for j in range(goods.count)],
    )


def _is_infinite(entry: object) -> bool:
    if isinstance(entry, float):
        entry = getattr(entry, "text", str(entry))  # 1e999 is finite, though no float holds it
    return entry is None or (
        isinstance(entry, str) and entry.strip().lower() in ("inf", "infinity")
    )


def _side(role: str, data: object) -> Side:
    place = f"market.{role}s"
    if type(data) is int:
        if not 0 < data <= MAX_COUNT:
            raise Malformed(f"{place}: the count must be from 1 to {MAX_COUNT}")
        return Side(role, data, {})
    names = array(data, place)
    if not names or not all(isinstance(name, str) for name in names):
        raise Malformed(f"{place}: expected one or more names, as strings")
    if len(set(names)) < len(names):
        raise Malformed(f"{place}: a name occurs twice")
    return Side(role, len(names), {name: index for index, name in enumerate(names)})


def _value(entry: object, place: str) -> int | Fraction:
    value = number(entry, place, floats=True)
    if value.numerator < 0:
        raise Malformed(f"{place}: {quote(entry)} is negative")
    return value


def _sparse(fields: dict[str, Any], tick: Callable[[], None]) -> tuple[Side, Side, list[Values]]:
    buyers, goods = _side("buyer", fields.get("buyers")), _side("good", fields.get("goods"))
    values: list[Values] = [{} for _ in range(buyers.count)]
    for k, entry in enumerate(array(fields["entries"], "market.entries")):
        tick()
        place = f"market.entries[{k}]"
        buyer, good, value = triple(entry, place, buyers.count, goods.count)
        if good in values[buyer]:
            raise Malformed(f"{place}: this buyer and good occur twice")
        values[buyer][good] = _value(value, place)
    return buyers, goods, [{j: value for j, value in row.items() if value} for row in values]


def _table(fields: dict[str, Any], tick: Callable[[], None]) -> tuple[Side, Side, list[Values]]:
    table = fields["utilities"]

    def side(role: str, lines: list[Any]) -> Side:
        """As declared; else the keys in order of first appearance; else a count."""
        if (declared := fields.get(f"{role}s")) is not None:
            return _side(role, declared)
        if all(isinstance(line, dict) for line in lines):
            return _side(role, list({name: None for line in lines for name in line}))
        return _side(role, len(array(lines[0], "market.utilities")))

    buyers = side("buyer", [table])
    rows = dict(buyers.place(table, "market.utilities"))
    goods = side("good", list(rows.values()))
    values: list[Values] = [{} for _ in range(buyers.count)]
    for buyer, row in rows.items():
        tick()
        place = f"market.utilities[{buyer}]"
        for good, entry in goods.place(row, place):
            if entry != "0" and (value := _value(entry, place)):
                values[buyer][good] = value
    return buyers, goods, values


def differences(ours: Market, theirs: Market) -> Iterator[Fault]:
    """Where the certificate's market is not the given one. Names, if both have them, align."""

    def fault(subject: str, problem: str) -> Fault:
        return Fault("same market", subject, problem)

    orders = []
    for side, other in ((ours.buyers, theirs.buyers), (ours.goods, theirs.goods)):
        if side.count != other.count:
            yield fault("the certificate", f"has {side.count} {side.role}s, not {other.count}")
            return
        if not (side.positions and other.positions):
            orders.append(list(range(side.count)))
        elif strangers := [name for name in side.positions if name not in other.positions]:
            yield fault(f"{side.role} {strangers[0]!r}", "is not in the given market")
            return
        else:
            orders.append([other.positions[name] for name in side.positions])
    buyers, goods = orders
    for i, label in enumerate(ours.buyers.labels()):
        if {goods[j]: value for j, value in ours.values[i].items()} != theirs.values[buyers[i]]:
            yield fault(label, "has other values in the given market")
    for name, side, order, mine, given in (
        ("budget", ours.buyers, buyers, ours.budgets, theirs.budgets),
        ("utility cap", ours.buyers, buyers, ours.utility_caps, theirs.utility_caps),
        ("earning cap", ours.goods, goods, ours.earning_caps, theirs.earning_caps),
        ("supply", ours.goods, goods, ours.supplies, theirs.supplies),
    ):
        for k, label in enumerate(side.labels()):
            if mine[k] != given[order[k]]:
                yield fault(label, f"has another {name} in the given market")
