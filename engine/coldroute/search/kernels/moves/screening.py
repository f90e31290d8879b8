"""A shortlist of the gaps where a customer fits, each checked and estimated in constant time."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, NONE, Problem, Site
from coldroute.search.kernels.random_numbers import uniform
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.route.timing import late_rate
from coldroute.search.kernels.worker import Node, Worker

ARC_STRIDE = 40503  # spreads arcs over the trail
_BLINK_RATE = 0.01  # Christiaens and Vanden Berghe (2020): now and then, overlook a good gap


@kernel
def trail_slot(w: Worker, origin: int, destination: int) -> int:
    return (origin * ARC_STRIDE + destination) & (len(w.trail) - 1)


@kernel
def _shortlist(w: Worker, value: float, node: int, most: int) -> float:
    """Add a gap; returns the value that the next one must beat."""
    shortlist, place = w.shortlist, min(w.state.listed, most - 1)
    w.state.listed = place + 1
    while place > 0 and shortlist[place - 1].value > value:
        shortlist[place] = shortlist[place - 1]
        place -= 1
    shortlist[place].value, shortlist[place].item = value, node
    return shortlist[most - 1].value if w.state.listed == most else math.inf


@kernel
def _time_estimate(
    p: Problem, w: Worker, site: Site, gap: Node, min_in: float, min_on: float, shift_min: float
) -> float:
    """The likely cost of the longer shift, and of windows missed or waited for."""
    route = w.routes[gap.route]
    rate, truck = w.rates[route.vehicle], p.vehicles[route.vehicle]
    factor = max(route.cooling_factor, site.cooling_factor)
    per_min = rate.per_min + rate.per_energy * factor * truck.cooling_closed_per_min
    earliest = max(gap.calm_ready + min_in, site.window_start)
    latest = min(gap.calm_due - min_on, site.window_end)
    back_at = max(gap.calm_back_at, earliest + min_on + gap.busy_after)
    depart_by = min(gap.calm_depart_by, latest - min_in - gap.busy_before)
    missed_min, loss_rate = max(0.0, earliest - latest), late_rate(p, w, site)
    waited_min = max(0.0, back_at - depart_by - missed_min - max(shift_min, route.shift_min))
    doors = (truck.cooling_open_per_min - truck.cooling_closed_per_min) * site.service_min
    cooling = factor * (doors + truck.cooling_per_door)
    cooling += (factor - route.cooling_factor) * truck.cooling_closed_per_min * route.shift_min
    return (
        per_min * max(0.0, shift_min - route.shift_min)
        + min(per_min, loss_rate) * waited_min
        + loss_rate * missed_min
        + rate.per_energy * cooling
        + rate.per_kg_km * site.demand_kg * gap.km_before
    )


@kernel
def screen(p: Problem, w: Worker, customer: int, routes: int, most: int) -> None:
    """Fill the shortlist with the `most` likely gaps on the first `routes` of `w.nearby`."""
    rules, site, nodes, km, minutes = p.rules, p.sites[customer], w.nodes, p.km, p.minutes
    opens, closes, service_min = site.opens, site.closes + EPS, site.service_min
    symmetric, cutoff, seen = rules.symmetric, math.inf, 0
    w.state.listed = 0
    for index in range(routes):
        number = w.nearby[index]
        route = w.routes[number]
        truck, per_km = p.vehicles[route.vehicle], w.rates[route.vehicle].per_km
        room_kg = truck.capacity_kg + EPS - site.demand_kg
        if route.delivered_kg > room_kg or not p.admits[site.access, route.vehicle]:
            continue
        following = head_of(p, number)
        while following != NONE:
            node, gap = following, nodes[following]
            following, here, there, due = gap.next, gap.site, gap.next_site, gap.due + EPS
            seen += 1
            if gap.ready > closes:
                break
            if rules.to_nearest:
                if following == NONE:
                    there, due = site.end_depot, p.sites[site.end_depot].closes + EPS
                elif gap.previous == NONE and rules.from_nearest and truck.home == NONE:
                    here = site.start_depot
            if opens + service_min > due:
                continue
            # Reading along the customer's own row keeps a large matrix in the cache.
            km_in = km[customer, here] if symmetric else km[here, customer]
            value = (km_in + km[customer, there] - gap.km) * per_km
            if not value < cutoff:
                continue
            min_in = minutes[customer, here] if symmetric else minutes[here, customer]
            min_on = service_min + minutes[customer, there]
            earliest, latest = max(gap.ready + min_in, opens), min(closes, due - min_on)
            if earliest > latest:
                continue
            if rules.pickups and (
                gap.peak_before_kg > room_kg
                or gap.peak_after_kg + site.pickup_kg > truck.capacity_kg + EPS
            ):
                continue
            if rules.shifts:
                seen += 3
                back_at = max(gap.back_at, earliest + min_on + gap.busy_after)
                depart_by = min(gap.depart_by, latest - min_in - gap.busy_before)
                busy_min = gap.busy_before + min_in + min_on + gap.busy_after
                shift_min = max(busy_min, back_at - depart_by)
                if shift_min > truck.max_shift_min:
                    continue
                if rules.timed:
                    value += _time_estimate(p, w, site, gap, min_in, min_on, shift_min)
            if w.task.trail_pull > 0:
                gained = w.trail[trail_slot(w, here, customer)]
                gained += w.trail[trail_slot(w, customer, there)]
                value += w.task.trail_pull * (2 - gained)
            if value < cutoff and uniform(w) >= _BLINK_RATE:
                cutoff = _shortlist(w, value, node, most)
    w.state.work += 4 * seen + 4 * routes + 60
