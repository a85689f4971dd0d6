import nbformat
import pytest
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.book import checks
from tools.refresh_outputs import refresh


def test_refresh_is_repeatable_clean_and_folded(tmp_path):
    path = tmp_path / "page.ipynb"
    cells = [
        new_code_cell(
            "import ipywidgets\nipywidgets.IntSlider()", metadata={"tags": ["hide-cell"]}
        ),
        new_markdown_cell("#### Solution\n\nMultiply."),
        new_code_cell("print(6 * 7)"),
    ]
    nbformat.write(new_notebook(cells=cells), path)
    refresh(path)
    first = path.read_bytes()
    refresh(path)

    assert path.read_bytes() == first
    notebook = checks.read(path)
    assert checks.execution_faults(notebook) + checks.output_faults(notebook) == []
    set_up, heading, working, answer = notebook.cells
    assert set_up.metadata.jupyter.source_hidden
    assert heading.metadata["jp-MarkdownHeadingCollapsed"]
    assert (working.source, answer.outputs[0].text) == ("Multiply.", "42\n")


def test_a_failing_notebook_is_left_as_it_was(tmp_path):
    path = tmp_path / "page.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("1 / 0")]), path)
    before = path.read_bytes()
    with pytest.raises(CellExecutionError):
        refresh(path)
    assert path.read_bytes() == before
