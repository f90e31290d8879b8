"""Placing many customers at once, as when a plan is first built.

Pricing a long route after each of them would take a time that grows with the square of its length.
So long routes take customers on the screen's word, and are priced a batch at a time.
"""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import unlink
from coldroute.search.kernels.moves.insertion import SLOW_TO_PRICE, insert
from coldroute.search.kernels.problem import Problem
from coldroute.search.kernels.route.repair import mend
from coldroute.search.kernels.route.update import settle
from coldroute.search.kernels.worker import ALWAYS_PRICED, Worker

_BATCH = 32
_GRACE = 2 * 10**8  # work that may still go into refused batches once the task is told to halt


@kernel
def _place(p: Problem, w: Worker, customer: int, allowed: bool) -> None:
    if not (allowed and insert(p, w, customer, math.inf)):
        w.absent[w.state.absent] = customer
        w.state.absent += 1


@kernel
def _take_back_refused(p: Problem, w: Worker, size: int) -> int:
    """Price the batch's routes, and leave in `w.unpriced` those whose route refuses the batch."""
    batch, refused = w.unpriced, 0
    for index in range(size):
        number = w.nodes[batch[index]].route
        if number >= 0 and w.routes[number].unpriced and not settle(p, w, number):
            for other in range(index, size):
                if w.nodes[batch[other]].route == number:
                    unlink(w, batch[other])
            mend(p, w, number, False)
        if w.nodes[batch[index]].route < 0:
            batch[refused], refused = batch[index], refused + 1
    return refused


@kernel
def place_pool(p: Problem, w: Worker) -> None:
    """Insert the pool's customers in order; those who fit nowhere are absent."""
    state, index, batch, grace = w.state, 0, 0, _GRACE
    while index < state.pooled:
        customer, index = w.pool[index].item, index + 1
        state.unpriced_from = ALWAYS_PRICED if p.rules.plain else SLOW_TO_PRICE
        _place(p, w, customer, True)
        state.unpriced_from, number = ALWAYS_PRICED, w.nodes[customer].route
        if number >= 0 and w.routes[number].unpriced:
            w.unpriced[batch], batch = customer, batch + 1
        if batch == _BATCH or index == state.pooled:
            refused, batch = _take_back_refused(p, w, batch), 0
            for place in range(refused):
                began = state.work
                _place(p, w, w.unpriced[place], grace > 0)
                grace -= state.work - began if w.halt[0] else 0
