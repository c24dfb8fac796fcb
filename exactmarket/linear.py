"""`lp`: the exact simplex on a user's linear program, with a checked proof of the outcome."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactmarket.certify import Certified, certify
from exactmarket.errors import InputError
from exactmarket.kernels.rationals import show, to_fraction, total
from exactmarket.kernels.simplex import Constraint, Infeasible, Optimal, Program, Relation, simplex
from exactmarket.kernels.watch import checkpoint, watch
from exactmarket.kernels.wording import glimpse
from exactmarket.market.fields import as_list
from exactmarket.market.records import read_number, read_record, read_vector

_RELATIONS: dict[str, Relation] = {"<=": "<=", "=": "=", "==": "=", ">=": ">="}


@dataclass(frozen=True, repr=False)
class LPResult(Certified):
    """`status` is "optimal" (with `x`, `value` and `duals`), "infeasible" (with `farkas`) or
    "unbounded" (with a feasible `x` and a `ray`). The other fields are None."""

    status: str
    x: tuple[Fraction, ...] | None = None
    value: Fraction | None = None
    duals: tuple[Fraction, ...] | None = None
    farkas: tuple[Fraction, ...] | None = None
    ray: tuple[Fraction, ...] | None = None

    def __repr__(self) -> str:
        given = {"value": self.value, "x": self.x, "ray": self.ray, "farkas": self.farkas}
        parts = (f"{key} {glimpse(part)}" for key, part in given.items() if part is not None)
        return f"<LPResult, {self.status}: {', '.join(parts)}>"


def lp(program: Mapping[str, Any], *, time_limit: object = None) -> LPResult:
    """Solve a linear program exactly.

    `program` has `sense` ("min" or "max"), `c`, `constraints` (each with `a`, `rel` and `b`)
    and, optionally, `x_nonnegative`, which is true by default.
    """
    with watch(time_limit):
        sign, problem = _read(program)
        checkpoint("pivoting")
        outcome = simplex(problem)
        value = None
        if isinstance(outcome, Optimal):
            status = "optimal"
            vectors = {"x": outcome.x, "duals": [sign * y for y in outcome.duals()]}
            value = sign * total(c * x for c, x in zip(problem.costs, outcome.x, strict=True))
        elif isinstance(outcome, Infeasible):
            status, vectors = "infeasible", {"farkas": outcome.farkas}
        else:
            status, vectors = "unbounded", {"x": outcome.x, "ray": outcome.ray}
        fields: dict[str, Any] = {"lp": _document(sign, problem), "status": status}
        if value is not None:
            fields["value"] = str(value)
        fields |= {key: list(map(str, vector)) for key, vector in vectors.items()}
        return LPResult(
            certify("lp", fields),
            status,
            value=None if value is None else to_fraction(value),
            **{key: tuple(map(to_fraction, vector)) for key, vector in vectors.items()},
        )


def _read(document: object) -> tuple[int, Program]:
    """The program as one to minimise, and the sign by which its objective was multiplied."""
    fields = read_record(document, "the LP", ("sense", "c", "constraints"), ("x_nonnegative",))
    if (sense := fields["sense"]) not in ("min", "max"):
        raise InputError(f'sense: {show(sense)} is not "min" or "max"')
    if not isinstance(nonnegative := fields.get("x_nonnegative", True), bool):
        raise InputError(f"x_nonnegative: {show(nonnegative)} is not true or false")
    sign = 1 if sense == "min" else -1
    costs = [sign * cost for cost in read_vector(fields["c"], "c")]
    constraints = []
    for k, entry in enumerate(as_list(fields["constraints"], "constraints")):
        place = f"constraints[{k}]"
        row = read_record(entry, place, ("a", "rel", "b"))
        coefficients = read_vector(row["a"], f"{place}.a", len(costs))
        if row["rel"] not in tuple(_RELATIONS):
            raise InputError(f'{place}.rel: {show(row["rel"])} is not "<=", "=" or ">="')
        sparse = {j: value for j, value in enumerate(coefficients) if value}
        bound = read_number(row["b"], f"{place}.b")
        constraints.append(Constraint(sparse, _RELATIONS[row["rel"]], bound))
    return sign, Program(costs, constraints, nonnegative)


def _document(sign: int, program: Program) -> dict[str, Any]:
    return {
        "sense": "min" if sign == 1 else "max",
        "c": [str(sign * cost) for cost in program.costs],
        "constraints": [
            {
                "a": [str(row.coefficients.get(j, 0)) for j in range(len(program.costs))],
                "rel": row.relation,
                "b": str(row.bound),
            }
            for row in program.constraints
        ],
        "x_nonnegative": program.nonnegative,
    }
