"""Turn the plain Markdown that reads well in JupyterLab into the site's richer forms.

Headings become exercises and folded solutions, links become citations and glossary terms, and
the output of `greenvendor.figures.show` becomes a numbered figure.
"""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

EXERCISE = re.compile(r"### Exercise (?P<number>\w+\.\d+): (?P<title>.+)")
SOLUTION = "#### Solution"
CITATION = re.compile(r"\[[^\[\]]+\]\(bibliography\.md#(?P<key>[\w-]+)\)")
TERM = re.compile(r"\[(?P<text>[^\[\]]+)\]\(glossary\.md#(?P<term>[\w-]+)\)")
CHECK_PROMPTS = {
    "code_prompt_show": "Show the check of these numbers",
    "code_prompt_hide": "Hide the check",
}

Cell = dict[str, Any]


def _markdown(text: str, cell_id: str) -> Cell:
    return {"cell_type": "markdown", "id": cell_id, "metadata": {}, "source": text}


def _term(link: re.Match[str]) -> str:
    text, term = " ".join(link["text"].split()), link["term"].replace("-", " ")
    return f"{{index}}`\u200b <{term}>`{{term}}`{text} <{term}>`"


def link_back_matter(text: str) -> str:
    """Replace links into the bibliography and glossary by citations and indexed terms."""
    return TERM.sub(_term, CITATION.sub(r"{cite:t}`\g<key>`", text))


def box_exercises(cells: list[Cell], page: str) -> list[Cell]:
    """Replace exercise and solution headings by sphinx-exercise's gated directives."""
    boxed: list[Cell] = []
    open_box = label = ""

    def close() -> None:
        if open_box:
            boxed.append(_markdown(f"```{{{open_box}-end}}\n```", f"end-{len(boxed)}"))

    for cell in cells:
        heading, _, body = "".join(cell["source"]).partition("\n")
        if cell["cell_type"] == "markdown" and re.match("#+ ", heading):
            close()
            open_box = ""
            if exercise := EXERCISE.fullmatch(heading):
                open_box, label = "exercise", f"exercise-{page}-{exercise['number']}"
                start = f"```{{exercise-start}} {exercise['title']}\n:label: {label}\n```"
            elif heading == SOLUTION:
                open_box = "solution"
                start = f"```{{solution-start}} {label}\n:class: dropdown\n```"
            if open_box:
                cell = {**cell, "source": f"{start}\n{body}"}
        boxed.append(cell)
    close()
    return boxed


def _rewrite(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    if path.suffix != ".ipynb":
        return
    notebook = json.loads(source[0])
    for cell in notebook["cells"]:
        text = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            cell["source"] = link_back_matter(text)
        elif text.startswith("quoted("):
            cell["metadata"]["mystnb"] = CHECK_PROMPTS
    notebook["cells"] = box_exercises(notebook["cells"], path.stem)
    # The label lives in metadata because JupyterLab would print a `(label)=` line.
    if label := notebook["metadata"].get("label"):
        notebook["cells"][0]["source"] = f"({label})=\n" + "".join(notebook["cells"][0]["source"])
    source[0] = json.dumps(notebook)


class NumberFigures(SphinxTransform):
    """Join each shown figure to the caption that follows it."""

    default_priority = 200  # before Sphinx gives numbers to figures

    def apply(self, **kwargs: Any) -> None:
        for image in list(self.document.findall(nodes.image)):
            if "book-figure" not in image["classes"]:
                continue
            picture = image.parent.parent  # myst-nb wraps each output, and each of its formats
            outputs = picture.parent
            words = outputs[outputs.index(picture) + 1]
            caption = nodes.caption("", "", *next(words.findall(nodes.paragraph)).children)
            outputs.remove(words)
            picture.replace_self(nodes.figure("", image, caption))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _rewrite)
    app.add_transform(NumberFigures)
    return {"parallel_read_safe": True}
