"""The product of a tree of free goods can be below what Lemma B.4 promises."""

from proofs.errata.printed.rounding import Instance
from proofs.errata.tree_lemma import broken_promises

SMALLEST = Instance([[0, 1, 3], [2, 0, 3]], [3, 3])


def fails(instance: Instance) -> bool:
    return bool(broken_promises(instance, free=True))


def main() -> None:
    print(SMALLEST, *broken_promises(SMALLEST, free=True), sep="\n")
    assert fails(SMALLEST)


if __name__ == "__main__":
    main()
