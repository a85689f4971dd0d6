"""Controls, marks and the rules that an explorer must keep."""

import re

import numpy as np
import pytest

from greenvendor import solve
from greenvendor.examples import light_bulbs
from greenvendor.explorers import (
    Area,
    Axis,
    Bars,
    Choice,
    Curve,
    Explorer,
    Heatmap,
    Histogram,
    Panel,
    Readout,
    Rule,
    Slider,
    Steps,
)
from tests.browser.site import ROOT

X, Y, NAMES = Axis("x", 0, 4), Axis("y", 0, 10), Axis("", names=["Tax", "Cap"])
AT = {"at": Slider("At", [1, 2, 3], start=1)}


def columns(mark, x=X, y=Y):
    [shape] = Panel(x, y, [mark])._shapes
    return {name: column.tolist() for name, column in shape.columns.items()}


def test_marks_become_the_right_shapes():
    assert columns(Rule(x=3)) == {"x": [3, 3], "y": [0, 10]}
    assert columns(Rule(y=3)) == {"x": [0, 4], "y": [3, 3]}
    assert columns(Steps([0, 1, 3], [5, 7, 6])) == {"x": [0, 1, 1, 3, 3], "y": [5, 5, 7, 7, 6]}
    assert columns(Area([0, 1, 2], [5, 7, 6])) == {"x": [0, 1, 2, 2, 0], "y": [5, 7, 6, 0, 0]}
    assert columns(Area([0, 1], [5, 7], base=[1, 2])) == {"x": [0, 1, 1, 0], "y": [5, 7, 2, 1]}
    assert columns(Area([], [])) == {"x": [], "y": []}


def test_bars_lie_flat_beside_names():
    bar = Bars("Cap", 3, base=1, width=0.5)
    assert columns(bar, x=NAMES) == {"x": [0.75], "x2": [1.25], "y": [1], "y2": [4]}
    assert columns(bar, y=NAMES) == {"y": [0.75], "y2": [1.25], "x": [1], "x2": [4]}


def test_histogram_shares_count_values_beyond_the_axis():
    assert columns(Histogram([1, 1, 3, 99], bins=2))["y"] == [0, 0.5, 0.5, 0.25, 0.25, 0]


def test_heat_cells_are_centred_on_the_grid():
    heat = Heatmap([1, 2, 3], [2, 4], [[1, 2, 3], [4, 5, 9]], limits=(0, 6), label="z")
    assert columns(heat) == {"x": [0.5, 1.5, 2.5, 3.5], "y": [1, 3, 5], "value": [1, 2, 3, 4, 5, 6]}


def test_a_slider_starts_exactly_at_its_start():
    slider = Slider("Price", [7, 7.5, 8], start=7.51, unit="$")
    assert slider.values == (7, 7.51, 8) and slider.texts[slider.start] == "$7.5"
    assert {type(value) for value in Slider("Seasons", np.arange(1, 4), start=2).values} == {int}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Slider("Stock", [1, 2], start=3), "outside its values"),
        (lambda: Slider("Stock", [1], start=1), "two values"),
        (lambda: Slider("Stock", [1, 2, 2.1], start=1, digits=0), "read the same"),
        (lambda: Slider("Stock", [1, np.nan], start=1), "finite"),
        (lambda: Choice("Policy", ["Tax", "Cap"], start="Ban"), "Choose one of"),
        (lambda: Axis("Stock", 2, 1), "low < high"),
        (lambda: columns(Curve([1, 2], [1, 2, 3])), "one length"),
        (lambda: columns(Rule()), "x or y"),
        (lambda: columns(Bars("Ban", 1), x=NAMES), "lacks"),
        (lambda: columns(Heatmap([1, 2], [1, 2], [[1, 2]], limits=(0, 1), label="z")), "a row"),
        (lambda: Explorer(lambda at: [Panel(X, Y, [])], AT, alt="A."), "at least one Readout"),
        (lambda: Explorer(lambda at: [], AT, alt=" "), "alt is empty"),
    ],
)
def test_bad_definitions_are_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_axes_may_not_move():
    explorer = Explorer(
        lambda at: [Panel(Axis("x", 0, at), Y, [Rule(x=1)]), Readout("At", at)], AT, alt="A."
    )
    with pytest.raises(ValueError, match="change at At: 3"):
        explorer._view([2])


def test_an_error_says_where_the_sliders_were():
    explorer = Explorer(
        lambda at: [Panel(X, Y, [Rule(x=1)]), Readout("Ratio", 1 / (at - 2))], AT, alt="A."
    )
    with pytest.raises(ZeroDivisionError, match="was at At: 2"):
        explorer._view([1])


def test_the_example_in_the_manual_runs(capsys):
    manual = (ROOT / "docs/explorers.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {})
    profit = solve(light_bulbs()).expected_profit
    assert f"Expected profit: ${profit:,.0f}" in capsys.readouterr().out
