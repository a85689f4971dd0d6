"""When to invest, over many seasons.

Stock perishes each season and permits are not banked, so only the technology level links one
season to the next. It can only rise, and raising it from T to T′ costs c(T′) − c(T).
"""

from greenvendor.seasons._horizon import Horizon, PriceChain
from greenvendor.seasons._planning import solve_seasons
from greenvendor.seasons._result import SeasonsResult

__all__ = ["Horizon", "PriceChain", "SeasonsResult", "solve_seasons"]
