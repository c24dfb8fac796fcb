"""Check cvxpy's solution of the Eisenberg-Gale program. Needs `pip install cvxpy`."""

import cvxpy as cp
import numpy as np

import exactmarket as em

values = np.array([[6, 4, 3], [1, 12, 1], [8, 3, 1], [1, 0, 4]])
budgets = np.array([6, 9, 7, 2])

allocation = cp.Variable(values.shape, nonneg=True)
supply = cp.sum(allocation, axis=0) <= 1
utilities = cp.sum(cp.multiply(values, allocation), axis=1)
cp.Problem(cp.Maximize(budgets @ cp.log(utilities)), [supply]).solve(solver=cp.CLARABEL)

result = em.assert_equilibrium(em.Market(values, budgets), supply.dual_value, allocation.value)
print(result)
print("The exact prices are", *result.equilibrium.prices)
