"""The paper's instances and budgets, and runs of them spread over the cores."""

import multiprocessing
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from coldroute.defaults.presets import STRICT_MIN
from coldroute.edits.controls import apply_controls
from coldroute.inputs.instances.adaptation import adapt_to_cold_chain
from coldroute.inputs.loading import load_scenario
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.search.evolution.loop import evolve
from coldroute.search.presets import Preset
from coldroute.search.settings import Settings, usable_cores
from coldroute.studies.algorithms.trial import Trial, run_trial
from coldroute.studies.runner.executor import Context

_ADAPTATION_SEED = 1


@dataclass(frozen=True)
class Entry:
    """One run. With a `preset`, the algorithm's name is only a label."""

    scenario: Scenario
    settings: Settings
    preset: Preset | None = None


@dataclass(frozen=True)
class Programme:
    folder: Path
    quick: bool
    asked_runs: int | None
    generations: int

    def seeds(self, usual: int) -> range:
        return range(1, 1 + (self.asked_runs or (min(2, usual) if self.quick else usual)))

    def settings(self, algorithm: str, seed: int) -> Settings:
        generations = 5 if self.quick else self.generations
        return Settings(algorithm=algorithm, seed=seed, generations=generations)

    def instance(
        self, name: str = "C101", customers: int = 100, tolerance_min: float = STRICT_MIN
    ) -> Scenario:
        """Beyond 100, the customers come again a few km off, since Solomon's files end there."""
        path = next(p for p in sorted(self.folder.glob(f"{name}.*")) if p.suffix != ".sol")
        plain, customers = load_scenario(path), customers // 4 if self.quick else customers
        copies = [
            c.replace(id=f"{c.id}-{n}", x=c.point[1] + 1.5 * (n % 2), y=c.point[0] + 1.5 * (n // 2))
            for n in range(1 + (customers - 1) // len(plain.customers))
            for c in plain.customers
        ]
        plain = plain.replace(customers=copies[:customers], travel={"speed_kmh": 60})
        adapted = adapt_to_cold_chain(plain, _ADAPTATION_SEED)
        return apply_controls(adapted, Controls(tolerance_min=tolerance_min))


def _run(entry: Entry) -> Trial:
    if entry.preset is None:
        return run_trial(entry.scenario, entry.settings, Context(None))
    settings, algorithm = entry.settings, partial(evolve, preset=entry.preset)
    trial = run_trial(
        entry.scenario, settings.replace(algorithm="insga3-paper"), Context(None), algorithm
    )
    return trial.replace(algorithm=settings.algorithm)


def run_all(entries: Sequence[Entry]) -> list[Trial]:
    """One run on each core, each with one thread."""
    with ProcessPoolExecutor(usable_cores(), multiprocessing.get_context("fork")) as pool:
        return list(pool.map(_run, entries))


def show(title: str, table: pd.DataFrame) -> None:
    def cell(value: object) -> str:
        if not isinstance(value, float):
            return str(value)
        return "" if pd.isna(value) else f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"

    rows = [table.columns, ["---"] * len(table.columns), *table.itertuples(index=False)]
    lines = [f"| {' | '.join(map(cell, row))} |" for row in rows]
    print(f"\n### {title}\n", *lines, sep="\n", flush=True)
