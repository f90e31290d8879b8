"""The default preset's step 5: repair grown into an annealed search of the routes."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from coldroute.search.evolution.genomes import WEIGHT_GENES, Genetics, Individual
from coldroute.search.evolution.guidance import Pheromone, elite_route, with_route
from coldroute.search.evolution.spreading import mates_for, spread
from coldroute.search.evolution.survival import Rows
from coldroute.search.evolution.swarm import fly
from coldroute.search.evolution.trunk import RACED_STRINGS, grow_trunk, is_raced, needs_trunk
from coldroute.search.evolution.variation import Brood, Parents
from coldroute.search.front.slopes import slopes
from coldroute.search.presets import Preset
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.districts import most_districts, search_in_turn
from coldroute.search.runtime.scratch import MOST_MATES
from coldroute.search.runtime.thread_pool import Floats, Outcome, SearchTask, Solution, Weights
from coldroute.search.runtime.tours import taken_out

# On cost, satisfaction and CO2. Most lean towards high satisfaction, where users choose.
_FIRST_GENES = np.array(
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
_END_GENES = _FIRST_GENES[:2]
# From the start of a search to its end: few hot searches, then more cool ones.
_CHILDREN, _HEATS = (6, 12), (2.2, 0.25)  # heats are in units of a usual move
_HEAT_AFTER_TRUNK = 0.4  # more would undo what the trunk settled
_WORK_TO_COOL = 4e7  # for each customer: a search with less starts cooler
_COOLING = 0.15  # within each child's search
_END_SHARE, _END_HEAT = 0.15, 3.0  # of the work, for each of the cheapest and the cleanest plan
_DISTRICT_CUSTOMERS = 100  # the fewest: smaller districts did worse than none
_SMALL_DISTRICT_RATE = 0.5  # of the children of a raced trunk, which they do help
_SMALL_DISTRICT_HEATS = (0.85, 0.3)  # a few routes soon recover from what would undo a whole plan
_SPREADING, _SPREADING_POWER = (0.1, 0.9), 6  # its share of the work rises late
_LEAST_GENE = 0.02
_BARREN_POWER = 0.5
_ELITE_RATE = 0.3
_SETTLED = 0.3  # the progress after which the front's range changes little
_WIDEST = 1.2  # in spans: a stray plan beyond this does not move the reference point


class RouteSearch:
    def __init__(self, context: SearchContext, preset: Preset) -> None:
        self.context, self.preset, self.genetics = context, preset, Genetics(context)
        self._began = context.budget.progress
        self._plenty = context.generation_work / context.usual_work  # under 1 when time is short
        self._breadth = (self._plenty * min(1.0, 100 / len(context.served))) ** 0.5
        time_to_cool = context.whole_work / (_WORK_TO_COOL * len(context.served))
        self._first_heat = max(_HEATS[1], _HEATS[0] * min(1.0, time_to_cool))
        self._districts = max(1, len(context.served) // _DISTRICT_CUSTOMERS)
        self._raced = False
        self._pheromone = Pheromone(context) if preset.pheromone else None

    @property
    def progress(self) -> float:
        return (self.context.budget.progress - self._began) / max(1e-9, 1 - self._began)

    def start(self, seeds: Sequence[Solution]) -> list[Individual]:
        context, first = self.context, []
        context.keep(seeds)
        if len(seeds) <= len(_FIRST_GENES):  # or a warm start has brought a population
            particles = self.genetics.random(len(_FIRST_GENES))
            particles[:, :WEIGHT_GENES] = _FIRST_GENES
            first = fly(context, particles, self._build, flights=int(self.preset.swarm_start))
            if needs_trunk(context, hurried=self._first_heat < _HEATS[0]):
                context.report()
                grow_trunk(context, _FIRST_GENES)
                self._began = context.budget.progress
                self._first_heat = min(self._first_heat, _HEAT_AFTER_TRUNK)
                self._raced = is_raced(context)
        context.report()
        return first + [Individual(self.genetics, plan) for plan in context.archive.plans]

    def _build(self, genomes: Floats) -> list[Individual]:
        """Insert the customers in the order of their keys."""
        context = self.context
        tasks = [
            SearchTask(self.genetics.order_of(g), self._weights(g), context.seed()) for g in genomes
        ]
        plans = [outcome.best for outcome in context.run(tasks)]
        context.keep(plans)
        return [Individual(self.genetics, plan, g) for plan, g in zip(plans, genomes, strict=False)]

    def parents(self, population: Sequence[Individual], ranks: Rows) -> Parents:
        """Each one's weights become the direction in which it would add most hypervolume.

        Within a front, tournaments favour those that would add most and have failed least.
        """
        context = self.context
        if self.progress < _SETTLED or context.budget.generation % 8 == 0:
            context.rescale()
        points = np.array([one.plan.point for one in population]) / context.spans
        points[[one.plan.absent > 0 for one in population]] = np.inf
        known = context.archive.points / context.spans
        gains = slopes(points, np.minimum(known.max(axis=0), known.min(axis=0) + _WIDEST))
        genomes = np.array([one.genome for one in population])
        sizes = gains.sum(axis=1, keepdims=True) + 1e-9
        genomes[:, :WEIGHT_GENES] = np.minimum(gains / sizes + _LEAST_GENE, 1)
        failures = np.array([one.plan.barren for one in population])
        promise = sizes[:, 0] / (1 + failures) ** _BARREN_POWER
        count = self._between(*_CHILDREN) * self._breadth
        ends = [int(np.argmin(points @ (genes + 1e-9))) for genes in _END_GENES]
        return Parents(genomes, ranks + 1 / (2 + promise), max(6, 2 * round(count / 2)), ends)

    def develop(self, brood: Brood, population: Sequence[Individual]) -> list[Individual]:
        context, archive = self.context, self.context.archive
        if self._pheromone:
            self._pheromone.update()
        ends, end_share = len(_END_GENES), _END_SHARE
        shares = np.full(len(brood.genomes), (1 - ends * end_share) / (len(brood.genomes) - ends))
        shares[:ends] = end_share
        spreading = self._spreading_share()
        works = (context.generation_work * (1 - spreading) * shares).astype(int).tolist()
        couples = [(population[mother], population[father]) for mother, father in brood.parents]
        outcomes = context.perform(
            [
                self._child(number, genome, *couples[number], works[number])
                for number, genome in enumerate(brood.genomes)
            ]
        )
        context.keep([plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)])
        archived = set(map(id, archive.plans))
        for (mother, _), outcome in zip(couples, outcomes, strict=False):
            mother.plan.barren += archived.isdisjoint(map(id, (outcome.best, *outcome.finds)))
        context.evaluations += len(outcomes)
        spread(context, context.generation_work * spreading)
        context.end_generation()
        return [
            Individual(self.genetics, plan)
            for plan in (*(o.best for o in outcomes), *archive.plans)
        ]

    def _child(
        self, number: int, genome: Floats, mother: Individual, father: Individual, work: int
    ) -> Callable[[], Outcome]:
        """The job that turns a genome into a plan. Every lot is drawn here, before the threads."""
        context, pool, preset = self.context, self.context.pool, self.preset
        is_end = number < len(_END_GENES)  # the blend of two genomes seldom lands on an end
        weights = self._weights(_END_GENES[number] if is_end else genome)
        plan, mate = (
            context.archive.best_for(weights) if one.plan.absent else one.plan
            for one in (mother, father)
        )
        districts, heats = self._reach(plan, is_end)
        hot, cold = (heat * context.heat_unit(plan, weights) for heat in heats)
        task = SearchTask(plan.tour, weights, context.seed(), work, (hot, cold), wants_finds=True)
        if self._raced:
            task.strings = RACED_STRINGS
        moved = self.genetics.moved(mother.genome, genome)
        if self._pheromone:
            moved = np.union1d(moved, self._pheromone.off_the_trail(plan.tour))
        guided = preset.elite_guidance and context.rng.random() < _ELITE_RATE
        elite = elite_route(context, weights) if guided else None

        mates = [mate.tour, *mates_for(context, plan, MOST_MATES - 1)] if preset.crossover else []

        def grow() -> Outcome:
            varied = taken_out(plan.tour, moved) if elite is None else with_route(plan.tour, elite)
            for attempt in (varied, plan.tour):
                crossed = pool.search(replace(task, tour=attempt, work=0, mates=mates))
                if not crossed.best.absent:
                    task.tour = crossed.best.tour
                    outcome = search_in_turn(pool, task, districts)
                    outcome.finds += crossed.finds
                    return outcome
            return crossed

        return grow

    def _reach(self, plan: Solution, is_end: bool) -> tuple[int, tuple[float, float]]:
        """In how many districts a child is searched, and between which heats."""
        if self._raced and self.context.rng.random() < _SMALL_DISTRICT_RATE:
            return most_districts(plan.tour), _SMALL_DISTRICT_HEATS
        heat = self._between(self._first_heat, _HEATS[1])
        return self._districts, (heat * (_END_HEAT if is_end else 1), heat * _COOLING)

    def _spreading_share(self) -> float:
        least, most = _SPREADING
        middle = self.progress + self.context.budget.stride / 2
        return min(most, least + middle**_SPREADING_POWER) if self.preset.crossover else 0.0

    def _between(self, first: float, last: float) -> float:
        return first * (last / first) ** self.progress

    def _weights(self, genome: Floats) -> Weights:
        return self.context.weights(genome[:WEIGHT_GENES])
