"""The laboratory's widgets, without a browser."""

import dataclasses

import pytest

from greenvendor import Product, QuadraticCost, solve, vary
from greenvendor.examples import light_bulbs
from greenvendor.explorers import Laboratory
from greenvendor.explorers._laboratory.settings import HELD_KNOBS, PRESETS, SHAPES, START


@pytest.fixture
def lab():
    return Laboratory()


def settings(lab):
    return {name: widget.value for name, widget in lab._inputs.items()}


def test_every_parameter_has_a_widget_on_show(lab):
    fields = {field.name for field in dataclasses.fields(Product)} - {"noise"}
    wanted = {f"{product}.{field}" for product in ("green", "ordinary") for field in fields}
    wanted |= {field.name for field in dataclasses.fields(QuadraticCost)}
    assert wanted | {"ordinary_price", "correlation", "substitution"} <= lab._inputs.keys()
    shown = {widget for tab in lab._tabs().children for widget in tab.children}
    assert shown == set(lab._inputs.values())


def test_the_report_is_the_solver_s(lab):
    assert lab._report.value == solve(light_bulbs())._repr_html_()
    lab._inputs["ordinary.unit_cost"].value = 2.0
    lab._inputs["hold.price"].value = True
    dearer = vary(light_bulbs(), {"ordinary.unit_cost": 2.0})
    assert lab._report.value == solve(dearer, price=START["price"])._repr_html_()


def test_each_preset_loads_whole_and_reset_returns_to_it(lab):
    for name, changes in PRESETS.items():
        lab._preset.value = name
        report = lab._report.value
        assert settings(lab) == {**START, **changes}
        lab._inputs["green.unit_cost"].value = 4.0
        assert lab._report.value != report
        lab._reset.click()
        assert lab._report.value == report


def test_an_impossible_setting_is_explained_and_the_next_move_recovers(lab):
    lab._inputs["green.holding_cost"].value = -4.0
    assert "No plan exists" in lab._headline.value and "holding_cost" in lab._headline.value
    assert lab._image.layout.visibility == "hidden"
    lab._inputs["green.holding_cost"].value = START["green.holding_cost"]
    assert "$34,073" in lab._headline.value and lab._image.layout.visibility == "visible"


@pytest.mark.filterwarnings("ignore::greenvendor.NegativeDemandWarning")
@pytest.mark.parametrize("name", HELD_KNOBS)
def test_a_held_slider_reaches_both_ends(lab, name):
    slider = lab._inputs[name]
    assert slider.disabled
    lab._inputs[f"hold.{name}"].value = True
    for end in (slider.min, slider.max):
        slider.value = end
        assert not slider.disabled
        assert lab._report.value == solve(light_bulbs(), **{name: end})._repr_html_()


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_has_the_chosen_mean_and_spread(shape):
    noise = SHAPES[shape](300, 900)
    assert (noise.mean(), noise.std()) == pytest.approx((300, 900))
