"""How fast the engine is, how well it keeps time, and how much memory it takes."""

import math
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

from benchmarks.data import Data, enlarged
from benchmarks.isolation import in_a_new_process, peak_mb
from benchmarks.table import Figure
from coldroute.inputs.loading import load_scenario
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiling import warm_up
from coldroute.search.settings import EFFORT_GENERATIONS, Settings
from coldroute.solver import solve


def efforts(data: Data) -> Iterator[Figure]:
    for case in ("city-100", "region-100"):
        runs = [Settings(generations=count) for count in EFFORT_GENERATIONS.values()]
        took = [solve(data.case(case), Controls(), run).run.seconds for run in runs]
        shown = ", ".join(f"{seconds:.1f}" for seconds in took)
        yield Figure(
            f"Quick, standard and thorough on {case}", "About 2, 10 and 60 s", f"{shown} s"
        )


def threads(data: Data) -> Iterator[Figure]:
    def steps(count: int) -> float:
        runs = [Settings(seconds=5, seed=seed, threads=count) for seed in data.seeds()]
        return mean(solve(data.case("city-100"), Controls(), run).run.steps for run in runs)

    ratio = steps(2) / steps(1)
    yield Figure(
        "Two threads against one, city-100", "1.8 times the steps", f"{ratio:.2f}", ratio >= 1.8
    )


def _compile_s(cache: str) -> float:
    os.environ["COLDROUTE_CACHE_DIR"] = cache
    began = time.perf_counter()
    warm_up()
    return time.perf_counter() - began


def compiling(data: Data) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as cache:
        first, later = (in_a_new_process(_compile_s, cache) for _ in range(2))
    shown = f"{first:.0f} s; later starts load it in {later:.1f} s"
    yield Figure("Compiling on a new machine", "30 s", shown, first <= 30)


def _timings(scenario: Scenario, seconds: float) -> tuple[float, float, float, float]:
    """Seconds to the first plans, in all, and from Stop to the result; then the peak in MB."""
    warm_up()
    began, shown = time.perf_counter(), []
    solve(
        scenario,
        Controls(),
        Settings(seconds=seconds),
        on_progress=lambda _: shown.append(time.perf_counter()),
    )
    ended = time.perf_counter()
    most_mb = peak_mb()
    stop_at = ended + seconds / 2
    solve(
        scenario,
        Controls(),
        Settings(seconds=1e4),
        should_stop=lambda: time.perf_counter() > stop_at,
    )
    return shown[0] - began, ended - began, time.perf_counter() - stop_at, most_mb


def sizes(data: Data) -> Iterator[Figure]:
    region = data.case("region-500")
    for scenario, seconds, first_s in (
        (data.case("region-100"), 2, 1),
        (region, 10, math.inf),
        (enlarged(region, 2), 10, 5),
        (enlarged(region, 10), 20, 30),
    ):
        first, took, stop, most_mb = in_a_new_process(_timings, scenario, seconds)
        matrices_mb, slack_s = 16 * len(scenario.sites) ** 2 / 2**20, max(0.5, 0.05 * seconds)
        yield Figure(
            f"{len(scenario.customers):,} customers, full model, {seconds} s asked",
            f"First plans in {first_s} s; " * (first_s < math.inf)
            + f"time kept to {slack_s:g} s; Stop in 1 s",
            f"First plans {first:.2f} s; took {took:.1f} s; Stop {stop:.2f} s; "
            f"peak {most_mb:,.0f} MB, of which matrices {matrices_mb:,.0f}",
            first <= first_s and abs(took - seconds) <= slack_s and stop <= 1,
        )


def paper_preset(data: Data) -> Iterator[Figure]:
    runs = [Settings(algorithm="insga3-paper", generations=200, seed=n) for n in data.seeds()]
    took = mean(solve(data.case("paper-c101"), Controls(), run).run.seconds for run in runs)
    yield Figure("insga3-paper, 100 x 200, on paper-c101", "10 s", f"{took:.1f} s", took <= 10)


def reading(data: Data) -> Iterator[Figure]:
    lines = ["Id,Latitude,Longitude,Demand (kg),From,To"] + [
        f"{c.id},{c.lat},{c.lon},{c.demand_kg},{c.window_start},{c.window_end}"
        for c in enlarged(data.case("region-500"), 10).customers
    ]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "day.csv").write_text("\n".join(lines))
        began = time.perf_counter()
        load_scenario(path, depot=data.case("region-500").depots[0].point)
    took = time.perf_counter() - began
    yield Figure(
        "Reading a 5,000-row table and sizing its fleet", "2 s", f"{took:.1f} s", took <= 2
    )


ROWS: dict[str, Callable[[Data], Iterator[Figure]]] = {
    "efforts": efforts,
    "threads": threads,
    "compiling": compiling,
    "sizes": sizes,
    "paper-preset": paper_preset,
    "reading": reading,
}
