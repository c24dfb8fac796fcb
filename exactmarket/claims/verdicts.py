"""`crosscheck` and `assert_equilibrium`."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from exactmarket.certify import Certified, certify
from exactmarket.claims.claim import Claim, read_claim
from exactmarket.claims.gaps import findings
from exactmarket.claims.slips import slips
from exactmarket.equilibrium.answers import Answers, idle_notes
from exactmarket.equilibrium.figures import Figures
from exactmarket.equilibrium.result import Equilibrium
from exactmarket.errors import InputError
from exactmarket.kernels.rationals import show, to_fraction, to_rational
from exactmarket.kernels.watch import watch
from exactmarket.kernels.wording import printable, rough
from exactmarket.market.document import to_document
from exactmarket.market.model import Market, data_of
from exactmarket.market.records import read_number

_MOST_FINDINGS = 10


@dataclass(frozen=True, repr=False, eq=False)
class Crosscheck(Certified):
    """`verdict` is "exact", "close", "wrong" or "undecided"; the result is true for the first two.

    `distance` is that of the nearest equilibrium found, in the measure of the tolerance.
    `findings` say what differs from that one, worst first; `reason` is the proof of "wrong" in
    words; and `hints` name slips that would explain it.
    """

    market: Market
    verdict: str
    tolerance: Fraction
    distance: Fraction | None
    reason: str | None
    findings: tuple[str, ...]
    hints: tuple[str, ...]
    notes: tuple[str, ...]
    _nearest: Figures | None

    @cached_property
    def equilibrium(self) -> Equilibrium | None:
        """The nearest one found, checked; None if the market has none."""
        if self._nearest is None:
            return None
        return Answers(self.market).from_figures(self._nearest, "crosscheck", 0)

    def __bool__(self) -> bool:
        return self.verdict in ("exact", "close")

    def explain(self, everything: bool = False) -> str:
        tolerance = rough(to_rational(self.tolerance))
        lines = [
            {
                "exact": "EXACT: the claim is that of an equilibrium, to the last digit.",
                "close": f"CLOSE: an exact equilibrium is at a distance of "
                f"{rough(to_rational(self.distance or 0), 3)}, within the tolerance {tolerance}.",
                "wrong": f"WRONG: no equilibrium is within the tolerance {tolerance}.",
                "undecided": f"UNDECIDED: no equilibrium within the tolerance {tolerance} was "
                "found, and no proof that there is none.",
            }[self.verdict]
        ]
        if self.reason:
            lines.append(f"Proof: {self.reason}.")
        if shown := self.findings[: None if everything else _MOST_FINDINGS]:
            lines.append("Next to the nearest equilibrium found:" if self._nearest else "Also:")
            lines += (f"  {finding}" for finding in shown)
            if len(self.findings) > len(shown):
                lines.append(f"  ... and {len(self.findings) - len(shown):,} more")
        lines += (f"Hint: {hint}." for hint in self.hints)
        return "\n".join(map(printable, lines))

    def __str__(self) -> str:
        return self.explain()

    def __repr__(self) -> str:
        return f"<Crosscheck of a claim on {self.market!r}: {self.verdict}>"


def crosscheck(
    market: Market,
    claim: object = None,
    *,
    prices: Any = None,
    allocation: Any = None,
    tolerance: object = None,
    time_limit: object = None,
) -> Crosscheck:
    """Judge another solver's answer: `prices`, an `allocation`, or both.

    They may also come as a `claim`: a dict with those keys, a certificate, or a result.
    The `tolerance` is relative, and 1/1000 by default.
    """
    if claim is None:
        claim = {"prices": prices, "allocation": allocation}
    elif prices is not None or allocation is not None:
        raise InputError("give either a claim, or prices and an allocation")
    limit = read_tolerance(tolerance)
    with watch(time_limit):
        return judge(market, read_claim(data_of(market), claim), limit)


def read_tolerance(tolerance: object) -> mpq:
    limit = read_number("1/1000" if tolerance is None else tolerance, "tolerance")
    if not 0 <= limit < 1:
        raise InputError(f"tolerance: it must be at least 0 and below 1, not {show(limit)}")
    return limit


def judge(market: Market, claim: Claim, tolerance: mpq) -> Crosscheck:
    from exactmarket.claims.inquiry import Inquiry  # late, as it loads NumPy and SciPy

    inquiry, refutation = Inquiry(claim, tolerance), None
    evidence: dict[str, Any] = {}
    if inquiry.nearest and inquiry.is_exact:
        verdict, evidence = "exact", inquiry.nearest.as_fields()
    elif refutation := inquiry.refute():
        verdict, evidence = "wrong", {"proof": refutation.proof}
    elif inquiry.nearest and inquiry.is_close():
        verdict, evidence = "close", {"distance": str(inquiry.gap), **inquiry.nearest.as_fields()}
    else:
        verdict = "undecided"
    subject = {
        "market": to_document(market),
        "claim": claim.document(),
        "tolerance": str(tolerance),
    }
    fits = verdict in ("exact", "close")
    return Crosscheck(
        certify("crosscheck", {"verdict": verdict, **subject, **evidence}),
        market,
        verdict,
        to_fraction(tolerance),
        None if inquiry.gap is None else to_fraction(inquiry.gap),
        refutation.reason if refutation else None,
        () if fits else tuple(findings(claim, inquiry.nearest, tolerance)),
        () if fits else tuple(slips(claim, inquiry.nearest, tolerance)),
        idle_notes(claim.data),
        inquiry.nearest,
    )


def assert_equilibrium(
    market: Market,
    prices: Any = None,
    allocation: Any = None,
    *,
    tolerance: object = None,
    time_limit: object = None,
) -> Crosscheck:
    """For tests: raise an `AssertionError` that explains, unless the claim is exact or close."""
    __tracebackhide__ = True  # pytest then points at the caller
    result = crosscheck(
        market, prices=prices, allocation=allocation, tolerance=tolerance, time_limit=time_limit
    )
    if not result:
        raise AssertionError(str(result))
    return result
