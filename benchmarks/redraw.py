"""How long the Plan page takes to redraw after another strategy is chosen.

    python -m benchmarks.redraw DATA_FOLDER [--short]

DATA_FOLDER holds cases/city-100.json and cases/region-500.json; the 1,000 customers are the
latter's twice over. Time runs in Chromium, from the click until the front and the map have both
been painted with the new plan.
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

import coldroute
from benchmarks.data import enlarged
from coldroute.decide.strategies import STRATEGIES
from tests.browser import harness

MOST_SECONDS = {100: 1.0, 1000: 3.0}

# Gives null when the strategy picks the plan that is already on show.
_TIME_A_SWITCH = """async (strategy) => {
  const frame = () => new Promise(requestAnimationFrame);
  const card = document.querySelector(`.st-key-card-${strategy}`);
  if (!card.querySelector("td.better:not(:empty), td.worse:not(:empty)")) return null;
  const plot = document.querySelector(".front-plot");
  const map = document.querySelector("iframe[title*=st_folium]").contentDocument;
  const [plan, route] = [plot.dataset.selected, map.querySelector("path.route")];
  const started = performance.now();
  card.querySelector("button").click();
  while (plot.dataset.selected === plan || route.isConnected) {
    if (performance.now() - started > 60000) throw new Error("the page never redrew");
    await frame();
  }
  await frame();
  return (performance.now() - started) / 1000;
}"""


def switch_times(tab: harness.Dashboard, file: Path, rounds: int) -> list[float]:
    tab.open().upload(file).find_plans()
    times = [
        tab.settle().page.evaluate(_TIME_A_SWITCH, strategy) for strategy in STRATEGIES * rounds
    ]
    return [seconds for seconds in times if seconds is not None]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--short", action="store_true", help="one round, at 100 customers alone")
    given = parser.parse_args()
    city, region = (
        coldroute.load(given.data / f"cases/{n}.json") for n in ("city-100", "region-500")
    )
    met = True
    print("| Customers | Switches | Median (s) | Slowest (s) | Target (s) |\n|---|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.serve(folder, COLDROUTE_TILES="off") as url,
        harness.chromium() as browser,
    ):
        for scenario in [city] if given.short else [city, enlarged(region, 2)]:
            size = len(scenario.customers)
            coldroute.save(scenario, file := Path(folder) / f"{size}.json")
            tab = harness.Dashboard(browser, url)
            times = switch_times(tab, file, 1 if given.short else 3)
            tab.close()
            median, slowest, target = statistics.median(times), max(times), MOST_SECONDS[size]
            print(f"| {size:,} | {len(times)} | {median:.2f} | {slowest:.2f} | {target:g} |")
            met &= slowest <= target
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
