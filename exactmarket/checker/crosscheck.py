"""Rules 7.1 to 7.4: a verdict on another solver's answer, with its evidence."""

from fractions import Fraction
from typing import Any

from . import floors
from .box import Box
from .cases import cases_fail
from .claim import Claim, read_tolerance
from .equilibrium import check_equilibrium
from .market import Market
from .outcome import Outcome, read_outcome
from .owners import check_owners
from .reading import indices, number, record, tag
from .verdict import Fault, Fields, Finding, Tick, exact

_EVIDENCE = {
    "exact": ("prices", "allocation"),
    "close": ("prices", "allocation", "distance"),
    "wrong": ("proof",),
    "undecided": (),
}
_PROOFS = {
    "uniqueness": ("prices", "allocation", "payments"),
    "bounds": ("steps",),
    "buyers": ("steps", "buyers"),
    "goods": ("steps", "goods"),
    "cases": ("steps", "cases"),
}


def check_crosscheck(fields: Fields, market: Market, tick: Tick) -> Finding:
    verdict = tag(fields, "certificate", "verdict", _EVIDENCE)
    if "best" in fields:
        return check_owners(fields, market, tick)
    evidence = _EVIDENCE[verdict]
    optional = ("payments",) if "prices" in evidence else ()
    record(fields, "certificate", ("verdict", "claim", "tolerance", *evidence), optional)
    claim = Claim(fields["claim"], market, tick)
    tolerance = read_tolerance(fields["tolerance"])
    if verdict == "undecided":
        return "the claim about {} is left UNDECIDED; nothing is proved", (), []
    if verdict == "wrong":
        statement = f"the claim is WRONG: no equilibrium of {{}} is within {exact(tolerance)} of it"
        return statement, *_check_proof(fields["proof"], market, claim, tolerance, tick)

    outcome = read_outcome(fields, market, tick)
    conditions, faults = check_equilibrium(outcome, market, tick)
    if verdict == "exact":
        statement = "the claim is exact: all that it gives is that of an equilibrium of {}"
    else:
        statement = f"the claim is close: within {exact(tolerance)} of an equilibrium of {{}}"
    if faults:
        return statement, conditions, faults
    if verdict == "exact" and not _is_same(claim, outcome):
        faults.append(Fault("match", "the claim", "differs from the equilibrium"))
    if verdict == "close":
        distance = Fraction(number(fields["distance"], "distance"))
        if distance != claim.distance(outcome.prices):
            faults.append(Fault("match", "the stated distance", "is not the claim's"))
        elif distance > tolerance:
            faults.append(Fault("match", "the claim", "is too far off", distance - tolerance))
    return statement, (*conditions, "match"), faults


def _is_same(claim: Claim, outcome: Outcome) -> bool:
    buyers = range(len(outcome.bought))
    amounts = {(i, j): amount for i in buyers for j, amount in outcome.bundle(i).items()}
    return (
        claim.finite
        and claim.prices in (None, outcome.prices)
        and (claim.amounts is None or amounts == {k: x for k, x in claim.amounts.items() if x})
    )


def _check_proof(
    proof: Any, market: Market, claim: Claim, tolerance: Fraction, tick: Tick
) -> tuple[tuple[str, ...], list[Fault]]:
    by = tag(proof, "proof", "by", _PROOFS)
    record(proof, "proof", ("by", *_PROOFS[by]))
    if by == "uniqueness":
        outcome = read_outcome(proof, market, tick)
        conditions, faults = check_equilibrium(outcome, market, tick)
        if faults:
            return conditions, faults
        if any((*market.utility_caps, *market.earning_caps)):
            faults.append(Fault("unique prices", "the market", "has caps"))
        if (distance := claim.distance(outcome.prices)) is not None and distance <= tolerance:
            faults.append(Fault("mismatch", "the claim", "matches the equilibrium"))
        return (*conditions, "unique prices", "mismatch"), faults

    floor = floors.Floor(market, proof["steps"], tick)
    box = Box(market, claim, tolerance, floor.prices, tick)
    if by == "buyers":
        proved = box.buyers_overspend(
            indices(proof["buyers"], "proof", "buyer", market.buyers.count)
        )
    elif by == "goods":
        proved = box.goods_overearn(indices(proof["goods"], "proof", "good", market.goods.count))
    else:
        proved = box.is_empty if by == "bounds" else cases_fail(box, proof["cases"], tick)
    unproved = [Fault("contradiction", f"the proof by {by}", "leaves room for an equilibrium")]
    return (*floors.CONDITIONS, "contradiction"), floor.faults + unproved * (not proved)
