"""Each notebook page of the built site offers its committed notebook, able to run alone."""

import shutil

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient

from tests.book import checks
from tests.browser.site import NOTEBOOKS
from tools.preview import ROOT


def download(site, page):
    """The file behind the page's download button."""
    file = site / f"{page}.html"
    html = BeautifulSoup(file.read_text(encoding="utf-8"), "html.parser")
    (button,) = html.select(".dropdown-download-buttons a[href]")
    return file.parent / button["href"]


def unpacking_cells(notebook):
    return [cell for cell in notebook.cells if cell.id.startswith("unpack-")]


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_the_download_is_the_committed_notebook(built_site, page):
    notebook = checks.read(download(built_site, page))
    nbformat.validate(notebook)
    assert checks.output_faults(notebook) == []
    assert checks.lab_faults(notebook) == []
    notebook.cells = [cell for cell in notebook.cells if cell not in unpacking_cells(notebook)]
    assert notebook == checks.read(ROOT / f"{page}.ipynb")


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_the_download_carries_every_file_that_its_code_names(
    built_site, page, tmp_path, monkeypatch
):
    notebook = checks.read(download(built_site, page))
    code = "".join(cell.source for cell in checks.code_cells(notebook))
    named = [file for file in (ROOT / "book").iterdir() if f'"{file.name}"' in code]
    monkeypatch.chdir(tmp_path)
    for cell in unpacking_cells(notebook):
        exec(cell.source, {})
    assert [(tmp_path / file.name).read_bytes() for file in named] == [
        file.read_bytes() for file in named
    ]


def test_a_readers_own_file_is_not_overwritten(built_site, tmp_path, monkeypatch):
    (cell,) = unpacking_cells(checks.read(download(built_site, "book/12-data")))
    (tmp_path / "sample-sales.csv").write_text("my own sales")
    monkeypatch.chdir(tmp_path)
    exec(cell.source, {})
    assert (tmp_path / "sample-sales.csv").read_text() == "my own sales"


def test_the_chapter_that_reads_a_file_runs_alone_in_an_empty_folder(built_site, tmp_path):
    notebook = checks.read(shutil.copy(download(built_site, "book/12-data"), tmp_path))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    assert checks.execution_faults(notebook) == []
    assert (tmp_path / "sample-sales.csv").is_file()
