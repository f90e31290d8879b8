"""The encoding and repair that every algorithm shares.

A genome is three weights on the objectives, a key per customer that orders the visits, and a
truck per customer; all in 0..1. Keys are start times, so that a blend of two is a sensible order.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from coldroute.search.kernels.problem import NONE
from coldroute.search.kernels.worker import FOLLOWS
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import Floats, SearchTask, Solution
from coldroute.search.runtime.tours import Tour, loose_tour

WEIGHT_GENES = 3

_VARIED = 3
_A_GENERATION = 100  # evaluations: the paper's population


@dataclass
class Individual:
    genetics: "Genetics"
    plan: Solution
    genes: Floats | None = None  # as they were before repair

    @cached_property
    def genome(self) -> Floats:
        genes = np.full(self.genetics.length, 0.5) if self.genes is None else self.genes
        return self.genetics.written_back(genes, self.plan)


class Genetics:
    def __init__(self, context: SearchContext) -> None:
        self.context, customers = context, context.served
        sites, vehicles = context.problem.sites[:], context.problem.vehicles[:]
        self.length = WEIGHT_GENES + 2 * len(customers)
        self._keys = slice(WEIGHT_GENES, WEIGHT_GENES + len(customers))
        self._trucks = slice(WEIGHT_GENES + len(customers), None)
        self._vehicle_of = np.repeat(np.arange(len(vehicles)), vehicles["count"])
        self._first_truck = np.cumsum(vehicles["count"]) - vehicles["count"]
        self._home, self._near_depot = vehicles["home"], sites["start_depot"]
        self._column = np.zeros(len(sites), np.intp)
        self._column[customers] = np.arange(len(customers))
        self._dawn = float(sites["opens"][: context.problem.rules.depots].min())
        ends = sites["latest"][customers]
        self._day_min = max(
            float(ends[ends < 1e9].max(initial=0)) - self._dawn, 1440.0 * (ends >= 1e9).any(), 1.0
        )

    def random(self, count: int) -> Floats:
        return self.context.rng.random((count, self.length))

    def tour_of(self, genome: Floats) -> Tour:
        """Each truck visits its customers in the order of their keys; it may break rules."""
        trucks = self._rounded(genome)
        order = np.lexsort((genome[self._keys], trucks))
        trucks, tour = trucks[order], loose_tour(self.context.served[order])
        vehicles = self._vehicle_of[trucks]
        homes = self._home[vehicles]
        tour["depot"] = np.where(homes == NONE, self._near_depot[tour["customer"]], homes)
        vehicles[1:][trucks[1:] == trucks[:-1]] = FOLLOWS
        tour["vehicle"] = vehicles
        return tour

    def order_of(self, genome: Floats) -> Tour:
        """The customers in the order of their keys, on no truck."""
        return loose_tour(self.context.served[np.argsort(genome[self._keys], kind="stable")])

    def moved(self, mother: Floats, child: Floats) -> NDArray[np.int64]:
        """The few customers whose genes variation changed most, in their new order."""
        change = np.abs(child - mother)
        change = change[self._keys] + change[self._trucks]
        # Lots break ties, or the file's first rows would be moved most often.
        rows = np.lexsort((self.context.rng.random(len(change)), -change))[:_VARIED]
        rows = rows[change[rows] > 0]
        return self.context.served[rows[np.argsort(child[self._keys][rows])]].astype(np.int64)

    def written_back(self, genome: Floats, plan: Solution) -> Floats:
        """The genome that decodes to this plan, with the weights that it had."""
        tour, genome = plan.tour[: len(plan.tour) - plan.absent], genome.copy()
        if len(tour):
            firsts = np.flatnonzero(tour["vehicle"] >= 0)
            vehicles = tour["vehicle"][firsts]
            order = np.argsort(vehicles, kind="stable")
            turn = np.empty(len(firsts), np.intp)
            turn[order] = np.arange(len(firsts)) - np.searchsorted(vehicles[order], vehicles[order])
            trucks = np.repeat(
                self._first_truck[vehicles] + turn, np.diff(firsts, append=len(tour))
            )
            columns = self._column[tour["customer"]]
            minutes = (
                tour["start"] - self._dawn + np.arange(len(tour)) / len(tour)
            )  # ties keep order
            genome[self._keys][columns] = minutes / max(self._day_min + 1, minutes.max())
            genome[self._trucks][columns] = (trucks + 0.5) / len(self._vehicle_of)
        return genome

    def evaluate(self, genomes: Floats) -> list[Individual]:
        """Decode, repair and price genomes, and archive them. Fewer return if the budget ends.

        Every 100 count as a generation, whatever they are for, so that budgets are equal.
        """
        context = self.context
        left = context.budget.generations_left * _A_GENERATION - context.evaluations % _A_GENERATION
        genomes = genomes[: int(max(0, min(len(genomes), left)))]
        tasks = [
            SearchTask(self.tour_of(g), context.weights(g[:WEIGHT_GENES]), context.seed())
            for g in genomes
        ]
        plans = [outcome.best for outcome in context.run(tasks)]
        context.keep(plans)
        for _ in range((context.evaluations % _A_GENERATION + len(plans)) // _A_GENERATION):
            context.end_generation()
        context.evaluations += len(plans)
        return [Individual(self, plan, g) for g, plan in zip(genomes, plans, strict=False)]

    def _rounded(self, genome: Floats) -> NDArray[np.intp]:
        fleet = len(self._vehicle_of)
        return np.minimum((genome[self._trucks] * fleet).astype(np.intp), fleet - 1)
