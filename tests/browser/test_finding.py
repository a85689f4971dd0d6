"""Finding a browser, and what the tests do without one."""

import subprocess
import sys

import pytest

from tests.browser.site import ROOT
from tools import browser as finder


@pytest.fixture
def bare_machine(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.delenv(finder.BROWSER_VARIABLE, raising=False)
    places = [place for place in finder._installed_places() if place.is_relative_to(tmp_path)]
    monkeypatch.setattr(finder, "_installed_places", lambda: places)


def test_a_browser_off_the_path_is_found(bare_machine, tmp_path):
    with pytest.raises(finder.BrowserNotFoundError, match="Install Chrome"):
        finder.find_browser()
    chrome = tmp_path / "Google/Chrome/Application/chrome.exe"
    chrome.parent.mkdir(parents=True)
    chrome.touch()
    assert finder.find_browser() == chrome


def test_a_chosen_browser_must_exist(monkeypatch, tmp_path):
    monkeypatch.setenv(finder.BROWSER_VARIABLE, sys.executable)
    assert finder.find_browser().samefile(sys.executable)
    monkeypatch.setenv(finder.BROWSER_VARIABLE, str(tmp_path / "gone"))
    with pytest.raises(ValueError, match="not a program"):
        finder.find_browser()


@pytest.mark.parametrize(("ci", "status", "said"), [("", 0, "Skipped 1 "), ("true", 1, "1 error")])
def test_without_a_browser_a_reader_skips_and_ci_fails(
    bare_machine, monkeypatch, tmp_path, ci, status, said
):
    monkeypatch.setenv("CI", ci)
    (tmp_path / "test_page.py").write_text("def test_page(browser): assert browser.version")
    script = (
        "import sys, pytest, tools.browser; tools.browser._installed_places = list; "
        "sys.exit(pytest.main(['-p', 'tests.conftest', sys.argv[1]]))"
    )
    run = subprocess.run(
        [sys.executable, "-c", script, tmp_path], cwd=ROOT, capture_output=True, text=True
    )
    assert run.returncode == status and said in run.stdout and "Install Chrome" in run.stdout
