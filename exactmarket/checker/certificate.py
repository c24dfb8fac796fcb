"""The envelope of a certificate, and the way to the checks of its kind."""

import os
import sys
from collections.abc import Callable
from typing import Any

from . import lemke, lp
from .kinds import KINDS, Fields, Finding, Tick
from .market import differences, read_market
from .reading import MAX_BYTES, Malformed, load, quote
from .verdict import Fault, Verdict

_ENVELOPE = ("format", "version", "kind")


def check(
    certificate: object, market: object = None, tick: Callable[[], None] = lambda: None
) -> Verdict:
    """Judge a certificate; given a market in its JSON form, also that it is about that one.

    `tick` is called often, so that a caller can stop a long check by raising.
    """
    try:
        fields = _open_envelope(certificate)
        plain = fields["kind"] == "lp" or (fields["kind"] == "lemke-path" and "lcp" in fields)
        judge = _about_a_program if plain else _about_a_market
        claim, conditions, faults = judge(fields, market, tick)
    except Malformed as error:
        return Verdict("malformed", str(error))
    if faults:
        return Verdict("rejected", f"this does not show that {claim}", conditions, tuple(faults))
    return Verdict("verified", claim, conditions)


def check_file(
    path: str, market: object = None, tick: Callable[[], None] = lambda: None
) -> Verdict:
    try:
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise Malformed(f"the file is beyond the limit of {MAX_BYTES} bytes")
            data = file.read(MAX_BYTES + 1)
        return check(load(data), market, tick)
    except OSError as error:
        return Verdict("malformed", f"cannot be read: {error.strerror}")
    except Malformed as error:
        return Verdict("malformed", str(error))


def _open_envelope(certificate: object) -> dict[str, Any]:
    if not isinstance(certificate, dict) or certificate.get("format") != "exactmarket-certificate":
        raise Malformed('not a certificate: it lacks "format": "exactmarket-certificate"')
    version, kind = certificate.get("version"), certificate.get("kind")
    if type(version) is not int or version != 1:
        raise Malformed(f"version: this checker reads version 1, not {quote(version)}")
    if kind not in (*KINDS, "lp"):
        raise Malformed(f"kind: {quote(kind)} is not one of {', '.join(KINDS)}, lp")
    return certificate


def _about_a_market(fields: Fields, expected: object, tick: Tick) -> Finding:
    if "market" not in fields:
        raise Malformed("certificate: 'market' is missing")
    market = read_market(fields["market"], tick)
    proof = {key: value for key, value in fields.items() if key not in (*_ENVELOPE, "market")}
    claim, conditions, faults = KINDS[fields["kind"]](proof, market, tick)
    if expected is None:
        size = f"{market.buyers.count} x {market.goods.count}"
        return claim.format(f"this {size} market"), conditions, faults
    faults += differences(market, read_market(expected, tick))
    return claim.format("the given market"), (*conditions, "same market"), faults


def _about_a_program(fields: Fields, expected: object, tick: Tick) -> Finding:
    proof = {key: value for key, value in fields.items() if key not in _ENVELOPE}
    claim, conditions, faults = (
        lp.check_lp(proof, tick) if fields["kind"] == "lp" else lemke.check_path(proof, None, tick)
    )
    if expected is not None:
        conditions += ("same market",)
        faults.append(Fault("same market", "the certificate", "is not about a market"))
    return claim, conditions, faults
