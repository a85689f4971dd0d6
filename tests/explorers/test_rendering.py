"""The table and HTML for the site, and the picture for a kernel."""

import io
import json
import re
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image

from greenvendor.explorers import Axis, Curve, Explorer, Panel, Points, Readout, Rule, Slider
from greenvendor.explorers._picture import Picture
from greenvendor.explorers._site import site_html
from greenvendor.explorers._table import MOST_BYTES, Table
from tools import sphinx_explorers

X, Y = Axis("x", 0, 10), Axis("y", -1, 1)
GRID = np.linspace(0, 10, 500)


def explorer_of(marks, across=3, up=2, label="Sum"):
    sliders = {"a": Slider("A", range(across), start=0), "b": Slider("B", range(up), start=0)}
    return Explorer(
        lambda a, b: [Panel(X, Y, marks(a, b)), Readout(label, 10 * a + b)], sliders, alt=label
    )


def test_the_table_holds_each_position_in_order():
    table = Table(explorer_of(lambda a, b: [Points([a, np.nan], b)]))
    texts = [table.pool[readouts[0]] for _, readouts in table.positions]
    assert texts == ["0", "1", "10", "11", "20", "21"]
    shape = table.pool[table.positions[-1][0][0]]
    assert (table.pool[shape["x"]], table.pool[shape["y"]]) == ([400, None], [2000, 2000])


def test_what_does_not_move_is_stored_once():
    table = Table(explorer_of(lambda a, b: [Curve(GRID, np.sin(GRID)), Rule(x=a)]))
    assert sum(isinstance(item, list) and len(item) == GRID.size for item in table.pool) == 2


def test_the_site_stacks_marks_in_their_order_whether_labelled_or_not():
    table = Table(explorer_of(lambda a, b: [Points(GRID, 0), Points(a, 0, label="Best")]))
    assert [bool(style.label) for style in table.layers[0]] == [False, True]
    assert [style.label for style in table.legends[0]] == ["Best"]


def test_too_many_positions_are_refused():
    with pytest.raises(ValueError, match="10,000 positions"):
        Table(explorer_of(lambda a, b: [Rule(x=a)], 100, 100))


def test_too_large_a_table_is_refused():
    with pytest.raises(ValueError, match="passed 1,000,000 bytes.*fewer"):
        Table(explorer_of(lambda a, b: [Curve(GRID, np.sin(GRID * a + b))], 40, 40))


@pytest.mark.parametrize(("tables", "refused"), [(1, False), (2, True)])
def test_tables_count_together_towards_the_limit_of_a_page(monkeypatch, tables, refused):
    errors = []
    monkeypatch.setattr(sphinx_explorers.logger, "error", lambda text, **_: errors.append(text))
    app = SimpleNamespace(add_js_file=lambda *_, **__: None, add_css_file=lambda _: None)
    script = f'<script type="application/json" class="explorer-table">{"0" * MOST_BYTES}</script>'
    sphinx_explorers.add_scripts(app, "page", "", {"body": script * tables}, None)
    assert ["2,000,000 bytes" in error for error in errors] == [True] * refused


def test_labels_stay_text():
    label = '</script><b onclick="x">'
    html = site_html(explorer_of(lambda a, b: [Rule(x=a, label=label)], label=label))
    assert "<b " not in html and html.count("</script>") == 1
    assert len(json.loads(sphinx_explorers.TABLE.search(html)[1])["positions"]) == 6
    assert re.search(r'<img class="explorer-still" alt="&lt;/script&gt;', html)


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def test_a_redraw_leaves_no_trace_of_the_last_picture():
    used, first, second = Picture(), Panel(X, Y, [Rule(x=2)]), Panel(X, Y, [Rule(x=7)])
    assert used.png([first]) != used.png([second]) == Picture().png([second])


def test_a_longer_legend_does_not_move_the_axes():
    def plot_area(labels):
        marks = [Curve([], [], label=f"A rather long label, number {n}") for n in range(labels)]
        return pixels(Picture().png([Panel(X, Y, [Points(5, 0), *marks])]))[:530]

    assert np.array_equal(plot_area(1), plot_area(7))
