"""Exact, certified equilibria of linear Fisher markets with utility caps and earning caps.

The names listed here are the public interface. Every submodule is internal.
"""

from exactmarket.certify import verify
from exactmarket.checker import Verdict
from exactmarket.equilibrium.enumeration.result import EquilibriumSet, equilibria
from exactmarket.equilibrium.local_search import Configuration, LocalSearch
from exactmarket.equilibrium.methods import solve
from exactmarket.equilibrium.result import Equilibrium, NoEquilibrium
from exactmarket.errors import ExactMarketError, InputError, InputWarning, InternalError, Undecided
from exactmarket.formats.markets import read_market
from exactmarket.linear import LPResult, lp
from exactmarket.market.families import generate
from exactmarket.market.model import Market

__all__ = [
    "Configuration",
    "Equilibrium",
    "EquilibriumSet",
    "ExactMarketError",
    "InputError",
    "InputWarning",
    "InternalError",
    "LPResult",
    "LocalSearch",
    "Market",
    "NoEquilibrium",
    "Undecided",
    "Verdict",
    "equilibria",
    "generate",
    "lp",
    "read_market",
    "solve",
    "verify",
]
