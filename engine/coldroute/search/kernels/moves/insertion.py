"""Putting one customer in the best place: a gap on a route, or a truck of their own."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import NOW, link, open_route, touch, unlink
from coldroute.search.kernels.moves.screening import screen
from coldroute.search.kernels.problem import EPS, NONE, Problem
from coldroute.search.kernels.random_numbers import uniform
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.route.pricing import price
from coldroute.search.kernels.route.update import KEPT, gather, install, keep_trip, settle
from coldroute.search.kernels.worker import Worker

_FEW_ROUTES = 24  # up to here, looking at every route is quicker than choosing among them
_NEIGHBOURS_ASKED = 40
_MOST_PRICED = 2
_FULL_SCAN_RATE = 0.1  # so that a far route that passes close by is not missed for ever


@kernel
def _list_routes(p: Problem, w: Worker, customer: int, everywhere: bool) -> int:
    """Put the routes worth screening in `w.nearby`: all, or the edited ones and the neighbours'."""
    state, count = w.state, 0
    if everywhere:
        for number in range(state.span):
            if w.routes[number].size > 0:
                w.nearby[count] = number
                count += 1
        return count
    state.visit_stamp += 1
    edited = min(state.touched, _FEW_ROUTES)
    for index in range(edited + min(_NEIGHBOURS_ASKED, p.rules.neighbours)):
        if index < edited:
            number = w.touched[state.touched - 1 - index]
        else:
            number = w.nodes[p.neighbours[customer, index - edited]].route
        if number >= 0 and w.routes[number].visit_stamp != state.visit_stamp:
            w.routes[number].visit_stamp = state.visit_stamp
            if w.routes[number].size > 0:
                w.nearby[count] = number
                count += 1
    state.work += 100
    return count


@kernel
def _price_shortlist(p: Problem, w: Worker, customer: int, best: float) -> float:
    """Price the likeliest gaps while one might beat `best`; the winner goes to `state.place`."""
    priced = 0
    for index in range(w.state.listed):
        option = w.shortlist[index]
        if option.value >= best or priced >= _MOST_PRICED:
            break
        if p.rules.plain:
            w.state.place = option.item
            return option.value
        number = w.nodes[option.item].route
        route, count = w.routes[number], gather(p, w, number, customer, option.item)
        added = price(p, w, count, route.vehicle, route.depot, route.score + best) - route.score
        if added < best:
            best, w.state.place = added, option.item
            keep_trip(p, w)
        if best < math.inf:
            priced += 1
    return best


@kernel
def _price_own_truck(p: Problem, w: Worker, customer: int, best: float) -> float:
    """Try each spare type from its depot, or else from the nearest that works."""
    site = p.sites[customer]
    for vehicle in range(len(p.vehicles)):
        rate, home = w.rates[vehicle], p.vehicles[vehicle].home
        if rate.spare <= 0 or rate.fixed >= best:
            continue
        for turn in range(p.rules.depots if home == NONE and not p.rules.from_nearest else 1):
            depot = (site.start_depot + turn) % p.rules.depots if home == NONE else home
            km = p.km[depot, customer] + p.km[customer, site.end_depot]
            if not rate.fixed + km * rate.per_km < best - EPS:
                continue
            w.visits[0] = customer
            score = price(p, w, 1, vehicle, depot, best)
            if score < best:
                best, w.state.place = score, NONE
                keep_trip(p, w)
    return best


@kernel
def insert(p: Problem, w: Worker, customer: int, most_added: float) -> bool:
    """Serve an absent customer, if that can be done for less than `most_added`."""
    state, most = w.state, 1 if p.rules.plain else len(w.shortlist)
    everywhere = w.totals[NOW].routes <= _FEW_ROUTES or uniform(w) < _FULL_SCAN_RATE
    screen(p, w, customer, _list_routes(p, w, customer, everywhere), most)
    best = _price_shortlist(p, w, customer, most_added)
    if not everywhere and best == most_added and (state.listed == 0 or best > state.least_fixed):
        screen(p, w, customer, _list_routes(p, w, customer, True), most)
        best = _price_shortlist(p, w, customer, most_added)
    if best > state.least_fixed and w.totals[NOW].routes < w.task.most_routes:
        best = _price_own_truck(p, w, customer, best)
    if best == most_added:
        return False
    after = state.place
    if after == NONE:
        after = head_of(p, open_route(p, w, w.trips[KEPT].vehicle, w.trips[KEPT].depot))
    number = w.nodes[after].route
    touch(p, w, number)
    link(w, customer, after)
    if install(p, w, number):
        return True
    unlink(w, customer)  # two ways of rounding disagreed at the very edge of a limit
    settle(p, w, number)
    return False
