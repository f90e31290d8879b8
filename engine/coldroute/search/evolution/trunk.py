"""One deep search for a cheap, clean plan, from which the first population branches.

On a large day, which trucks work, from which depots and on which trips, takes a long cooling to
settle. A population that shares the budget cools each of its plans too fast for that.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.districts import (
    SMALL_DISTRICT_HEATS,
    merged,
    most_districts,
    side_by_side,
)
from coldroute.search.runtime.thread_pool import Floats, SearchTask, Solution, Weights

_LEAST_CUSTOMERS, _LEAST_WITH_RELOADS = 300, 100  # a smaller day does better without a trunk
_LEAST_GENERATIONS = 10
_SHARE, _RACED_SHARE = 0.55, 0.67  # of the budget
# Punctuality is won back later by small moves. Weighed fully, it freezes trucks and trips too soon.
_GENES, _RACED_GENES = np.array([(0.6, 0.05, 0.35), (0.7, 0.05, 0.25)])
_HEATS, _TWIG_HEATS = (1.7, 0.15), (0.4, 0.1)  # in units of a usual move
_RIVALS, _WORK_TO_RACE = 4, 3e7  # for each customer: with less, a rival cools too fast to judge
_RACED_BY, _COOLED_BY = 0.45, 0.93  # of the trunk's share
_RACE_HEATS = (1.7, 0.8, 0.53, 0.35, 0.23, 0.15)
_WINNER_HEATS = (0.6, 0.12)  # enough to refill its trips, too little to move its trucks
_POLISHES = 5  # in a generation
_STRINGS, _RACED_STRINGS = (7.0, 6.5), (6.0, 5.5)
_TURNS = 3  # in a generation: the last is on the whole plan, and the others on its halves

_Walk = tuple[Solution, Solution] | None  # its end and its best; None if cut short or incomplete


def needs_trunk(context: SearchContext, hurried: bool) -> bool:
    """Without reloads, a population that has the time to cool does better on its own."""
    if context.budget.generations_left < _LEAST_GENERATIONS:
        return False
    if context.problem.rules.reloads:
        return len(context.served) >= _LEAST_WITH_RELOADS
    return hurried and len(context.served) >= _LEAST_CUSTOMERS


def is_raced(context: SearchContext) -> bool:
    """With reloads, full trips tie each truck to its depot long before the routes are good."""
    has_time = context.whole_work >= _WORK_TO_RACE * len(context.served)
    return bool(context.problem.rules.reloads) and has_time


def grow_trunk(context: SearchContext, twig_genes: Floats) -> None:
    """Anneal the archive's best plan, with a twig for each row of genes in turn."""
    raced, twigs = is_raced(context), cycle(twig_genes)
    weights = context.weights(_RACED_GENES if raced else _GENES)
    best = context.archive.best_for(weights)
    timed = context.pool.search(SearchTask(best.tour, weights, context.seed())).best
    best = best if timed.absent else timed
    began = context.budget.progress
    span = (_RACED_SHARE if raced else _SHARE) * (1 - began)
    if raced:
        best = _race(context, best, weights, twigs, began + span * _RACED_BY)
        best = _cool(context, best, weights, twigs, began + span * _COOLED_BY, _WINNER_HEATS)
        _polish(context, best, weights, began + span)
    else:
        _cool(context, best, weights, twigs, began + span, _HEATS)


def _generations(context: SearchContext, until: float, heats: Sequence[float]) -> Iterator[float]:
    """The heat of each, up to this progress. It passes through `heats` at even intervals."""
    budget = context.budget
    stages = np.linspace(budget.progress, until, len(heats))
    while budget.progress < until and not budget.is_spent():
        yield float(np.exp(np.interp(budget.progress, stages, np.log(heats))))
        context.end_generation()


def _race(
    context: SearchContext, start: Solution, weights: Weights, twigs: Iterator[Floats], until: float
) -> Solution:
    """The best of several quick coolings."""
    walkers, bests, leader = [start] * _RIVALS, [start] * _RIVALS, start
    work = context.generation_work // _RIVALS
    for heat in _generations(context, until, _RACE_HEATS):
        heat *= context.heat_unit(leader, weights)
        tasks = [_task(context, walker, weights, work, (heat, heat)) for walker in walkers]
        tasks += [_twig(context, leader, next(twigs), work // 10) for _ in range(2)]
        outcomes = context.run(tasks)
        for rival, outcome in enumerate(outcomes[:_RIVALS]):
            if not outcome.last.absent:
                walkers[rival] = outcome.last
                bests[rival] = context.crossed(bests[rival], outcome.best)
        leader = min(bests, key=lambda plan: plan.point @ weights)
        context.keep([*bests, *(plan for o in outcomes for plan in (o.best, *o.finds))])
    return leader


def _cool(
    context: SearchContext,
    best: Solution,
    weights: Weights,
    twigs: Iterator[Floats],
    until: float,
    heats: Sequence[float],
) -> Solution:
    walker, work = best, context.generation_work // (2 * _TURNS)
    for heat in _generations(context, until, heats):
        heat *= context.heat_unit(best, weights)
        for turn in range(1, 1 + _TURNS):
            task = _task(context, walker, weights, work, (heat, heat))
            if turn < _TURNS:
                walk = _walk_districts(context, task, 2)
            else:
                walk = _walk_whole(context, task, _twig(context, best, next(twigs), work))
            if walk:
                walker, best = walk[0], context.crossed(best, walk[1])
        context.keep([best])
    return best


def _polish(context: SearchContext, best: Solution, weights: Weights, until: float) -> None:
    work = context.generation_work // (_POLISHES * most_districts(best.tour))
    for _ in _generations(context, until, SMALL_DISTRICT_HEATS):
        hot, cold = (heat * context.heat_unit(best, weights) for heat in SMALL_DISTRICT_HEATS)
        for _ in range(_POLISHES):
            task = _task(context, best, weights, work, (hot, cold))
            if walk := _walk_districts(context, task, most_districts(best.tour)):
                best = walk[1]
        context.keep([best])


def _task(
    context: SearchContext, plan: Solution, weights: Weights, work: int, heats: tuple[float, float]
) -> SearchTask:
    strings = _RACED_STRINGS if is_raced(context) else _STRINGS
    return SearchTask(plan.tour, weights, context.seed(), work, heats, strings)


def _twig(context: SearchContext, plan: Solution, genes: Floats, work: int) -> SearchTask:
    """A cool search under other weights. It keeps the front wide, should the user stop early."""
    weights = context.weights(genes)
    hot, cold = (heat * context.heat_unit(plan, weights) for heat in _TWIG_HEATS)
    return replace(_task(context, plan, weights, work, (hot, cold)), wants_finds=True)


def _walk_districts(context: SearchContext, task: SearchTask, count: int) -> _Walk:
    parts = side_by_side(context.problem, task.tour, count, context.rng)
    outcomes = context.run(
        [replace(task, tour=tour, trucks=trucks, seed=context.seed()) for tour, trucks in parts]
    )
    if len(outcomes) < len(parts) or any(outcome.last.absent for outcome in outcomes):
        return None
    return merged([o.last for o in outcomes]), merged([o.best for o in outcomes])


def _walk_whole(context: SearchContext, task: SearchTask, twig: SearchTask) -> _Walk:
    outcomes = context.run([replace(task, wants_finds=True), twig])
    context.keep([plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)])
    if not outcomes or outcomes[0].last.absent:
        return None
    return outcomes[0].last, outcomes[0].best
