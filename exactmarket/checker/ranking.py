"""Maximum bang per buck at given prices."""

from fractions import Fraction

from .market import Values


class PriceRanking:
    """Finds a good of maximum bang per buck, with a long product only for a near tie."""

    def __init__(self, prices: list[Fraction]) -> None:
        self.prices = prices
        sizes = [p.denominator.bit_length() - p.numerator.bit_length() for p in prices if p]
        shift = max(0, 64 + max(sizes, default=0))
        # floors[j] <= prices[j] * 2**shift < floors[j] + 1
        self.floors = [(p.numerator << shift) // p.denominator for p in prices]

    def best_good(self, values: Values) -> int:
        prices, floors = self.prices, self.floors
        best = next(iter(values))
        # The best cost of utility so far, times 2**shift, is below ceiling / per.
        ceiling, per = (floors[best] + 1) * values[best].denominator, values[best].numerator
        for j, value in values.items():
            if floors[j] * value.denominator * per >= ceiling * value.numerator:
                continue
            ours, theirs = prices[j] * values[best], prices[best] * value
            if ours != theirs and ours < theirs:
                best, ceiling, per = j, (floors[j] + 1) * value.denominator, value.numerator
        return best

    def cost(self, values: Values) -> Fraction:
        """What a unit of utility costs at best: the inverse of the maximum bang per buck."""
        best = self.best_good(values)
        return self.prices[best] / values[best]
