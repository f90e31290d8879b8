"""Bringing an edited route's price, times and gaps up to date, and repairing a broken one."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import NEW_TRIP, VISIT
from coldroute.search.kernels.moves.editing import NOW, assign, eject
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.route.gaps import head_of, refresh_gaps
from coldroute.search.kernels.route.pricing import price, price_uncharged
from coldroute.search.kernels.rules.faults import LOAD, TRIPS
from coldroute.search.kernels.worker import Worker

PRICED, KEPT = 0, 1  # rows of `drafts`
_EJECTED_ONE_IN = 50  # at each turn of a repair, so that a long route is not priced too often
_FIXED_SHARE = 0.2  # of what charging costs: the detour and plugging in
_MOST_SCALED = 1.3  # times the charge that a route took: more may not fit


@kernel
def gather(p: Problem, w: Worker, number: int, extra: int, gap: int, own_trip: bool) -> int:
    """Copy a route to `w.visits`, with the customer `extra` in `gap` unless that is NONE."""
    node, count, visits = head_of(p, number), 0, w.visits
    after = gap
    if gap != NONE and w.nodes[gap].loading and w.nodes[gap].previous != NONE:
        after = w.nodes[gap].previous
    while node != NONE:
        following = w.nodes[node].next
        reloads = following != NONE and w.nodes[following].reloads and count > 0
        if node == after:
            if w.nodes[gap].loading:
                before, reloads = reloads, own_trip
            else:
                before = own_trip
            if before:
                visits[count], count = NEW_TRIP, count + 1
            visits[count], count = extra, count + 1
        if reloads:
            visits[count], count = NEW_TRIP, count + 1
        if following != NONE:
            visits[count], count = following, count + 1
        node = following
    return count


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
def _book(w: Worker, number: int, cost: float, loss: float, co2_kg: float) -> None:
    route, totals, task = w.routes[number], w.totals[NOW], w.task
    score = task.cost_weight * cost + task.loss_weight * loss + task.co2_weight * co2_kg
    totals.score += score - route.score
    totals.cost += cost - route.cost
    totals.loss += loss - route.loss
    totals.co2_kg += co2_kg - route.co2_kg
    route.score, route.cost, route.loss, route.co2_kg = score, cost, loss, co2_kg


@kernel
def install(p: Problem, w: Worker, number: int, added: int) -> bool:
    """Book a linked route: at the kept draft's price, or by its km in a plain problem.

    `added` is the customer whose insertion is its only change, or NONE.
    """
    route, draft = w.routes[number], w.drafts[KEPT]
    if not p.rules.plain:
        node = head_of(p, number)
        for position in range(route.size):
            node = w.nodes[node].next
            w.nodes[node].start = w.starts[position]
    if not refresh_gaps(p, w, number, added):
        return False
    route.unpriced = False
    if p.rules.plain:
        truck = p.vehicles[route.vehicle]
        energy = route.km * truck.energy_per_km
        cost = truck.fixed_cost + route.km * truck.cost_per_km + energy * truck.energy_price
        _book(w, number, cost, 0.0, energy * truck.energy_co2_kg)
    else:
        moving_min = draft.shift_min - draft.charging_min - draft.paused_min
        route.paid_min, route.shift_min = draft.shift_min, max(moving_min, route.least_shift_min)
        route.drawn_kwh, route.cooling_factor = draft.drawn_kwh, draft.cooling_factor
        route.charging_score = draft.charging_score
        _book(w, number, draft.cost, draft.loss, draft.co2_kg)
    return True


@kernel
def settle_below(p: Problem, w: Worker, number: int, bound: float) -> bool:
    """As `settle`, but it may also refuse a route whose score cannot be below `bound`."""
    route = w.routes[number]
    if route.size == 0:
        assign(w, number, NONE)
        _book(w, number, 0.0, 0.0, 0.0)
        return True
    if not p.rules.plain:
        count = gather(p, w, number, NONE, NONE, False)
        if price(p, w, count, route.vehicle, route.depot, bound) == math.inf:
            return False
        keep_draft(w)
    return install(p, w, number, NONE)


@kernel
def settle(p: Problem, w: Worker, number: int) -> bool:
    """Price a route after an edit; false if it breaks a rule. An empty one is closed."""
    return settle_below(p, w, number, math.inf)


@kernel
def settle_by_guess(p: Problem, w: Worker, number: int) -> bool:
    """Scale what charging cost a route to what it now draws, and leave it `unpriced`.

    Planning the charges is most of an electric route's price. False if there is nothing to scale.
    """
    route, truck = w.routes[number], p.vehicles[w.routes[number].vehicle]
    earlier, earlier_kwh = route.charging_score, route.drawn_kwh - truck.usable_kwh
    if route.size == 0 or not truck.electric or earlier <= 0 or earlier_kwh <= 0:
        return False
    count = gather(p, w, number, NONE, NONE, False)
    if price_uncharged(p, w, count, route.vehicle, route.depot) == math.inf:
        return False
    share = (w.drafts[PRICED].drawn_kwh - truck.usable_kwh) / earlier_kwh
    keep_draft(w)
    if share > _MOST_SCALED or not install(p, w, number, NONE):
        return False
    guess = earlier * (_FIXED_SHARE + (1 - _FIXED_SHARE) * share) if share > 0 else 0.0
    route.unpriced, route.score = share > 0, route.score + guess
    w.totals[NOW].score += guess
    return True


@kernel
def _misfit(p: Problem, w: Worker, number: int) -> int:
    """Whoever the fault names, or else the farthest from the depot on the trip or route."""
    depot, node = w.routes[number].depot, w.state.broken_at
    overloaded = w.state.broken_rule == LOAD
    if node >= p.rules.first_customer and not overloaded:
        return node
    farthest = node = node if overloaded else w.nodes[head_of(p, number)].next
    while True:
        node = w.nodes[node].next
        if node == NONE or (overloaded and w.nodes[node].reloads):
            return farthest
        if p.km[depot, node] > p.km[depot, farthest]:
            farthest = node


@kernel
def mend(p: Problem, w: Worker, number: int) -> None:
    """Move customers from a route to the pool until it keeps every rule (the paper's repair)."""
    while not settle(p, w, number):
        if w.state.broken_rule == TRIPS:
            node = w.routes[number].last
            while not w.nodes[node].reloads:
                node = w.nodes[node].previous
            w.nodes[node].reloads = False
        else:
            nameless = w.state.broken_at < p.rules.first_customer
            for _ in range(1 + (w.routes[number].size // _EJECTED_ONE_IN if nameless else 0)):
                eject(w, _misfit(p, w, number))
