"""The equilibria of one market with supplies of 1, as a formula of linear arithmetic.

It is the form in money of proofs/equilibrium.md, Corollary 3. No buyer is set aside as idle.
"""

from sympy import And, Eq, Min, Or, S, Symbol


class Definition:
    """`formula` holds just if `prices`, `money` and the `shares` of free goods are an equilibrium.

    `costs` are those of a unit of utility. An absent cap is None.
    """

    def __init__(self, values, budgets, utility_caps=None, earning_caps=None):
        buyers, goods = range(len(values)), range(len(values[0]))
        self._values = {(i, j): S(values[i][j]) for i in buyers for j in goods if values[i][j]}
        self.prices = [Symbol(f"p{j}") for j in goods]
        self.costs = [Symbol(f"cost{i}") for i in buyers]
        self.money = {(i, j): Symbol(f"f{i}_{j}") for i, j in self._values}
        self.shares = {(i, j): Symbol(f"x{i}_{j}") for i, j in self._values}
        self.formula = And(
            *(self._buyer(i, S(budgets[i]), utility_caps and utility_caps[i]) for i in buyers),
            *(self._seller(j, earning_caps and earning_caps[j]) for j in goods),
        )

    def income(self, good):
        return S(sum(money for (_, j), money in self.money.items() if j == good))

    def has_prices(self, *prices):
        return And(*(Eq(ours, S(theirs)) for ours, theirs in zip(self.prices, prices, strict=True)))

    def _buyer(self, buyer, budget, cap):
        cost = self.costs[buyer]
        edges = [edge for edge in self._values if edge[0] == buyer]
        gaps = {edge: self.prices[edge[1]] - self._values[edge] * cost for edge in edges}
        gifts = sum(self._values[edge] * self.shares[edge] for edge in edges)
        spent = sum(self.money[edge] for edge in edges)
        return And(
            *(
                And(gaps[edge] >= 0, self.money[edge] >= 0, self.shares[edge] >= 0)
                for edge in edges
            ),
            Or(*(Eq(gap, 0) for gap in gaps.values())),
            *(Or(Eq(self.money[edge], 0), Eq(gaps[edge], 0)) for edge in edges),
            Eq(spent, Min(budget, S(cap) * cost) if cap else budget),
            Or(cost > 0, Eq(gifts, S(cap))) if cap else cost > 0,
        )

    def _seller(self, good, cap):
        price = self.prices[good]
        given = S(sum(share for (_, j), share in self.shares.items() if j == good))
        return And(
            price >= 0,
            Eq(self.income(good), Min(price, S(cap)) if cap else price),
            Or(Eq(given, 0), And(Eq(price, 0), given <= 1)),
        )
