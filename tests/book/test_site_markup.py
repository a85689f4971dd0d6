"""Plain notebook Markdown becomes the site's figures, exercises and references."""

import re

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools.preview import build
from tools.refresh_outputs import METADATA

FIGURE = """from matplotlib.figure import Figure
from greenvendor.figures import show
show(Figure(), caption="Nothing *yet*.", alt="A blank.")"""
LINKS = """[Petruzzi and Dada (1999)](bibliography.md#petruzzi1999),
[a rule](06-optimum.ipynb#eq-far),
[a theorem](06-optimum.ipynb#thm-far) and [words](glossary.md "no such term").
[Carbon tax](glossary.md) opens this sentence."""


def test_a_chapter_is_numbered_boxed_and_linked(tmp_path):
    page = tmp_path / "04-substitution.ipynb"
    cells = [
        new_markdown_cell(f"# Title\n\n$$\na = b\n$$ (eq-near)\n\n{LINKS}"),
        new_code_cell(FIGURE),
        new_markdown_cell("## Exercises"),
        new_markdown_cell("### Exercise 4.1: Multiply\n\nSix sevens?"),
        new_markdown_cell("#### Solution"),
        new_code_cell("print('answer', 6 * 7)"),
    ]
    nbformat.write(new_notebook(cells=cells, metadata=METADATA), page)

    faults, unresolved = build([page], tmp_path)

    html = (tmp_path / "html/book/04-substitution.html").read_text(encoding="utf-8")
    assert faults == []
    for target in ("eq-far", "thm-far", "no such term"):
        assert any(target in line for line in unresolved)
    for expected in ("(4.1)", "Figure 4.1", 'alt="A blank."', "<em>yet</em>", "Exercise 4.1"):
        assert expected in html
    assert re.search(r'href="bibliography.html#\w+"[^>]*>1999<', html)
    assert re.search(r'class="solution dropdown.*answer 42.*</section>\s*</div>', html, re.S)
    assert not re.search(r'<(script|link|img)[^>]*(src|href)="(https?:)?//', html)
    index = (tmp_path / "html/genindex.html").read_text(encoding="utf-8")
    assert "no such term" in index
    assert re.findall("carbon tax", index, re.IGNORECASE) == ["carbon tax"]
