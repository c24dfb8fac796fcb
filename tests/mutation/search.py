"""Look for altered certificates that tell the unexplained survivors from the checker.

Run `make witnesses SEED=…` after `make mutate`. Finds go to tests/checker/borderline.jsonl.
"""

import json
import os
import sys
from collections import defaultdict
from functools import partial
from random import Random

from alterations import altered
from mutants import all_mutants, lines_run_by, reaches, start
from originals import MAKERS, VALID, load, original
from run import UNEXPLAINED
from verdicts import BORDERLINE, borderline, findings

from exactmarket.checker import check

ORIGINALS = 300  # of each kind
TRIES = 3000  # for each mutant


def families(random):
    """Cases with the checker's findings, by what sort of certificate they come from."""
    found = defaultdict(list)
    made = [original(kind, random) for kind in [*MAKERS, *["crosscheck"] * 5] * ORIGINALS]
    for valid in [*map(load, VALID * 3), *made]:
        family = found[valid["kind"], *sorted(valid), valid.get("proof", {}).get("by")]
        for certificate in (valid, *(altered(valid, random) for _ in range(15))):
            case = {"findings": findings(check(certificate)), "certificate": certificate}
            if case["findings"]["status"] != "malformed" or random.random() < 0.1:
                family.append(case)
    return list(found.values())


def differs(case):
    try:
        return findings(check(case["certificate"])) != case["findings"]
    except Exception:
        return True


def keep_a_witness(known, cases):
    if not any(map(differs, reversed(known))) and (witness := next(filter(differs, cases), None)):
        with BORDERLINE.open("a", encoding="utf-8") as file:
            print(json.dumps(witness, separators=(",", ":")), file=file)


def check_all(cases):
    for case in cases:
        check(case["certificate"])


def main(seed):
    random, names = Random(seed), set(UNEXPLAINED.read_text(encoding="utf-8").splitlines())
    pools = [(lines_run_by(partial(check_all, cases[:150])), cases) for cases in families(random)]
    before = len(borderline())
    for mutant in all_mutants():
        if mutant.name in names:
            cases = [case for lines, cases in pools if reaches(lines, mutant) for case in cases]
            sample = random.sample(cases, min(TRIES, len(cases)))
            sample.sort(key=lambda case: len(str(case)) // 300)  # short witnesses first
            os.waitpid(start(mutant, partial(keep_a_witness, borderline()[before:], sample), 60), 0)
    print(f"{len(borderline()) - before} certificates added")


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "")
