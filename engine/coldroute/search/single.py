"""The route search on one objective alone."""

from collections.abc import Sequence

import numpy as np

from coldroute.model.result import Objective
from coldroute.search.arena import Arena
from coldroute.search.crew import Floats, Found, Task, Weights
from coldroute.search.districts import merge, split
from coldroute.search.shrinking import shrink_fleet
from coldroute.search.tuning import T

_COLUMN = {"cost": 0, "satisfaction": 1, "co2": 2}
_TIE_BREAK = 1e-4


def weights_for(arena: Arena, only: Objective) -> Weights:
    shares = np.full(3, 0.0 if only == "cost" else _TIE_BREAK)
    shares[_COLUMN[only]] = 1.0
    cost, loss, co2 = (shares * arena.spans[0] / arena.spans).tolist()
    return cost, loss, co2


def minimise(arena: Arena, seeds: Sequence[Found], only: Objective, places: Floats) -> None:
    """Anneal a few walkers, or on a large problem the districts of one plan, side by side."""
    weights, budget = weights_for(arena, only), arena.budget
    arena.keep(seeds)
    best = arena.run([Task(arena.archive.best_for(weights).tour, weights, arena.seed())])[0].best
    best = shrink_fleet(arena, min(best, *seeds, key=lambda p: (p.absent, p.point @ weights)))
    districts = 1 if len(best.tour) < T.part else 2 * max(1, round(len(best.tour) / T.part / 2))
    walkers, began = [best] * max(1, T.owalk // districts), budget.progress
    while not budget.is_spent():
        progress = (budget.progress - began) / (1 - began)
        unit = arena.heat_unit(best, weights)
        first, last = arena.cooling((T.oh0, T.oh1), progress, unit)
        parts = [split(arena, walker.tour, districts, places) for walker in walkers]
        work = arena.generation_work / len(walkers) / len(best.tour)
        donors = (
            [best.tour, *(w.tour for w in walkers[:3])] if districts == 1 and progress > T.c else ()
        )
        tasks = [
            Task(
                tour,
                weights,
                arena.seed(),
                int(work * len(tour)),
                (first, last),
                trucks=trucks,
                donors=donors,
            )
            for part in parts
            for tour, trucks in part
        ]
        outcomes = arena.run(tasks)
        for number, part in enumerate(parts):
            own, outcomes = outcomes[: len(part)], outcomes[len(part) :]
            if len(own) == len(part) and not any(outcome.last.absent for outcome in own):
                walkers[number] = merge([outcome.last for outcome in own])
                found = merge([outcome.best for outcome in own])
                if found.score < best.point @ weights:
                    best = found
        if T.resample:
            scores = [w.score for w in walkers]
            worst = int(np.argmax(scores))
            if scores[worst] - best.score > T.readopt * last * len(best.tour) / 10:
                walkers[worst] = best
        arena.keep([best])
        arena.end_generation()
    arena.keep([best])
