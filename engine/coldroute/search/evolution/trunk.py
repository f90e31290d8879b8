"""One deep search for a cheap, clean plan, from which the first population branches.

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
_SHARE = 0.55  # of the budget
# Punctuality is won back later by small moves. Weighed fully, it freezes trucks and trips too soon.
_GENES = np.array([0.6, 0.05, 0.35])
_HEATS, _TWIG_HEATS = (1.7, 0.15), (0.4, 0.1)  # in units of a usual move
_STRINGS = (7.0, 6.5)
_TURNS = 3  # in a generation: the last is on the whole plan, and the others on its halves

_Walk = tuple[Solution, Solution] | None  # its end and its best; None if cut short or incomplete


def needs_trunk(context: SearchContext, hurried: bool) -> bool:
    """Without reloads, a population that has the time to cool does better on its own."""
    if context.budget.generations_left < _LEAST_GENERATIONS:
        return False
    if context.problem.rules.reloads:
        return len(context.served) >= _LEAST_WITH_RELOADS
    return hurried and len(context.served) >= _LEAST_CUSTOMERS


def grow_trunk(context: SearchContext, twig_genes: Floats) -> None:
    """Anneal the archive's best plan for `_GENES`, with a twig for each row of genes in turn."""
    budget, weights = context.budget, context.weights(_GENES)
    best = context.archive.best_for(weights)
    timed = context.pool.search(SearchTask(best.tour, weights, context.seed())).best
    walker = best = best if timed.absent else timed
    began, work = budget.progress, context.generation_work // (2 * _TURNS)
    span, (hot, cold) = _SHARE * (1 - began), _HEATS
    while budget.progress < began + span and not budget.is_spent():
        heat = hot * (cold / hot) ** ((budget.progress - began) / span)
        heat *= context.heat_unit(best, weights)
        for turn in range(1, 1 + _TURNS):
            task = SearchTask(walker.tour, weights, context.seed(), work, (heat, heat), _STRINGS)
            if turn < _TURNS:
                walk = _walk_halves(context, task)
            else:
                genes = twig_genes[budget.generation % len(twig_genes)]
                walk = _walk_whole(context, task, _twig(context, best, genes, work))
            if walk:
                walker, best = walk[0], context.crossed(best, walk[1])
        context.keep([best])
        context.end_generation()


def _twig(context: SearchContext, plan: Solution, genes: Floats, work: int) -> SearchTask:
    """A cool search under other weights. It keeps the front wide, should the user stop early."""
    weights = context.weights(genes)
    hot, cold = (heat * context.heat_unit(plan, weights) for heat in _TWIG_HEATS)
    return SearchTask(plan.tour, weights, context.seed(), work, (hot, cold), _STRINGS)


def _walk_halves(context: SearchContext, task: SearchTask) -> _Walk:
    halves = side_by_side(context.problem, task.tour, 2, context.rng)
    outcomes = context.run(
        [replace(task, tour=tour, trucks=trucks, seed=context.seed()) for tour, trucks in halves]
    )
    if len(outcomes) < len(halves) or any(outcome.last.absent for outcome in outcomes):
        return None
    return merged([o.last for o in outcomes]), merged([o.best for o in outcomes])


def _walk_whole(context: SearchContext, task: SearchTask, twig: SearchTask) -> _Walk:
    outcomes = context.run([replace(one, wants_finds=True) for one in (task, twig)])
    context.keep([plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)])
    if not outcomes or outcomes[0].last.absent:
        return None
    return outcomes[0].last, outcomes[0].best
