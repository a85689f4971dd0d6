"""A chapter run in a real JupyterLab, on loopback."""

import json
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from tests.browser.site import ROOT, confined_page, environment

PATIENCE_SECONDS = 180


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """The address and token of a JupyterLab that has its own settings and a copy of the book."""
    home, token = tmp_path_factory.mktemp("jupyter"), secrets.token_hex()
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


def test_a_slider_changes_the_output(browser, lab):
    with confined_page(browser, lab[0]) as (page, _):
        run_notebook(page, lab, "01-newsvendor")
        explorer = page.locator(".explorer-live").first
        image, readouts = explorer.locator("img"), explorer.locator(".widget-html-content")
        source, text = image.get_attribute("src"), readouts.text_content()
        for _ in range(3):
            explorer.get_by_role("slider").first.press("ArrowRight")
        expect(image).not_to_have_attribute("src", source, timeout=30_000)
        expect(readouts).not_to_have_text(text, timeout=30_000)
        assert page.locator("[data-mime-type='application/vnd.jupyter.error']").count() == 0
