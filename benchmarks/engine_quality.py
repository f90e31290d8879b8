"""How good the engine's plans are: fronts against the best known, and cost on public sets."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from statistics import mean

from benchmarks.data import Data, Instance
from benchmarks.isolation import in_a_new_process, peak_mb
from benchmarks.peer import pyvrp_distance
from benchmarks.table import Figure, log
from coldroute.model.result import Controls, Result
from coldroute.search.evolution.loop import evolve
from coldroute.search.presets import DEFAULT
from coldroute.search.run import find_plans
from coldroute.search.settings import Settings, usable_cores
from coldroute.solver import solve

CASES = ("town-25", "city-100", "region-100", "paper-c101")


def mean_quality(data: Data, case: str, seconds: float) -> dict[str, float]:
    runs = []
    for seed in data.seeds():
        result = solve(data.case(case), Controls(), Settings(seconds=seconds, seed=seed))
        runs.append(data.front_quality(case, result))
        log(f"{case} seed {seed}: " + ", ".join(f"{k} {v:.4g}" for k, v in runs[-1].items()))
    return {name: mean(run[name] for run in runs) for name in runs[0]}


def fronts(data: Data) -> Iterator[Figure]:
    found = [mean_quality(data, case, 10) for case in CASES]
    ratios = [quality["hypervolume_ratio"] for quality in found]
    yield Figure(
        f"{', '.join(CASES)} at 10 s",
        "Hypervolume ratio: mean 0.97, none under 0.95",
        f"{', '.join(f'{ratio:.3f}' for ratio in ratios)}; mean {mean(ratios):.3f}",
        mean(ratios) >= 0.97 and min(ratios) >= 0.95,
    )
    for end in ("cheapest", "greenest"):
        gaps = [quality[f"{end}_gap_pct"] for quality in found]
        shown = ", ".join(f"{gap:+.1f}%" for gap in gaps)
        yield Figure(f"Their {end} plans", "Within 2% of the best known", shown, max(gaps) <= 2)


def quick(data: Data) -> Iterator[Figure]:
    ratio = mean_quality(data, "region-100", 2)["hypervolume_ratio"]
    yield Figure("region-100 at 2 s", "Ratio 0.88", f"{ratio:.3f}", ratio >= 0.88)


def _ratio_and_peak_mb(data: Data) -> tuple[float, float]:
    return mean_quality(data, "region-500", 60)["hypervolume_ratio"], peak_mb()


def large(data: Data) -> Iterator[Figure]:
    ratio, most_mb = in_a_new_process(_ratio_and_peak_mb, data)
    shown, met = f"{ratio:.3f}; {most_mb:,.0f} MB", ratio >= 0.95 and most_mb < 1000
    yield Figure("region-500 at 60 s", "Ratio 0.95, under 1 GB", shown, met)


def switches(data: Data) -> Iterator[Figure]:
    """At equal work and not equal time, so that the clock adds no noise."""

    def ratio(**change: bool) -> str:
        algorithm, ratios = partial(evolve, preset=replace(DEFAULT, **change)), []
        for case in CASES[1:]:
            for seed in data.seeds():
                scenario, settings = data.case(case), Settings(generations=30, seed=seed)
                result = Result(
                    scenario=scenario,
                    plans=tuple(find_plans(scenario, settings, algorithm=algorithm)[0]),
                )
                ratios.append(data.front_quality(case, result)["hypervolume_ratio"])
        return f"{mean(ratios):.3f}"

    yield Figure("The default, on the 100-customer cases at 30 generations", "", ratio())
    for name in ("pheromone", "elite_guidance", "adaptive_references"):
        on = not getattr(DEFAULT, name)
        yield Figure(f"With {name} {'on' if on else 'off'}", "", ratio(**{name: on}))


def _solved(data: Data, instances: list[Instance], seconds: float) -> list[tuple[int, float]]:
    """For each run, the vehicles and the per cent of distance above the best known."""
    runs = []
    for instance in instances[:: data.every]:
        for seed in data.seeds(len(instances)):
            vehicles, distance = data.cheapest(instance, Settings(seconds=seconds, seed=seed))
            runs.append((vehicles - instance.vehicles, instance.gap_pct(distance)))
            log(f"{instance.name} seed {seed}: {vehicles} vehicles, gap {runs[-1][1]:.2f}%")
    return runs


def _title(name: str, data: Data, instances: list[Instance], seconds: float) -> str:
    taken, seeds = len(instances[:: data.every]), len(data.seeds(len(instances)))
    count = f"{taken} of {len(instances)}" if taken < len(instances) else f"all {taken}"
    return f"{name} at {seconds} s ({count}; {seeds} seed{'s' * (seeds > 1)})"


def against_pyvrp(family: str, seconds: float, margin: float, data: Data) -> Iterator[Figure]:
    instances = data.instances(family)
    if family == "homberger":
        instances = [instance for instance in instances if instance.customers == 1000]
    ours, theirs = mean(gap for _, gap in _solved(data, instances, seconds)), []
    for instance in instances[:: data.every]:
        for seed in data.seeds(len(instances)):
            found = pyvrp_distance(instance.path, seconds, seed, usable_cores(), family != "ortec")
            theirs.append(instance.gap_pct(found))
            log(f"{instance.name} seed {seed}: PyVRP's gap {theirs[-1]:.2f}%")
    name = {"solomon": "Solomon", "homberger": "Homberger 1,000", "ortec": "ORTEC"}[family]
    yield Figure(
        _title(name, data, instances, seconds),
        f"Mean gap at most PyVRP's + {margin} points" if margin else "Mean gap below PyVRP's",
        f"{ours:.2f}%; PyVRP {mean(theirs):.2f}%",
        ours < mean(theirs) + margin,
    )


def cordeau(data: Data) -> Iterator[Figure]:
    instances = data.instances("cordeau_mdvrptw")
    gap = mean(gap for _, gap in _solved(data, instances, 20))
    title = _title("Cordeau multi-depot", data, instances, 20)
    yield Figure(title, "All served, mean gap 0.5%", f"All served, {gap:.2f}%", gap <= 0.5)


def evrptw_small(data: Data) -> Iterator[Figure]:
    instances = data.instances("evrptw_small")
    runs = _solved(data, instances, 5)
    matched = sum(run <= (0, 0.005) for run in runs)  # the optima are rounded to two decimals
    title = _title("E-VRPTW small", data, instances, 5)
    yield Figure(title, "Every optimum", f"{matched} of {len(runs)}", matched == len(runs))


def evrptw_large(data: Data) -> Iterator[Figure]:
    instances = data.instances("evrptw_large")
    vehicles, gap = map(mean, zip(*_solved(data, instances, 30), strict=True))
    yield Figure(
        _title("E-VRPTW large", data, instances, 30),
        "At most 0.5 vehicles and 3% above the best known",
        f"{vehicles:+.2f} vehicles, {gap:+.2f}%",
        vehicles <= 0.5 and gap <= 3,
    )


ROWS: dict[str, Callable[[Data], Iterator[Figure]]] = {
    "fronts": fronts,
    "quick": quick,
    "large": large,
    "solomon": partial(against_pyvrp, "solomon", 10, 0.1),
    "homberger": partial(against_pyvrp, "homberger", 60, 0),
    "ortec": partial(against_pyvrp, "ortec", 20, 0.3),
    "cordeau": cordeau,
    "evrptw-small": evrptw_small,
    "evrptw-large": evrptw_large,
    "switches": switches,
}
