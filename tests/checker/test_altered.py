"""However a valid certificate is altered, the checker gives a verdict, and accepts only truths."""

from collections import Counter
from random import Random

import pytest
from alterations import altered
from originals import FORGED, MAKERS, VALID, load, original
from reference import is_true
from verdicts import borderline

from exactmarket.checker import check


@pytest.mark.parametrize("kind", MAKERS)
def test_what_is_accepted_is_true(kind):
    random, statuses = Random(kind), Counter()
    examples = [example for example in map(load, VALID) if example["kind"] == kind]
    for valid in (*examples, *(original(kind, random) for _ in range(30))):
        for _ in range(40):
            if (certificate := altered(valid, random)) != valid:
                verdict = check(certificate)
                assert not verdict or is_true(certificate), certificate
                statuses[verdict.status] += 1
    assert min(statuses[status] for status in ("verified", "rejected", "malformed")) >= 10


@pytest.mark.parametrize(
    "name",
    [
        "equilibrium/2.4",
        "equilibrium/4.6",
        "approximate-equilibrium/3.2",
        "equilibrium-set/4.5",
        "equilibrium-set/5.3",
        "lemke-path/6.3",
        "lemke-path/6.4",
        "lemke-path/6.5",
        "crosscheck/7.1",
        "crosscheck/7.4",
        "crosscheck/8.5",
        "nash-allocation/8.2",
        "nash-allocation/8.4",
        "lp/9.1",
        "lp/9.3",
    ],
)
def test_the_reference_knows_a_falsehood(name):
    (path,) = (path for path in FORGED if f"/{name}" in path.as_posix())
    assert not is_true(load(path))


def test_the_accepted_borderline_certificates_are_true():
    accepted = [case for case in borderline() if case["findings"]["status"] == "verified"]
    assert accepted
    assert all(is_true(case["certificate"]) for case in accepted)
