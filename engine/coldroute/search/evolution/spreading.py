"""Crossover through the archive, so that a route found for one plan improves its neighbours."""

import numpy as np

from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.scratch import MOST_MATES
from coldroute.search.runtime.thread_pool import SearchTask, Solution
from coldroute.search.runtime.tours import Tour

_WORK_PER_CUSTOMER, _LEAST_WORK = 6000, 600_000  # in one task
_BATCH = 40  # tasks between two looks at the archive
_STRAY = (0.0, 1.0, 0.3)  # of the weights' logarithms: other weights time the same routes otherwise
_HEATS = (0.1, 0.05)  # for the work that the mates leave over, in units of a usual move


def mates_for(context: SearchContext, plan: Solution, count: int = MOST_MATES) -> list[Tour]:
    """Archived plans by lot, the nearer on the front the likelier."""
    archive = context.archive
    apart = np.abs(archive.points - plan.point) @ (1 / context.spans)
    rows = np.argsort(apart * context.rng.random(len(apart)))[:count]
    return [archive.plans[row].tour for row in rows.tolist()]


def spread(context: SearchContext, work: float) -> None:
    each = max(_LEAST_WORK, _WORK_PER_CUSTOMER * len(context.served))
    count = min(round(work / each), len(context.archive.plans) - 1)
    for first in range(0, count, _BATCH):
        if context.budget.is_interrupted():
            return
        tasks = [_task(context, each) for _ in range(min(_BATCH, count - first))]
        context.keep([plan for o in context.run(tasks) for plan in (o.best, *o.finds)])


def _task(context: SearchContext, work: int) -> SearchTask:
    plan = context.archive.plans[context.rng.integers(len(context.archive.plans))]
    cost, loss, co2 = (np.exp(context.rng.normal(0, _STRAY)) * plan.weights).tolist()
    unit = context.heat_unit(plan, weights := (cost, loss, co2))
    heats, mates = (unit * _HEATS[0], unit * _HEATS[1]), mates_for(context, plan)
    return SearchTask(
        plan.tour, weights, context.seed(), work, heats, wants_finds=True, mates=mates
    )
