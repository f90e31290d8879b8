"""The default preset's step 5: repair grown into an annealed search of the routes.

Three kinds of search share each generation. Walkers anneal slowly, each under fixed weights, and
find the shape of good plans. Prospectors try other fleet mixes. The brood's short, cool searches
spread what both find along the front.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from coldroute.search.arena import Arena
from coldroute.search.crew import Floats, Found, Task, Weights
from coldroute.search.fleet_mixes import Mixes
from coldroute.search.genomes import WEIGHT_GENES, Genetics, Individual
from coldroute.search.pheromone import lay_trail
from coldroute.search.presets import Preset
from coldroute.search.prospecting import Prospectors
from coldroute.search.scratch import MOST_DONORS
from coldroute.search.swarm import fly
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
        (0.2, 0.05, 0.75),
    ]
)


class RouteSearch:
    def __init__(self, arena: Arena, preset: Preset) -> None:
        self.arena, self.preset, self.genetics = arena, preset, Genetics(arena)
        self.brood_size = round(T.children * T.a)
        self._walkers: list[Individual] = []
        self._mixes = Mixes(arena)
        self._prospectors = Prospectors(arena, self._mixes)
        self._began = arena.budget.progress

    def start(self, seeds: Sequence[Found]) -> list[Individual]:
        arena, particles = self.arena, self.genetics.random(len(_WALKER_GENES))
        particles[:, :WEIGHT_GENES] = _WALKER_GENES
        arena.keep(seeds)
        self._walkers = fly(arena, particles, self._build, flights=int(self.preset.swarm_start))
        arena.report()
        return [replace(walker) for walker in self._walkers]

    def _build(self, genomes: Floats) -> list[Individual]:
        """Insert the customers in the order of their keys."""
        arena = self.arena
        tasks = [Task(self.genetics.order_of(g), self._weights(g), arena.seed()) for g in genomes]
        plans = [outcome.best for outcome in arena.run(tasks)]
        arena.keep(plans)
        return [self.genetics.written_back(g, p) for g, p in zip(genomes, plans, strict=False)]

    def develop(self, brood: Brood, population: Sequence[Individual]) -> list[Individual]:
        arena = self.arena
        progress = (arena.budget.progress - self._began) / max(1e-9, 1 - self._began)
        self._take_stock(progress)
        prospects = self._prospectors.tasks(T.ps * arena.generation_work * (progress < 0.9))
        work = arena.generation_work - sum(task.work for task in prospects)
        walking = work * (T.ws0 + (T.ws1 - T.ws0) * progress)
        walks = [self._walk(one, walking / len(self._walkers), progress) for one in self._walkers]

        drawn = self.genetics.random(T.children - len(brood.genomes))
        drawn[:, :WEIGHT_GENES] = arena.rng.dirichlet([T.conc] * 3, len(drawn))
        each = (work - walking) / T.children
        children = [
            self._raise(genome, population[mother], population[father], each)
            for genome, (mother, father) in zip(brood.genomes, brood.parents, strict=True)
        ]
        children += [self._polish(genome, each) for genome in drawn]

        # The longest first, so that the threads end together.
        outcomes = arena.run([*walks, *prospects, *children])
        arena.keep([plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)])
        arena.evaluations += len(outcomes)
        arena.end_generation()
        for walker, outcome in zip(self._walkers, outcomes, strict=False):
            walker.plan = outcome.last
        self._prospectors.advance(outcomes[len(walks) :])
        born = zip((*brood.genomes, *drawn), outcomes[len(walks) + len(prospects) :], strict=False)
        walked = zip((walker.genome for walker in self._walkers), outcomes, strict=False)
        return [self.genetics.written_back(g, outcome.best) for g, outcome in (*born, *walked)]

    def _take_stock(self, progress: float) -> None:
        arena = self.arena
        if progress < 0.3 or arena.budget.generation % 8 == 0:
            arena.rescale()
        if self.preset.pheromone:
            sample = arena.rng.integers(len(arena.archive.plans), size=8)
            lay_trail(arena.crew.trail, [arena.archive.plans[row] for row in sample])
        self._mixes.survey()

    def _weights(self, genome: Floats) -> Weights:
        return self.arena.weights(genome[:WEIGHT_GENES])

    def _walk(self, walker: Individual, work: float, progress: float) -> Task:
        """A walker that has fallen far behind goes on from the best plan for its weights."""
        arena, weights = self.arena, self._weights(walker.genome)
        plan, best = walker.plan, arena.archive.best_for(weights)
        heats = arena.cooling((T.wh0, T.wh1), progress, arena.heat_unit(best, weights))
        behind = float((plan.point - best.point) @ weights)
        if plan.absent or behind > T.readopt * heats[0] * len(plan.tour) / 10:
            plan = best
        return self._guided(Task(plan.tour, weights, arena.seed(), int(work), heats))

    def _raise(self, genome: Floats, mother: Individual, father: Individual, work: float) -> Task:
        """A bred child: the mother's plan, less the visits that variation moved most."""
        if mother.plan.absent or father.plan.absent:
            return self._polish(genome, work)
        task = self._short_search(mother.plan, self._weights(genome), work)
        task.tour, task.donors = self.genetics.varied(mother, genome), [father.plan.tour]
        return self._guided(task)

    def _polish(self, genome: Floats, work: float) -> Task:
        """A drawn child: the best plan for its weights, mostly within one fleet mix."""
        weights, plan = self._weights(genome), None
        if self.arena.rng.random() < T.b:
            plan = self._mixes.best_of(self._mixes.any_archived(), weights)
        plan = plan or self.arena.archive.best_for(weights)
        return self._guided(self._short_search(plan, weights, work))

    def _short_search(self, plan: Found, weights: Weights, work: float) -> Task:
        unit = self.arena.heat_unit(plan, weights)
        return Task(plan.tour, weights, self.arena.seed(), int(work), (T.ch0 * unit, T.ch1 * unit))

    def _guided(self, task: Task) -> Task:
        """The task, archiving what it meets, and with whatever guidance the preset asks for."""
        archive, task.wants_finds = self.arena.archive, True
        if self.preset.elite_guidance:
            order = np.argsort(archive.points @ task.weights, kind="stable")
            rows = order[self.arena.rng.integers(1 + int(len(order) * T.elite), size=MOST_DONORS)]
            task.donors = [*task.donors, *(archive.plans[row].tour for row in rows)][:MOST_DONORS]
        if self.preset.pheromone:
            task.trail_pull = 0.5 * task.heats[0]
        return task
