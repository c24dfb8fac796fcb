"""Fixed certificates with known verdicts."""

import pytest
from originals import FORGED, VALID
from support import forge
from verdicts import borderline, findings

from exactmarket.checker import check, check_file


@pytest.mark.parametrize("path", VALID, ids=lambda path: path.stem)
def test_a_valid_example_is_verified(path):
    assert check_file(str(path)).status == "verified"


@pytest.mark.parametrize("path", FORGED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_forgery_breaks_just_the_rules_in_its_name(path):
    verdict, rules = check_file(str(path)), path.name.partition("-")[0]
    assert not verdict
    if path.parent.name == "reading":
        assert findings(verdict) == {"status": "malformed", "rules": rules}
    else:
        assert {fault.rule for fault in verdict.faults} == set(rules.split("+"))
        assert all(f"FAILS  {rule}" in str(verdict) for rule in rules.split("+"))


@pytest.mark.parametrize("case", borderline())
def test_a_borderline_certificate_keeps_its_verdict(case):
    assert findings(check(case["certificate"])) == case["findings"]


def test_a_purchase_of_0_is_no_purchase():
    market = {"utilities": [[1, 0, 0]]}
    zeros = {"allocation": [[0, 0, 1], [0, 1, 0]], "payments": [[0, 2, 0]], "prices": [1, 0, 0]}
    assert check(forge("equilibrium", market, **zeros))
    claim = {"claim": {"allocation": zeros["allocation"]}, "tolerance": 0, "verdict": "exact"}
    assert check(forge("crosscheck", market, **claim, **zeros))


def test_a_free_good_sold_past_its_supply_breaks_one_rule_once():
    market = {"utilities": [[1]], "utility_caps": 2}
    verdict = check(forge("equilibrium", market, prices=[0], allocation=[[0, 0, 2]]))
    assert [(fault.rule, fault.amount) for fault in verdict.faults] == [("2.3", 1)]
