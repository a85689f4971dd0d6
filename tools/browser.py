"""Find the Chrome or Chromium on this machine and drive it with Playwright."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

BROWSER_VARIABLE = "GREENVENDOR_BROWSER"
HOW_TO_GET_IT = (
    "Install Chrome from https://www.google.com/chrome/ or Chromium from your package manager "
    f"(such as `sudo apt install chromium`), or set {BROWSER_VARIABLE} to its executable."
)

_COMMANDS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_MACOS_APPS = ("Google Chrome", "Chromium")
_WINDOWS_ROOTS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
_WINDOWS_FOLDERS = ("Google/Chrome", "Chromium")


class BrowserNotFoundError(RuntimeError):
    """This machine has no Chrome or Chromium."""


def _installed_places() -> Iterator[Path]:
    """Where the macOS and Windows installers put the browser; neither adds it to the PATH."""
    for folder in (Path("/Applications"), Path.home() / "Applications"):
        for app in _MACOS_APPS:
            yield folder / f"{app}.app/Contents/MacOS/{app}"
    for root in filter(None, map(os.environ.get, _WINDOWS_ROOTS)):
        for product in _WINDOWS_FOLDERS:
            yield Path(root, product, "Application/chrome.exe")


def find_browser() -> Path:
    """The browser named by GREENVENDOR_BROWSER, or else the first one installed."""
    if chosen := os.environ.get(BROWSER_VARIABLE):
        if found := shutil.which(chosen):
            return Path(found)
        raise ValueError(
            f"{BROWSER_VARIABLE} is {chosen!r}, which is not a program. "
            "Set it to Chrome's or Chromium's executable, or unset it."
        )
    for command in _COMMANDS:
        if found := shutil.which(command):
            return Path(found)
    for place in _installed_places():
        if place.is_file():
            return place
    raise BrowserNotFoundError(f"No Chrome or Chromium was found. {HOW_TO_GET_IT}")


@contextmanager
def launch_browser() -> Iterator[Browser]:
    """A headless browser, closed on leaving the ``with`` block."""
    executable = find_browser()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=executable, args=["--disable-gpu", "--disable-quic"]
        )
        try:
            yield browser
        finally:
            browser.close()
