"""Every widget in the book, driven to both ends without a browser."""

import json

import nbformat
import pytest

from tests.browser.site import NOTEBOOKS, ROOT
from tests.explorers.driving import drive_notebook

CHAPTERS = [name for name in NOTEBOOKS if name.removeprefix("book/")[0].isdigit()]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_widgets_reach_both_ends(driven, name):
    record = driven(ROOT / f"{name}.ipynb")
    assert record["failures"] == []
    assert record["explorers"] or name not in CHAPTERS, "Every chapter has an explorer."
    for explorer in record["explorers"]:
        for control in explorer:
            pictures = {move["picture"] for move in control["moves"]}
            assert len(pictures) > 1, f"{control['label']} does not change the picture."


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_committed_notebook_holds_no_table_or_widget_state(name):
    notebook = nbformat.read(ROOT / f"{name}.ipynb", as_version=4)
    stored = json.dumps([cell.get("outputs") for cell in notebook.cells])
    assert "explorer-table" not in stored
    assert "widget-view" not in stored and "widgets" not in notebook.metadata


def test_exceptions_that_callbacks_swallow_are_found(tmp_path):
    source = """
import ipywidgets as widgets
button = widgets.Button()
button.on_click(lambda _: {}["in a button"])
slider = widgets.IntSlider(1, min=0, max=2)
output = widgets.interactive_output(lambda x: 1 / x, {"x": slider})
menu = widgets.Dropdown(options=[1, "two", 3])
menu.observe(lambda change: change.new + 1, "value")
"""
    path = tmp_path / "faulty.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), path)
    errors = [text.splitlines()[-1].split(":")[0] for text in drive_notebook(path)["failures"]]
    assert errors == ["KeyError", "ZeroDivisionError", "TypeError"]
