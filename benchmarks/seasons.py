"""Time many-season investment plans: `python -m benchmarks.seasons`."""

from statistics import median
from timeit import repeat

import numpy as np
from scipy import stats

from greenvendor import Model, vary
from greenvendor.examples import light_bulbs
from greenvendor.seasons import Horizon, PriceChain, solve_seasons

RUNS = 3


def drifting_prices(seasons: int, states: int) -> Horizon:
    """Prices from $0.02 to $0.14 that step up more often than down."""
    moves = 0.7 * np.eye(states) + 0.2 * np.eye(states, k=1) + 0.1 * np.eye(states, k=-1)
    chain = PriceChain(
        prices=np.linspace(0.02, 0.14, states),
        transitions=moves / moves.sum(axis=1, keepdims=True),
        start=states // 2,
    )
    return Horizon(seasons=seasons, discount=0.9, carbon_price=chain)


def _seconds(model: Model, horizon: Horizon) -> float:
    return median(repeat(lambda: solve_seasons(model, horizon), number=1, repeat=RUNS))


def main() -> None:
    bulbs = vary(light_bulbs(), {"technology.quadratic": 40_000})
    custom = vary(bulbs, {"technology": lambda level: 8000 * level / (1 - level)})
    uniform = vary(bulbs, {"noise": stats.uniform(-2000, 4000)})
    path = Horizon(seasons=20, discount=0.9, carbon_price=np.linspace(0.02, 0.14, 20))
    cases = {
        "20 seasons, 5 price states": (bulbs, drifting_prices(20, 5)),
        "  with a custom cost": (custom, drifting_prices(20, 5)),
        "  with uniform noise": (uniform, drifting_prices(20, 5)),
        "20 seasons, a rising path": (bulbs, path),
        "120 seasons, 12 states (the limit)": (bulbs, drifting_prices(120, 12)),
    }
    print(f"Seconds to solve the light-bulb firm over many seasons, median of {RUNS} runs.")
    for name, case in cases.items():
        print(f"{name:36}{_seconds(*case):7.2f}")


if __name__ == "__main__":
    main()
