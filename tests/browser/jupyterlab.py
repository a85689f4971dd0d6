"""Start a real JupyterLab on loopback, and run a notebook in it."""

import json
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

from tests.browser.site import ROOT, environment

PATIENCE_SECONDS = 180


@contextmanager
def running_lab(home):
    """Yield the address and token of a JupyterLab with its settings and a book copy in `home`."""
    token = secrets.token_hex()
    shutil.copytree(ROOT / "book", home / "book")
    # By default, cells that are out of view are left out of the page.
    settings = home / "config/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--expose-app-in-browser",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    own = {"JUPYTER_CONFIG_DIR": home / "config", "JUPYTER_RUNTIME_DIR": home / "runtime"}
    with (home / "log").open("w") as log:
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options],
            cwd=home / "book",
            env={**environment(), **own, "JUPYTER_TOKEN": token},
            stdout=log,
            stderr=log,
        )
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while "is running at" not in (said := (home / "log").read_text()):
            assert server.poll() is None and time.monotonic() < deadline, said
            time.sleep(0.2)
        port = json.loads(next(home.glob("runtime/jpserver-*.json")).read_text())["port"]
        yield f"http://127.0.0.1:{port}/", token
    finally:
        server.terminate()
        server.wait(PATIENCE_SECONDS)


def run_notebook(page, lab, name):
    address, token = lab
    page.set_default_timeout(PATIENCE_SECONDS * 1000)
    page.goto(f"{address}lab/tree/{name}.ipynb?token={token}")
    page.wait_for_function(
        """name => {
            const session = window.jupyterapp?.shell.currentWidget?.sessionContext;
            return session?.path === name && session.kernelDisplayStatus === "idle";
        }""",
        arg=f"{name}.ipynb",
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
