"""One deep search for a balanced plan, from which the first population branches.

Which trucks work, from which depots and on which trips, takes a long cooling to settle. A
population that shares a short budget cools each of its plans too fast for that.
"""

from dataclasses import replace

import numpy as np

from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.districts import merged, side_by_side
from coldroute.search.runtime.thread_pool import Floats, SearchTask, Solution

_GENES = np.array([0.4, 0.2, 0.4])
_HEATS, _BRANCH_HEATS = (1.3, 0.2), (0.7, 0.1)  # in units of a usual move
_STRINGS = (7.0, 8.0)
_TURNS = 3  # in a generation: the last is on the whole plan, and the others on its halves


def grow_trunk(context: SearchContext, until: float) -> Solution:
    """Anneal the archive's most balanced plan up to this progress of the budget."""
    budget, weights = context.budget, context.weights(_GENES)
    best = context.archive.best_for(weights)
    timed = context.run([SearchTask(best.tour, weights, context.seed())])[0].best
    walker = best = best if timed.absent else timed
    began, work = budget.progress, context.generation_work // (2 * _TURNS)
    while budget.progress < until and not budget.is_spent():
        hot, cold = _HEATS
        heat = hot * (cold / hot) ** ((budget.progress - began) / (until - began))
        heat *= context.heat_unit(best, weights)
        task = SearchTask(walker.tour, weights, 0, work, (heat, heat), _STRINGS)
        for turn in range(1, 1 + _TURNS):
            task.tour = walker.tour
            ends = _walk_twice(context, task) if turn == _TURNS else _walk_halves(context, task)
            if ends:
                walker, best = ends[0], context.crossed(best, ends[1])
        context.keep([best])
        context.end_generation()
    return best


def _walk_halves(context: SearchContext, task: SearchTask) -> tuple[Solution, Solution] | None:
    """Where the walk ended, and its best plan; None if it lost a customer or was cut short."""
    halves = side_by_side(context.problem, task.tour, 2, context.rng)
    if len(halves) < 2:
        return _walk_twice(context, task)
    outcomes = context.run(
        [replace(task, tour=tour, trucks=trucks, seed=context.seed()) for tour, trucks in halves]
    )
    if len(outcomes) < 2 or any(outcome.last.absent for outcome in outcomes):
        return None
    return merged([o.last for o in outcomes]), merged([o.best for o in outcomes])


def _walk_twice(context: SearchContext, task: SearchTask) -> tuple[Solution, Solution] | None:
    outcomes = context.run([replace(task, seed=context.seed(), wants_finds=True) for _ in range(2)])
    context.keep([plan for outcome in outcomes for plan in outcome.finds])
    if len(outcomes) < 2 or any(outcome.last.absent for outcome in outcomes):
        return None
    one, other = outcomes
    return context.crossed(one.last, other.last), context.crossed(one.best, other.best)


def branch(context: SearchContext, trunk: Solution, genes: Floats, share: float) -> None:
    """Search from the trunk under each row of genes, with this share of the budget in all."""
    work = int(share * context.whole_work / len(genes))
    tasks = []
    for weights in map(context.weights, genes):
        hot, cold = (heat * context.heat_unit(trunk, weights) for heat in _BRANCH_HEATS)
        tasks.append(
            SearchTask(
                trunk.tour, weights, context.seed(), work, (hot, cold), _STRINGS, wants_finds=True
            )
        )
    context.keep([plan for o in context.run(tasks) for plan in (o.best, *o.finds)])
    context.budget.generation += round(share * context.whole_work / context.generation_work)
    context.report()
