"""The routes that this task has priced, since a search meets the same ones again and again.

Each task starts with none, so that its answer does not depend on which thread runs it.
"""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import KEPT, PRICED, RECALLED_STOPS, VISIT
from coldroute.search.kernels.problem import Problem
from coldroute.search.kernels.random_numbers import mix
from coldroute.search.kernels.route.pricing import price, route_key
from coldroute.search.kernels.rules.faults import TOO_DEAR, refuse
from coldroute.search.kernels.worker import Route, Worker


@kernel
def keep_draft(w: Worker) -> None:
    """Set the draft just priced aside, for `install`."""
    w.drafts[KEPT], position = w.drafts[PRICED], 0
    for index in range(1, w.drafts[PRICED].last):
        stop = w.stops[index]
        if stop.kind == VISIT:
            w.starts[position] = stop.offset + stop.lag
            position += 1


@kernel
def price_and_keep(p: Problem, w: Worker, count: int, route: Route, bound: float) -> bool:
    """`price`, then `keep_draft`, for a route whose visits are gathered; false if refused."""
    state, key = w.state, route_key(w, count, route.vehicle, route.depot)
    slot, key = key & (len(w.recalls) - 1), mix(key, state.tasks)
    recall, state.work = w.recalls[slot], state.work + 3 * count
    if recall.key == key and recall.priced:
        w.drafts[KEPT] = w.recalled_drafts[slot]
        for position in range(route.size):
            w.starts[position] = w.recalled_starts[slot, position]
        return True
    if recall.key == key and (recall.broken_rule != TOO_DEAR or bound <= recall.bound):
        return refuse(w, recall.broken_rule, recall.broken_at)
    priced = price(p, w, count, route.vehicle, route.depot, bound) < math.inf
    if priced:
        keep_draft(w)
    if route.size <= RECALLED_STOPS:
        recall.key, recall.priced, recall.bound = key, priced, bound
        recall.broken_rule, recall.broken_at = state.broken_rule, state.broken_at
        if priced:
            w.recalled_drafts[slot] = w.drafts[KEPT]
            for position in range(route.size):
                w.recalled_starts[slot, position] = w.starts[position]
    return priced
