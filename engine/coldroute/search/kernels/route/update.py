"""Bringing an edited route's price, times and gaps up to date."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import KEPT, NEW_TRIP, PRICED
from coldroute.search.kernels.moves.editing import NOW, assign, restore_nodes
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.route.estimate import scaled_charging
from coldroute.search.kernels.route.gaps import head_of, refresh_gaps
from coldroute.search.kernels.route.pricing import price_uncharged
from coldroute.search.kernels.route.recall import keep_draft, price_and_keep
from coldroute.search.kernels.route.rough import note_errors, rough_score
from coldroute.search.kernels.worker import Worker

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
    if not refresh_gaps(p, w, number, NONE if p.rules.timed else added):  # any start may have moved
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
        route.short_kwh = max(0.0, draft.drawn_kwh - p.vehicles[route.vehicle].usable_kwh)
        _book(w, number, draft.cost, draft.loss, draft.co2_kg)
        if p.rules.timed:
            note_errors(p, w, number)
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
        if not price_and_keep(p, w, count, route, bound):
            return False
    return install(p, w, number, NONE)


@kernel
def settle(p: Problem, w: Worker, number: int) -> bool:
    """Price a route after an edit; false if it breaks a rule. An empty one is closed."""
    return settle_below(p, w, number, math.inf)


@kernel
def book_guess(w: Worker, number: int, score: float) -> None:
    """The route is `unpriced` until it is settled, and only its score is in the totals."""
    route = w.routes[number]
    w.totals[NOW].score += score - route.score
    route.unpriced, route.score = True, score


@kernel
def _scale_charging(p: Problem, w: Worker, number: int) -> bool:
    """Price a route but for its charges, whose planning is most of the work; false if it fails."""
    route, truck = w.routes[number], p.vehicles[w.routes[number].vehicle]
    earlier, earlier_kwh = route.charging_score, route.short_kwh
    if not truck.electric or earlier <= 0 or earlier_kwh <= 0:
        return False
    count = gather(p, w, number, NONE, NONE, False)
    if price_uncharged(p, w, count, route.vehicle, route.depot) == math.inf:
        return False
    share = (w.drafts[PRICED].drawn_kwh - truck.usable_kwh) / earlier_kwh
    keep_draft(w)
    if share > _MOST_SCALED or not install(p, w, number, NONE):
        return False
    if share > 0:
        book_guess(w, number, route.score + scaled_charging(earlier, share))
    return True


@kernel
def settle_roughly(p: Problem, w: Worker, number: int) -> bool:
    """As `settle`, but it may book a guess, and so overlook a broken rule."""
    if w.routes[number].size == 0:
        return settle(p, w, number)
    if not p.rules.timed:
        return _scale_charging(p, w, number) or settle(p, w, number)
    if not refresh_gaps(p, w, number, NONE):
        return False
    book_guess(w, number, rough_score(p, w, number))
    return True


@kernel
def take_back_if_same(w: Worker, index: int) -> None:
    """An edit often puts a route together as it was, and then its saved price still holds."""
    number, saved = w.touched[index], w.saved_routes[index]
    route = w.routes[number]
    if route.size != saved.size or route.vehicle != saved.vehicle or route.depot != saved.depot:
        return
    first = route.first_saved
    end = first + saved.size + saved.trips
    for place in range(first, end):
        if w.nodes[w.saved_numbers[place]].following != w.saved_nodes[place].following:
            return
    _book(w, number, saved.cost, saved.loss, saved.co2_kg)
    w.routes[number] = saved
    restore_nodes(w, first, end)
