"""A chapter run in a real JupyterLab, on loopback."""

from playwright.sync_api import expect

from tests.browser.jupyterlab import run_notebook
from tests.browser.site import confined_page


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
