"""The rules and the debrief's arithmetic."""

import numpy as np
import pytest

from greenvendor import Model, evaluate, solve, vary
from greenvendor.examples import light_bulbs
from greenvendor.game import Game
from greenvendor.game._firm import LARGEST_QUANTITY, PAINT, PRICES

PLAN = {"price": 18, "green_quantity": 6000, "ordinary_quantity": 4500, "technology_level": 0.3}


def finished(plans, code="class a", **options):
    game = Game(code, seasons=len(plans), **options)
    for plan in plans:
        game.play(**plan)
    return game


def surprises(game):
    return np.array(
        [
            (s.green_demand - s.plan.green.demand, s.ordinary_demand - s.plan.ordinary.demand)
            for s in game._played
        ]
    )


def test_a_class_shares_its_luck_whatever_each_player_does():
    mine = surprises(finished([PLAN] * 4, "OPS-2027"))
    yours = surprises(finished([PLAN | {"price": 14 + n} for n in range(6)], " ops 2027"))
    assert mine == pytest.approx(yours[:4])
    assert len(set(mine.ravel())) == 8
    assert not np.allclose(mine, surprises(finished([PLAN] * 4, "OPS-2028")))


def test_profit_follows_the_briefing():
    for season in finished([PLAN] * 30)._played:
        green, ordinary = min(6000, season.green_demand), min(4500, season.ordinary_demand)
        moved = min(6000 - green, season.ordinary_demand - ordinary)
        sales = 18 * green + 9 * (ordinary + moved) + 6 * (6000 - green - moved)
        mismatch = 3 * (season.green_demand - green) + 2 * (4500 - ordinary)
        permits = 0.1 * (15 * 0.7 * 6000 + 25 * 4500 - 110_000)
        outlay = 9 * 6000 + 4.5 * 4500 + 1000 * 0.3 + 5000 * 0.3**2
        assert season.profit == pytest.approx(sales - mismatch - permits - outlay)


def test_playing_the_optimum_leaves_no_gap():
    debrief = finished([solve(PAINT).decisions] * 5).debrief()
    assert debrief.profit == pytest.approx(debrief.optimum_profit)
    assert "judgement=0; luck=0; green pull=0%; ordinary pull=0%" in debrief.hand_in
    assert "as good as the optimum" in debrief._luck_and_judgement()


def test_judgement_ignores_the_draws_and_luck_averages_zero():
    debriefs = [finished([PLAN], f"class {n}").debrief() for n in range(100)]
    gap = evaluate(PAINT, **PLAN).expected_profit - solve(PAINT).expected_profit
    assert [debrief.judgement for debrief in debriefs] == pytest.approx([gap] * 100)
    luck = np.array([debrief.luck for debrief in debriefs])
    assert abs(luck.mean()) < 3 * luck.std() / 10
    winners = [debrief.profit > debrief.optimum_profit for debrief in debriefs]
    assert any(winners)
    assert winners == ["but by luck" in debrief._luck_and_judgement() for debrief in debriefs]


@pytest.mark.parametrize("fault", ["technology", "price", "quantities"])
def test_each_mistake_is_charged_to_its_own_decision(fault):
    best = solve(PAINT)
    plan = {
        "technology": solve(PAINT, technology_level=0).decisions,
        "price": solve(PAINT, price=17, technology_level=best.technology_level).decisions,
        "quantities": best.decisions | {"green_quantity": 3000},
    }[fault]
    debrief = finished([plan] * 2).debrief()
    expected = dict.fromkeys(debrief.mistakes, 0) | {fault: debrief.judgement}
    assert debrief.judgement < -1000
    assert debrief.mistakes == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    "pull, words",
    [(-0.5, "beyond"), (0, "close to"), (0.6, "short"), (1, "about the"), (1.5, "wrong side")],
)
def test_a_known_pull_is_recovered_at_any_price(pull, words):
    plans = []
    for price in (14, 19, 24):
        best = solve(PAINT, price=price, technology_level=0.2)
        green = best.green_quantity - pull * best.green.safety_stock
        plans.append(best.decisions | {"green_quantity": green})
    debrief = finished(plans).debrief()
    assert debrief.pull == pytest.approx({"green": pull, "ordinary": 0}, abs=1e-6)
    assert words in debrief._pulls().partition("Ordinary")[0]


def test_no_pull_is_claimed_where_the_mean_is_best():
    even = vary(PAINT, {"substitution": False, "ordinary.holding_cost": -5})
    debrief = finished([PLAN], model=even).debrief()
    assert debrief.pull["ordinary"] is None
    assert debrief.hand_in.endswith("ordinary pull=none")


@pytest.mark.parametrize("price", PRICES)
@pytest.mark.parametrize("level", [0, 0.95])
def test_the_firm_makes_its_point_at_every_corner(price, level):
    best = solve(PAINT, price=price, technology_level=level)
    assert best.green.safety_stock > 200 and best.ordinary.safety_stock < -200
    assert max(best.green_quantity, best.ordinary_quantity) < LARGEST_QUANTITY
    assert best.green.negative_demand_probability < 1e-4
    assert best.ordinary.negative_demand_probability < 1e-4


def test_the_optimum_is_within_the_sliders_and_is_not_the_books():
    best = solve(PAINT)
    assert best.binding == () and PRICES[0] < best.price < PRICES[1]
    assert solve(light_bulbs()).price < PRICES[0]


@pytest.mark.filterwarnings("ignore::greenvendor.NegativeDemandWarning")
@pytest.mark.parametrize(
    "change",
    [{"price": 5}, {"price": 40}, {"green_quantity": -1}, {"technology_level": 1}],
    ids=str,
)
def test_a_refused_plan_costs_no_season(change):
    game = Game("class a", seasons=1)
    with pytest.raises(ValueError, match=next(iter(change))):
        game.play(**PLAN | change)
    assert game.seasons_left == 1


@pytest.mark.parametrize(
    "action, error, message",
    [
        (lambda: Game(" - "), ValueError, "class code"),
        (lambda: Game(2027), TypeError, "class_code"),
        (lambda: Game("a", seasons=101), ValueError, "seasons"),
        (lambda: Game("a", model=Model(green=PAINT.green)), ValueError, "one product"),
        (lambda: Game("a").debrief(), ValueError, "Play to the end"),
        (lambda: finished([PLAN]).play(**PLAN), ValueError, "Every season"),
    ],
)
def test_misuse_is_explained(action, error, message):
    with pytest.raises(error, match=message):
        action()
