"""Eight users on one server, beside a long search that somebody started and abandoned.

    python -m benchmarks.sessions DATA_FOLDER [--planned | --browsers]

DATA_FOLDER holds cases/city-100.json and cases/region-500.json. One tab starts a Thorough search
of the latter ten times over, and closes. Eight tabs have the former loaded. Three of them in turn
run a Quick search, while each of the other five moves a control every 2 to 6 seconds.

The tabs send what a browser sends and draw nothing, as the server's cores draw for no real user.
An answer is the whole page received. With --planned the five have plans on show, so each move is
planned and then polished, and its answer is the page with the new plans. With --browsers the tabs
are Chromium's, on the server's own cores and without 3D, and the five move in turn with no pause.
"""

import argparse
import random
import statistics
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path

import coldroute
from benchmarks.data import enlarged
from benchmarks.remote_tab import RemoteTab
from coldroute.search.jit.compiling import warm_up
from coldroute.working import actions
from coldroute.working.history import History
from coldroute.working.store import WorkStore, new_key
from coldroute.working.work import Work
from tests.browser import harness

USERS, SEARCHERS = 8, 3
MOST_ANSWER_SECONDS, MOST_QUICK_SECONDS = 1.0, 10.0
_BETWEEN_SEARCHES_S = 5  # in which the long search has the cores

Times = tuple[list[float], list[float]]  # of the answers, and of the Quick searches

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


# Timed in the page, because this script is busy with a move for most of the time.
_FIND_PLANS = """(button) => {
  const started = performance.now();
  new MutationObserver(() => {
    if (document.querySelector(".figures")) window.searchMs ??= performance.now() - started;
  }).observe(document.body, { childList: true, subtree: true });
  button.click();
}"""


def answer_seconds(tab: harness.Dashboard) -> float:
    slider = tab.page.locator(".st-key-ev-share").first  # a redraw may leave a second for a moment
    key = "Home" if "100%" in slider.get_by_test_id("stSliderThumbValue").inner_text() else "End"
    tab.page.evaluate(_WATCH_FOR_AN_ANSWER)
    slider.get_by_role("slider").press(key)
    return tab.page.evaluate("window.answer") / 1000


def kept(folder: Path, work: Work) -> str:
    """The address of a user's work."""
    store, key = WorkStore(folder / "working"), new_key()
    store.change(key, lambda same: same, History(work))
    store.flush()
    return f"?work={key}"


def abandon_a_search(url: str, address: str) -> None:
    absent = RemoteTab(url, address)
    absent.press("find-plans")
    absent.until(lambda: absent.shows("Searching:"))
    absent.socket.close()


def from_afar(url: str, users: list[str], long: str) -> Times:
    tabs = [RemoteTab(url, address) for address in users]
    abandon_a_search(url, long)
    answers_s, searches_s, over = [], [], threading.Event()

    def keep_moving(tab: RemoteTab, seed: int) -> None:
        chance = random.Random(seed)
        moved = time.monotonic()
        for percent in cycle(chance.sample(range(0, 101, 10), 11)):
            due = moved + chance.uniform(2, 6)
            tab.until(lambda due=due: time.monotonic() > due)  # type: ignore[misc]
            if over.is_set():
                return
            moved = time.monotonic()
            tab.slide("ev-share", percent)
            tab.until(lambda: not tab.shows("stop-search"))
            answers_s.append(time.monotonic() - moved)

    def search(tab: RemoteTab) -> None:
        started = time.monotonic()
        tab.press("find-plans")
        tab.until(lambda: tab.shows('class="figures'))
        searches_s.append(time.monotonic() - started)

    with ThreadPoolExecutor(USERS) as threads:
        movers = [threads.submit(keep_moving, tab, n) for n, tab in enumerate(tabs[SEARCHERS:])]
        try:
            for tab in tabs[:SEARCHERS]:
                time.sleep(_BETWEEN_SEARCHES_S)
                search(tab)
        finally:
            over.set()
    for mover in movers:
        mover.result()
    return answers_s, searches_s


def in_browsers(url: str, users: list[str], long: str) -> Times:
    with harness.chromium(webgl=False) as browser:
        tabs = [harness.Dashboard(browser, url).open(address) for address in users]
        abandon_a_search(url, long)
        answers_s, searches_s, movers = [], [], cycle(tabs[SEARCHERS:])
        for tab in tabs[:SEARCHERS]:
            tab.button("find-plans").evaluate(_FIND_PLANS)
            deadline = time.monotonic() + 120
            while not (search_ms := tab.page.evaluate("window.searchMs")):
                assert time.monotonic() < deadline, "The Quick search never ended."
                answers_s.append(answer_seconds(next(movers)))
            searches_s.append(search_ms / 1000)
    return answers_s, searches_s


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    ways = parser.add_mutually_exclusive_group()
    ways.add_argument("--planned", action="store_true")
    ways.add_argument("--browsers", action="store_true")
    given = parser.parse_args()
    cases = given.data / "cases"
    warm_up()  # so that the server finds the search compiled
    with tempfile.TemporaryDirectory() as name, harness.serve(name, COLDROUTE_TILES="off") as url:
        day, region = (coldroute.load(cases / f"{n}.json") for n in ("city-100", "region-500"))
        searcher = mover = Work(day, preferences={"effort": "quick"})
        if given.planned:
            mover = actions.open_result(mover, coldroute.solve(day, generations=20))
        works = [searcher] * SEARCHERS + [mover] * (USERS - SEARCHERS)
        users = [kept(Path(name), work) for work in works]
        long = kept(Path(name), Work(enlarged(region, 10), preferences={"effort": "thorough"}))
        answers_s, searches_s = (in_browsers if given.browsers else from_afar)(url, users, long)
        returned = RemoteTab(url, long)
        assert returned.shows("stop-search"), "The long search did not last."
        returned.socket.close()
    usual_s = statistics.quantiles(answers_s, n=20, method="inclusive")[-1]
    print(
        f"{len(answers_s)} answers: median {statistics.median(answers_s):.2f} s, 95% within "
        f"{usual_s:.2f} s (target {MOST_ANSWER_SECONDS:g}), slowest {max(answers_s):.2f} s. "
        f"Quick searches: {', '.join(f'{s:.1f}' for s in searches_s)} s "
        f"(target {MOST_QUICK_SECONDS:g})."
    )
    return 0 if usual_s <= MOST_ANSWER_SECONDS and max(searches_s) <= MOST_QUICK_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
