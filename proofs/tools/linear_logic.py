"""Decides formulas of linear real arithmetic, by cases and elimination.

A formula is a SymPy Boolean over inequalities, which may hold Min and Max. A product of symbols
counts as one more unknown, so what is proved holds for the product too. Symbols must carry no
assumption on their sign: only what the formula says is used.
"""

from collections.abc import Iterator
from functools import cache

from gmpy2 import mpq
from sympy import And, Max, Min, Not, Or, S, expand, false, true
from sympy.core.relational import Relational

from proofs.tools.elimination import Point, Row, solve

# A formula becomes a list of demands, all to be met. Each is a Row, or a tuple of such lists,
# of which one is to be met.
Demands = list


def follows(conclusion, *premises) -> bool:
    """Whether the premises can hold, and imply the conclusion for all real values."""
    return satisfiable(*premises) and not satisfiable(*premises, Not(conclusion))


def satisfiable(*formulas) -> bool:
    return _search([d for formula in formulas for d in _demands(S(formula))])


def _demands(formula) -> Demands:
    if formula in (true, false):
        return [] if formula else [()]
    if isinstance(formula, And):
        return [demand for part in formula.args for demand in _demands(part)]
    if isinstance(formula, Or):
        return [tuple(map(_demands, formula.args))]
    if isinstance(formula, Relational):
        return _comparison(formula.lhs - formula.rhs, formula.rel_op)
    if (normal := formula.to_nnf(simplify=False)) == formula:
        raise ValueError(f"not a formula of arithmetic: {formula}")
    return _demands(normal)


@cache
def _comparison(difference, relation: str) -> Demands:
    if relation == "!=":
        return [(_comparison(difference, "<"), _comparison(difference, ">"))]
    if relation in (">", ">="):
        return _comparison(-difference, relation.replace(">", "<"))
    if extremes := difference.atoms(Min, Max):
        extreme = min(extremes, key=str)
        return [tuple(_cases(difference, relation, extreme))]
    terms = {str(k): mpq(x.p, x.q) for k, x in expand(difference).as_coefficients_dict().items()}
    return [Row.of(terms, terms.pop("1", mpq(0)), relation)]


def _cases(difference, relation: str, extreme) -> Iterator[Demands]:
    order = "<=" if isinstance(extreme, Min) else ">="
    for chosen in extreme.args:
        attains = [d for x in extreme.args if x != chosen for d in _comparison(chosen - x, order)]
        yield attains + _comparison(difference.xreplace({extreme: chosen}), relation)


def _is_met(demand, point: Point) -> bool:
    if isinstance(demand, Row):
        return demand.holds(point)
    return any(all(_is_met(part, point) for part in option) for option in demand)


def _search(demands: Demands) -> bool:
    """Solves the rows, and splits on a choice only if that solution fails it."""
    if (point := solve({demand for demand in demands if isinstance(demand, Row)})) is None:
        return False
    if not (unmet := [demand for demand in demands if not _is_met(demand, point)]):
        return True
    choice = min(unmet, key=len)
    others = [demand for demand in demands if demand is not choice]
    return any(_search(others + option) for option in choice)
