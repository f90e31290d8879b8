"""The route search on one objective alone."""

from collections.abc import Sequence

import numpy as np

from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.districts import merged, side_by_side
from coldroute.search.runtime.thread_pool import (
    LONG_STRINGS,
    SHORT_STRINGS,
    SearchTask,
    Solution,
    Weights,
)
from coldroute.search.runtime.tours import trucks_of
from coldroute.search.single_goal.fleet_reduction import shrink_fleet

_COLUMN = {"cost": 0, "satisfaction": 1, "co2": 2}
_TIE_BREAK = 1e-4
_HEATS = (1.6, 0.03)  # first and last, in units of a usual move
_SEARCHES = 4  # at most: walkers times districts
_WALKER_WORK = 3e6  # for each customer: with less, fewer walkers get further
_DISTRICT_CUSTOMERS = 250
_SHORT_ROUTE = 10
_LEFT_ALONE = 0.2  # the progress until which no walker is replaced


def goal_weights(context: SearchContext) -> Weights | None:
    """None unless the settings ask for one goal alone."""
    only = context.settings.only
    if only is None or only == "cost":
        return only and context.settings.cost_weights
    shares = np.full(3, _TIE_BREAK)
    shares[_COLUMN[only]] = 1.0
    cost, loss, co2 = (shares * context.spans[0] / context.spans).tolist()
    return cost, loss, co2


def minimise(context: SearchContext, seeds: Sequence[Solution], weights: Weights) -> None:
    """Anneal a few walkers, or on a large problem the districts of one plan, side by side."""
    budget = context.budget
    context.keep(seeds)
    best = context.run(
        [SearchTask(context.archive.best_for(weights).tour, weights, context.seed())]
    )[0].best
    if best.absent:  # under these weights a route no longer charges in time
        best = seeds[0]
    best = shrink_fleet(context, best)
    size = len(best.tour) / _DISTRICT_CUSTOMERS
    districts = 1 if size < 1 else 2 * max(1, round(size / 2))  # even, for two cores
    affordable = 2 * int(context.whole_work / len(best.tour) / _WALKER_WORK / 2)
    searches = min(_SEARCHES, max(affordable, context.sure_threads))
    walkers = [_in_short_routes(context, best)] * max(1, searches // districts)
    began = budget.progress
    strings = SHORT_STRINGS if context.problem.rules.reloads else LONG_STRINGS  # trips are short
    while not budget.is_spent():
        progress = (budget.progress - began) / (1 - began)
        heats = context.cooling(_HEATS, progress, context.heat_unit(best, weights))
        parts = [
            side_by_side(context.problem, walker.tour, districts, context.rng) for walker in walkers
        ]
        work = context.generation_work / len(walkers) / len(best.tour)
        outcomes = context.run(
            [
                SearchTask(
                    tour,
                    weights,
                    context.seed(),
                    int(work * len(tour)),
                    heats,
                    strings,
                    trucks,
                )
                for part in parts
                for tour, trucks in part
            ]
        )
        for number, part in enumerate(parts):
            own, outcomes = outcomes[: len(part)], outcomes[len(part) :]
            if len(own) == len(part) and not any(outcome.last.absent for outcome in own):
                walkers[number] = merged([outcome.last for outcome in own])
                best = context.crossed(best, merged([outcome.best for outcome in own]))
        worst = int(np.argmax([walker.score for walker in walkers]))
        if progress > _LEFT_ALONE and walkers[worst].is_far_behind(best, weights, heats[1]):
            walkers[worst] = best
        context.keep([best])
        context.end_generation()
    context.keep([best])


def _in_short_routes(context: SearchContext, plan: Solution) -> Solution:
    """Where trucks are free, start with many: a search joins routes more easily than opens them."""
    vehicles, tour = context.problem.vehicles, plan.tour.copy()
    spare = vehicles["count"] - trucks_of(tour, len(vehicles))
    spare[plan.weights[0] * vehicles["fixed_cost"] >= context.heat_unit(plan, plan.weights)] = 0
    for place, kind in enumerate(plan.tour["vehicle"].tolist()):
        if kind >= 0:
            first, vehicle = place, kind
        elif (place - first) % _SHORT_ROUTE == 0 and spare[vehicle] > 0:
            tour["vehicle"][place] = vehicle
            spare[vehicle] -= 1
    short = context.run([SearchTask(tour, plan.weights, context.seed())])[0].best
    return plan if short.absent else short
