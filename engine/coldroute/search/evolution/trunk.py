"""One deep search for a balanced plan, from which the first population branches.

On a large day, which trucks work, from which depots and on which trips, takes a long cooling to
settle. A population that shares the budget cools each of its plans too fast for that.
"""

from dataclasses import replace

import numpy as np

from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.districts import merged, side_by_side
from coldroute.search.runtime.thread_pool import Floats, SearchTask, Solution

_LEAST_CUSTOMERS, _LEAST_WITH_RELOADS = 300, 100  # a smaller day does better without a trunk
_LEAST_GENERATIONS = 10
_TRUNK_SHARE, _BRANCH_SHARE = 0.55, 0.1  # of the budget
_GENES = np.array([0.4, 0.2, 0.4])
_HEATS, _BRANCH_HEATS, _TWIG_HEATS = (1.3, 0.2), (0.7, 0.1), (0.4, 0.1)  # in usual moves
_STRINGS = (7.0, 8.0)
_TURNS = 3  # in a generation: the last is on the whole plan, and the others on its halves


def needs_trunk(context: SearchContext) -> bool:
    least = _LEAST_WITH_RELOADS if context.problem.rules.reloads else _LEAST_CUSTOMERS
    return len(context.served) >= least and context.budget.generations_left >= _LEAST_GENERATIONS


def grow_tree(context: SearchContext, genes: Floats) -> None:
    """Archive a trunk, and a branch of it for each row of genes."""
    trunk = _grow_trunk(context, genes)
    if context.budget.is_spent():
        return
    generations = max(1, round(_BRANCH_SHARE * context.whole_work / context.generation_work))
    work = generations * context.generation_work // len(genes)
    tasks = [_branch(context, trunk, row, work, _BRANCH_HEATS) for row in genes]
    context.keep([plan for o in context.run(tasks) for plan in (o.best, *o.finds)])
    context.end_generation(generations)


def _branch(
    context: SearchContext, plan: Solution, genes: Floats, work: int, heats: tuple[float, float]
) -> SearchTask:
    weights = context.weights(genes)
    hot, cold = (heat * context.heat_unit(plan, weights) for heat in heats)
    return SearchTask(
        plan.tour, weights, context.seed(), work, (hot, cold), _STRINGS, wants_finds=True
    )


def _grow_trunk(context: SearchContext, genes: Floats) -> Solution:
    """Anneal the archive's most balanced plan."""
    budget, weights = context.budget, context.weights(_GENES)
    best = context.archive.best_for(weights)
    timed = context.pool.search(SearchTask(best.tour, weights, context.seed())).best
    walker = best = best if timed.absent else timed
    began, work = budget.progress, context.generation_work // (2 * _TURNS)
    span, (hot, cold) = _TRUNK_SHARE * (1 - began), _HEATS
    while budget.progress < began + span and not budget.is_spent():
        heat = hot * (cold / hot) ** ((budget.progress - began) / span)
        heat *= context.heat_unit(best, weights)
        for turn in range(1, 1 + _TURNS):
            task = SearchTask(walker.tour, weights, context.seed(), work, (heat, heat), _STRINGS)
            if turn < _TURNS:
                ends = _walk_halves(context, task)
            else:
                row = genes[budget.generation % len(genes)]
                ends = _walk_whole(context, task, _branch(context, best, row, work, _TWIG_HEATS))
            if ends:
                walker, best = ends[0], context.crossed(best, ends[1])
        context.keep([best])
        context.end_generation()
    return best


def _walk_halves(context: SearchContext, task: SearchTask) -> tuple[Solution, Solution] | None:
    """Where the walk ended, and its best plan; None if it lost a customer or was cut short."""
    halves = side_by_side(context.problem, task.tour, 2, context.rng)
    outcomes = context.run(
        [replace(task, tour=tour, trucks=trucks, seed=context.seed()) for tour, trucks in halves]
    )
    if len(outcomes) < len(halves) or any(outcome.last.absent for outcome in outcomes):
        return None
    return merged([o.last for o in outcomes]), merged([o.best for o in outcomes])


def _walk_whole(
    context: SearchContext, task: SearchTask, twig: SearchTask
) -> tuple[Solution, Solution] | None:
    """The other thread grows a twig, so that a search stopped early still has a wide front."""
    outcomes = context.run([replace(task, wants_finds=True), twig])
    context.keep([plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)])
    if not outcomes or outcomes[0].last.absent:
        return None
    return outcomes[0].last, outcomes[0].best
