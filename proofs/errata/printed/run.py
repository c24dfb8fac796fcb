"""The record of a run of a printed algorithm, and whether the paper left it any choice."""

from dataclasses import dataclass, field

from sympy import And, Eq, S

from proofs.errata.printed.market import Flow, Market, Prices, show
from proofs.errata.printed.program import Program
from proofs.tools.definition import Definition
from proofs.tools.linear_logic import follows, satisfiable


@dataclass
class Run:
    """`prices` are those at the start and after each step. `faults` are those of the output."""

    market: Market
    first_flow: Flow
    prices: list[Prices]
    ending: str = ""
    faults: list[str] = field(default_factory=list)
    flow_programs: list[Program] = field(default_factory=list)
    chose_a_node: bool = False

    def __str__(self) -> str:
        path = " -> ".join(map(show, self.prices))
        return "\n".join([f"{self.market}", f"prices {path}: {self.ending}", *self.faults])

    def end(self, ending: str) -> "Run":
        self.ending = ending
        return self

    def output(self, amounts: Flow) -> "Run":
        self.faults = self.market.rejects(self.prices[-1], amounts)
        return self.end("wrong output" if self.faults else "equilibrium")

    def ends_at_wrong_prices(self) -> bool:
        """Whether no allocation at all makes the last prices an equilibrium."""
        definition = self.market.definition()
        return not satisfiable(definition.formula, definition.has_prices(*self.prices[-1]))

    def meets_a_cap(self) -> bool:
        """Whether some price was exactly at its earning cap, which is an erratum of its own."""
        return any(p[j] == self.market.d[j] for p in self.prices for j in self.market.goods)

    def is_forced(self) -> bool:
        """Whether the start, each flow, and each buyer or good to pick was the only one."""
        if self.chose_a_node or not all(lp.has_one_solution() for lp in self.flow_programs):
            return False
        start = Definition(self.market.u, self.market.m, None, self.market.d)
        flow = (Eq(money, S(self.first_flow.get(edge, 0))) for edge, money in start.money.items())
        return follows(And(start.has_prices(*self.prices[0]), *flow), start.formula)
