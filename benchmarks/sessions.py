"""Eight users on one server, beside a long search that somebody started and abandoned.

    python -m benchmarks.sessions DATA_FOLDER [--no-3d] [--short]

DATA_FOLDER holds cases/city-100.json and cases/region-500.json. One tab starts a Thorough search
of the latter ten times over, and closes. Eight tabs then load the former. Three of them in turn
run a Quick search, while the other five take turns to move a control. The browser shares the
server's cores, which real users' do not, and draws 3D on them too, unless --no-3d turns WebGL off.
"""

import argparse
import statistics
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from typing import Any

import coldroute
from benchmarks.data import enlarged
from tests.browser import harness

USERS, SEARCHERS = 8, 3
MOST_ANSWER_SECONDS, MOST_QUICK_SECONDS = 1.0, 10.0

# The label's count of electric trucks comes from the server, so its change is a whole round trip.
_WATCH_FOR_AN_ANSWER = """() => {
  const label = () => document.querySelector(".st-key-ev-share label").textContent;
  const before = label();
  window.answer = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
    const look = () =>
      label() === before ? setTimeout(look, 10) : resolve(performance.now() - timeStamp);
    look();
  }, { once: true, capture: true }));
}"""


def answer_seconds(tab: harness.Dashboard) -> float:
    slider = tab.page.locator(".st-key-ev-share").first  # a redraw may leave a second for a moment
    key = "Home" if "100%" in slider.get_by_test_id("stSliderThumbValue").inner_text() else "End"
    tab.page.evaluate(_WATCH_FOR_AN_ANSWER)
    slider.get_by_role("slider").press(key)
    return tab.page.evaluate("window.answer") / 1000


def beside_a_long_search(browser: Any, url: str, day: Path, large_day: Path, count: int) -> bool:
    tabs = [harness.Dashboard(browser, url).open().upload(day) for _ in range(USERS)]
    absent = (
        harness.Dashboard(browser, url)
        .open()
        .upload(large_day)
        .set_effort("Thorough")
        .click("find-plans")
    )
    absent.button("stop-search").wait_for()
    address = absent.page.url.removeprefix(f"{url}/")
    absent.close()
    answers_s, searches_s, movers = [], [], cycle(tabs[SEARCHERS:])
    for tab in tabs[:count]:
        button = tab.set_effort("Quick").button("find-plans")
        started = time.perf_counter()
        button.evaluate("(button) => button.click()")
        while not tab.page.locator(".figures").count() and time.perf_counter() - started < 120:
            answers_s.append(answer_seconds(next(movers)))
        searches_s.append(time.perf_counter() - started)
    returned = harness.Dashboard(browser, url).open(address)
    returned.button("stop-search").wait_for()  # the long search ran throughout
    usual_s = statistics.quantiles(answers_s, n=20, method="inclusive")[-1]
    print(
        f"{len(answers_s)} answers: median {statistics.median(answers_s):.2f} s, 95% within "
        f"{usual_s:.2f} s (target {MOST_ANSWER_SECONDS:g}), slowest {max(answers_s):.2f} s. "
        f"Quick searches: {', '.join(f'{s:.1f}' for s in searches_s)} s "
        f"(target {MOST_QUICK_SECONDS:g})."
    )
    return usual_s <= MOST_ANSWER_SECONDS and max(searches_s) <= MOST_QUICK_SECONDS


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--no-3d", action="store_true")
    parser.add_argument("--short", action="store_true", help="one Quick search, not three")
    given = parser.parse_args()
    cases = given.data / "cases"
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.serve(folder, COLDROUTE_TILES="off") as url,
        harness.chromium(webgl=not given.no_3d) as browser,
    ):
        large_day = Path(folder) / "large.json"
        coldroute.save(enlarged(coldroute.load(cases / "region-500.json"), 10), large_day)
        harness.Dashboard(browser, url).open().find_plans().close()  # compiles the search
        count = 1 if given.short else SEARCHERS
        met = beside_a_long_search(browser, url, cases / "city-100.json", large_day, count)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
