"""Problems on two products. Changing a range or a rejection changes what students are given."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import optimize, stats

from greenvendor import Model, Product, QuadraticCost, Result, evaluate, solve, vary
from greenvendor.problem_sets._problem import Parameter, Problem, Question, interior, require

# The ranges keep h_2 ≥ h_1 and p_1 + s_1 ≥ p_2 + s_2, so the book's allocation rule is the best.
FIRM = {
    "a_1": Parameter("green demand at a price of zero, bulbs", 12000, 15000, 250),
    "b": Parameter("green bulbs lost for each dollar of the green price", 800, 1000, 50),
    "a_2": Parameter("ordinary demand at a green price of zero, bulbs", 5000, 7000, 250),
    "beta": Parameter("ordinary bulbs gained for each dollar of the green price", 150, 400, 25),
    "p_2": Parameter("ordinary price, dollars a bulb", 3.8, 5, 0.1),
    "k_1": Parameter("green unit cost with carbon, dollars a bulb", 3, 4, 0.1),
    "k_2": Parameter("ordinary unit cost with carbon, dollars a bulb", 1.8, 2.7, 0.1),
    "h_1": Parameter("green holding cost, dollars a bulb", 0.1, 0.4, 0.05),
    "h_2": Parameter("ordinary holding cost, dollars a bulb", 0.4, 0.7, 0.05),
    "s_1": Parameter("green shortage cost, dollars a bulb", 0.7, 1.5, 0.1),
    "s_2": Parameter("ordinary shortage cost, dollars a bulb", 0.2, 0.7, 0.1),
}
GREEN_PRICE = {"p_1": Parameter("green price, dollars a bulb", 7, 9, 0.25)}
STOCKING_FACTORS = {
    "z_1": Parameter("green stocking factor, bulbs", 100, 800, 50),
    "z_2": Parameter("ordinary stocking factor, bulbs", -800, 400, 50),
}
UNIFORM_NOISE = {
    "w_1": Parameter("ω₁, the half-width of green noise, bulbs", 1200, 2000, 100),
    "w_2": Parameter("ω₂, the half-width of ordinary noise, bulbs", 1500, 2500, 100),
}
NORMAL_NOISE = {
    "sigma_1": Parameter("standard deviation of green noise, bulbs", 800, 1300, 50),
    "sigma_2": Parameter("standard deviation of ordinary noise, bulbs", 1100, 1800, 50),
}
MARKET = r"""Demand is $D_1 = a_1 - bp_1 + \varepsilon_1$ for green bulbs and
$D_2 = a_2 + \beta p_1 + \varepsilon_2$ for ordinary ones. Spare green bulbs serve ordinary
customers at the price $p_2$. There is no free quota. """
NO_TECHNOLOGY = "The unit costs $k_1$ and $k_2$ include carbon, and there is no technology. "


def _firm(v: Any, green_noise: Any, ordinary_noise: Any, green_cost: float) -> Model:
    return Model(
        green=Product(
            intercept=v.a_1,
            slope=-v.b,
            noise=green_noise,
            unit_cost=green_cost,
            holding_cost=v.h_1,
            shortage_cost=v.s_1,
        ),
        ordinary=Product(
            intercept=v.a_2,
            slope=v.beta,
            noise=ordinary_noise,
            unit_cost=v.k_2,
            holding_cost=v.h_2,
            shortage_cost=v.s_2,
        ),
        ordinary_price=v.p_2,
    )


def _uniform_firm(v: Any) -> Model:
    return _firm(v, stats.uniform(-v.w_1, 2 * v.w_1), stats.uniform(-v.w_2, 2 * v.w_2), v.k_1)


def _normal_firm(v: Any, green_cost: float) -> Model:
    return _firm(v, stats.norm(0, v.sigma_1), stats.norm(0, v.sigma_2), green_cost)


def _plan(firm: Model, v: Any, price: float, z_1: float, z_2: float) -> Result:
    green, ordinary = v.a_1 - v.b * price + z_1, v.a_2 + v.beta * price + z_2
    return evaluate(firm, price=price, green_quantity=green, ordinary_quantity=ordinary)


def _substitution(v: Any) -> list[float]:
    require(v.z_1 + v.x != v.y - v.z_2, "spare stock equals unmet demand")
    require(v.x > v.z_1 and v.y > abs(v.z_2), "a season is in the wrong region")
    slack = _firm(v, [-v.x], [v.y], v.k_1)
    first, alone, second = (
        _plan(firm, v, v.p_1, v.z_1, v.z_2)
        for firm in (slack, replace(slack, substitution=False), _firm(v, [v.x], [-v.y], v.k_1))
    )
    return [
        first.green_quantity,
        first.substituted,
        first.expected_profit,
        first.expected_profit - alone.expected_profit,
        second.expected_profit,
    ]


SUBSTITUTION = Problem(
    chapter=4,
    title="One-way substitution",
    story=MARKET
    + NO_TECHNOLOGY
    + r"""The firm has chosen $p_1$ and the stocking factors $z_1$ and $z_2$, and uses them for two
separate seasons. In the first, $\varepsilon_1 = -x$ and $\varepsilon_2 = y$. In the second,
$\varepsilon_1 = x$ and $\varepsilon_2 = -y$.""",
    parameters={
        **FIRM,
        **GREEN_PRICE,
        **STOCKING_FACTORS,
        "x": Parameter("size of the green surprise, bulbs", 400, 1400, 50),
        "y": Parameter("size of the ordinary surprise, bulbs", 600, 2200, 50),
    },
    questions=[
        Question("How many green bulbs does it make a season?", "bulbs", 1, "a₁ − b·p₁ + z₁"),
        Question(
            "How many go to ordinary customers in the first season?",
            "bulbs",
            1,
            "min(z₁ + x, y − z₂)",
        ),
        Question(
            "What is the first season's profit?",
            "dollars",
            1,
            "Green is spare and ordinary short: substitute, then charge h₁ or s₂ on what remains",
        ),
        Question(
            "How much of that profit is due to substitution?",
            "dollars",
            1,
            "(p₂ + s₂ + h₁) for each bulb substituted",
        ),
        Question(
            "What is the second season's profit?",
            "dollars",
            1,
            "Green is short and ordinary spare: nothing is substituted",
        ),
    ],
    explain="A green bulb costs more to make than an ordinary one. Why does that cost play no "
    "part in deciding whether to hand a spare one to an ordinary customer? What does?",
    explanation="The cost is sunk once the bulb is made. Handing it over earns p₂ and saves the "
    "shortage cost s₂ and the holding cost h₁, so it pays whenever p₂ + s₂ + h₁ > 0.",
    answer=_substitution,
)


def _expected_profit(v: Any) -> list[float]:
    firm = _uniform_firm(v)
    plan = _plan(firm, v, v.p_1, v.z_1, v.z_2)
    alone = evaluate(replace(firm, substitution=False), **plan.decisions)
    assert plan.ordinary is not None
    return [
        plan.green.leftover,
        plan.ordinary.shortage,
        plan.substituted,
        alone.expected_profit,
        plan.expected_profit,
    ]


EXPECTED_PROFIT = Problem(
    chapter=5,
    title="Expected profit",
    story=MARKET
    + NO_TECHNOLOGY
    + r"""The noises are independent, and $\varepsilon_i$ is uniform within $\pm\omega_i$. The
firm has chosen $p_1$, $z_1$ and $z_2$. Work out the integrals by hand or with sympy.""",
    parameters={**FIRM, **UNIFORM_NOISE, **GREEN_PRICE, **STOCKING_FACTORS},
    questions=[
        Question(
            r"What is the expected green leftover $\Lambda_1$, before substitution?",
            "bulbs",
            1,
            "(z₁ + ω₁)²/(4ω₁)",
        ),
        Question(
            r"What is the expected ordinary shortage $\Theta_2$, before substitution?",
            "bulbs",
            1,
            "(ω₂ − z₂)²/(4ω₂)",
        ),
        Question(
            "How many bulbs $S$ does the firm expect to substitute?",
            "bulbs",
            1,
            "∫(z₁ + ω₁ − u)(ω₂ − z₂ − u)du/(4ω₁ω₂), from 0 to min(z₁ + ω₁, ω₂ − z₂)",
        ),
        Question(
            "What would expected profit be without substitution?",
            "dollars",
            20,
            "Riskless profit, less each product's newsvendor loss",
        ),
        Question("What is it with substitution?", "dollars", 20, "Add (p₂ + s₂ + h₁)S"),
    ],
    explain=r"Why is $S$ below both $\Lambda_1$ and $\Theta_2$? Would it rise or fall if the two "
    "demands tended to move together?",
    explanation="A bulb is substituted only when green is spare and ordinary is short in the same "
    "season, and then only the smaller amount moves. Demands that move together make such "
    "seasons rarer, so S falls.",
    answer=_expected_profit,
)


def _optimum(v: Any) -> list[float]:
    firm = _normal_firm(v, v.k_1)
    best, apart = interior(firm), interior(replace(firm, substitution=False))
    assert best.riskless_price is not None
    require(best.riskless_price - best.price > 0.04, "uncertainty hardly moves the price")
    return [
        best.riskless_price,
        best.price,
        best.green_quantity,
        best.ordinary_quantity,
        best.expected_profit - evaluate(firm, **apart.decisions).expected_profit,
    ]


OPTIMUM = Problem(
    chapter=6,
    title="The best price and stock",
    story=MARKET
    + NO_TECHNOLOGY
    + r"""The noises are independent and normal, with mean zero. The firm chooses $p_1$, $q_1$ and
$q_2$. Write down the three first-order conditions, and solve them numerically.""",
    parameters={**FIRM, **NORMAL_NOISE},
    questions=[
        Question(
            "What is the riskless price $p_0$?", "dollars", 0.01, "[a₁ + b·k₁ + β(p₂ − k₂)]/(2b)"
        ),
        Question("What is the best green price?", "dollars", 0.01, "p₀ − Θ₁(z₁)/(2b)"),
        Question(
            "How many green bulbs should the firm make?",
            "bulbs",
            15,
            "a₁ − b·p₁ + z₁, solving the price condition with both stock conditions",
        ),
        Question("How many ordinary bulbs?", "bulbs", 15, "a₂ + β·p₁ + z₂"),
        Question(
            "A planner chooses all three as if substitution were impossible, but it happens "
            "anyway. How much expected profit does that plan give up?",
            "dollars",
            5,
            "Solve with A = 0, and value that plan with substitution",
        ),
    ],
    explain="Compare your stocking factors with that planner's. Explain the direction of each "
    "difference as a marginal gain against a marginal cost.",
    explanation="z₁ is higher: the last green bulb may now be sold to an ordinary customer, which "
    "softens its overage cost. z₂ is lower: the last ordinary bulb sometimes serves a customer "
    "whom a spare green bulb would have served anyway.",
    answer=_optimum,
)


def _concavity(v: Any) -> list[float]:
    require(v.z_1 + v.z_2 != v.w_2 - v.w_1, "the curvature has a kink here")
    firm, steps = _uniform_firm(v), np.diag([0.5, 10, 10])

    def profit(point: Any) -> float:
        return _plan(firm, v, *point).expected_profit

    # Profit is quadratic in the price and piecewise cubic in z, so these differences are exact.
    def curvature(i: int, j: int) -> float:
        corners = [(a * b, a * steps[i] + b * steps[j]) for a in (1, -1) for b in (1, -1)]
        total = sum(sign * profit(centre + shift) for sign, shift in corners)
        return total / (4 * steps[i, i] * steps[j, j])

    centre = np.array([8.0, v.z_1, v.z_2])
    slope = (profit(centre + steps[0]) - profit(centre - steps[0])) / (2 * steps[0, 0])
    in_price = curvature(0, 0)
    centre[0] -= slope / in_price
    h_11, h_12, h_22 = curvature(1, 1), curvature(1, 2), curvature(2, 2)
    added = -(curvature(0, 1) ** 2) / in_price
    largest = np.linalg.eigvalsh([[h_11 + added, h_12], [h_12, h_22]])[-1]
    require(largest < 0, "profit is not concave here")
    return [centre[0], *(1000 * entry for entry in (h_11, h_12, h_22, added, largest))]


CONCAVITY = Problem(
    chapter=7,
    title="Is it a maximum?",
    story=MARKET
    + NO_TECHNOLOGY
    + r"""The noises are independent, and $\varepsilon_i$ is uniform within $\pm\omega_i$. Study
expected profit near the given $(z_1, z_2)$, which need not be the best. Let $H$ be its Hessian in
$(z_1, z_2)$, with the price held at your answer to (a).""",
    parameters={**FIRM, **UNIFORM_NOISE, **STOCKING_FACTORS},
    questions=[
        Question(
            "What is the best green price for these stocking factors?",
            "dollars",
            0.01,
            "p₀ − (ω₁ − z₁)²/(8b·ω₁)",
        ),
        Question(
            r"What is $1000\,H_{11}$?",
            "",
            0.01,
            "H₁₁ = −f₁[p₁ + s₁ + h₁ − A(1 − F₂)] − A·g, where A = p₂ + s₂ + h₁",
        ),
        Question(
            r"What is $1000\,H_{12}$?",
            "",
            0.01,
            "H₁₂ = −A·g, where g = min(z₁ + ω₁, ω₂ − z₂)/(4ω₁ω₂)",
        ),
        Question(r"What is $1000\,H_{22}$?", "", 0.01, "H₂₂ = −f₂[p₂ + s₂ + h₂ − A·F₁] − A·g"),
        Question(
            r"Now let the price follow $z_1$. By how much does $1000\,H_{11}$ rise?",
            "",
            0.002,
            "H₁₁ rises by (1 − F₁)²/(2b)",
        ),
        Question(
            "What is 1000 times the largest eigenvalue of that new Hessian?",
            "",
            0.01,
            "The larger root of its characteristic polynomial",
        ),
    ],
    explain="What does the sign of that eigenvalue tell you? What more would you need to show "
    "before calling a solution of the first-order conditions the global maximum?",
    explanation="It is negative, so profit is strictly concave near this point, even with the "
    "price reoptimised. That is local. A global claim needs concavity over the whole feasible "
    "region, or a comparison with every other stationary point and corner.",
    answer=_concavity,
)


def _technology(v: Any) -> list[float]:
    firm = replace(
        vary(_normal_firm(v, v.c_1), {"green.emissions": v.e_1, "green.carbon_price": v.c_m1}),
        technology=QuadraticCost(linear=v.gamma_1, quadratic=v.gamma_2, max_level=0.95),
    )
    best, before = interior(firm), interior(firm, technology_level=0)
    require(0.15 < best.technology_level < 0.85, "the investment is close to a bound")

    def first_saving(carbon_price: float) -> float:
        priced = vary(firm, {"green.carbon_price": carbon_price})
        return carbon_price * solve(priced, technology_level=0).green.emissions

    return [
        first_saving(v.c_m1),
        best.technology_level,
        best.green_quantity - before.green_quantity,
        best.expected_profit - before.expected_profit,
        optimize.brentq(lambda price: first_saving(price) - v.gamma_1, 0, v.c_m1, xtol=1e-7),
    ]


TECHNOLOGY = Problem(
    chapter=8,
    title="Investing in green technology",
    story=MARKET
    + r"""The noises are independent and normal, with mean zero. Technology level $T$, from 0 to
0.95, costs $c(T) = \gamma_1 T + \gamma_2 T^2/2$ and makes the green unit cost
$k_1 = c_1 + c_{m1}e_1(1 - T)$.
You may use `solve` to find the best price and quantities at each $T$.""",
    parameters={
        **{name: parameter for name, parameter in FIRM.items() if name != "k_1"},
        **NORMAL_NOISE,
        "c_1": Parameter("green unit cost before carbon, dollars a bulb", 2.8, 3.6, 0.1),
        "e_1": Parameter("green emissions before technology, kg a bulb", 4, 7, 0.5),
        "c_m1": Parameter("carbon price for the green product, dollars a kg", 0.1, 0.2, 0.01),
        "gamma_1": Parameter(
            "marginal cost of the first step of technology, dollars", 800, 2400, 100
        ),
        "gamma_2": Parameter("rise in that marginal cost per unit of T, dollars", 4000, 8000, 250),
    },
    questions=[
        Question(
            "At the best plan with $T = 0$, how fast does the carbon bill fall as $T$ rises, "
            "with the quantities held fixed?",
            "dollars per unit of T",
            20,
            "c_m1·e₁·q₁",
        ),
        Question(
            "What is the best technology level?",
            "",
            0.005,
            "γ₁ + γ₂T = c_m1·e₁·q₁, with q₁ reoptimised at each T",
        ),
        Question(
            "How many more green bulbs does the firm make than at $T = 0$?",
            "bulbs",
            10,
            "Compare the best plans at the two levels",
        ),
        Question(
            "How much does investing add to expected profit, after its cost?",
            "dollars",
            10,
            "V(T) − c(T) − V(0)",
        ),
        Question(
            "As $c_{m1}$ rises from zero with all else fixed, at what value does a first small "
            "step of technology begin to pay?",
            "dollars a kg",
            0.001,
            "c_m1·e₁·q₁ = γ₁, with q₁ reoptimised at T = 0 for each carbon price",
        ),
    ],
    explain="A manager sets $c'(T)$ equal to your answer to (a), and invests that much. Is that "
    "too much or too little, and why? Could such a marginal rule ever refuse a good investment?",
    explanation="Too little: technology lowers k₁, so the firm makes more, and each further step "
    "saves more than the first. V(T) is convex, so with a flatter c(T) a first step can lose "
    "money while a large one pays.",
    answer=_technology,
)

PART_TWO = (SUBSTITUTION, EXPECTED_PROFIT, OPTIMUM, CONCAVITY, TECHNOLOGY)
