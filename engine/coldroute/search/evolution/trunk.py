"""One deep search for a cheap, clean plan, from which the first population branches.

On a large day, which trucks work, from which depots and on which trips, takes a long cooling to
settle. A population that shares the budget cools each of its plans too fast for that.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.districts import merged, side_by_side
from coldroute.search.runtime.thread_pool import Floats, SearchTask, Solution, Weights

_LEAST_CUSTOMERS, _LEAST_WITH_RELOADS = 300, 100  # a smaller day does better without a trunk
_LEAST_GENERATIONS = 10
_SHARE = 0.55  # of the budget
_RACED_BY, _BRANCHED_BY = 0.36, 0.68  # instead, where the trunk is raced
# Punctuality is won back later by small moves. Weighed fully, it freezes trucks and trips too soon.
_GENES = np.array([0.6, 0.05, 0.35])
_HEATS, _TWIG_HEATS = (1.7, 0.15), (0.4, 0.1)  # in units of a usual move
_RIVALS, _WORK_TO_RACE = 4, 3e7  # for each customer: with less, a rival cools too fast to judge
_RACE_HEATS = (1.4, 0.8, 0.6, 0.45, 0.33, 0.22)
_BOUGH_HEATS = (0.55, 0.15)  # enough to refill the trips, too little to move the trucks
# On cost, satisfaction and CO2. They zigzag over the front, so each profits by those before it.
_BOUGH_GENES = np.array(
    [
        (0.65, 0.12, 0.23),
        (0.35, 0.05, 0.6),
        (0.85, 0.1, 0.05),
        (0.45, 0.25, 0.3),
        (0.65, 0.25, 0.1),
        (0.25, 0.08, 0.67),
    ]
)
_STRINGS, RACED_STRINGS = (7.0, 6.5), (5.0, 5.0)
_TURNS = 3  # in a generation: the last is on the whole plan, and the others on its halves

_Walk = tuple[Solution, Solution]  # its end and its best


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
    """Anneal the archive's best plan, with a twig for each row of genes in turn.

    A raced trunk then grows boughs: deeper searches, each towards its own part of the front.
    """
    weights, twigs = context.weights(_GENES), cycle(twig_genes)
    best = context.archive.best_for(weights)
    timed = context.pool.search(SearchTask(best.tour, weights, context.seed())).best
    best = best if timed.absent else timed
    began = context.budget.progress
    if is_raced(context):
        _race(context, best, weights, twigs, began + (1 - began) * _RACED_BY)
        _branch(context, began + (1 - began) * _BRANCHED_BY)
    else:
        _cool(context, best, weights, twigs, began + (1 - began) * _SHARE)


def _generations(context: SearchContext, until: float, heats: Sequence[float]) -> Iterator[Floats]:
    """The first and last heat of each, up to this progress, through `heats` at even intervals."""
    budget = context.budget
    stages = np.linspace(budget.progress, until, len(heats))
    while budget.progress < until and not budget.is_spent():
        ends = budget.progress + np.array([0, budget.stride])
        yield np.exp(np.interp(ends, stages, np.log(heats)))
        context.end_generation()


def _race(
    context: SearchContext, start: Solution, weights: Weights, twigs: Iterator[Floats], until: float
) -> None:
    """Several quick coolings, of which the archive keeps the best."""
    walks, work = [(start, start)] * _RIVALS, context.generation_work // _RIVALS
    for heats in _generations(context, until, _RACE_HEATS):
        leader = min((best for _, best in walks), key=lambda plan: plan.point @ weights)
        heats *= context.heat_unit(leader, weights)
        tasks = [_task(context, walker, weights, work, heats) for walker, _ in walks]
        tasks += [_twig(context, leader, next(twigs), work // 10) for _ in range(2)]
        _walk_on(context, walks, tasks)


def _branch(context: SearchContext, until: float) -> None:
    """Grow the boughs, as many at a time as there are threads."""
    turns = np.array_split(_BOUGH_GENES, math.ceil(len(_BOUGH_GENES) / context.sure_threads))
    ends = np.linspace(context.budget.progress, until, 1 + len(turns))[1:]
    for genes, end in zip(turns, ends.tolist(), strict=True):
        _grow_boughs(context, [context.weights(row) for row in genes], end)


def _grow_boughs(context: SearchContext, aims: Sequence[Weights], until: float) -> None:
    """Warm the archive's best plan under each of these weights, and cool it again."""
    walks = [(plan, plan) for plan in map(context.archive.best_for, aims)]
    work = context.generation_work // len(aims)
    for heats in _generations(context, until, _BOUGH_HEATS):
        tasks = [
            _task(context, walker, weights, work, heats * context.heat_unit(best, weights))
            for (walker, best), weights in zip(walks, aims, strict=True)
        ]
        _walk_on(context, walks, [replace(task, wants_finds=True) for task in tasks])


def _walk_on(context: SearchContext, walks: list[_Walk], tasks: Sequence[SearchTask]) -> None:
    """The first tasks carry these walks on. What any task finds is archived."""
    outcomes = context.run(tasks)
    for number, outcome in enumerate(outcomes[: len(walks)]):
        if not outcome.last.absent:
            walks[number] = outcome.last, context.crossed(walks[number][1], outcome.best)
    finds = [plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)]
    context.keep([*(best for _, best in walks), *finds])


def _cool(
    context: SearchContext, best: Solution, weights: Weights, twigs: Iterator[Floats], until: float
) -> None:
    walker, work = best, context.generation_work // (2 * _TURNS)
    for heat, _ in _generations(context, until, _HEATS):
        heats = np.full(2, heat * context.heat_unit(best, weights))
        for turn in range(1, 1 + _TURNS):
            task = _task(context, walker, weights, work, heats)
            if turn < _TURNS:
                walk = _walk_districts(context, task, 2)
            else:
                walk = _walk_whole(context, task, _twig(context, best, next(twigs), work))
            if walk:
                walker, best = walk[0], context.crossed(best, walk[1])
        context.keep([best])


def _task(
    context: SearchContext, plan: Solution, weights: Weights, work: int, heats: Floats
) -> SearchTask:
    hot, cold = heats.tolist()
    strings = RACED_STRINGS if is_raced(context) else _STRINGS
    return SearchTask(plan.tour, weights, context.seed(), work, (hot, cold), strings)


def _twig(context: SearchContext, plan: Solution, genes: Floats, work: int) -> SearchTask:
    """A cool search under other weights. It keeps the front wide, should the user stop early."""
    weights = context.weights(genes)
    heats = np.array(_TWIG_HEATS) * context.heat_unit(plan, weights)
    return replace(_task(context, plan, weights, work, heats), wants_finds=True)


def _walk_districts(context: SearchContext, task: SearchTask, count: int) -> _Walk | None:
    """None if it was cut short, or left someone out."""
    parts = side_by_side(context.problem, task.tour, count, context.rng)
    outcomes = context.run(
        [replace(task, tour=tour, trucks=trucks, seed=context.seed()) for tour, trucks in parts]
    )
    if len(outcomes) < len(parts) or any(outcome.last.absent for outcome in outcomes):
        return None
    return merged([o.last for o in outcomes]), merged([o.best for o in outcomes])


def _walk_whole(context: SearchContext, task: SearchTask, twig: SearchTask) -> _Walk | None:
    outcomes = context.run([replace(task, wants_finds=True), twig])
    context.keep([plan for outcome in outcomes for plan in (outcome.best, *outcome.finds)])
    if not outcomes or outcomes[0].last.absent:
        return None
    return outcomes[0].last, outcomes[0].best
