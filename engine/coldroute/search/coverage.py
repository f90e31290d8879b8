"""Who can be served: the most weight, then the most customers, comes before every objective."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from coldroute.search.company import routes_in_company
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.thread_pool import SearchTask, Solution
from coldroute.search.runtime.tours import Tour, joined, left_out, loose_tour, placed, taken_out

CHEAPEST = (1.0, 0.0, 0.0)
# For searches that make room for absent customers, in units of a usual move.
SQUEEZING_HEAT, INSISTENCE = 0.1, 0.02

_SEARCHES = 4
_TRIED_ALONE, _TRIED_IN_COMPANY = 500, 60
_MOST_PROGRESS = 0.5
_PATIENCE = 0.2  # of the budget, without serving more


def cover(context: SearchContext, earlier: Sequence[Tour]) -> Solution:
    """A plan that serves as much as could be found room for, without those it leaves out."""
    sites, everyone = context.problem.sites, context.everyone
    orders = (sites["closes"][everyone], -sites["weight"][everyone])
    tours = [*earlier, *(loose_tour(everyone[np.argsort(by, kind="stable")]) for by in orders)]
    built = [
        o.best for o in context.run([SearchTask(tour, CHEAPEST, context.seed()) for tour in tours])
    ]
    best = min(built, key=lambda plan: _shortfall(context, plan))
    if best.absent and not context.budget.is_spent():
        best = _serve_more(context, best)
    return Solution(placed(best.tour), best.weights, best.point)


def _shortfall(context: SearchContext, plan: Solution) -> tuple[float, int]:
    return round(float(context.problem.sites["weight"][left_out(plan.tour)].sum()), 6), plan.absent


def _unfit_alone(context: SearchContext, out: Sequence[int]) -> list[int]:
    alone = context.pool.run(
        [SearchTask(loose_tour([c]), CHEAPEST, 0) for c in out[:_TRIED_ALONE]],
        context.budget.is_interrupted,
    )
    return [c for c, outcome in zip(out, alone, strict=False) if outcome.best.absent]


def _in_company(
    context: SearchContext, plan: Solution, unfit: list[int]
) -> tuple[Solution, set[int]]:
    """The plan with routes for those who need company, where that serves more; and who has none."""
    hopeless = set(unfit[_TRIED_IN_COMPANY:])
    for customer in unfit[:_TRIED_IN_COMPANY]:
        if customer not in left_out(plan.tour) or context.budget.is_interrupted():
            continue
        routes = list(islice(routes_in_company(context.pool, customer, CHEAPEST), _SEARCHES))
        if not routes:
            hopeless.add(customer)
        tasks = [
            SearchTask(_led_by(route, plan.tour), CHEAPEST, context.seed()) for route in routes
        ]
        found = [outcome.best for outcome in context.run(tasks)] if tasks else []
        plan = min((plan, *found), key=lambda option: _shortfall(context, option))
    return plan, hopeless


def _led_by(route: Tour, tour: Tour) -> Tour:
    """A tour with this route first, so that it has first call on the trucks."""
    others = placed(taken_out(placed(tour), route["customer"])) if len(placed(tour)) else tour[:0]
    return joined((route, others, loose_tour(np.setdiff1d(left_out(tour), route["customer"]))))


def _serve_more(context: SearchContext, first: Solution) -> Solution:
    """Two kinds of search: some insist ever more on whoever is out, the others weigh orders."""
    unfit = _unfit_alone(context, left_out(first.tour).tolist())
    first, hopeless = _in_company(context, first, unfit)
    hopeful = np.setdiff1d(left_out(first.tour), list(hopeless))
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
