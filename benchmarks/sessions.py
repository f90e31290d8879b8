"""Eight users on one server, beside a long search that somebody started and abandoned.

    python -m benchmarks.sessions DATA_FOLDER [--no-3d] [--short]

DATA_FOLDER holds cases/city-100.json and cases/region-500.json. One tab starts a Thorough search
of the latter ten times over, and closes. Eight tabs have the former loaded. Three of them in turn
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
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiling import warm_up
from coldroute.working.history import History
from coldroute.working.store import WorkStore, new_key
from coldroute.working.work import Work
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


def kept(folder: Path, scenario: Scenario, effort: str) -> str:
    """The address of a user's work, with this day loaded and this effort chosen."""
    store, key = WorkStore(folder / "working"), new_key()
    store.change(key, lambda same: same, History(Work(scenario, preferences={"effort": effort})))
    store.flush()
    return f"?work={key}"


def beside_a_long_search(browser: Any, url: str, users: list[str], long: str, count: int) -> bool:
    absent = harness.Dashboard(browser, url)
    absent.page.route("**/*st_folium*/**", lambda route: route.abort())  # the map of 5,000 is slow
    absent.page.goto(f"{url}/{long}")
    tabs = [harness.Dashboard(browser, url).open(address) for address in users]
    absent.button("find-plans").click()
    absent.page.get_by_text("Searching:").wait_for()
    absent.close()
    answers_s, searches_s, movers = [], [], cycle(tabs[SEARCHERS:])
    for tab in tabs[:count]:
        button = tab.button("find-plans")
        started = time.perf_counter()
        button.evaluate("(button) => button.click()")
        while not tab.page.locator(".figures").count() and time.perf_counter() - started < 120:
            answers_s.append(answer_seconds(next(movers)))
        searches_s.append(time.perf_counter() - started)
    returned = harness.Dashboard(browser, url).open(f"saved{long}")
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
        day, region = (coldroute.load(cases / f"{n}.json") for n in ("city-100", "region-500"))
        users = [kept(Path(folder), day, "quick") for _ in range(USERS)]
        long = kept(Path(folder), enlarged(region, 10), "thorough")
        warm_up()  # so that the server finds the search compiled
        count = 1 if given.short else SEARCHERS
        met = beside_a_long_search(browser, url, users, long, count)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
