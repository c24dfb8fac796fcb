from exactmarket.certify import verify
from exactmarket.equilibrium.methods import solve
from exactmarket.market.model import Market
