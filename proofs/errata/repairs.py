"""What our methods give on a counterexample. Each answer has passed the checker."""

import exactmarket as em
from proofs.errata.printed.market import Market, show


def show_repaired(market: Market, method: str) -> None:
    found = em.solve(market.exact(), method, epsilon=1 if method == "fptas" else None)
    solved = market.perturbed() if method == "fptas" else market
    amounts = {(i, j): found.allocation[i][j] for i in market.buyers for j in market.goods}
    assert not solved.rejects(found.prices, amounts)
    print(f"repaired: an equilibrium at {show(found.prices)}")
