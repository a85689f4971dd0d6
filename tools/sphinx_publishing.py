"""Sphinx extension: repository links from one setting, and downloads that run alone."""

import re
from collections import defaultdict
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

REPOSITORY = re.compile(r"https://[\w.-]+/[\w.-]+/[\w.-]+")
BINDER = "https://mybinder.org"
LARGEST_PACKED_FILE = 1_000_000


def add_repository_buttons(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    given = options.get("repository_url") or ""
    address = options["repository_url"] = str(given).rstrip("/").removesuffix(".git")
    if not given:
        return
    if not REPOSITORY.fullmatch(address):
        raise ConfigError(
            f"repository.url in _config.yml is {given!r}. Give the address of the repository's "
            'front page, in the form https://HOST/OWNER/NAME, or "" for no links.'
        )
    options.update(repository_provider="github", use_repository_button=True, use_issues_button=True)
    options["launch_buttons"].update(binderhub_url=BINDER, notebook_interface="jupyterlab")


def _unpacking_cell(file: Path, name: str) -> NotebookNode:
    if file.stat().st_size > LARGEST_PACKED_FILE:
        raise ValueError(
            f"{name} is over {LARGEST_PACKED_FILE:,} bytes, too large to pack into the notebook "
            "that links to it. Link to a smaller sample."
        )
    lines = "".join(f"        {line!r}\n" for line in file.read_bytes().splitlines(keepends=True))
    source = (
        f"# Set-up: write {name} beside this notebook, unless it is there already\n"
        "import pathlib\n\n"
        f"if not pathlib.Path({name!r}).exists():\n"
        f'    pathlib.Path({name!r}).write_bytes(\n{lines}        b""\n    )'
    )
    return nbformat.v4.new_code_cell(
        source,
        id="unpack-" + re.sub(r"[^a-zA-Z0-9]", "-", name)[-50:],
        metadata={"tags": ["hide-cell"], "jupyter": {"source_hidden": True}},
    )


def pack_linked_files(app: Sphinx, error: Exception | None) -> None:
    """A page's download is its committed notebook, plus the files beside it that it links to."""
    if error or app.builder.format != "html":
        return
    linked = defaultdict(list)
    for name, (pages, _) in sorted(app.env.dlfiles.items()):
        for source in (Path(app.env.doc2path(page)) for page in pages):
            file = Path(app.srcdir, name)
            if source.suffix == ".ipynb" and file.parent == source.parent:
                linked[source].append(file)
    for source, files in linked.items():
        notebook = nbformat.read(source, as_version=4)
        notebook.cells[1:1] = [_unpacking_cell(file, file.name) for file in files]
        nbformat.write(notebook, Path(app.outdir, "_sources", source.relative_to(app.srcdir)))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_repository_buttons)
    app.connect("build-finished", pack_linked_files)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
