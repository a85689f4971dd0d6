"""Rerun notebooks and store their outputs: `python -m tools.refresh_outputs [notebooks]`."""

import argparse
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from tools.sphinx_notebooks import SOLUTION

BOOK = Path(__file__).resolve().parents[1] / "book"
FOLDING_TAGS = {"hide-input", "hide-cell"}
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def tidy(notebook: NotebookNode) -> None:
    """Drop what varies from run to run, and fold in JupyterLab what the site folds."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for position, cell in enumerate(notebook.cells):
        cell.id = f"cell-{position}"
        tags = cell.metadata.get("tags", [])
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        if FOLDING_TAGS.intersection(tags):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.cell_type == "markdown" and cell.source.partition("\n")[0] == SOLUTION:
            cell.metadata["jp-MarkdownHeadingCollapsed"] = True
        for output in cell.get("outputs", []):
            # A stored view would point at a widget that died with its kernel.
            output.get("data", {}).pop(WIDGET_VIEW, None)


def _isolate_solution_headings(notebook: NotebookNode) -> None:
    """JupyterLab folds the cells under a heading, but not the rest of the heading's own cell."""
    cells = []
    for cell in notebook.cells:
        heading, _, body = cell.source.partition("\n")
        if cell.cell_type == "markdown" and heading == SOLUTION and body.strip():
            cells.append(nbformat.v4.new_markdown_cell(SOLUTION))
            cell.source = body.strip()
        cells.append(cell)
    notebook.cells = cells


def refresh(path: Path) -> None:
    """Run a notebook in a fresh kernel. If a cell fails, the file is left as it was."""
    notebook = nbformat.read(path, as_version=4)
    notebook.nbformat_minor = nbformat.v4.nbformat_minor
    _isolate_solution_headings(notebook)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    tidy(notebook)
    nbformat.write(notebook, path)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all of book/")
    paths = parser.parse_args().notebooks or sorted(BOOK.glob("*.ipynb"))
    for path in paths:
        if path.suffix != ".ipynb" or not path.is_file():
            parser.error(f"{path} is not a notebook")
    failed = False
    for path in paths:
        start = time.perf_counter()
        try:
            refresh(path)
        except CellExecutionError as error:
            failed = True
            print(f"{path.name} failed, and is unchanged.\n{error}", file=sys.stderr)
        else:
            seconds, size = time.perf_counter() - start, path.stat().st_size / 1000
            print(f"{path.name}: {seconds:.0f} s, {size:.0f} kB")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
