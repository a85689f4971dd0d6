"""The site's sliders move the picture, and show what a live kernel computes for that position."""

import pytest
from playwright.sync_api import expect

from greenvendor import solve, vary
from greenvendor.examples import light_bulbs
from tests.browser.site import NOTEBOOKS, PAGES, ROOT, confined_page, open_unfolded

PIXELS = "all => all.map(canvas => canvas.toDataURL()).join()"


@pytest.fixture
def opened(browser, built_site):
    """A function that opens a page from disk. The test fails if the page meets a fault."""
    base = f"{built_site.as_uri()}/"
    with confined_page(browser, base) as (page, faults):

        def open_page(name):
            open_unfolded(page, f"{base}{name}.html")
            return page

        yield open_page
        assert faults == []


def move(control, index):
    """Set a slider with the keyboard alone, or choose from a menu."""
    if control.get_attribute("type") != "range":
        control.select_option(index=index)
    elif index == int(control.get_attribute("max")):
        control.press("End")
    else:
        control.press("Home")
        for _ in range(index):
            control.page.keyboard.press("ArrowRight")


def picture(explorer):
    return explorer.locator("canvas").evaluate_all(PIXELS)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_sliders_agree_with_a_live_kernel(opened, driven, name):
    expected = driven(ROOT / f"{name}.ipynb")["explorers"]
    explorers = opened(name).locator(".explorer").all()
    assert len(explorers) == len(expected)
    for explorer, controls in zip(explorers, expected, strict=True):
        for live in controls:
            control, first = explorer.get_by_label(live["label"], exact=True), picture(explorer)
            pictures = []
            for step in live["moves"]:
                move(control, step["position"][controls.index(live)])
                position = ",".join(map(str, step["position"]))
                expect(explorer).to_have_attribute("data-position", position)
                assert explorer.locator("dd").all_text_contents() == step["readouts"]
                shown = control.locator("..").locator(".explorer-value, option:checked")
                assert shown.text_content() == step["setting"]
                pictures.append(picture(explorer))
            assert set(pictures) != {first}, f"{live['label']} does not change the picture."


def test_the_laboratory_shows_what_solve_returns(opened):
    explorer = opened("book/laboratory").locator(".explorer")
    move(explorer.get_by_label("Carbon price", exact=True), 0)
    best = solve(vary(light_bulbs(), {"carbon_price": 0}))
    expect(explorer.locator("dt:text-is('Expected profit') + dd")).to_have_text(
        f"${best.expected_profit:,.0f}"
    )


def test_charts_follow_the_theme(opened):
    page = opened("book/laboratory")
    light = picture(page)
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    page.wait_for_function(
        f"light => ({PIXELS})([...document.querySelectorAll('canvas')]) !== light", arg=light
    )
    assert picture(page) != light


@pytest.mark.parametrize("reader", ["screen", "print", "no JavaScript"])
def test_the_still_stands_in_for_the_sliders(browser, built_site, reader):
    base, moving = f"{built_site.as_uri()}/", reader == "screen"
    with confined_page(browser, base, java_script_enabled=reader != "no JavaScript") as (page, _):
        page.goto(f"{base}book/laboratory.html")
        page.emulate_media(media="print" if reader == "print" else "screen")
        expect(page.locator(".explorer-still")).to_be_visible(visible=not moving)
        expect(page.locator(".explorer-moving")).to_be_visible(visible=moving)


def test_only_pages_with_explorers_load_the_script(browser, built_site):
    for name in PAGES:
        html = (built_site / f"{name}.html").read_text(encoding="utf-8")
        assert html.count("explorers/vega-") == ('class="explorer-table"' in html), name
