"""Fixtures for tests that need a browser, the built site, or a notebook's live widgets."""

import functools
import os

import pytest

from tests.browser.jupyterlab import running_lab
from tests.browser.site import build_site
from tests.explorers.driving import drive_notebook
from tools.browser import BrowserNotFoundError, find_browser, launch_browser

SKIPPED = pytest.StashKey[str]()


def pytest_collection_modifyitems(config, items):
    """Skip browser tests on a reader's machine that has no browser. In CI they fail instead."""
    needy = [item for item in items if "browser" in getattr(item, "fixturenames", ())]
    if not needy or os.environ.get("CI", "").lower() in ("true", "1"):
        return
    try:
        find_browser()
    except BrowserNotFoundError as error:
        config.stash[SKIPPED] = (
            f"Skipped {len(needy)} tests that need a browser: the built pages, their sliders, "
            f"search, JupyterLab and the PDF.\n{error}"
        )
        for item in needy:
            item.add_marker(pytest.mark.skip(reason="needs Chrome or Chromium"))


def pytest_terminal_summary(terminalreporter, config):
    if SKIPPED in config.stash:
        terminalreporter.section("no browser", yellow=True)
        terminalreporter.line(config.stash[SKIPPED])


# Playwright occupies the thread's event loop, so it is closed before other modules start kernels.
@pytest.fixture(scope="module")
def browser():
    """A headless Chrome or Chromium, as a Playwright `Browser`."""
    with launch_browser() as launched:
        yield launched


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """The address and token of a JupyterLab on loopback."""
    with running_lab(tmp_path_factory.mktemp("jupyter")) as address_and_token:
        yield address_and_token


@pytest.fixture(scope="session")
def built_site():
    """The folder of the site: `_build/html` brought up to date, or GREENVENDOR_SITE as it is."""
    return build_site()


@pytest.fixture(scope="session")
def driven():
    """A function from a notebook's path to the record of driving its widgets. Each runs once."""
    return functools.cache(drive_notebook)
