"""Build the site, serve it, and open its pages with everything else out of reach."""

import os
import subprocess
import sys
import threading
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tools.preview import ROOT, listed_pages

SITE_VARIABLE = "GREENVENDOR_SITE"
SUB_PATH = "/courses/operations/"
PAGES = listed_pages()
NOTEBOOKS = [page for page in PAGES if (ROOT / f"{page}.ipynb").exists()]
# Every Jupyter Book page logs this, even in a default build.
THEME_ERROR = "Identifier 'THEBE_JS_URL' has already been declared"
UNFOLD = """() => {
    for (const fold of document.querySelectorAll("article details")) fold.open = true;
    for (const box of document.querySelectorAll(".toggle-hidden")) {
        box.classList.remove("toggle-hidden");
    }
}"""


def environment():
    """This process's environment, with its Python first on the path so that kernels use it."""
    return {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def build_site():
    """Run the command of `make book`, so that each reuses the other's work."""
    if chosen := os.environ.get(SITE_VARIABLE):
        if not Path(chosen, "index.html").is_file():
            raise ValueError(f"{SITE_VARIABLE} is {chosen!r}, which holds no built site.")
        return Path(chosen).resolve()
    jupyter_book = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    run = subprocess.run(
        [*jupyter_book, "build", ".", "--warningiserror", "--keep-going"],
        cwd=ROOT,
        env=environment(),
        capture_output=True,
        text=True,
    )
    if run.returncode:
        raise RuntimeError(f"The book does not build.\n{run.stdout[-2000:]}\n{run.stderr[-6000:]}")
    return ROOT / "_build/html"


@contextmanager
def served(folder):
    """Serve a folder from a sub-path on loopback, and yield its address."""

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path):
            return super().translate_path("/" + path.removeprefix(SUB_PATH))

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), lambda *a: Handler(*a, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        finally:
            server.shutdown()


@contextmanager
def confined_page(browser, base, **options):
    """Yield a tab that can load only addresses under `base`, and a growing list of its faults."""
    faults = []

    def refuse(route):
        faults.append(f"request outside the site: {route.request.url}")
        route.abort()

    def note_failure(request):
        if request.url.startswith(base):
            faults.append(f"missing file: {request.url}")

    def note_error(error):
        if THEME_ERROR not in error.message:
            faults.append(f"script error: {error.message}")

    with browser.new_context(**options) as context:
        context.route(lambda url: not url.startswith(base), refuse)
        page = context.new_page()
        page.on("pageerror", note_error)
        page.on("requestfailed", note_failure)
        page.on("response", lambda reply: reply.status >= 400 and note_failure(reply.request))
        yield page, faults


def open_unfolded(page, address):
    """Load a page, open its folds, and wait for its formulas and charts."""
    page.goto(address)
    page.evaluate(UNFOLD)
    page.evaluate("window.MathJax?.startup?.promise")
    page.wait_for_function("!document.querySelector('.explorer-started:not([data-position])')")
