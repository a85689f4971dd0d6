"""Expectations under every kind of noise, against simulation, quadrature and closed forms."""

import numpy as np
import pytest
from scipy import integrate, stats

from greenvendor import Model, Product, evaluate, simulate, solve, vary
from greenvendor.examples import light_bulbs
from tests.random_models import KINDS, random_model

pytestmark = pytest.mark.filterwarnings("ignore::greenvendor.NegativeDemandWarning")
PLAN = {"price": 8, "green_quantity": 5000, "ordinary_quantity": 7500, "technology_level": 0.5}


@pytest.mark.parametrize("seed", range(400, 430))
def test_evaluate_agrees_with_simulate(seed):
    model, _ = random_model(seed, KINDS, correlated=seed % 2)
    price = 1.5 * model.ordinary_price
    demand = evaluate(model, price=price, green_quantity=0)
    plan = evaluate(
        model,
        price=price,
        green_quantity=1.1 * abs(demand.green.demand),
        ordinary_quantity=0.95 * abs(demand.ordinary.demand),
        technology_level=0.3,
    )
    run = simulate(model, plan, seasons=50_000, seed=seed)
    assert run.mean_profit == pytest.approx(plan.expected_profit, abs=4 * run.standard_error)


def leftover(noise, quantity):
    model = Model(green=Product(noise=noise, unit_cost=1))
    return evaluate(model, price=2, green_quantity=quantity).green.leftover


@pytest.mark.parametrize(
    ("noise", "quantity", "expected"),
    [
        (stats.pareto(1.1), 5, 4 - 10 * (1 - 5**-0.1)),
        (stats.t(1.5), 0, 3 * stats.t(1.5).pdf(0)),
        (stats.laplace(3, 2), 3, 1),
        (stats.gamma(0.2), 1, stats.gamma(0.2).cdf(1) - 0.2 * stats.gamma(1.2).cdf(1)),
        (stats.Uniform(a=0, b=10), 4, 0.8),
        (stats.Normal(mu=5, sigma=2), 5, 2 / np.sqrt(2 * np.pi)),
        (2 * stats.Normal() + 5, 5, 2 / np.sqrt(2 * np.pi)),
        (stats.Mixture([stats.Uniform(a=0, b=1), stats.Uniform(a=9, b=10)]), 5, 2.25),
        (stats.make_distribution(stats.expon)(), 1, np.exp(-1)),
        (stats.binom(2, 0.5, loc=0.1), 1.6, 0.625),
        (stats.Binomial(n=2, p=0.5), 1.5, 0.625),
        (stats.zipf(2.5), 3, 2 * stats.zipf(2.5).pmf(1) + stats.zipf(2.5).pmf(2)),
        (stats.rv_discrete(values=([1, 3], [0.5, 0.5]))(loc=10), 12, 0.5),
    ],
)
def test_expected_leftover_has_its_closed_form(noise, quantity, expected):
    assert leftover(noise, quantity) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("correlation", [-1, -0.99, -0.5, 0, 0.7, 1])
def test_copula_quadrature_matches_the_normal_closed_form(correlation):
    closed = vary(light_bulbs(), {"correlation": correlation})
    disguised = vary(closed, {"green.noise": stats.skewnorm(0, 0, 900)})
    expected = evaluate(closed, **PLAN).expected_profit
    assert evaluate(disguised, **PLAN).expected_profit == pytest.approx(expected, rel=1e-7)
    if abs(correlation) < 1:
        assert solve(disguised).decisions == pytest.approx(solve(closed).decisions, rel=1e-5)


def test_copula_of_two_samples_weights_each_pair():
    # Two medians split the plane into quadrants whose probabilities have a closed form.
    noise = {"green.noise": [-500, 500], "ordinary.noise": [-700, 700], "correlation": 0.6}
    result = evaluate(vary(light_bulbs(), noise), **PLAN)
    same = 0.25 + np.arcsin(0.6) / (2 * np.pi)
    expected = same * (200 + 500) + (0.5 - same) * (1500 + 200)
    assert result.substituted == pytest.approx(expected, rel=1e-10)


def test_copula_of_a_sample_and_a_density():
    model = vary(light_bulbs(), {"green.noise": [-500, 500], "correlation": -0.5})

    def moved(score):
        low = stats.norm.cdf(0.5 * score / np.sqrt(0.75))
        unmet = max(1500 * score + 900, 0)
        return (low * min(1500, unmet) + (1 - low) * min(500, unmet)) * stats.norm.pdf(score)

    expected, _ = integrate.quad(moved, -0.6, 9, points=[-4 / 15, 0.4])
    assert evaluate(model, **PLAN).substituted == pytest.approx(expected, rel=1e-8)


def test_simulation_gives_every_plan_the_same_luck():
    short = simulate(light_bulbs(), **PLAN, seasons=5, seed=3)
    long = simulate(light_bulbs(), price=9, green_quantity=1, seasons=50, seed=3)
    assert long.green_demand[:5] + 1000 == pytest.approx(short.green_demand)
    assert simulate(light_bulbs(), **PLAN, seasons=5, seed=4).mean_profit != short.mean_profit
