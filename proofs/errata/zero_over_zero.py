"""If 0/0 = 0 is applied within lambda, a free good that nobody wants leaves no MBB edge."""

from dataclasses import replace

from proofs.errata.printed.fptas import fptas
from proofs.errata.printed.market import Market

EXAMPLE = Market([[2, 0]], m=[1], c=[3], d=[2, 1])


def main() -> None:
    literal = replace(EXAMPLE, zero_over_zero=True)
    print(run := fptas(literal))
    assert run.ending == "no feasible flow"
    assert run.is_forced()
    edges = literal.edges(run.prices[0])
    print("MBB edges at the start:", edges)
    assert not edges

    print("over valued goods only:", run := fptas(EXAMPLE))
    assert run.ending == "equilibrium"


if __name__ == "__main__":
    main()
