"""Seeded random models, unlike the reference cases in shape, scale and corners."""

import numpy as np
from scipy import stats

from greenvendor import Model, Product, QuadraticCost

CONTINUOUS = {
    "normal": lambda rng, size: stats.norm(size * rng.normal(), size),
    "uniform": lambda rng, size: stats.uniform(-size, 3 * size),
    "triangular": lambda rng, size: stats.triang(rng.uniform(), -2 * size, 5 * size),
    "laplace": lambda rng, size: stats.laplace(0, size),
    "exponential": lambda rng, size: stats.expon(0, size),
    "gamma": lambda rng, size: stats.gamma(rng.uniform(0.4, 5), -size, size / 2),
    "lognormal": lambda rng, size: stats.lognorm(rng.uniform(0.2, 1.2), -size, size),
    "beta": lambda rng, size: stats.beta(*rng.uniform(0.5, 3, 2), -size, 4 * size),
    "student": lambda rng, size: stats.t(rng.uniform(2, 6), 0, size),
    "humps": lambda rng, size: stats.rv_histogram(
        (rng.uniform(0.1, 1, 5) * [1, 0, 1, 0, 1], size * np.linspace(-3, 3, 6)), density=True
    ),
}
DISCRETE = {
    "sample": lambda rng, size: list(size * rng.normal(size=rng.integers(1, 9))),
    "long sample": lambda rng, size: list(size * rng.gamma(2, size=rng.integers(15, 50))),
    "table": lambda rng, size: stats.rv_discrete(
        values=(size * rng.normal(size=4), rng.dirichlet(np.ones(4)))
    ),
}
KINDS = CONTINUOUS | DISCRETE


def random_model(seed, kinds, correlated=False):
    """A model, and the decisions to hold fixed."""
    rng = np.random.default_rng(seed)
    units, money = 10 ** rng.uniform(-2, 3, 2)
    carbon = rng.uniform(0, 0.3) * money

    def product(intercept, slope, cost, emissions):
        size = 10 ** rng.uniform(*rng.choice([(0.5, 3), (2.5, 3.6)])) * units
        return Product(
            intercept=intercept * units,
            slope=slope * units / money,
            noise=KINDS[rng.choice(list(kinds))](rng, size),
            unit_cost=cost * money,
            holding_cost=rng.choice([0, rng.uniform(-0.9, 0.5) * cost, rng.uniform(0, 5)]) * money,
            shortage_cost=rng.choice([0, rng.uniform(0, 2), rng.uniform(0, 15)]) * money,
            emissions=emissions,
            quota=rng.uniform(0, 30000) * units,
            carbon_price=carbon * rng.choice([1, rng.uniform(0, 2)]),
        )

    green_cost = rng.choice([rng.uniform(0.3, 4), rng.uniform(2, 4), rng.uniform(3, 13)])
    green = product(
        rng.uniform(9000, 15000), -rng.uniform(500, 1300), green_cost, rng.uniform(1, 8)
    )
    ordinary = product(
        rng.uniform(1000, 9000), rng.uniform(-100, 900), rng.uniform(0.5, 4), rng.uniform(2, 12)
    )
    model = Model(
        green=green,
        ordinary=ordinary,
        ordinary_price=rng.uniform(2, 5) * money,
        technology=QuadraticCost(
            linear=rng.choice([0, rng.uniform(0, 9000)]) * money * units,
            quadratic=rng.choice([0, 1000, 15000, 15000]) * rng.uniform() * money * units,
            max_level=rng.uniform(0.5, 0.99),
        ),
        correlation=rng.uniform(-0.95, 0.95) if correlated else 0,
        substitution=rng.uniform() > 0.1,
    )
    held = {
        "price": rng.uniform(2, 11) * money,
        "green_quantity": rng.uniform(0, 12000) * units,
        "ordinary_quantity": rng.uniform(0, 10000) * units,
        "technology_level": rng.uniform(0, 0.5),
    }
    return model, {name: value for name, value in held.items() if rng.uniform() < 0.12}
