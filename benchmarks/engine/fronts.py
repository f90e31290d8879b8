"""How good the engine's fronts are: against the project's records, and from a warm start."""

from collections.abc import Callable, Iterator
from itertools import product
from random import Random
from statistics import mean, stdev

from benchmarks.data import Data
from benchmarks.isolation import in_a_new_process, peak_mb
from benchmarks.table import Figure, log
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.search.settings import Settings
from coldroute.solver import solve
from coldroute.studies.algorithms.scores import Yardstick

CASES = ("town-25", "city-100", "region-100", "paper-c101")


def mean_quality(data: Data, case: str, seconds: float, seeds: range) -> dict[str, float]:
    runs = []
    for seed in seeds:
        result = solve(data.case(case), Controls(), Settings(seconds=seconds, seed=seed))
        runs.append(data.front_quality(case, result))
        log(f"{case} seed {seed}: " + ", ".join(f"{k} {v:.4g}" for k, v in runs[-1].items()))
    return {name: mean(run[name] for run in runs) for name in runs[0]}


def _listed(ratios: list[float]) -> str:
    return f"{', '.join(f'{ratio:.3f}' for ratio in ratios)}; mean {mean(ratios):.3f}"


def fronts(data: Data) -> Iterator[Figure]:
    found = [mean_quality(data, case, 10, data.seeds()) for case in CASES]
    ratios = [quality["hypervolume_ratio"] for quality in found]
    yield Figure(
        f"{', '.join(CASES)} at 10 s",
        "Hypervolume ratio: mean 0.99, none under 0.98",
        _listed(ratios),
        mean(ratios) >= 0.99 and min(ratios) >= 0.98,
    )
    for end in ("cheapest", "greenest"):
        gaps = [quality[f"{end}_gap_pct"] for quality in found]
        shown = ", ".join(f"{gap:+.1f}%" for gap in gaps)
        yield Figure(f"Their {end} plans", "Within 1% of the record", shown, max(gaps) <= 1)


def quick(data: Data) -> Iterator[Figure]:
    ratios = [mean_quality(data, case, 2, data.seeds())["hypervolume_ratio"] for case in CASES]
    yield Figure("The same at 2 s", "Mean ratio 0.97", _listed(ratios), mean(ratios) >= 0.97)


def shuffled(data: Data) -> Iterator[Figure]:
    """Equal work, so that only the order of the rows differs."""
    changes = []
    for case, seed in product(CASES[1:], data.seeds()):
        day, settings = data.case(case), Settings(generations=15, seed=seed)
        mixed = day.replace(customers=Random(seed).sample(day.customers, len(day.customers)))
        fronts = [solve(one, Controls(), settings).plans for one in (day, mixed)]
        before, after = (
            data.front_quality(case, Result(scenario=day, plans=plans))["hypervolume_ratio"]
            for plans in fronts
        )
        changes.append(after - before)
    error = stdev(changes) / len(changes) ** 0.5
    shown, met = f"{mean(changes):+.3f} ± {error:.3f}", abs(mean(changes)) <= 2 * error
    yield Figure("Customers' rows shuffled", "No change in the ratio", shown, met)


def _ratio_and_peak_mb(data: Data, seeds: range) -> tuple[float, float]:
    return mean_quality(data, "region-500", 60, seeds)["hypervolume_ratio"], peak_mb()


def large(data: Data) -> Iterator[Figure]:
    seeds = data.seeds()[: 1 if data.short else None]
    ratio, most_mb = in_a_new_process(_ratio_and_peak_mb, data, seeds)
    shown, met = f"{ratio:.3f}; {most_mb:,.0f} MB", ratio >= 0.985 and most_mb < 1000
    work = f"region-500 at 60 s (seeds: {len(seeds)})"
    yield Figure(work, "Ratio 0.985, under 1 GB", shown, met)


def hypervolume_ratio(result: Result, standard: Result) -> float:
    """On the scale of the standard's front."""
    yardstick = Yardstick([standard.objectives()])
    return yardstick.hypervolume(result.objectives()) / yardstick.hypervolume(standard.objectives())


def large_moves(day: Scenario) -> dict[str, Controls]:
    payload_kg = max(kind.capacity_kg for kind in day.vehicle_types)
    return {
        "80% electric": Controls(ev_share=0.8),
        "payload up by half": Controls(capacity_kg=1.5 * payload_kg),
        "tolerance 10 min": Controls(tolerance_min=10),
    }


def warm(data: Data) -> Iterator[Figure]:
    for case in CASES[1 : 3 if data.short else None]:
        day, ratios, longest_s = data.case(case), [], 0.0
        earlier = solve(day, Controls(), Settings(seconds=10)).plans
        for controls in large_moves(day).values():
            cold = solve(day, controls, Settings(seconds=10))
            runs = [
                solve(day, controls, Settings(seconds=0.5, seed=seed), earlier=earlier)
                for seed in data.seeds()
            ]
            ratios.append(mean(hypervolume_ratio(run, cold) for run in runs))
            longest_s = max(longest_s, *(run.run.seconds for run in runs))
        yield Figure(
            f"{case}, 0.5 s from a 10 s front: {', '.join(large_moves(day))}",
            "Each 0.95 of a cold 10 s run",
            f"{_listed(ratios)}; longest {longest_s:.2f} s",
            min(ratios) >= 0.95,
        )


ROWS: dict[str, Callable[[Data], Iterator[Figure]]] = {
    "fronts": fronts,
    "quick": quick,
    "shuffled": shuffled,
    "large": large,
    "warm": warm,
}
