"""Guess, recover, repair."""

from exactmarket.equilibrium.auto.recover import recover_prices
from exactmarket.equilibrium.auto.repair import Repair
from exactmarket.equilibrium.descent.loop import descend
from exactmarket.guess.forest import guess
from exactmarket.guess.logs import LogMarket
from exactmarket.guess.screen import Screen
from exactmarket.kernels.watch import checkpoint
from exactmarket.market.active import ActiveMarket, Prices, Trade


def guess_and_repair(market: ActiveMarket) -> tuple[Trade, int] | None:
    """An equilibrium and the number of repairing moves; None if the repair gave up."""
    if not market.values:
        return Trade({}, {}, {}), 0
    in_logs = LogMarket.of(market)
    suggestion = guess(in_logs)
    checkpoint("recovering exact prices")
    repair = Repair(market, recover_prices(market, suggestion), Screen(in_logs))
    # The repair is not proved to end, so it has a limit, far above what it has been seen to need.
    trade = repair.run(most_moves=1000 + 100 * (len(market.values) + len(market.goods)))
    return None if trade is None else (trade, repair.moves)


def any_equilibrium(market: ActiveMarket) -> Trade:
    """Of a money-clearing market."""
    return ((None if market.is_small() else guess_and_repair(market)) or descend(market))[0]


def repair_from(market: ActiveMarket, prices: Prices, most_moves: int) -> Trade | None:
    return Repair(market, dict(prices), Screen(LogMarket.of(market))).run(most_moves)
