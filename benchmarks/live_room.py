"""How long Projector takes to answer the move of a control.

    python -m benchmarks.live_room DATA_FOLDER [--customers 100,500,1000] [--short]

DATA_FOLDER holds cases/city-100.json and cases/region-500.json; larger days repeat the latter.
Time runs in Chromium, from letting go of the control until the cards, the front and the map have
all been painted with the new plans. Each move is to a setting not tried before, and comes a second
after the last answer, whose polish it cancels. The server follows here at any size.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import coldroute
from benchmarks.data import enlarged
from tests.browser import harness

MOST_SECONDS = {100: 1.0, 500: 3.0}
_LOOKING_MS = 1000  # between an answer and the next question

_WITHOUT_THE_LIMIT = (
    sys.executable,
    "-c",
    "from coldroute.working import following; following.MOST_CUSTOMERS = 10**6;"
    "from coldroute.cli.main import main; main()",
)

# A polish redraws too, so a redraw counts only once the strip shows the new setting. The cards
# are sent between the strip and the front.
_START_WATCHING = """() => {
  const frame = () => new Promise(requestAnimationFrame);
  const plot = document.querySelector(".front-plot");
  const map = document.querySelector("iframe[title*=st_folium]").contentDocument;
  const onShow = () => document.querySelector("[class*=st-key-chip-now] p strong")?.textContent;
  window.answered = (async () => {
    const { timeStamp } = await new Promise((letGo) => addEventListener("pointerup", letGo, true));
    const setting = onShow();
    let front, route;
    const isDrawn = () => plot.dataset.revision !== front && !route.isConnected;
    do {
      if (onShow() === setting || !route) {
        [front, route] = [plot.dataset.revision, map.querySelector("path.route")];
      }
      if (performance.now() - timeStamp > 60000) throw new Error(`no answer after ${setting}`);
      await frame();
    } while (onShow() === setting || !isDrawn());
    await frame();
    return (performance.now() - timeStamp) / 1000;
  })();
}"""


def moves(tab: harness.Dashboard) -> Iterator[Callable[[], None]]:
    """Large moves of each control, each up to the gesture that ends it."""
    page = tab.page
    for share, size, minutes in ((100, "26 t", 120), (0, "12 t", 15), (50, "18 t", 180)):
        slider = page.locator(".st-key-ev-share")
        track = slider.bounding_box()
        knob = slider.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
        middle = knob["y"] + knob["height"] / 2
        page.mouse.move(knob["x"] + knob["width"] / 2, middle)
        page.mouse.down()
        page.mouse.move(track["x"] + track["width"] * share / 100, middle, steps=3)
        yield page.mouse.up
        yield page.locator(".st-key-truck-size").get_by_text(size).click
        page.locator(".st-key-strictness").get_by_role("combobox").click()
        yield page.get_by_role("option", name=f"Up to {minutes} min").click


def move_times(tab: harness.Dashboard, file: Path, count: int) -> list[float]:
    tab.open().upload(file).find_plans().click("projector").wait_for_plans()
    times = []
    for let_go in moves(tab):
        tab.page.evaluate(_START_WATCHING)
        let_go()
        times.append(tab.page.evaluate("window.answered"))
        if len(times) == count:
            break
        tab.page.wait_for_timeout(_LOOKING_MS)
    return times


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--customers", default="100,500", help="100, or multiples of 500")
    parser.add_argument("--short", action="store_true", help="one move of each control, not three")
    given = parser.parse_args()
    city, region = (
        coldroute.load(given.data / f"cases/{n}.json") for n in ("city-100", "region-500")
    )
    met = True
    print("| Customers | Moves | Median (s) | Slowest (s) | Each (s) |\n|---|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.serve(folder, command=_WITHOUT_THE_LIMIT, COLDROUTE_TILES="off") as url,
        harness.chromium() as browser,
    ):
        for size in map(int, given.customers.split(",")):
            scenario = {100: city, 500: region}.get(size) or enlarged(region, size // 500)
            coldroute.save(scenario, file := Path(folder) / f"{size}.json")
            tab = harness.Dashboard(browser, url)
            times = move_times(tab, file, 3 if given.short else 9)
            tab.close()
            median, each = statistics.median(times), " ".join(f"{s:.2f}" for s in times)
            print(
                f"| {size:,} | {len(times)} | {median:.2f} | {max(times):.2f} | {each} |",
                flush=True,
            )
            met &= median <= MOST_SECONDS.get(size, median)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
