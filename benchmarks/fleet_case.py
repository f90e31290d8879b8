"""The fleet case against a record, between two seeds, and when only money changes.

    python -m benchmarks.fleet_case DATA_FOLDER [--quick]

DATA_FOLDER holds periods/small-week.json, periods/wholesale-week.json and the record in
periods/best/. It takes about 5 minutes; --quick searches a tenth as long, and proves nothing.
"""

import argparse
import json
import tempfile
import time
from pathlib import Path
from typing import Any

import coldroute
from benchmarks.isolation import in_a_new_process, peak_mb
from benchmarks.table import Figure
from coldroute.model.fleet_case import FleetCase
from coldroute.search.jit.compiling import warm_up
from coldroute.storage.files import to_json

CARBON_PRICES, SERVICE_FLOOR = (0, 100, 500), 0.8
MOST_GAP, MOST_SPREAD, MOST_MB, MOST_CHOOSING_S = 0.005, 0.015, 1024, 2.0


def best_score(options: list[dict[str, Any]], carbon_price_per_t: float) -> float:
    """From options as case.json holds them, since the record's plans carry no figures."""
    return min(
        option["yearly_cost"] + option["yearly_co2_kg"] / 1000 * carbon_price_per_t
        for option in options
        if option["satisfaction"] >= SERVICE_FLOOR
    )


def searched(path: Path, seconds: float, seed: int) -> tuple[FleetCase, float, float, float]:
    """The case; the seconds to find it, and to choose again from its folder; the peak MB."""
    period = coldroute.load_period(path)
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        case = coldroute.invest(period, seconds=seconds, seed=seed, folder=folder)
        found = time.perf_counter()
        figures = {"energy.diesel.price": 2.2, "discount_rate": 0.05}
        coldroute.invest(period, figures=figures, seconds=seconds, seed=seed, folder=folder)
        return case, found - began, time.perf_counter() - found, peak_mb()


def against_the_record(periods: Path, seconds: float) -> list[Figure]:
    case, took_s, _, _ = in_a_new_process(searched, periods / "small-week.json", seconds, 1)
    record = json.loads((periods / "best" / "small-week.json").read_bytes())["options"]
    found = json.loads(to_json(case))["options"]
    gaps = {p: best_score(found, p) / best_score(record, p) - 1 for p in CARBON_PRICES}
    return [
        Figure(
            f"small-week in {took_s:.0f} s, yearly cost plus carbon at {price} a tonne",
            f"at most {MOST_GAP:.1%} above the record",
            f"{gap:+.2%}",
            gap <= MOST_GAP,
        )
        for price, gap in gaps.items()
    ]


def between_seeds(periods: Path, seconds: float) -> list[Figure]:
    path = periods / "wholesale-week.json"
    runs = [in_a_new_process(searched, path, seconds, seed) for seed in (1, 2)]
    costs = [case.options[case.picks["cost-first"]].yearly_cost for case, *_ in runs]
    took_s, choosing_s, used_mb = (max(run[column] for run in runs) for column in (1, 2, 3))
    spread = max(costs) / min(costs) - 1
    return [
        Figure(
            f"wholesale-week in {took_s:.0f} s, cost-first yearly cost of two seeds",
            f"within {MOST_SPREAD:.1%}",
            f"{spread:.2%} ({costs[0]:,.0f} and {costs[1]:,.0f})",
            spread <= MOST_SPREAD,
        ),
        Figure("Its peak memory", "under 1 GB", f"{used_mb:.0f} MB", used_mb < MOST_MB),
        Figure(
            "Choosing again under other prices, from its folder",
            f"within {MOST_CHOOSING_S:g} s",
            f"{choosing_s:.2f} s",
            choosing_s <= MOST_CHOOSING_S,
        ),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--quick", action="store_true")
    given = parser.parse_args()
    periods, share = given.data / "periods", 0.1 if given.quick else 1.0
    figures = [*against_the_record(periods, 30 * share), *between_seeds(periods, 120 * share)]
    print("| Work | Target | Measured | Met |\n|---|---|---|---|", *figures, sep="\n")
    return 0 if given.quick or all(figure.met for figure in figures) else 1


if __name__ == "__main__":
    raise SystemExit(main())
