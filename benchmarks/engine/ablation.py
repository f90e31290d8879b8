"""What each step and extra of the default search is worth: paired runs with one thing changed."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from statistics import mean, stdev
from typing import Any

from benchmarks.data import Data
from benchmarks.engine.fronts import CASES
from benchmarks.table import Figure, log
from coldroute.model.result import Result
from coldroute.search.evolution.loop import evolve
from coldroute.search.presets import DEFAULT, Preset
from coldroute.search.run import find_plans
from coldroute.search.settings import Settings

SEEDS = range(1, 11)
CHANGES: dict[str, dict[str, Any]] = {
    "1. No swarm flight": {"swarm_start": False},
    "2. No crossover": {"crossover": False},
    "3. No mutation": {"mutation": False},
    "4. No calibration": {"calibration": False},
    "5. Repair without the route search": {"route_search": False},
    "6. Survival by fronts and lots alone": {"niching": False},
    **{
        f"{name} {'off' if getattr(DEFAULT, name) else 'on'}": {name: not getattr(DEFAULT, name)}
        for name in ("pheromone", "elite_guidance", "adaptive_references")
    },
}
_GENERATIONS, _SHORT_GENERATIONS = 30, 10
_REPAIR_GENERATIONS = 8  # of repair alone take as long as one with the route search


def ratio(data: Data, preset: Preset, case: str, seed: int, generations: int) -> float:
    """At equal work and not equal time, so that the clock adds no noise."""
    generations *= 1 if preset.route_search else _REPAIR_GENERATIONS
    scenario, settings = data.case(case), Settings(generations=generations, seed=seed)
    plans, _ = find_plans(scenario, settings, algorithm=partial(evolve, preset=preset))
    found = data.front_quality(case, Result(scenario=scenario, plans=tuple(plans)))
    return found["hypervolume_ratio"]


def ablation(data: Data) -> Iterator[Figure]:
    """In the short mode the seeds take the three cases in turn; otherwise each runs all three."""
    generations, cases = _SHORT_GENERATIONS if data.short else _GENERATIONS, CASES[1:]

    def by_seed(preset: Preset) -> list[float]:
        return [
            mean(
                ratio(data, preset, case, seed, generations)
                for case in ([cases[seed % len(cases)]] if data.short else cases)
            )
            for seed in SEEDS
        ]

    default = by_seed(DEFAULT)
    yield Figure(f"The default at {generations} generations", "", f"{mean(default):.3f}")
    for name, change in CHANGES.items():
        changed = by_seed(replace(DEFAULT, **change))
        gains = [new - old for new, old in zip(changed, default, strict=True)]
        log(f"{name}: " + ", ".join(f"{gain:+.3f}" for gain in gains))
        yield Figure(name, "", f"{mean(gains):+.3f} ± {stdev(gains) / len(gains) ** 0.5:.3f}")


ROWS: dict[str, Callable[[Data], Iterator[Figure]]] = {"ablation": ablation}
