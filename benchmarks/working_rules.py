"""The search under the working rules, against its targets.

    python -m benchmarks.working_rules DATA_FOLDER [--short] [--rows operations,long-route]

The operations row takes 40 minutes, or two with --short, which keeps one case and fewer seeds. The
long route takes half a minute. Multi-trip instances, against PyVRP, are in `benchmarks.engine`.
"""

import argparse
import json
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

import moocore
import numpy as np

from benchmarks.data import Data
from benchmarks.table import Figure
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiling import warm_up
from coldroute.search.settings import Settings, usable_cores
from coldroute.solver import solve
from coldroute.storage.files import to_json

_SENSES = np.array([1.0, -1.0, 1.0])
_LATE_S = 2.0
_RUNS, _SHORT_RUNS = (5, 30), (1, 3)  # of 100 s and of 10 s: fewer can tip the verdict


def _checked_front(data: Data, result: Result) -> np.ndarray:
    prices, faults = data.tool("check_result").check(json.loads(to_json(result)), all_served=True)
    if faults:
        raise ValueError(f"{result.scenario.name}: {faults[0]}")
    return np.array([(p.cost, p.satisfaction, p.co2_kg) for p in prices]) * _SENSES


def _ratio(front: np.ndarray, long: np.ndarray) -> float:
    """Hypervolumes are scaled to the long run's front, with the reference point at 1.1."""
    ideal, span = long.min(axis=0), np.ptp(long, axis=0)
    ours, best = (moocore.hypervolume((one - ideal) / span, ref=[1.1] * 3) for one in (front, long))
    return float(ours / best)


def operations(data: Data, short: bool) -> Iterator[Figure]:
    folder, (longs, quicks) = data.folder / "operations", _SHORT_RUNS if short else _RUNS
    for path in sorted(folder.glob("wholesale-60.json" if short else "*.json")):
        day = Scenario.parse(json.loads(path.read_bytes()))
        fronts = [
            _checked_front(data, solve(day, Controls(), Settings(seconds=seconds, seed=seed)))
            for seed, seconds in enumerate([100] * longs + [10] * quicks, 1)
        ]
        quick = fronts[longs:]
        ratios = sorted(mean(_ratio(front, long) for long in fronts[:longs]) for front in quick)
        ratio = mean(ratios)
        shown = f"{', '.join(f'{one:.3f}' for one in ratios)}; mean {ratio:.3f}"
        yield Figure(f"{path.stem}, 10 s against 100 s", "0.93", shown, ratio >= 0.93)
        example = json.loads((folder / "examples" / path.name).read_bytes())["plans"][0]["cost"]
        saved = 1 - max(front[:, 0].min() for front in quick) / example
        yield Figure(f"{path.stem}, below the example's cost", "5%", f"{saved:.1%}", saved >= 0.05)


def long_route(data: Data, short: bool) -> Iterator[Figure]:
    places = np.random.default_rng(1).uniform(0, 100, (1020, 2)).tolist()
    truck = {"id": "truck", "power": "electric", "count": 1, "capacity_kg": 5000}
    truck |= {"battery_kwh": 100, "energy_empty_per_km": 0.6, "cooling_closed_per_h": 1}
    sites = [{"id": f"P{number}", "x": x, "y": y} for number, (x, y) in enumerate(places)]
    day = Scenario.parse(
        {
            "depots": sites[:1],
            "stations": [site | {"charge_kw": 100} for site in sites[1:20]],
            "customers": [site | {"demand_kg": 1, "service_min": 2} for site in sites[20:]],
            "vehicle_types": [truck | {"cost_per_km": 1, "cost_per_min": 0.4}],
            "travel": {"speed_kmh": 50},
            "energy": {"electric": {"price": 0.25, "co2_kg": 0.3}},
        }
    )
    for what, seconds, stop_s in (("a limit of 5 s", 5, 99), ("Stop after 3 s", 60, 3)):
        began = time.monotonic()
        result = solve(
            day,
            Controls(),
            Settings(seconds=seconds),
            should_stop=lambda due=began + stop_s: time.monotonic() > due,  # type: ignore[misc]
        )
        late_s = time.monotonic() - began - min(seconds, stop_s)
        _checked_front(data, result)
        work = f"One electric route of 1,000 stops, {what}"
        yield Figure(work, f"under {_LATE_S:g} s late", f"{late_s:+.1f} s", late_s < _LATE_S)


ROWS = {"operations": operations, "long-route": long_route}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rows", help=f"Of: {', '.join(ROWS)}.")
    parser.add_argument("--short", action="store_true", help="One case of the operations.")
    given = parser.parse_args()
    data = Data(given.data)
    warm_up()
    print(f"{usable_cores()} cores.\n\n| Work | Target | Measured | Met |\n|---|---|---|---|")
    for name in given.rows.split(",") if given.rows else ROWS:
        for row in ROWS[name](data, given.short):
            print(row, flush=True)


if __name__ == "__main__":
    main()
