"""Every page stands alone: from disk or a sub-path, with no network, on a desk or a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.faults import content_faults, phone_faults
from tests.browser.site import PAGES, confined_page, open_unfolded, served


@pytest.fixture(scope="module", params=["disk", "sub-path"])
def base(request, built_site):
    if request.param == "disk":
        yield f"{built_site.as_uri()}/"
    else:
        with served(built_site) as address:
            yield address


def faults_of(browser, base, folder, name):
    with confined_page(browser, base) as (page, faults):
        open_unfolded(page, f"{base}{name}.html")
        return content_faults(page, base, folder) + phone_faults(page) + faults


@pytest.mark.parametrize("name", [*PAGES, "genindex"])
def test_page_has_no_faults(browser, built_site, base, name):
    assert faults_of(browser, base, built_site, name) == []


def test_search_leads_to_the_chapter(browser, base):
    with confined_page(browser, base) as (page, faults):
        page.goto(f"{base}{PAGES[0]}.html")
        page.locator(".search-button__button:visible").first.click()
        page.locator("input[type=search]:visible").fill("newsvendor")
        page.keyboard.press("Enter")
        page.wait_for_url("**/search.html?q=newsvendor")
        page.locator("#search-results a[href*='01-newsvendor']").first.click()
        expect(page.locator("article h1")).to_contain_text("newsvendor", ignore_case=True)
        assert [fault for fault in faults if "outside" in fault] == []


@pytest.mark.parametrize(
    ("html", "fault"),
    [
        (r"<p>\(\frac{1}\)</p>", "formula error"),
        (r"<p>\(\nosuchcommand\)</p>", "formula error"),
        ("<p>the price $p_1$</p>", "raw TeX"),
        ('<a href="gone.html">on</a>', "broken link"),
        ('<a href="#gone">on</a>', "broken link"),
        ('<a href="/page.html">on</a>', "broken link"),
        ('<img src="gone.png" alt="A curve">', "broken picture"),
        ('<img src="gone.png">', "no alt text"),
        ('<script src="gone.js"></script>', "missing file"),
        ('<script src="/elsewhere.js"></script>', "request outside the site"),
        ("<script>undefinedName()</script>", "script error"),
        ('<p style="width: 500px">wide</p>', "sideways scrolling"),
        ('<div class="explorer"></div>', "an explorer did not start"),
    ],
)
def test_a_planted_fault_is_found(browser, built_site, tmp_path, html, fault):
    if fault == "formula error":
        mathjax = next(built_site.glob("_static/**/tex-chtml.js")).read_bytes()
        (tmp_path / "mathjax.js").write_bytes(mathjax)
        html += '<script src="mathjax.js"></script>'
    (tmp_path / "page.html").write_text(f"<!doctype html><body>{html}</body>")
    with served(tmp_path) as base:
        assert any(found.startswith(fault) for found in faults_of(browser, base, tmp_path, "page"))
