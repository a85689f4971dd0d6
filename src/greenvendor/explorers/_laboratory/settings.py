"""The laboratory's knobs and presets, and the model that a setting of them describes."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from greenvendor import Model, Product, QuadraticCost
from greenvendor.examples import light_bulbs

Settings = Mapping[str, Any]
PRODUCTS = ("green", "ordinary")


class Knob(NamedTuple):
    label: str
    low: float
    high: float
    step: float


PRODUCT_KNOBS = {
    "intercept": Knob("Base demand a (bulbs)", 0, 20_000, 250),
    "slope": Knob("Slope in p₁ (bulbs per $)", -2000, -200, 50),
    "unit_cost": Knob("Unit cost c ($)", 0, 8, 0.1),
    "holding_cost": Knob("Holding cost h ($)", -4, 4, 0.1),
    "shortage_cost": Knob("Shortage cost s ($)", 0, 8, 0.1),
    "emissions": Knob("Emissions e (kg a bulb)", 0, 20, 0.5),
    "quota": Knob("Quota (kg)", 0, 120_000, 2000),
    "carbon_price": Knob("Carbon price ($ a kg)", 0, 0.4, 0.01),
}
NOISE_KNOBS = {
    "mean": Knob("Noise mean μ (bulbs)", -2000, 2000, 100),
    "spread": Knob("Noise spread σ (bulbs)", 100, 3000, 100),
}
TECHNOLOGY_KNOBS = {
    "linear": Knob("First step's cost γ₁ ($)", 0, 10_000, 100),
    "quadratic": Knob("Steepness γ₂ ($)", -4000, 20_000, 250),
    "max_level": Knob("Highest technology level", 0, 0.99, 0.01),
}
MARKET_KNOBS = {
    "ordinary_price": Knob("Ordinary price p₂ ($)", 0, 10, 0.1),
    "correlation": Knob("Correlation ρ", -1, 1, 0.05),
}
# Each of these is passed to solve only while its switch, "hold.<name>", is on.
HELD_KNOBS = {
    "price": Knob("Price p₁ ($)", 0, 14, 0.05),
    "green_quantity": Knob("Green stock q₁ (bulbs)", 0, 16_000, 100),
    "ordinary_quantity": Knob("Ordinary stock q₂ (bulbs)", 0, 16_000, 100),
    "technology_level": Knob("Technology level T", 0, 0.95, 0.01),
    "emissions_cap": Knob("Emissions cap (kg)", 0, 120_000, 1000),
}
KNOBS = {
    **{
        f"{product}.{field}": knob
        for product in PRODUCTS
        for field, knob in (PRODUCT_KNOBS | NOISE_KNOBS).items()
    },
    "ordinary.slope": PRODUCT_KNOBS["slope"]._replace(low=0, high=1000),
    **MARKET_KNOBS,
    **TECHNOLOGY_KNOBS,
    **HELD_KNOBS,
}

# Each builds a distribution from its mean and standard deviation, so that only the shape differs.
SHAPES: dict[str, Callable[[float, float], Any]] = {
    "Normal": stats.norm,
    "Uniform": lambda mean, sd: stats.uniform(mean - math.sqrt(3) * sd, math.sqrt(12) * sd),
    "Skewed (gamma)": lambda mean, sd: stats.gamma(4, mean - 2 * sd, sd / 2),
    "Heavy tails (Laplace)": lambda mean, sd: stats.laplace(mean, sd / math.sqrt(2)),
    "Three outcomes": lambda mean, sd: mean + math.sqrt(1.5) * sd * np.array([-1, 0, 1]),
}


def _light_bulb_settings() -> Settings:
    model = light_bulbs()
    settings = {field: getattr(model, field) for field in (*MARKET_KNOBS, "substitution")}
    settings |= {field: getattr(model.technology, field) for field in TECHNOLOGY_KNOBS}
    for name in PRODUCTS:
        product = getattr(model, name)
        own = {field: getattr(product, field) for field in PRODUCT_KNOBS}
        own |= {"shape": "Normal", "mean": product.noise.mean(), "spread": product.noise.std()}
        settings |= {f"{name}.{field}": value for field, value in own.items()}
    settings |= dict(zip(HELD_KNOBS, (8.0, 4000, 8000, 0.0, 50_000), strict=True))
    return settings | {f"hold.{name}": False for name in HELD_KNOBS} | {"two_products": True}


START = _light_bulb_settings()
PRESETS: dict[str, Settings] = {
    "Light bulbs": {},
    "Volatile demand": {"green.spread": 1500, "ordinary.spread": 2500},
    "Skewed demand": {"green.shape": "Skewed (gamma)", "ordinary.shape": "Skewed (gamma)"},
    "Demands move together": {"correlation": 0.8},
    "No substitution": {"substitution": False},
    "Costly first step in technology": {"linear": 5200, "quadratic": 1000},
    "Green product alone": {"two_products": False},
    "Emissions cap": {"hold.emissions_cap": True},
}


def _product(settings: Settings, name: str) -> Product:
    shape = SHAPES[settings[f"{name}.shape"]]
    noise = shape(settings[f"{name}.mean"], settings[f"{name}.spread"])
    return Product(noise=noise, **{field: settings[f"{name}.{field}"] for field in PRODUCT_KNOBS})


def model_of(settings: Settings) -> Model:
    green = _product(settings, "green")
    technology = QuadraticCost(**{field: settings[field] for field in TECHNOLOGY_KNOBS})
    if not settings["two_products"]:
        return Model(green=green, technology=technology)
    market = {field: settings[field] for field in (*MARKET_KNOBS, "substitution")}
    ordinary = _product(settings, "ordinary")
    return Model(green=green, ordinary=ordinary, technology=technology, **market)


def held_by(settings: Settings) -> dict[str, Any]:
    return {name: settings[name] for name in HELD_KNOBS if settings[f"hold.{name}"]}
