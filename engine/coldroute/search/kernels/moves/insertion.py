"""Putting one customer in the best place: a gap on a route, or a truck of their own."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import KEPT
from coldroute.search.kernels.moves.editing import NOW, link_in_gap, open_route, touch, unlink
from coldroute.search.kernels.moves.screening import screen
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem
from coldroute.search.kernels.random_numbers import uniform
from coldroute.search.kernels.route.estimate import guess_start
from coldroute.search.kernels.route.gaps import head_of, refresh_gaps
from coldroute.search.kernels.route.pricing import price
from coldroute.search.kernels.route.recall import keep_draft
from coldroute.search.kernels.route.rough import rough_score
from coldroute.search.kernels.route.update import book_guess, gather, install, settle
from coldroute.search.kernels.rules.faults import TOO_DEAR
from coldroute.search.kernels.worker import Worker

_FEW_ROUTES = 24  # up to here, looking at every route is quicker than choosing among them
_NEIGHBOURS_ASKED, _ALL = 40, -1
_TIMED_NEIGHBOURS_ASKED = 12  # their routes and the edited ones took 98% of the kept changes
_MOST_PRICED = 4  # a gap that pricing refuses counts 1, and one that it takes 2
_SHARED_ERROR = 0.5  # of the first gap's price above its estimate, which the next is taken to share
SLOW_TO_PRICE = 60  # customers on a route
_NO_LIMIT = 1e20
# With more stops than these to a route and in all, neighbours choose gaps and not whole routes.
_LONG_ROUTE, _MANY_GAPS, _GAP_NEIGHBOURS = 20, 150, 25
# Now and then every gap is screened, so that a far route that passes close by is not missed.
_FULL_SCAN_RATE, _LONG_SCAN_RATE = 0.1, 0.03


@kernel
def _list_routes(p: Problem, w: Worker, customer: int, asked: int) -> int:
    """Put in `w.nearby` the heads of the edited routes, then those of so many neighbours, or all.

    The edited ones usually hold the best gap, which then rules out most others at a glance.
    """
    state, count, edited = w.state, 0, min(w.state.touched, _FEW_ROUTES)
    others = state.span if asked == _ALL else min(asked, p.rules.neighbours)
    state.visit_stamp += 1
    for index in range(edited + others):
        if index < edited:
            number = w.touched[state.touched - 1 - index]
        elif asked == _ALL:
            number = index - edited
        else:
            number = w.nodes[p.companions[customer, index - edited]].route
        route, w.nearby[count] = w.routes[max(0, number)], head_of(p, number)
        is_new = (number >= 0) & (route.visit_stamp != state.visit_stamp) & (route.size > 0)
        route.visit_stamp = state.visit_stamp if is_new else route.visit_stamp
        count += is_new  # with no branch, since none could be predicted
    state.work += 0 if asked == _ALL else 2 * others + 20
    return count


@kernel
def _list_gaps(p: Problem, w: Worker, customer: int) -> int:
    """Put in `w.nearby` the nodes before the customer's nearest neighbours, and the edit's cuts."""
    state, count = w.state, 0
    for index in range(p.rules.neighbours):
        node = w.nodes[p.companions[customer, index]]
        if node.route >= 0:
            w.nearby[count], count = node.previous, count + 1
            if count == _GAP_NEIGHBOURS:
                break
    for index in range(max(0, state.touched - _FEW_ROUTES), state.touched):
        route = w.routes[w.touched[index]]
        if route.size > 0 and w.nodes[route.cut].route == w.touched[index]:
            w.nearby[count], count = route.cut, count + 1
    state.work += 2 * count
    return count


@kernel
def _book_estimate(p: Problem, w: Worker, number: int, customer: int, added: float) -> bool:
    """Bring the gaps up to date, and leave the route for the caller of `insert` to price."""
    if p.rules.timed:
        guess_start(p, w, customer)
    if not refresh_gaps(p, w, number, customer):
        return False
    score = rough_score(p, w, number) if p.rules.timed else w.routes[number].score + added
    book_guess(w, number, score)
    return True


@kernel
def _price_shortlist(p: Problem, w: Worker, customer: int, best: float) -> float:
    """Price the likeliest gaps while one might beat `best`; the winner goes to `state.place`."""
    priced, error = 0, 0.0
    for index in range(w.state.listed):
        option = w.shortlist[index]
        if option.value + error >= best or priced >= _MOST_PRICED:
            break
        number = w.nodes[option.item].route
        if p.rules.plain or w.routes[number].size >= w.state.unpriced_from:
            w.state.place, w.state.own_trip = option.item, option.own_trip
            return option.value
        route, count = (
            w.routes[number],
            gather(p, w, number, customer, option.item, option.own_trip),
        )
        added = price(p, w, count, route.vehicle, route.depot, route.score + best) - route.score
        if added < best:
            best, w.state.place, w.state.own_trip = added, option.item, option.own_trip
            keep_draft(w)
        if added < math.inf and not p.rules.thorough:
            error = _SHARED_ERROR * max(0.0, added - option.value)
        if added < math.inf or w.state.broken_rule == TOO_DEAR:
            priced += 2
        elif best < _NO_LIMIT or w.routes[number].size >= SLOW_TO_PRICE:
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
                best, w.state.place, w.state.own_trip = score, NONE, False
                keep_draft(w)
    return best


@kernel
def insert(p: Problem, w: Worker, customer: int, most_added: float) -> bool:
    """Serve an absent customer, if that can be done for less than `most_added`."""
    state, now, best = w.state, w.totals[NOW], most_added
    state.most_added, most = most_added, _MOST_PRICED
    home_km = p.km[p.sites[customer].start_depot, customer]
    own_truck = state.least_fixed + min(home_km, HORIZON) * w.rates[0].per_km  # roughly
    if p.rules.plain or state.unpriced_from == 1:
        most = 1
    elif p.rules.thorough or most_added > _NO_LIMIT:
        most = len(w.shortlist)
    long_routes = w.task.calls > max(_LONG_ROUTE * now.routes, _MANY_GAPS) and not p.rules.reloads
    asked = _ALL if now.routes <= _FEW_ROUTES and not long_routes else _NEIGHBOURS_ASKED
    if p.rules.timed and state.unpriced_from == 1:
        asked = _TIMED_NEIGHBOURS_ASKED
    if asked != _ALL and uniform(w) < (_LONG_SCAN_RATE if long_routes else _FULL_SCAN_RATE):
        asked = _ALL
    while True:
        by_gap = long_routes and asked != _ALL
        starts = _list_gaps(p, w, customer) if by_gap else _list_routes(p, w, customer, asked)
        screen(p, w, customer, starts, by_gap, most)
        best = _price_shortlist(p, w, customer, most_added)
        if asked == _ALL or best < most_added or best <= own_truck:
            break
        asked = _ALL
    if best > state.least_fixed and w.totals[NOW].routes < w.task.most_routes:
        best = _price_own_truck(p, w, customer, best)
    if best == most_added:
        return False
    after = state.place
    if after == NONE:
        after = head_of(p, open_route(p, w, w.drafts[KEPT].vehicle, w.drafts[KEPT].depot))
    number = w.nodes[after].route
    touch(p, w, number)
    unpriced = w.routes[number].size >= state.unpriced_from
    link_in_gap(w, customer, after, state.own_trip)
    if unpriced and _book_estimate(p, w, number, customer, best):
        return True
    if not unpriced and install(p, w, number, customer):
        return True
    unlink(w, customer)  # the screen admitted too much, or two ways of rounding disagreed
    if unpriced:
        refresh_gaps(p, w, number, NONE)
    else:
        settle(p, w, number)
    return False
