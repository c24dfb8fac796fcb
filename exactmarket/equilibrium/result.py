"""An equilibrium that the checker has accepted."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactmarket.certify import certify, copy_of
from exactmarket.equilibrium.figures import Figures
from exactmarket.kernels.rationals import to_fraction
from exactmarket.market.document import to_document
from exactmarket.market.model import Market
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
    _figures: Figures
    _certificate: dict[str, Any]

    @cached_property
    def prices(self) -> tuple[Fraction, ...]:
        """Per unit, in the order of the goods."""
        return tuple(map(to_fraction, self._figures.prices))

    @cached_property
    def allocation(self) -> tuple[SparseRow, ...]:
        """The units bought, as `allocation[buyer][good]`."""
        goods = len(self._figures.prices)
        return tuple(SparseRow(bundle, goods) for bundle in self._figures.amounts)

    @cached_property
    def utilities(self) -> tuple[Fraction, ...]:
        """Each buyer's value for its bundle."""
        return tuple(map(to_fraction, self._figures.utilities))

    @cached_property
    def spending(self) -> tuple[Fraction, ...]:
        """The money that each buyer pays."""
        return tuple(map(to_fraction, self._figures.spending))

    @cached_property
    def earnings(self) -> tuple[Fraction, ...]:
        """The money that each good's seller takes."""
        return tuple(map(to_fraction, self._figures.earnings))

    def certificate(self) -> dict[str, Any]:
        """The proof, as a plain dict that is ready for `verify` and for `json.dump`."""
        return copy_of(self._certificate)

    def __repr__(self) -> str:
        return f"<Equilibrium of {self.market!r}, checked>"


def checked_equilibrium(
    market: Market, figures: Figures, route: str, steps: int, notes: tuple[str, ...]
) -> Equilibrium:
    certificate = certify("equilibrium", {"market": to_document(market), **figures.as_fields()})
    return Equilibrium(market, route, notes, steps, figures, certificate)
