"""Time every explorer's redraw, with a kernel and on the site: `python -m benchmarks.redraw`.

Live is the kernel's time from a widget's change to the finished PNG. Site is the browser's time
from a slider's input event to the painted canvas. Both move each control to its ends and back.
"""

from statistics import median

from tests.browser.site import NOTEBOOKS, ROOT, build_site, confined_page, open_unfolded
from tests.explorers.driving import drive_notebook
from tools.browser import launch_browser

LIVE_TARGET_MS, SITE_TARGET_MS = 200, 50
TIME_MOVES = """async (explorer, positions) => {
    const inputs = explorer.querySelectorAll("input, select"), times = [];
    for (const position of positions) {
        await new Promise(requestAnimationFrame);
        position.forEach((index, control) => (inputs[control].value = index));
        const redrawn = new Promise(done => explorer.addEventListener("redrawn", done));
        const began = performance.now();
        explorer.dispatchEvent(new Event("input"));
        await redrawn;
        times.push(performance.now() - began);
    }
    return times;
}"""


def _summary(times_ms: list[float], target_ms: float) -> str:
    over = "over" if median(times_ms) > target_ms else ""
    return f"{median(times_ms):7.0f} {max(times_ms):7.0f} {over:4}"


def main() -> None:
    base = f"{build_site().as_uri()}/"
    records = {name: drive_notebook(ROOT / f"{name}.ipynb") for name in NOTEBOOKS}
    print(f"Redraw times in ms. Targets: {LIVE_TARGET_MS} live, {SITE_TARGET_MS} on the site.")
    print(f"{'':32}{'live':>7} {'worst':>7} {'':4} {'site':>7} {'worst':>7}")
    with launch_browser() as browser, confined_page(browser, base) as (page, _):
        for name, record in records.items():
            title = name.removeprefix("book/")
            open_unfolded(page, f"{base}{name}.html")
            pairs = zip(record["explorers"], page.locator(".explorer").all(), strict=True)
            for number, (controls, element) in enumerate(pairs, start=1):
                moves = [move for control in controls for move in control["moves"]]
                live = _summary([1000 * move["seconds"] for move in moves], LIVE_TARGET_MS)
                times = element.evaluate(TIME_MOVES, [move["position"] for move in moves])
                print(f"{f'{title}, explorer {number}':32}{live} {_summary(times, SITE_TARGET_MS)}")
            if others := [1000 * seconds for seconds in record["other_seconds"]]:
                print(f"{f'{title}, other widgets':32}{_summary(others, LIVE_TARGET_MS)}")


if __name__ == "__main__":
    main()
