"""Run proportional response until its answer is provably close to an equilibrium."""

import numpy as np

import exactmarket as em

values = np.array([[6, 4, 3], [1, 12, 1], [8, 3, 1], [1, 0, 4]])
budgets = np.array([6, 9, 7, 2])
market = em.Market(values, budgets)

gains = values
for step in range(1, 1001):
    bids = budgets[:, None] * gains / gains.sum(axis=1, keepdims=True)
    prices = bids.sum(axis=0)
    allocation = bids / prices
    gains = values * allocation
    if step % 10 == 0:
        result = em.crosscheck(market, prices=prices, allocation=allocation)
        print(f"step {step}: {result.verdict}, at a distance of {float(result.distance):.1e}")
        if result:
            break

em.assert_equilibrium(market, prices, allocation)
