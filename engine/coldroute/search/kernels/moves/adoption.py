"""Elite route guidance: a plan takes over whole routes of an archived one."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import assign, empty_route, link, touch, unlink
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.random_numbers import below
from coldroute.search.kernels.worker import ABSENT, FOLLOWS, Worker

_MOST_ROUTES = 6


@kernel
def _adopt_route(p: Problem, w: Worker, donor: int, customer: int) -> None:
    """Replace a customer's route, or an emptied one, by the donor's route through them."""
    calls, first = w.donors, 0
    while calls[donor, first].customer != customer:
        first += 1
    while calls[donor, first].vehicle == FOLLOWS:
        first -= 1
    end = first + 1
    while end < w.task.calls and calls[donor, end].vehicle == FOLLOWS:
        end += 1
    w.state.work += w.task.calls
    # The route that shares most with the donor's makes way for it.
    number, most_shared = NONE, 0
    for index in range(first, end):
        other, shared = w.nodes[calls[donor, index].customer].route, 0
        for second in range(index, end if other >= 0 else 0):
            shared += w.nodes[calls[donor, second].customer].route == other
        if shared > most_shared:
            number, most_shared = other, shared
    if number == NONE:
        return
    empty_route(p, w, number)
    route, vehicle = w.routes[number], calls[donor, first].vehicle
    if vehicle == route.vehicle or w.rates[vehicle].spare > 0:
        assign(w, number, vehicle)
        route.depot = calls[donor, first].depot
    for index in range(first, end):
        taken = calls[donor, index].customer
        if w.nodes[taken].route != ABSENT:
            touch(p, w, w.nodes[taken].route)
            unlink(w, taken)
        link(w, taken, route.last)


@kernel
def adopt_routes(p: Problem, w: Worker, seed: int) -> None:
    """Adopt the donor's route through `seed`, then those of customers that this displaces.

    Every donor serves exactly the customers of this task, and nobody may be absent.
    """
    donor, state = below(w, w.task.donors), w.state
    for _ in range(1 + below(w, _MOST_ROUTES)):
        _adopt_route(p, w, donor, seed)
        kept = 0
        for index in range(state.pooled):
            if w.nodes[w.pool[index].item].route == ABSENT:
                w.pool[kept] = w.pool[index]
                kept += 1
        state.pooled = kept
        if kept == 0:
            break
        seed = w.pool[below(w, kept)].item
