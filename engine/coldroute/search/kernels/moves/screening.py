"""A shortlist of the gaps where a customer fits, each checked and estimated in constant time."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, NONE, Problem, Site
from coldroute.search.kernels.random_numbers import uniform
from coldroute.search.kernels.route.estimate import charging_estimate, time_estimate
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.rules import aboard, access, load, shift, time
from coldroute.search.kernels.worker import Worker

_TIE = 1e-7
_BLINK_RATE = 0.01  # Christiaens and Vanden Berghe (2020): now and then, overlook a good gap


@kernel
def _shortlist(w: Worker, value: float, node: int, own_trip: bool, most: int) -> float:
    """Add a gap; returns the value that the next one must beat."""
    shortlist, place = w.shortlist, min(w.state.listed, most - 1)
    known = False
    for index in range(w.state.listed):
        known = known or (shortlist[index].item == node and shortlist[index].own_trip == own_trip)
    if not known and uniform(w) >= _BLINK_RATE:
        w.state.listed = place + 1
        while place > 0 and shortlist[place - 1].value > value:
            shortlist[place] = shortlist[place - 1]
            place -= 1
        option = shortlist[place]
        option.value, option.item, option.own_trip = value, node, own_trip
    return shortlist[most - 1].value if w.state.listed == most else w.state.most_added


@kernel
def _time_value(
    p: Problem,
    w: Worker,
    site: Site,
    node: int,
    ready: float,
    min_in: float,
    min_on: float,
    due: float,
    more_driving_min: float,
) -> float:
    """Infinite unless a start `min_in` after `ready` and `min_on` before `due` keeps the hours."""
    earliest, latest = max(ready + min_in, site.opens), min(site.closes, due - min_on) + EPS
    if p.rules.closed:
        earliest = time.first_open(p, site, earliest)
    if earliest > latest:
        return math.inf
    if not p.rules.shifts:
        return 0.0
    route = w.routes[w.nodes[node].route]
    shift_min = shift.shift_with(w.summaries[node], min_in, min_on, earliest, latest)
    w.state.work += 16
    if not shift.fits(p.vehicles[route.vehicle], route, shift_min, more_driving_min):
        return math.inf
    if not p.rules.timed:
        return 0.0
    return time_estimate(p, w, site, node, min_in, min_on, shift_min, more_driving_min)


@kernel
def _screen_own_trips(
    p: Problem, w: Worker, customer: int, number: int, most: int, cutoff: float
) -> float:
    """A trip for this customer alone: before each trip of a route, and after the last."""
    site, route, node = p.sites[customer], w.routes[number], head_of(p, number)
    depot, reload_min = route.depot, p.vehicles[route.vehicle].reload_min
    while True:
        gap = w.nodes[node]
        km, min_in = p.km[depot, customer], p.minutes[depot, customer]
        if gap.loading:
            km, min_out = km + p.km[customer, depot], p.minutes[customer, depot]
            ready, due = max(time.loaded_by(p, w, node), site.ready), gap.due
            min_on, driving_min = min_out + reload_min + gap.minutes, min_in + min_out
            if ready > gap.closes + gap.dwell_min + EPS:
                km = math.inf
        else:
            end, home_min = access.end_depot(p, depot, customer), p.minutes[node, depot]
            km += p.km[node, depot] + p.km[customer, end] - gap.km
            ready = max(gap.ready, site.ready - home_min - reload_min)
            min_on, due = p.minutes[customer, end], time.day_ends(p, route.vehicle, end)
            driving_min = home_min + min_in + min_on - gap.minutes
            min_in += home_min + reload_min
        value = km * w.rates[route.vehicle].per_km
        if value < cutoff:
            min_on += site.service_min
            value += _time_value(p, w, site, node, ready, min_in, min_on, due, driving_min)
            value += _TIE * uniform(w)  # such a trip is as long wherever it goes
            if value < cutoff:
                cutoff = _shortlist(w, value, node, True, most)
        w.state.work += 8
        if not gap.loading:
            return cutoff
        node = w.summaries[node].next_loading
        node = route.last if node == NONE else node


@kernel
def _value_beyond_km(
    p: Problem, w: Worker, customer: int, node: int, min_in: float, min_out: float, due: float
) -> float:
    """Ask every rule with a summary about a gap; infinite if one refuses."""
    site, gap = p.sites[customer], w.nodes[node]
    ready, driving_min = gap.ready, min_in + min_out - gap.minutes
    if not load.fits(p, w, customer, node, w.routes[gap.route].vehicle, True):
        return math.inf
    if site.ready > 0:
        ready = time.ready_with_goods(w, site, node)
    if p.rules.aboard and not aboard.fits(site, w.summaries[node], min_in, min_out):
        return math.inf
    min_on = site.service_min + min_out
    return _time_value(p, w, site, node, ready, min_in, min_on, due, driving_min)


@kernel
def _screen_gaps(
    p: Problem, w: Worker, customer: int, first: int, end: int, most: int, cutoff: float
) -> float:
    """The search's hottest loop: only km and windows are looked at before the rules are asked."""
    rules, site, nodes, km, minutes = p.rules, p.sites[customer], w.nodes, p.km, p.minutes
    opens, closes, service_min = site.opens, site.closes + EPS, site.service_min
    done_at, route = opens + service_min - EPS, w.routes[nodes[first].route]
    symmetric, odd_ends = rules.symmetric, rules.to_nearest or rules.reloads
    rate, following, seen = w.rates[route.vehicle], first, 0
    per_km, per_min, free_min = rate.per_km, rate.per_min, route.free_min - service_min
    while nodes[following].due < done_at and nodes[following].following != end:
        following, seen = nodes[following].following, seen + 1
    while following != end:
        node, gap = following, nodes[following]
        following, here, there, due = gap.following, gap.site, gap.next_site, gap.due
        seen += 1
        if gap.ready > closes:
            break
        if odd_ends:
            if following == NONE:
                there = access.end_depot(p, route.depot, customer)
                due = time.day_ends(p, route.vehicle, there)
            elif gap.preceding == NONE:
                here = access.start_depot(p, route.vehicle, here, customer)
        # Reading along the customer's own row keeps a large matrix in the cache.
        km_in = km[customer, here] if symmetric else km[here, customer]
        detour_km = km_in + km[customer, there] - gap.km
        value = detour_km * per_km
        if not value < cutoff:
            continue
        min_in = minutes[customer, here] if symmetric else minutes[here, customer]
        min_out = minutes[customer, there]
        if max(gap.ready + min_in, opens) > min(closes, due + EPS - min_out - service_min):
            continue
        if w.state.summarised or rules.closed:
            if value + per_min * (min_in + min_out - gap.minutes - free_min) >= cutoff:
                continue
            value += _value_beyond_km(p, w, customer, node, min_in, min_out, due)
            if rules.timed and p.vehicles[route.vehicle].electric:
                value += charging_estimate(p, w, route, detour_km)
        if value < cutoff:
            cutoff = _shortlist(w, value, node, False, most)
    w.state.work += 4 * seen
    return cutoff


@kernel
def screen(p: Problem, w: Worker, customer: int, starts: int, two_gaps: bool, most: int) -> None:
    """Shortlist the `most` likely gaps, from each of `w.nearby[:starts]` on, or two from each.

    Only those that may cost less than `state.most_added` are listed.
    """
    site, nodes, cutoff, w.state.listed = p.sites[customer], w.nodes, w.state.most_added, 0
    bulk, reloads = site.bulk - EPS, p.rules.reloads
    for index in range(starts):
        first = w.nearby[index]
        route = w.routes[nodes[first].route]
        if bulk > route.room or not access.admits(p, site, route.vehicle, route.depot):
            continue
        while first != NONE:  # a trip at a time, since most are full
            end = w.summaries[first].next_loading if reloads else NONE
            if two_gaps and nodes[first].following != NONE:
                end = nodes[nodes[first].following].following
            if load.fits(p, w, customer, first, route.vehicle, False):
                cutoff = _screen_gaps(p, w, customer, first, end, most, cutoff)
            first = end if reloads else NONE
    w.state.work += 4 * starts + 60
    for index in range(starts if reloads else 0):
        number = nodes[w.nearby[index]].route
        route = w.routes[number]
        if (
            route.trips < p.vehicles[route.vehicle].most_trips
            and access.admits(p, site, route.vehicle, route.depot)
            and load.fits_alone(p, customer, route.vehicle)
        ):
            cutoff = _screen_own_trips(p, w, customer, number, most, cutoff)
