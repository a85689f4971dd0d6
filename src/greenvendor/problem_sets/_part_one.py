"""Problems on one product. Changing a range or a rejection changes what students are given."""

from typing import Any

from scipy import stats

from greenvendor import Model, Product, evaluate, vary
from greenvendor.problem_sets._problem import Parameter, Problem, Question, interior, require

COSTS = {
    "c": Parameter("unit cost, dollars a bulb", 2, 5, 0.1),
    "h": Parameter("holding cost, dollars a bulb left over", 0.1, 0.8, 0.05),
    "s": Parameter("shortage cost, dollars a bulb of unmet demand", 0.3, 1.5, 0.1),
}
AT_A_FIXED_PRICE = {
    "p": Parameter("price, dollars a bulb", 6, 11, 0.25),
    **COSTS,
    "mu": Parameter("mean demand, bulbs", 4000, 7000, 100),
    "sigma": Parameter("standard deviation of demand, bulbs", 600, 1200, 50),
}


def _firm(v: Any, mean: float, **more: float) -> Model:
    noise = stats.norm(mean, v.sigma)
    return Model(
        green=Product(noise=noise, unit_cost=v.c, holding_cost=v.h, shortage_cost=v.s, **more)
    )


def _newsvendor(v: Any) -> list[float]:
    firm = _firm(v, v.mu)
    best = interior(firm, price=v.p)
    naive = evaluate(firm, price=v.p, green_quantity=v.mu)
    require(abs(best.green.safety_stock) > 0.2 * v.sigma, "making the mean is nearly best")
    return [
        firm.green.noise.cdf(best.green_quantity),
        best.green_quantity,
        best.expected_profit,
        best.expected_profit - naive.expected_profit,
        best.green.fill_rate,
    ]


NEWSVENDOR = Problem(
    chapter=1,
    title="The newsvendor",
    story=r"""A firm makes one run of bulbs before the season and sells them at the fixed price
$p$. Demand is normal, with mean $\mu$ and standard deviation $\sigma$.""",
    parameters=AT_A_FIXED_PRICE,
    questions=[
        Question("What is the critical fractile?", "", 0.002, "(p − c + s)/(p + s + h)"),
        Question("How many bulbs should the firm make?", "bulbs", 10, "F(q) = the fractile"),
        Question(
            "What profit should it then expect?",
            "dollars",
            20,
            "(p − c)μ − (c + h)Λ − (p − c + s)Θ",
        ),
        Question(
            "How much expected profit would it lose by making the mean demand?",
            "dollars",
            10,
            "Expected profit at the best quantity, less that at q = μ",
        ),
        Question("What is the fill rate of the best plan, as a fraction?", "", 0.002, "1 − Θ/μ"),
    ],
    explain="The sales director reads the critical fractile as the share of customers who will "
    "be served. Put that right, and say why your quantity lies on its side of the mean.",
    explanation="The fractile is the chance of serving everyone; the fill rate is the share of "
    "demand served, and is higher because most customers are served even in a short season. The "
    "quantity is above the mean exactly when the underage cost is above the overage cost.",
    answer=_newsvendor,
)


def _pricing(v: Any) -> list[float]:
    firm = _firm(v, 0, intercept=v.a, slope=-v.b)
    best = interior(firm)
    assert best.riskless_price is not None
    require(best.riskless_price - best.price > 0.08, "uncertainty hardly moves the price")
    certain = interior(vary(firm, {"noise": [0]}))
    return [
        best.riskless_price,
        interior(firm, price=best.riskless_price).green.stocking_factor,
        best.price,
        best.green_quantity,
        certain.expected_profit - best.expected_profit,
    ]


PRICING = Problem(
    chapter=2,
    title="Setting the price",
    story=r"""A firm chooses both its price $p$ and its quantity $q$. Demand is
$a - bp + \varepsilon$, where $\varepsilon$ is normal with mean zero and standard deviation
$\sigma$.""",
    parameters={
        "a": Parameter("demand at a price of zero, bulbs", 10000, 14000, 250),
        "b": Parameter("bulbs of demand lost for each dollar of price", 700, 1100, 50),
        **COSTS,
        "sigma": Parameter("standard deviation of the noise, bulbs", 800, 1400, 50),
    },
    questions=[
        Question("What is the riskless price $p_0$?", "dollars", 0.01, "(a + bc)/(2b)"),
        Question(
            "What is the best stocking factor $z$ at that price?",
            "bulbs",
            10,
            "F(z) = (p₀ − c + s)/(p₀ + s + h)",
        ),
        Question(
            "Update the price and the stocking factor in turn until they settle. "
            "What is the best price?",
            "dollars",
            0.01,
            "Alternate p = p₀ − Θ(z)/(2b) with the critical fractile",
        ),
        Question("What is the best quantity?", "bulbs", 15, "a − bp + z"),
        Question(
            r"How much more would the firm earn if $\varepsilon$ were always zero?",
            "dollars",
            20,
            "(p₀ − c)(a − bp₀), less the best expected profit",
        ),
    ],
    explain="A colleague wants to raise the price above $p_0$ to pay for the risk. Explain why "
    "the best price moves the other way.",
    explanation="With z held fixed, a dearer price leaves the expected leftover and shortage "
    "unchanged, but raises the margin lost on each bulb short. That extra cost of raising the "
    "price, Θ(z), has no counterpart without risk.",
    answer=_pricing,
)


def _carbon(v: Any) -> list[float]:
    trading = _firm(v, v.mu, emissions=v.e, quota=v.CE_g, carbon_price=v.c_m)
    free = vary(trading, {"carbon_price": 0})
    best, before = interior(trading, price=v.p), interior(free, price=v.p)
    require(before.emissions > 1.05 * v.CE_g, "the cap hardly binds")
    require(v.CE_g / v.e > v.mu - 2 * v.sigma, "every bulb allowed is sure to sell")
    capped = interior(free, price=v.p, emissions_cap=v.CE_g)
    assert capped.shadow_price is not None
    require(abs(capped.shadow_price - v.c_m) > 0.03, "trading adds next to nothing")
    return [
        best.green_quantity,
        best.green.permits_bought,
        best.expected_profit,
        best.expected_profit - capped.expected_profit,
        capped.shadow_price,
    ]


CARBON = Problem(
    chapter=3,
    title="Paying for carbon",
    story=r"""A firm sells at the fixed price $p$, and demand is normal with mean $\mu$ and
standard deviation $\sigma$. Making a bulb emits $e$ kg of CO₂. The firm is given a quota $CE_g$
of permits, and can buy or sell permits at the carbon price $c_m$. It has no way to cut $e$.""",
    parameters={
        **AT_A_FIXED_PRICE,
        "e": Parameter("emissions, kg a bulb", 4, 7, 0.5),
        "CE_g": Parameter("free quota, kg", 16000, 34000, 500),
        "c_m": Parameter("carbon price, dollars a kg", 0.08, 0.3, 0.01),
    },
    questions=[
        Question(
            "How many bulbs should the firm make?",
            "bulbs",
            10,
            "The critical fractile, with k = c + c_m·e in place of c",
        ),
        Question("How many permits does it buy? Count a sale as negative.", "kg", 70, "e·q − CE_g"),
        Question(
            "What profit should it expect?",
            "dollars",
            20,
            "The newsvendor's profit at unit cost k, plus c_m·CE_g",
        ),
        Question(
            "Trading is now banned, so the quota is a hard cap. How much expected profit is lost?",
            "dollars",
            20,
            "Under the cap the firm makes q = CE_g/e, at unit cost c",
        ),
        Question(
            "Under that cap, what is the most that the firm would pay for one more permit?",
            "dollars a kg",
            0.005,
            "[p − c + s − (p + s + h)F(CE_g/e)]/e",
        ),
    ],
    explain="Trading is restored, and the regulator halves the free quota. Say what happens to "
    "the quantity, the emissions and the profit, and why.",
    explanation="Quantity and emissions do not change: a permit used is a permit not sold, so "
    "each bulb costs c_m·e whoever first held the permit. Profit falls by c_m·CE_g/2.",
    answer=_carbon,
)

PART_ONE = (NEWSVENDOR, PRICING, CARBON)
