"""`solve`: from a market, by one of the methods, to a checked equilibrium."""

from exactmarket.equilibrium.descent.loop import descend
from exactmarket.equilibrium.figures import Figures
from exactmarket.equilibrium.result import Equilibrium, checked_equilibrium
from exactmarket.errors import InputError, Undecided
from exactmarket.kernels.rationals import show
from exactmarket.kernels.watch import checkpoint, watch
from exactmarket.market.active import ActiveMarket, Trade
from exactmarket.market.clearing import excess_money
from exactmarket.market.model import Market, MarketData, data_of

METHODS = ("auto", "descent")


def solve(market: Market, method: str = "auto", *, time_limit: object = None) -> Equilibrium:
    """Return an exact equilibrium, which the checker has accepted.

    "auto" guesses in floats and recovers the exact answer; "descent" uses no float.
    Raises `Undecided` after `time_limit` seconds, or if the market is not money clearing.
    """
    data = data_of(market)
    if method not in METHODS:
        raise InputError(f"method: {show(method)} is not one of {', '.join(METHODS)}")
    with watch(time_limit):
        checkpoint("testing money clearing")
        active = ActiveMarket.of(data)
        _require_money_clearing(data, active)
        found = _auto(active) if method == "auto" else None
        trade, steps = found or descend(active)
        route = "descent" if found is None else "repair" if steps else "guess"
        return checked_equilibrium(market, Figures(data, trade), route, steps, _notes(data))


def _auto(market: ActiveMarket) -> tuple[Trade, int] | None:
    # Imported late: NumPy and SciPy take long to load, and nothing else needs them.
    from exactmarket.equilibrium.auto.pipeline import guess_and_repair

    return guess_and_repair(market)


def _require_money_clearing(data: MarketData, active: ActiveMarket) -> None:
    if excess := excess_money(active):
        raise Undecided(
            f"the market is not money clearing, so it may or may not have an equilibrium: "
            f"{data.buyers.listing(excess.buyers)} can spend {show(excess.budgets)}, but only on "
            f"{data.goods.listing(excess.goods)}, with earning caps of "
            f"{show(excess.earning_caps)} in all"
        )


def _notes(data: MarketData) -> tuple[str, ...]:
    idle = data.idle_buyers()
    reasons = {
        "no money": [buyer for buyer in idle if not data.budgets[buyer]],
        "no value for any good": [buyer for buyer in idle if data.budgets[buyer]],
    }
    return tuple(
        f"idle, with {reason}: {data.buyers.listing(buyers)}"
        for reason, buyers in reasons.items()
        if buyers
    )
