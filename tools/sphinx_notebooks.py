"""Turn the plain Markdown that reads well in JupyterLab into the site's richer forms.

Headings become exercises and folded solutions, links become citations and glossary terms, and
the output of `greenvendor.figures.show` becomes a numbered figure.
"""

import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform

EXERCISE = re.compile(r"### Exercise (?P<number>\w+\.\d+): (?P<title>.+)")
SOLUTION = "#### Solution"
CITATION = re.compile(r"\[([^\[\]]+)\d{4}(\)?)\]\(bibliography\.md#([\w-]+)\)")
TERM = re.compile(r'\[(?!glossary\])([^\[\]]+)\]\(glossary\.md(?:\s+"([^"]+)")?\)')
EQUATION = re.compile(r"\[([^\[\]]+)\]\([\w-]+\.ipynb#(eq-[\w-]+)\)")
THEOREM = re.compile(r"\[([^\[\]]+)\]\([\w-]+\.ipynb#(thm-[\w-]+)\)")
CHECK_PROMPTS = {
    "code_prompt_show": "Show the checks",
    "code_prompt_hide": "Hide the checks",
}

Cell = dict[str, Any]


def _markdown(text: str, cell_id: str) -> Cell:
    return {"cell_type": "markdown", "id": cell_id, "metadata": {}, "source": text}


def links_to_roles(text: str) -> str:
    """Replace links to sources, terms and other pages' results by references that Sphinx checks."""
    text = CITATION.sub(r"\1{cite:year}`\3`\2", text)
    text = EQUATION.sub(r"\1 {eq}`\2`", text)
    text = THEOREM.sub(r"{prf:ref}`\1 <\2>`", text)
    return TERM.sub(lambda link: f"{{term}}`{link[1]} <{link[2] or link[1]}>`", text)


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
            cell["source"] = links_to_roles(text)
        elif text.startswith("# Check"):
            cell["metadata"]["mystnb"] = CHECK_PROMPTS
    notebook["cells"] = box_exercises(notebook["cells"], path.stem)
    source[0] = json.dumps(notebook)


def _formats(output: Any) -> dict[str, Any]:
    """The renderings that myst-nb made of one cell output, by MIME type."""
    if output is None or output.get("nb_element") != "mime_bundle":
        return {}
    return {child["mime_type"]: child for child in output.children}


class NumberFigures(SphinxTransform):
    """Join each shown figure to the caption that follows it."""

    default_priority = 200  # before Sphinx gives numbers to figures

    def apply(self, **kwargs: Any) -> None:
        for picture in list(self.document.findall(nodes.container)):
            formats = _formats(picture)
            if formats.keys() != {"image/png", "text/plain"}:
                continue
            words = picture.next_node(descend=False, siblings=True)
            if markdown := _formats(words).get("text/markdown"):
                image = formats["image/png"][0]
                image["alt"] = formats["text/plain"].astext()
                image["classes"].append("book-figure")
                caption = nodes.caption("", "", *markdown[0].children)
                picture.parent.remove(words)
                picture.replace_self(nodes.figure("", image, caption))


class IndexTerms(SphinxTransform):
    """List in the general index every place that links to a glossary term."""

    default_priority = 200

    def apply(self, **kwargs: Any) -> None:
        for serial, link in enumerate(list(self.document.findall(addnodes.pending_xref))):
            if link["reftype"] == "term":
                anchor = f"index-term-{serial}"
                entry = addnodes.index(entries=[("single", link["reftarget"], anchor, "", None)])
                link.parent.insert(link.parent.index(link), [entry, nodes.target(ids=[anchor])])


def _spell_index_as_glossary(app: Sphinx, env: BuildEnvironment) -> None:
    """A term that opens a sentence has a capital, which would give it a second index entry."""
    terms = {
        name.lower(): name for kind, name in env.domaindata["std"]["objects"] if kind == "term"
    }
    for entries in env.domaindata["index"]["entries"].values():
        entries[:] = [(kind, terms.get(name.lower(), name), *rest) for kind, name, *rest in entries]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _rewrite)
    app.connect("env-updated", _spell_index_as_glossary)
    app.add_transform(NumberFigures)
    app.add_transform(IndexTerms)
    return {"parallel_read_safe": True}
