"""What someone without this package would write to solve the light-bulb case."""

import math

import numpy as np
from scipy import integrate, optimize, sparse, stats

from greenvendor import Model, Result


def dblquad_under_nelder_mead(model: Model) -> dict[str, float]:
    """Integrate realised profit over the noise, and search from the plan that makes the mean."""
    green, ordinary, p2 = model.green, model.ordinary, model.ordinary_price
    sd1, sd2 = green.noise.std(), ordinary.noise.std()

    def expected_profit(p1: float, q1: float, q2: float, level: float) -> float:
        d1, d2 = green.intercept + green.slope * p1, ordinary.intercept + ordinary.slope * p1

        def weighted(y: float, x: float) -> float:
            spare, unmet = q1 - d1 - sd1 * x, d2 + sd2 * y - q2
            if spare >= 0:
                moved = min(spare, max(unmet, 0))
                profit = p1 * (q1 - spare) - green.holding_cost * (spare - moved)
            else:
                moved = 0
                profit = p1 * q1 + green.shortage_cost * spare
            if unmet <= 0:
                profit += p2 * (q2 + unmet) + ordinary.holding_cost * unmet
            else:
                profit += p2 * (q2 + moved) - ordinary.shortage_cost * (unmet - moved)
            return profit * math.exp(-(x * x + y * y) / 2) / (2 * math.pi)

        return (
            integrate.dblquad(weighted, -8, 8, -8, 8)[0]
            - green.unit_cost * q1
            - ordinary.unit_cost * q2
            - green.carbon_price * (green.emissions * (1 - level) * q1 - green.quota)
            - ordinary.carbon_price * (ordinary.emissions * q2 - ordinary.quota)
            - model.technology(level)
        )

    price = (p2 - green.intercept / green.slope) / 2
    means = [product.intercept + product.slope * price for product in (green, ordinary)]
    start = np.array([price, *means, model.technology.max_level / 2])
    found = optimize.minimize(
        lambda x: -expected_profit(*(x * start).tolist()), np.ones(4), method="Nelder-Mead"
    )
    names = ("price", "green_quantity", "ordinary_quantity", "technology_level")
    return dict(zip(names, found.x * start, strict=True))


def scenario_lp(model: Model, best: Result, scenarios: int = 5000) -> dict[str, float]:
    """Choose the quantities by linear programming, given the best price and technology."""
    green, ordinary, p2 = model.green, model.ordinary, model.ordinary_price
    rng = np.random.default_rng(0)
    demand1 = best.green.demand + green.noise.rvs(scenarios, random_state=rng)
    demand2 = best.ordinary.demand + ordinary.noise.rvs(scenarios, random_state=rng)
    k1 = green.unit_cost + green.carbon_price * green.emissions * (1 - best.technology_level)
    k2 = ordinary.unit_cost + ordinary.carbon_price * ordinary.emissions
    # Variables: q₁, q₂, then each scenario's green sales, ordinary sales and substituted units.
    gains = [
        best.price + green.shortage_cost + green.holding_cost,
        p2 + ordinary.shortage_cost + ordinary.holding_cost,
        p2 + ordinary.shortage_cost + green.holding_cost,
    ]
    costs = np.append(
        [k1 + green.holding_cost, k2 + ordinary.holding_cost],
        -np.repeat(gains, scenarios) / scenarios,
    )
    each, stock = sparse.eye_array(scenarios), sparse.coo_array(-np.ones((scenarios, 1)))
    rows = sparse.block_array(
        [
            [stock, None, each, None, each],
            [None, stock, None, each, None],
            [None, None, None, each, each],
        ]
    )
    upper = np.concatenate([[np.inf] * 2, np.maximum(demand1, 0), np.full(2 * scenarios, np.inf)])
    found = optimize.linprog(
        costs,
        A_ub=rows,
        b_ub=np.append(np.zeros(2 * scenarios), np.maximum(demand2, 0)),
        bounds=np.column_stack([np.zeros_like(upper), upper]),
        method="highs",
    )
    return best.decisions | {"green_quantity": found.x[0], "ordinary_quantity": found.x[1]}


def stockpyl_lognormal() -> float:
    """Snyder and Shen's Problem 4.8b."""
    from stockpyl.newsvendor import newsvendor_continuous

    return newsvendor_continuous(1, 0.1765, stats.lognorm(0.3, scale=math.exp(6)))[0]
