"""A tree's product can be below what Lemma 4.7 promises."""

from math import prod

from proofs.errata.printed.rounding import Instance, Rounding

SMALLEST = Instance([[0, 1, 1], [1, 0, 3]], [None, None])
# The promise is above the best product, so no rounding could keep it.
BEYOND_THE_OPTIMUM = Instance(
    [[4, 0, 0, 1, 0, 0, 0], [4, 4, 0, 0, 1, 0, 0], [0, 4, 4, 0, 0, 1, 0], [0, 0, 4, 0, 0, 0, 1]],
    [None] * 4,
)


def broken_promises(instance: Instance, free: bool) -> list[str]:
    """In trees of free goods, or of priced ones."""
    rounding = Rounding(instance)
    return [
        f"from the roots {outcome.roots}, the lemma promises {promise} and the product is {reached}"
        for outcome in rounding.outcomes()
        for agents, promise in outcome.promises.items()
        if (reached := prod(instance.worth(i, outcome.owners) for i in agents)) < promise
        and rounding.is_free(min(agents)) == free
    ]


def fails(instance: Instance) -> bool:
    return bool(broken_promises(instance, free=False))


def main() -> None:
    print(SMALLEST, *broken_promises(SMALLEST, free=False), sep="\n")
    assert fails(SMALLEST)

    instance = BEYOND_THE_OPTIMUM
    promise = max(prod(outcome.promises.values()) for outcome in Rounding(instance).outcomes())
    print(f"{instance}\nthe lemma promises {promise}, and the optimum is {instance.optimum()}")
    assert promise > instance.optimum()


if __name__ == "__main__":
    main()
