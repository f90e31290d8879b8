"""Several users on one server: how fast pages answer while all solve.

    python -m benchmarks.sessions DATA_FOLDER [--no-3d]

DATA_FOLDER holds cases/city-100.json. Eight Chromium tabs each start a standard search of it,
then take turns to move a control. The browser shares the server's cores, which real users' do not,
and draws its 3D charts on them too, unless --no-3d turns WebGL off.
"""

import argparse
import re
import statistics
import sys
import tempfile
from itertools import cycle
from pathlib import Path
from typing import Any

from tests.browser import harness

MOST_ANSWER_SECONDS = 2.0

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


def all_at_once(browser: Any, url: str, case: Path, users: int) -> bool:
    tabs = [harness.Dashboard(browser, url).open().upload(case) for _ in range(users)]
    for tab in tabs:
        tab.button("find-plans").evaluate("(button) => button.click()")
    times: list[float] = []
    places: set[int] = set()
    for tab in cycle(tabs):
        times.append(answer_seconds(tab))
        shown = tab.page.get_by_test_id("stMain").inner_text()
        places.update(map(int, re.findall(r"(\d+) jobs? ahead", shown)))
        if len(times) >= 400 or all(t.page.locator(".figures").count() for t in tabs):
            break
    for tab in tabs:
        tab.wait_for_plans().close()
    print(
        f"{users} sessions solving at once: {len(times)} answers, median "
        f"{statistics.median(times):.2f} s, slowest {max(times):.2f} s, "
        f"{sum(seconds > MOST_ANSWER_SECONDS for seconds in times)} over the target of "
        f"{MOST_ANSWER_SECONDS:g} s. Places shown in the queue: {sorted(places)}."
    )
    return max(times) <= MOST_ANSWER_SECONDS


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--users", type=int, default=8)
    parser.add_argument("--no-3d", action="store_true")
    given = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.serve(folder, COLDROUTE_TILES="off") as url,
        harness.chromium(webgl=not given.no_3d) as browser,
    ):
        harness.Dashboard(browser, url).open().find_plans().close()  # compiles the search
        met = all_at_once(browser, url, given.data / "cases/city-100.json", given.users)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
