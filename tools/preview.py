"""Build a few pages and photograph them: `python -m tools.preview PAGES --out FOLDER`.

The other pages are replaced by stubs, so that chapters keep their numbers.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat
import yaml

from tools.browser import launch_browser

ROOT = Path(__file__).resolve().parents[1]
SHARED_FILES = ("book/references.bib", "book/bibliography.md", "book/glossary.md")
TILE_HEIGHT = 1400
FLOATING_PARTS_HIDDEN = ".bd-header-article, #pst-back-to-top { visibility: hidden; }"
UNRESOLVED = re.compile(
    "equation not found|term not in glossary|undefined label|reference target not found"
    "|unknown (source )?document|label '.*' not found",
    re.IGNORECASE,
)


def listed_pages() -> list[str]:
    """Every page in the table of contents, as a path from the root without its suffix."""
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    return [contents["root"]] + [
        page["file"] for part in contents["parts"] for page in part["chapters"]
    ]


def _write_stub(name: str, source: Path) -> None:
    title = f"# {Path(name).name}"
    if (ROOT / f"{name}.ipynb").exists():
        stub = nbformat.v4.new_notebook(
            cells=[nbformat.v4.new_markdown_cell(title)],
            metadata={"mystnb": {"execution_mode": "off"}},
        )
        nbformat.write(stub, source / f"{name}.ipynb")
    else:
        (source / f"{name}.md").write_text(title, encoding="utf-8")


def _assemble(pages: list[Path], source: Path) -> None:
    shutil.copytree(ROOT / "_static", source / "_static")
    shutil.copytree(
        ROOT / "book", source / "book", ignore=shutil.ignore_patterns("*.ipynb", "*.md", ".*")
    )
    for file in ("_config.yml", "_toc.yml", *SHARED_FILES):
        if (ROOT / file).exists():
            shutil.copy(ROOT / file, source / file)
    for page in pages:
        shutil.copy(page, source / "book")
    for name in listed_pages():
        if not any((source / f"{name}{suffix}").exists() for suffix in (".ipynb", ".md")):
            _write_stub(name, source)


def build(pages: list[Path], out: Path) -> tuple[list[str], list[str]]:
    """Build into `out/html`, and return the faults and the references left unresolved."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder).resolve()
        _assemble(pages, source)
        command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
        run = subprocess.run(
            [*command, "build", "--quiet", folder], cwd=ROOT, capture_output=True, text=True
        )
        log = re.sub(r"\x1b\[[\d;]*m", "", run.stderr).replace(f"{source}/", "")
        if run.returncode:
            raise RuntimeError(log)
        shutil.copytree(source / "_build/html", out / "html", dirs_exist_ok=True)
    messages = [line for line in log.splitlines() if re.search("(WARNING|ERROR|CRITICAL):", line)]
    unresolved = [line for line in messages if UNRESOLVED.search(line)]
    return [line for line in messages if line not in unresolved], unresolved


def photograph(page_name: str, out: Path, *, dark: bool, phone: bool, unfold: bool) -> list[str]:
    """Write a built page as numbered tiles, and return the faults that the browser saw."""
    width = 390 if phone else 820
    prefix = page_name + "-dark" * dark + "-phone" * phone
    for old in out.glob(f"{prefix}-[0-9][0-9].png"):
        old.unlink()
    faults = []
    with launch_browser() as browser:
        page = browser.new_page(
            viewport={"width": width, "height": TILE_HEIGHT},
            color_scheme="dark" if dark else "light",
            offline=True,
        )
        page.on("requestfailed", lambda request: faults.append(f"failed request: {request.url}"))
        page.goto((out / f"html/book/{page_name}.html").resolve().as_uri())
        page.evaluate("window.MathJax?.startup?.promise")
        if unfold:
            for button in page.locator(".solution.toggle-hidden > .admonition-title").all()[::-1]:
                button.dispatch_event("click")
        page.wait_for_timeout(1000)  # charts draw, and solutions slide open
        for error in page.locator("mjx-merror").all():
            faults.append(f"formula error: {error.get_attribute('data-mjx-error')}")
        if page.evaluate("document.documentElement.scrollWidth") > width:
            faults.append("the page scrolls sideways")
        height = page.evaluate("document.documentElement.scrollHeight")
        for number, top in enumerate(range(0, height, TILE_HEIGHT), start=1):
            tile = out / f"{prefix}-{number:02}.png"
            page.evaluate("top => scrollTo({top, behavior: 'instant'})", top)
            page.screenshot(path=tile, style=FLOATING_PARTS_HIDDEN)
            print(tile)
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+", type=Path, help="files in book/")
    parser.add_argument("--out", required=True, type=Path, help="folder for the site and tiles")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--phone", action="store_true", help="use a screen 390 pixels wide")
    parser.add_argument("--folded", action="store_true", help="leave the solutions folded")
    parser.add_argument("--no-build", action="store_true", help="reuse the site in --out")
    options = parser.parse_args()
    for page in options.pages:
        if not page.is_file() or f"book/{page.stem}" not in listed_pages():
            parser.error(f"{page} is not a page that exists and is listed in _toc.yml")
        if options.no_build and not (options.out / f"html/book/{page.stem}.html").exists():
            parser.error(f"{options.out} holds no built {page.stem}: leave out --no-build")
    try:
        faults, unresolved = ([], []) if options.no_build else build(options.pages, options.out)
    except RuntimeError as error:
        print(f"The build failed.\n{error}", file=sys.stderr)
        return 1
    for page in options.pages:
        faults += photograph(
            page.stem,
            options.out,
            dark=options.dark,
            phone=options.phone,
            unfold=not options.folded,
        )
    if unresolved:
        print("Unresolved; fine only if the target is on another page:", *unresolved, sep="\n  ")
    if faults:
        print("Faults:", *faults, sep="\n  ")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
