"""Fleet reduction: where a truck costs more than its driving, first do without as many as can be.

A route is dissolved and no new one may open. Each step that a customer stays out raises their
price, until the search makes room for them (the absence counters of Christiaens and Vanden Berghe).
"""

import math

import numpy as np

from coldroute.search.coverage import INSISTENCE, SQUEEZING_HEAT
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import SearchTask, Solution
from coldroute.search.runtime.tours import Tour, joined, loosened, routes_of, vehicles_of

_SEARCHES = 2
_MOST_PROGRESS = 0.4
_FIRST_PRICE = 3.0  # of leaving a customer out, in usual moves


def shrink_fleet(context: SearchContext, plan: Solution) -> Solution:
    budget, weights, vehicles = context.budget, plan.weights, context.problem.vehicles
    fixed = weights[0] * vehicles["fixed_cost"][vehicles_of(plan.tour)].sum()
    if fixed < 0.5 * plan.score:
        return plan
    demand_kg = context.problem.sites["demand_kg"][plan.tour["customer"]].sum()
    fewest = max(1, math.ceil(demand_kg / vehicles["capacity_kg"].max() - 1e-9))
    tasks: list[SearchTask] = []
    while budget.progress < _MOST_PROGRESS and not budget.is_spent():
        routes, unit = len(vehicles_of(plan.tour)), context.heat_unit(plan, weights)
        if routes <= fewest:
            break
        tasks = tasks or [
            SearchTask(
                _without_a_route(context, plan.tour),
                weights,
                seed=0,
                work=context.generation_work // _SEARCHES,
                heats=(SQUEEZING_HEAT * unit,) * 2,
                most_routes=routes - 1,
                absence_prices=np.full(len(context.problem.sites), _FIRST_PRICE * unit),
                insistence=INSISTENCE * unit,
            )
            for _ in range(_SEARCHES)
        ]
        for task in tasks:
            task.seed = context.seed()
        outcomes = context.run(tasks)
        for task, outcome in zip(tasks, outcomes, strict=False):
            task.tour, task.absence_prices = outcome.last.tour, outcome.absence_prices
        if done := [outcome.best for outcome in outcomes if not outcome.best.absent]:
            plan, tasks = min(done, key=lambda found: found.score), []
            context.keep([plan])
        context.end_generation()
    return plan


def _without_a_route(context: SearchContext, tour: Tour) -> Tour:
    routes = sorted(routes_of(tour), key=len)
    dropped = routes.pop(int(context.rng.integers(min(2, len(routes)))))
    return joined((*routes, loosened(dropped)))
