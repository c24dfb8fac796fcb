"""Finds the smallest counterexample of each erratum again: `python -m proofs.errata.search [NAME]`.

All searches together take a few minutes. candidates.py defines the order.
"""

import sys
from importlib import import_module

from proofs.errata.candidates import instances, markets

# For each script: what it searches, up to how many buyers plus goods, and up to which number.
RANGES = {
    "fptas_stalls": (markets, 4, 3),
    "min_factor": (markets, 4, 3),
    "zero_factor": (markets, 4, 3),
    "surplus_handed_out": (markets, 4, 3),
    "threshold": (markets, 4, 3),
    "starting_price": (markets, 4, 3),
    "price_at_cap": (markets, 4, 3),
    "configuration_repeats": (markets, 4, 3),
    "split": (markets, 4, 3),
    "degenerate_lcp": (markets, 4, 3),
    "tree_lemma": (instances, 5, 3),
    "free_tree_lemma": (instances, 5, 3),
    "rounding_factor": (instances, 5, 3),
    "perturbed_rounding": (instances, 5, 3),
}


def search(name: str) -> tuple[object, object]:
    """The first candidate that fails, and the script's own. Either is None if there is none."""
    script = import_module(f"proofs.errata.{name}")
    candidates, *bounds = RANGES[name]
    return next(filter(script.fails, candidates(*bounds)), None), getattr(script, "SMALLEST", None)


def main(names: list[str]) -> int:
    if unknown := set(names) - RANGES.keys():
        sys.exit(f"{min(unknown)} is not one of {', '.join(RANGES)}")
    agree = True
    for name in names or RANGES:
        found, stated = search(name)
        print(f"{name}: {found}" + f", but the script has {stated}" * (found != stated), flush=True)
        agree &= found == stated
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
