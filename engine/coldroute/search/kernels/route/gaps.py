"""Summaries on each gap of a route, from which an insertion is checked in constant time."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem
from coldroute.search.kernels.worker import Worker


@kernel
def head_of(p: Problem, route: int) -> int:
    return len(p.sites) + route


@kernel
def _sum_loads(p: Problem, w: Worker, number: int) -> bool:
    route, nodes, head = w.routes[number], w.nodes, head_of(p, number)
    load_kg = peak_kg = nodes[head].peak_before_kg = route.delivered_kg
    node = nodes[head].next
    while node != NONE:
        load_kg += p.sites[node].pickup_kg - p.sites[node].demand_kg
        peak_kg = nodes[node].peak_before_kg = max(peak_kg, load_kg)
        node = nodes[node].next
    node, peak_kg = route.last, 0.0
    while node != head:
        peak_kg = nodes[node].peak_after_kg = max(peak_kg, load_kg)
        load_kg -= p.sites[node].pickup_kg - p.sites[node].demand_kg
        node = nodes[node].previous
    peak_kg = nodes[head].peak_after_kg = max(peak_kg, load_kg)
    return peak_kg <= p.vehicles[route.vehicle].capacity_kg + EPS


@kernel
def _sum_shift(p: Problem, w: Worker, number: int) -> bool:
    route, nodes, head = w.routes[number], w.nodes, head_of(p, number)
    gap, busy = nodes[head], 0.0
    depart_by = gap.ready if p.rules.fixed_departure else HORIZON
    gap.busy_before, gap.depart_by = busy, depart_by
    while gap.next != NONE:
        site, busy = p.sites[gap.next], busy + gap.minutes
        depart_by, busy = min(depart_by, site.closes - busy), busy + site.service_min
        gap = nodes[gap.next]
        gap.busy_before, gap.depart_by = busy, depart_by
    shift_min = max(gap.busy_before, gap.ready - depart_by) + gap.minutes
    node, busy, back_at = route.last, 0.0, 0.0
    while node != NONE:
        gap = nodes[node]
        gap.busy_after, gap.back_at = busy, back_at
        busy += gap.minutes + p.sites[gap.site].service_min
        back_at, node = max(back_at, p.sites[gap.site].opens + busy), gap.previous
    return shift_min <= p.vehicles[route.vehicle].max_shift_min + EPS


@kernel
def _sum_calm(p: Problem, w: Worker, number: int) -> None:
    nodes = w.nodes
    gap, km = nodes[head_of(p, number)], 0.0
    ready, depart_by = gap.ready, gap.depart_by
    gap.calm_ready, gap.calm_depart_by, gap.km_before = ready, depart_by, km
    while gap.next != NONE:
        site, arrival, km = p.sites[gap.next], ready + gap.minutes, km + gap.km
        gap = nodes[gap.next]
        ready = max(arrival, min(gap.start, site.window_start)) + site.service_min
        closes = max(gap.start, site.window_end)
        depart_by = min(depart_by, closes - gap.busy_before + site.service_min)
        gap.calm_ready, gap.calm_depart_by, gap.km_before = ready, depart_by, km
    due, back_at = gap.due, 0.0
    gap.calm_due, gap.calm_back_at = due, back_at
    while gap.previous != NONE:
        site, start = p.sites[gap.site], gap.start
        due = min(due - gap.minutes - site.service_min, max(start, site.window_end))
        gap = nodes[gap.previous]
        back_at = max(back_at, min(start, site.window_start) + gap.busy_after)
        gap.calm_due, gap.calm_back_at = due, back_at


@kernel
def sum_gaps(p: Problem, w: Worker, number: int) -> float:
    """Refresh a route's gaps. Returns its km, or -1 if it breaks a load, window or shift."""
    route, nodes, rules = w.routes[number], w.nodes, p.rules
    gap = nodes[head_of(p, number)]
    if rules.from_nearest and p.vehicles[route.vehicle].home == NONE:
        route.depot = p.sites[gap.next].start_depot
    end = p.sites[route.last].end_depot if rules.to_nearest else route.depot
    gap.site, ready = route.depot, p.sites[route.depot].opens
    km = delivered_kg = 0.0
    while True:
        there = end if gap.next == NONE else gap.next
        site, minutes = p.sites[there], p.minutes[gap.site, there]
        gap.next_site, gap.km, gap.minutes, gap.ready = there, p.km[gap.site, there], minutes, ready
        km += gap.km
        if ready + minutes > site.closes + EPS:
            return -1.0
        if gap.next == NONE:
            break
        if not p.admits[site.access, route.vehicle]:
            return -1.0
        ready = max(ready + minutes, site.opens) + site.service_min
        delivered_kg += site.demand_kg
        gap = nodes[gap.next]
    due = gap.due = p.sites[end].closes
    while gap.previous != NONE:
        site = p.sites[gap.site]
        due = min(due - gap.minutes - site.service_min, site.closes)
        gap = nodes[gap.previous]
        gap.due = due
    route.delivered_kg = delivered_kg
    w.state.work += (18 if rules.shifts else 9) * route.size
    if (
        delivered_kg > p.vehicles[route.vehicle].capacity_kg + EPS
        or (rules.pickups and not _sum_loads(p, w, number))
        or (rules.shifts and not _sum_shift(p, w, number))
    ):
        return -1.0
    if rules.timed:
        _sum_calm(p, w, number)
    return km
