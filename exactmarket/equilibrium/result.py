"""An equilibrium that the checker has accepted."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from exactmarket.certify import certify, copy_of
from exactmarket.kernels.flow import Amounts
from exactmarket.kernels.rationals import ZERO, bit_size, to_fraction, total
from exactmarket.kernels.watch import checkpoint
from exactmarket.market.active import Trade
from exactmarket.market.document import to_document
from exactmarket.market.model import Market, data_of
from exactmarket.market.rows import SparseRow


@dataclass(frozen=True, repr=False, eq=False)
class Equilibrium:
    """Exact prices and an allocation, as `solve` returns them.

    `route` is "guess", "repair" or "descent": the step that gave the answer.
    """

    market: Market
    route: str
    notes: tuple[str, ...]
    _steps: int
    _prices: list[mpq]
    _amounts: Amounts
    _payments: Amounts
    _certificate: dict[str, Any]

    @cached_property
    def prices(self) -> tuple[Fraction, ...]:
        """Per unit, in the order of the goods."""
        return tuple(map(to_fraction, self._prices))

    @cached_property
    def allocation(self) -> tuple[SparseRow, ...]:
        """The units bought, as `allocation[buyer][good]`."""
        return tuple(SparseRow(bundle, len(self._prices)) for bundle in self._amounts.values())

    @cached_property
    def utilities(self) -> tuple[Fraction, ...]:
        """Each buyer's value for its bundle."""
        values = data_of(self.market).values
        return _totals(
            (values[i][j] * x for j, x in row.items()) for i, row in self._amounts.items()
        )

    @cached_property
    def spending(self) -> tuple[Fraction, ...]:
        """The money that each buyer pays."""
        return _totals(row.values() for row in self._payments.values())

    @cached_property
    def earnings(self) -> tuple[Fraction, ...]:
        """The money that each good's seller takes."""
        incomes: list[list[mpq]] = [[] for _ in self._prices]
        for row in self._payments.values():
            for good, money in row.items():
                incomes[good].append(money)
        return _totals(incomes)

    def certificate(self) -> dict[str, Any]:
        """The proof, as a plain dict that is ready for `verify` and for `json.dump`."""
        certificate: dict[str, Any] = copy_of(self._certificate)
        return certificate

    def __repr__(self) -> str:
        return f"<Equilibrium of a {len(self._amounts)} × {len(self._prices)} market, checked>"


def _totals(rows: Iterable[Iterable[mpq]]) -> tuple[Fraction, ...]:
    return tuple(to_fraction(total(row)) for row in rows)


def checked_equilibrium(
    market: Market, trade: Trade, route: str, steps: int, notes: tuple[str, ...]
) -> Equilibrium:
    """Put a solver's answer back into the user's units, and have it checked."""
    data = data_of(market)
    prices = [trade.prices.get(j, ZERO) / supply for j, supply in enumerate(data.supplies)]
    amounts: Amounts = {}
    payments: Amounts = {}
    purchases: dict[str, list[list[Any]]] = {"allocation": [], "payments": []}
    for buyer in range(data.buyers.count):
        checkpoint()
        payments[buyer] = paid = trade.payments.get(buyer, {})
        amounts[buyer] = {good: money / prices[good] for good, money in paid.items()} | {
            good: share * data.supplies[good]
            for good, share in trade.free_shares.get(buyer, {}).items()
        }
        for good, amount in sorted(amounts[buyer].items()):
            if good in paid and bit_size(paid[good]) < bit_size(amount):
                purchases["payments"].append([buyer, good, str(paid[good])])
            else:
                purchases["allocation"].append([buyer, good, str(amount)])
    fields = {"market": to_document(market), "prices": list(map(str, prices)), **purchases}
    certificate = certify("equilibrium", fields)
    return Equilibrium(market, route, notes, steps, prices, amounts, payments, certificate)
