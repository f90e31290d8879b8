"""Who can be served: the most weight, then the most customers, comes before every objective."""

from collections.abc import Sequence

import numpy as np

from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import Floats, SearchTask, Solution
from coldroute.search.runtime.tours import Tour, joined, left_out, loose_tour, placed

CHEAPEST = (1.0, 0.0, 0.0)
# For searches that make room for absent customers, in units of a usual move.
SQUEEZING_HEAT, INSISTENCE = 0.1, 0.02

_SEARCHES = 4
_TRIED_ALONE = 500
_MOST_PROGRESS = 0.5
_PATIENCE = 0.2  # of the budget, without serving more


def cover(context: SearchContext, earlier: Sequence[Tour]) -> Solution:
    """A plan that serves as much as could be found room for, without those it leaves out."""
    sites, everyone = context.problem.sites, context.everyone
    orders = (sites["closes"][everyone], -_goods_kg(context)[everyone])
    tours = [*earlier, *(loose_tour(everyone[np.argsort(by, kind="stable")]) for by in orders)]
    built = [
        o.best for o in context.run([SearchTask(tour, CHEAPEST, context.seed()) for tour in tours])
    ]
    best = min(built, key=lambda plan: _shortfall(context, plan))
    if best.absent and not context.budget.is_spent():
        best = _serve_more(context, best)
    return Solution(placed(best.tour), best.weights, best.point)


def _goods_kg(context: SearchContext) -> Floats:
    return context.problem.sites["demand_kg"] + context.problem.sites["pickup_kg"]


def _shortfall(context: SearchContext, plan: Solution) -> tuple[float, int]:
    return round(float(context.problem.sites["weight"][left_out(plan.tour)].sum()), 6), plan.absent


def _serve_more(context: SearchContext, first: Solution) -> Solution:
    """Two kinds of search: some insist ever more on whoever is out, the others weigh orders."""
    out = left_out(first.tour)
    alone = context.pool.run(
        [SearchTask(loose_tour([c]), CHEAPEST, 0) for c in out[:_TRIED_ALONE]],
        context.budget.is_interrupted,
    )
    hopeless = [c for c, outcome in zip(out, alone, strict=False) if outcome.best.absent]
    hopeful = np.setdiff1d(out, hopeless)
    if not len(hopeful):
        return first
    tour = joined((placed(first.tour), loose_tour(hopeful)))
    best = first = Solution(tour, first.weights, first.point, len(hopeful))
    unit, weight = context.heat_unit(first, CHEAPEST), context.problem.sites["weight"]
    truck = context.problem.vehicles["fixed_cost"].max() + 10 * unit
    by_weight = 10 * truck * (weight / max(weight[tour["customer"]].mean(), 1e-9) + 0.02)
    walkers = [
        (tour, np.full(len(weight), truck) if n % 2 else by_weight) for n in range(_SEARCHES)
    ]
    budget, gained_at = context.budget, context.budget.progress
    cool = SQUEEZING_HEAT * unit
    while best.absent and budget.progress < min(_MOST_PROGRESS, gained_at + _PATIENCE):
        tasks = [
            SearchTask(
                walked,
                CHEAPEST,
                context.seed(),
                context.generation_work // _SEARCHES,
                heats=(cool if number % 2 else truck / (1 + 4 * number), cool),
                absence_prices=prices,
                insistence=INSISTENCE * unit if number % 2 else 0.0,
            )
            for number, (walked, prices) in enumerate(walkers)
        ]
        outcomes = context.run(tasks)
        walkers = [(o.last.tour, o.absence_prices) for o in outcomes]
        found = min((o.best for o in outcomes), key=lambda plan: _shortfall(context, plan))
        if _shortfall(context, found) < _shortfall(context, best):
            best, gained_at = found, budget.progress
        context.end_generation()
        if budget.is_spent():
            break
    return best
