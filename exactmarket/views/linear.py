"""The summary of a linear program's outcome."""

from collections.abc import Sequence
from fractions import Fraction

from exactmarket.kernels.wording import printable
from exactmarket.linear import LPResult
from exactmarket.views.text import MOST_ROWS, number, table

_EXPLANATIONS = {
    "infeasible": "These multiples of the constraints add up to one that cannot hold.",
    "unbounded": "From this feasible point, the objective improves without end along the ray.",
}


def summary(result: LPResult, source: str, everything: bool) -> str:
    def listing(noun: str, columns: dict[str, Sequence[Fraction] | None]) -> str:
        vectors = {heading: vector for heading, vector in columns.items() if vector}
        rows = list(enumerate(zip(*vectors.values(), strict=True)))
        shown = (
            [str(k), *map(number, row)] for k, row in rows[: None if everything else MOST_ROWS]
        )
        return table((noun.capitalize(), *vectors), shown, len(rows), noun)

    value = "" if result.value is None else f"The value is {number(result.value)}."
    parts = (
        f"{printable(source)}: {result.status}, with a proof accepted by the checker.\n"
        + _EXPLANATIONS.get(result.status, value),
        listing("variable", {"Value": result.x, "Ray": result.ray}),
        listing("constraint", {"Dual": result.duals, "Multiplier": result.farkas}),
    )
    return "\n\n".join(filter(None, parts))
