"""The default preset's step 5: repair grown into an annealed search of the routes.

Two kinds of search share each generation. A few walkers anneal slowly, each under fixed weights,
and find the shape of good plans. The brood's short, cool searches spread those along the front.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coldroute.search.arena import Arena
from coldroute.search.crew import Floats, Found, Task, Weights
from coldroute.search.fleet_mixes import Mixes
from coldroute.search.genomes import WEIGHT_GENES, Genetics, Individual
from coldroute.search.pheromone import lay_trail
from coldroute.search.presets import Preset
from coldroute.search.prospecting import Prospector
from coldroute.search.scratch import MOST_DONORS
from coldroute.search.swarm import fly
from coldroute.search.tours import Tour
from coldroute.search.tuning import T
from coldroute.search.variation import Brood

# On cost, satisfaction and CO2. Most lean towards high satisfaction, where users choose.
_WALKER_GENES = np.array(
    [
        (1.0, 0.0, 0.0),
        (0.0, 0.0, 1.0),
        (0.6, 0.4, 0.0),
        (0.0, 0.3, 0.7),
        (0.45, 0.15, 0.4),
        (0.3, 0.45, 0.25),
        (0.15, 0.8, 0.05),
        (0.03, 0.65, 0.32),
        (0.7, 0.05, 0.25),
        (0.2, 0.05, 0.75),
        (0.8, 0.15, 0.05),
        (0.5, 0.3, 0.2),
    ]
)


@dataclass
class _Walker:
    genome: Floats
    plan: Found


class RouteSearch:
    def __init__(self, arena: Arena, preset: Preset) -> None:
        self.arena, self.preset, self.genetics = arena, preset, Genetics(arena)
        self.brood_size = T.children
        self.walkers: list[Individual] = []
        self.mixes, self.prospectors = Mixes(arena), []

    def start(self, seeds: Sequence[Found]) -> list[Individual]:
        arena, particles = self.arena, self.genetics.random(T.walkers)
        particles[:, :WEIGHT_GENES] = _WALKER_GENES[: T.walkers]
        arena.keep(seeds)
        self.walkers = fly(arena, particles, self._build, flights=int(self.preset.swarm_start))
        self._began = arena.budget.progress
        return self.walkers

    def _build(self, genomes: Floats) -> list[Individual]:
        """Insert the customers in the order of their keys."""
        arena = self.arena
        tasks = [
            Task(self.genetics.order_of(g), arena.weights(g[:WEIGHT_GENES]), arena.seed())
            for g in genomes
        ]
        plans = [outcome.best for outcome in arena.run(tasks)]
        arena.keep(plans)
        return [self.genetics.written_back(g, p) for g, p in zip(genomes, plans, strict=False)]

    def develop(self, brood: Brood, population: Sequence[Individual]) -> list[Individual]:
        arena, budget = self.arena, self.arena.budget
        progress = (budget.progress - self._began) / max(1e-9, 1 - self._began)
        if progress < 0.3 or budget.generation % 8 == 0:
            arena.rescale()
        if T.pheromone:
            sample = arena.rng.integers(len(arena.archive.plans), size=8)
            lay_trail(arena.crew.trail, [arena.archive.plans[row] for row in sample])
        self.mixes.survey()
        prospecting = T.ps * arena.generation_work * (T.pros > 0) * (progress < 0.9)
        walking = (arena.generation_work - prospecting) * (T.ws0 + (T.ws1 - T.ws0) * progress)
        heats = [T.wh0 * (T.wh1 / T.wh0) ** min(1, p) for p in (progress, progress + budget.stride)]
        tasks = [self._walk(one, int(walking / len(self.walkers)), heats) for one in self.walkers]
        child_work = int((arena.generation_work - walking - prospecting) / len(brood.genomes))
        genomes = brood.genomes.copy()
        if T.a == 0:
            genomes[:, :3] = arena.rng.dirichlet([T.conc] * 3, len(genomes))
        for one in self.prospectors:
            if one.has_failed:
                self.mixes.failed(one.mix)
        self.prospectors = [p for p in self.prospectors if not (p.is_done or p.has_failed)]
        for genome in genomes[: T.pros - len(self.prospectors)]:
            self.prospectors.append(Prospector.set_out(arena, self.mixes, genome))
        if not prospecting:
            self.prospectors = []
        tasks += [p.task(arena, int(prospecting / T.pros)) for p in self.prospectors]
        for genome, (mother, father) in zip(genomes, brood.parents, strict=True):
            tasks.append(self._raise(genome, population[mother], population[father], child_work))
        outcomes = arena.run(tasks)
        arena.keep([plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)])
        arena.evaluations += len(outcomes)
        arena.end_generation()
        for walker, outcome in zip(self.walkers, outcomes, strict=False):
            walker.plan = outcome.last
        for one, outcome in zip(self.prospectors, outcomes[len(self.walkers) :], strict=False):
            one.advance(outcome)
        count = len(self.walkers) + len(self.prospectors)
        pairs = [
            *zip(genomes, outcomes[count:], strict=False),
            *zip((walker.genome for walker in self.walkers), outcomes, strict=False),
        ]
        return [self.genetics.written_back(genome, outcome.best) for genome, outcome in pairs]

    def _walk(self, walker: Individual, work: int, heats: Sequence[float]) -> Task:
        arena = self.arena
        weights = arena.weights(walker.genome[:WEIGHT_GENES])
        plan, best = walker.plan, arena.archive.best_for(weights)
        unit = arena.heat_unit(best, weights)
        behind = float((plan.point - best.point) @ weights)
        if plan.absent or behind > T.readopt * heats[0] * unit * len(plan.tour) / 10:
            plan = best
        return self._task(plan.tour, weights, work, (heats[0] * unit, heats[1] * unit), [])

    def _raise(self, genome: Floats, mother: Individual, father: Individual, work: int) -> Task:
        arena = self.arena
        weights = arena.weights(genome[:WEIGHT_GENES])
        plan = arena.archive.best_for(weights)
        trucks = None
        if arena.rng.random() < T.b:
            mix = self.mixes.any_archived() if T.c == 0 else self.mixes.of(mother.plan)
            plan = self.mixes.best_of(mix, weights) or plan
            if arena.rng.random() < T.cap:
                trucks = np.array(self.mixes.of(plan))
        unit = arena.heat_unit(plan, weights)
        donors = [] if father.plan.absent else [father.plan.tour]
        task = self._task(plan.tour, weights, work, (T.ch0 * unit, T.ch1 * unit), donors)
        task.trucks = trucks
        return task

    def _task(
        self,
        tour: Tour,
        weights: Weights,
        work: int,
        heats: tuple[float, float],
        donors: list[Tour],
    ) -> Task:
        arena = self.arena
        scores = arena.archive.points @ weights
        good = np.argsort(scores, kind="stable")[: max(4, len(scores) // 5)]
        donors += [
            arena.archive.plans[row].tour
            for row in arena.rng.choice(good, MOST_DONORS - len(donors))
        ]
        return Task(
            tour,
            weights,
            arena.seed(),
            work,
            heats,
            wants_finds=True,
            donors=donors if T.guide else (),
            trail_pull=T.pheromone * heats[0],
        )
