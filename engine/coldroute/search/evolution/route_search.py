"""The default preset's step 5: repair grown into an annealed search of the routes.

Two kinds of search share each generation. Walkers anneal slowly, each under fixed weights, and find
the shape of good plans. Children's short, cool searches spread those along the front: some are
bred from the population, and the others drawn from the archive at random weights.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from coldroute.search.evolution.fleet_mixes import FleetMixes
from coldroute.search.evolution.genomes import WEIGHT_GENES, Genetics, Individual
from coldroute.search.evolution.pheromone import lay_trail
from coldroute.search.evolution.swarm import fly
from coldroute.search.evolution.variation import Brood
from coldroute.search.presets import Preset
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.scratch import MOST_DONORS
from coldroute.search.runtime.thread_pool import Floats, SearchTask, Solution, Weights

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
_END_GENES = _WALKER_GENES[:2]
# The cleanest plan packs the electric trucks to the limit of their range, which takes longest.
_WALKER_WORK = np.where(_WALKER_GENES[:, 2] == 1, 2.5, 1.0)

# Heats run from first to last, in units of a usual move.
_WALKER_HEATS, _CHILD_HEATS, _END_HEATS = (0.8, 0.12), (0.14, 0.02), (2.0, 0.01)
_WALKING_SHARES = (0.85, 0.4)  # of a generation's work, at the start and at the end
_CHILDREN = 32
_BRED_SHARE = 0.25  # bred children stay near their parents' weights, so more would leave gaps
_END_WORK = 4  # in children's worth
_WITHIN_A_MIX = 0.9
_EDGE_SEEKING = [0.5] * 3  # Dirichlet's parameters: below 1, draws favour the front's edges
_RIVALS = 8  # each donor is the best of so many archived plans
_SETTLED = 0.3  # the progress after which the front's range changes little
_TRAIL_PLANS, _TRAIL_PULL = 8, 0.5


class RouteSearch:
    def __init__(self, context: SearchContext, preset: Preset) -> None:
        self.context, self.preset, self.genetics = context, preset, Genetics(context)
        # A large day cannot afford as many separate searches.
        self._breadth = min(1.0, max(0.25, (100 / len(context.served)) ** 0.5))
        self._children = round(_CHILDREN * self._breadth)
        self.brood_size = round(self._children * _BRED_SHARE)
        self._walkers: list[Individual] = []
        self._began = context.budget.progress

    def start(self, seeds: Sequence[Solution]) -> list[Individual]:
        context, particles = self.context, self.genetics.random(len(_WALKER_GENES))
        particles[:, :WEIGHT_GENES] = _WALKER_GENES
        context.keep(seeds)
        self._walkers = fly(context, particles, self._build, flights=int(self.preset.swarm_start))
        context.report()
        return [replace(walker) for walker in self._walkers]

    def _build(self, genomes: Floats) -> list[Individual]:
        """Insert the customers in the order of their keys."""
        context = self.context
        tasks = [
            SearchTask(self.genetics.order_of(g), self._weights(g), context.seed()) for g in genomes
        ]
        plans = [outcome.best for outcome in context.run(tasks)]
        context.keep(plans)
        return [self.genetics.written_back(g, p) for g, p in zip(genomes, plans, strict=False)]

    def develop(self, brood: Brood, population: Sequence[Individual]) -> list[Individual]:
        context = self.context
        progress = (context.budget.progress - self._began) / max(1e-9, 1 - self._began)
        self._take_stock(progress)
        share = float(np.interp(progress, (0, 1), _WALKING_SHARES)) * self._breadth**0.5
        walk_work = context.generation_work * share / len(self._walkers)
        child_work = context.generation_work * (1 - share) / (self._children + 2 * _END_WORK)
        walks = zip(self._walkers, _WALKER_WORK / _WALKER_WORK.mean(), strict=False)
        tasks = [self._walk(walker, walk_work * part, progress) for walker, part in walks]
        tasks += [self._press(genes, child_work * _END_WORK) for genes in _END_GENES]
        first_child, mixes = len(tasks), FleetMixes(context.archive)
        for genome, (mother, father) in zip(brood.genomes, brood.parents, strict=True):
            tasks.append(self._raise(genome, population[mother], population[father], child_work))
        drawn = self.genetics.random(self._children - len(brood.genomes))
        drawn[:, :WEIGHT_GENES] = context.rng.dirichlet(_EDGE_SEEKING, len(drawn))
        tasks += [self._polish(genome, mixes, child_work) for genome in drawn]

        outcomes = context.run([self._guided(task) for task in tasks])
        context.keep([plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)])
        context.evaluations += len(outcomes)
        context.end_generation()
        for walker, outcome in zip(self._walkers, outcomes, strict=False):
            walker.plan = outcome.last
        born = zip((*brood.genomes, *drawn), outcomes[first_child:], strict=False)
        walked = zip((walker.genome for walker in self._walkers), outcomes, strict=False)
        return [self.genetics.written_back(g, outcome.best) for g, outcome in (*born, *walked)]

    def _take_stock(self, progress: float) -> None:
        context = self.context
        if progress < _SETTLED or context.budget.generation % 8 == 0:
            context.rescale()
        if self.preset.pheromone:
            sample = context.rng.integers(len(context.archive.plans), size=_TRAIL_PLANS)
            lay_trail(context.pool.trail, [context.archive.plans[row] for row in sample])

    def _weights(self, genome: Floats) -> Weights:
        return self.context.weights(genome[:WEIGHT_GENES])

    def _walk(self, walker: Individual, work: float, progress: float) -> SearchTask:
        """A walker that has fallen far behind goes on from the best plan for its weights."""
        context, weights = self.context, self._weights(walker.genome)
        plan, best = walker.plan, context.archive.best_for(weights)
        heats = context.cooling(_WALKER_HEATS, progress, context.heat_unit(best, weights))
        if plan.is_far_behind(best, weights, heats[0]):
            plan = best
        return SearchTask(plan.tour, weights, context.seed(), int(work), heats)

    def _press(self, genes: Floats, work: float) -> SearchTask:
        """An end of the front gets a search of its own, since a draw seldom lands there."""
        weights = self._weights(genes)
        return self._short(self.context.archive.best_for(weights), weights, work, _END_HEATS)

    def _raise(
        self, genome: Floats, mother: Individual, father: Individual, work: float
    ) -> SearchTask:
        """The mother's plan, less the visits that variation moved most; the father lends routes."""
        weights = self._weights(genome)
        if mother.plan.absent or father.plan.absent:
            return self._short(self.context.archive.best_for(weights), weights, work, _CHILD_HEATS)
        task = self._short(mother.plan, weights, work, _CHILD_HEATS)
        return replace(task, tour=self.genetics.varied(mother, genome), donors=[father.plan.tour])

    def _polish(self, genome: Floats, mixes: FleetMixes, work: float) -> SearchTask:
        context, weights = self.context, self._weights(genome)
        if context.rng.random() < _WITHIN_A_MIX * self._breadth:
            return self._short(mixes.draw(context.rng, weights), weights, work, _CHILD_HEATS)
        return self._short(context.archive.best_for(weights), weights, work, _CHILD_HEATS)

    def _short(
        self, plan: Solution, weights: Weights, work: float, heats: tuple[float, float]
    ) -> SearchTask:
        unit, seed = self.context.heat_unit(plan, weights), self.context.seed()
        return SearchTask(plan.tour, weights, seed, int(work), (heats[0] * unit, heats[1] * unit))

    def _guided(self, task: SearchTask) -> SearchTask:
        """The task, archiving what it meets, and with whatever guidance the preset asks for."""
        archive, rng, task.wants_finds = self.context.archive, self.context.rng, True
        if self.preset.elite_guidance:
            rivals = rng.integers(len(archive.plans), size=(MOST_DONORS, _RIVALS))
            rows = rivals[
                range(MOST_DONORS), (archive.points[rivals] @ task.weights).argmin(axis=1)
            ]
            task.donors = [*task.donors, *(archive.plans[row].tour for row in rows)][:MOST_DONORS]
        if self.preset.pheromone:
            task.trail_pull = _TRAIL_PULL * task.heats[0]
        return task
