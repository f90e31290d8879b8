"""The INSGA-III loop (Guan et al., Machines 2026, 14, 202), shared by all its presets."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from coldroute.search.evolution.genomes import Genetics, Individual
from coldroute.search.evolution.route_search import RouteSearch
from coldroute.search.evolution.survival import Rows, Survival
from coldroute.search.evolution.swarm import fly
from coldroute.search.evolution.variation import Breeder, Brood, Parents
from coldroute.search.front.archive import rounded
from coldroute.search.presets import Preset
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import Solution

_SWARM_SIZE, _SWARM_FLIGHTS = 30, 10


class Developer(Protocol):
    """Step 5: what turns genomes into plans."""

    def start(self, seeds: Sequence[Solution]) -> list[Individual]: ...

    def parents(self, population: Sequence[Individual], ranks: Rows) -> Parents: ...

    def develop(self, brood: Brood, population: Sequence[Individual]) -> list[Individual]:
        """The brood's individuals in order, then any others that have come up."""
        ...


class Repair:
    """The paper's step 5: each genome is decoded and repaired, and no more."""

    def __init__(self, context: SearchContext, preset: Preset) -> None:
        self.genetics, self.preset = Genetics(context), preset

    def start(self, seeds: Sequence[Solution]) -> list[Individual]:
        genetics, first = self.genetics, []
        if self.preset.swarm_start:
            particles = genetics.random(_SWARM_SIZE)
            first = fly(genetics.context, particles, genetics.evaluate, _SWARM_FLIGHTS)
        missing = max(1, self.preset.population - len(first))
        return first + genetics.evaluate(genetics.random(missing))

    def parents(self, population: Sequence[Individual], ranks: Rows) -> Parents:
        genomes = np.array([individual.genome for individual in population])
        return Parents(genomes, ranks.astype(float), self.preset.population)

    def develop(self, brood: Brood, population: Sequence[Individual]) -> list[Individual]:
        return self.genetics.evaluate(brood.genomes)


def evolve(context: SearchContext, seeds: Sequence[Solution], preset: Preset) -> None:
    """Fill the context's archive. `seeds` are complete plans that the route search starts from."""
    developer: Developer = (RouteSearch if preset.route_search else Repair)(context, preset)
    breeder = Breeder(preset, context.rng)
    survival = Survival(preset, context.rng)
    candidates = developer.start(seeds)
    rows, ranks = _survivors(candidates, survival, preset.population)
    while not context.budget.is_spent():
        population = [candidates[row] for row in rows]
        brood = breeder.breed(developer.parents(population, ranks), context.budget.progress)
        candidates = population + developer.develop(brood, population)
        rows, ranks = _survivors(candidates, survival, preset.population)
        born = rows - len(population)
        breeder.calibrate(brood.etas[born[(born >= 0) & (born < len(brood.etas))]])


def _survivors(
    candidates: Sequence[Individual], survival: Survival, count: int
) -> tuple[Rows, Rows]:
    """Distinct plans that serve everyone compete; the others fill up, the least short first."""
    points = np.reshape([one.plan.point for one in candidates], (-1, 3))
    absent = np.array([one.plan.absent for one in candidates], np.int64)
    distinct = np.sort(np.unique(rounded(points), axis=0, return_index=True)[1])
    complete, short = distinct[absent[distinct] == 0], distinct[absent[distinct] > 0]
    rows = ranks = np.empty(0, np.int64)
    if len(complete):
        rows, ranks = survival.select(points[complete], count)
    fill = short[np.argsort(absent[short], kind="stable")][: count - len(rows)]
    return np.concatenate((complete[rows], fill)), np.concatenate((ranks, count + absent[fill]))
