"""What can be wrong with a loaded page."""

import functools
import re
from urllib.parse import unquote, urlsplit

PHONE = {"width": 390, "height": 844}
RAW_TEX = re.compile(r"\\[a-zA-Z]{2,}|\\[(\[]|\$\$|\$[a-zA-Z](?:[_^][^$\s]+)?\$|[_^]\{")
PROSE = """() => {
    const copy = document.body.cloneNode(true);
    const verbatim = "pre, code, script, style, mjx-container, .sig";
    for (const element of copy.querySelectorAll(verbatim)) element.remove();
    return copy.textContent;
}"""
# MathJax shows an unknown command in red, and does not count it as an error.
FORMULA_ERRORS = "mjx-merror, mjx-assistive-mml mtext[mathcolor=red]"


def _each(page, selector, expression):
    return page.eval_on_selector_all(selector, f"all => all.map(it => {expression})")


@functools.cache
def _anchors(file):
    return set(re.findall(r'\bid="([^"]*)"', file.read_text(encoding="utf-8")))


def _leads_somewhere(link, base, folder):
    if not link.startswith(base):
        # Other sites are not visited, but a link to this host must stay inside the book.
        return urlsplit(link)[:2] != urlsplit(base)[:2]
    parts = urlsplit(link.removeprefix(base))
    file = folder / unquote(parts.path)
    return file.is_file() and (not parts.fragment or unquote(parts.fragment) in _anchors(file))


def content_faults(page, base, folder):
    """Faults in formulas, links, pictures and explorers, for a site at `base` from `folder`."""
    formulas = _each(page, FORMULA_ERRORS, "it.dataset.mjxError ?? it.textContent")
    prose = page.evaluate(PROSE)
    links = set(_each(page, "a[href]", "it.href"))
    pictures = _each(page, "img[src]", "[it.src.slice(0, 200), it.naturalWidth, it.alt]")
    stuck = page.locator(".explorer:not([data-position])").count()
    return [
        *(f"formula error: {error}" for error in formulas),
        *(f"raw TeX: {prose[tex.start() :][:40]}" for tex in RAW_TEX.finditer(prose)),
        *(f"broken link: {link}" for link in links if not _leads_somewhere(link, base, folder)),
        *(f"broken picture: {source}" for source, width, _ in pictures if not width),
        *(f"no alt text: {source}" for source, _, alt in pictures if not alt or "_images/" in alt),
        *["an explorer did not start"] * stuck,
    ]


def phone_faults(page):
    page.set_viewport_size(PHONE)
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    width = page.evaluate("document.documentElement.scrollWidth")
    spills = _each(page, ".explorer-chart, .explorer-moving", "it.scrollWidth - it.clientWidth")
    return [
        *[f"sideways scrolling: the page is {width} px wide"] * (width > PHONE["width"]),
        *(f"an explorer is cut off by {spill} px" for spill in spills if spill > 1),
    ]
