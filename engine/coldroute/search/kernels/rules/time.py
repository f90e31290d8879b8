"""When things may happen: the depot's and the shift's hours, goods ready, windows, closures."""

from itertools import pairwise

import numpy as np

from coldroute.evaluation.rules.time import acceptable, open_starts
from coldroute.model.scenario import Scenario
from coldroute.search.jit.bundle import dtype_of
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import RELOAD, RETURN, VISIT, Stop, Trip
from coldroute.search.kernels.problem import (
    EPS,
    HORIZON,
    NONE,
    Closure,
    Problem,
    Site,
    Tables,
    limits,
)
from coldroute.search.kernels.rules.faults import TIME, refuse
from coldroute.search.kernels.worker import Worker


def describe(scenario: Scenario, tables: Tables) -> None:
    kinds, customers = scenario.vehicle_types, scenario.customers
    hours = [site.hours for site in (*scenario.depots, *scenario.stations)]
    hours += [acceptable(scenario, customer) for customer in customers]
    tables.sites["opens"], tables.sites["closes"] = np.minimum(hours, HORIZON).T
    tables.customers["service_min"] = [customer.service_min for customer in customers]
    tables.customers["ready"] = [customer.ready or 0.0 for customer in customers]
    tables.vehicles["shift_start"] = [kind.shift_start or 0.0 for kind in kinds]
    tables.vehicles["shift_end"] = limits(kind.shift_end for kind in kinds)
    closures: list[tuple[float, float]] = []
    for row, customer in zip(tables.customers, customers, strict=True):
        row["first_closure"] = len(closures)
        if customer.closed:
            stretches = [(-HORIZON, -HORIZON), *open_starts(customer)]
            row["last_wanted"] = stretches[-1][0]
            closures += [(a[1], b[0]) for a, b in pairwise(stretches) if b[0] > max(0.0, a[1])]
        row["end_closure"] = len(closures)
    tables.arrays["closures"] = np.array(closures, dtype_of(Closure))
    tables.rules["closed"] = bool(closures)
    tables.rules["fixed_departure"] = scenario.rules.departure == "fixed"
    tables.rules["by_trip"] |= tables.customers["ready"].any()


@kernel
def closure_at(p: Problem, site: Site, start: float) -> int:
    """The row of `closures` that forbids this start, or NONE."""
    for row in range(site.first_closure, site.end_closure):
        if p.closures[row].since + EPS < start < p.closures[row].until - EPS:
            return row
    return NONE


@kernel
def first_open(p: Problem, site: Site, start: float) -> float:
    row = closure_at(p, site, start)
    return start if row == NONE else p.closures[row].until


@kernel
def last_open(p: Problem, site: Site, start: float) -> float:
    row = closure_at(p, site, start)
    return start if row == NONE else p.closures[row].since


@kernel
def day_starts(p: Problem, vehicle: int, depot: int) -> float:
    return max(p.sites[depot].opens, p.vehicles[vehicle].shift_start)


@kernel
def day_ends(p: Problem, vehicle: int, depot: int) -> float:
    return min(p.sites[depot].closes, p.vehicles[vehicle].shift_end)


@kernel
def last_departure(p: Problem, vehicle: int, depot: int) -> float:
    return day_starts(p, vehicle, depot) if p.rules.fixed_departure else HORIZON


@kernel
def limit_stop(p: Problem, w: Worker, stop: Stop, trip: Trip, vehicle: int, low: float) -> bool:
    """Bound the lag of a stop of the draft, given the least so far. `trip` follows the stop."""
    site = p.sites[stop.site]
    opens, closes = site.opens, site.closes
    if stop.kind == RETURN:
        opens, closes = 0.0, day_ends(p, vehicle, stop.site)
    elif stop.kind != VISIT:
        closes -= stop.dwell_min
        if stop.kind == RELOAD:
            opens = trip.ready - stop.dwell_min
    stop.low, stop.high = max(low, opens - stop.offset), closes - stop.offset
    return stop.low <= stop.high + EPS or refuse(w, TIME, stop.site)


@kernel
def step_off_closures(p: Problem, w: Worker) -> bool:
    """Move the draft's bounds that fall in a closure to its edge; true if any moved."""
    moved, low, high, last = False, 0.0, HORIZON, w.drafts[0].last
    for index in range(1, last):
        stop = w.stops[index]
        low = max(low, stop.low) if index > 1 else stop.low
        row = closure_at(p, p.sites[stop.site], stop.offset + low)
        if row != NONE:
            low = stop.low = p.closures[row].until - stop.offset
            moved = True
    for index in range(last - 1, 0, -1):
        stop = w.stops[index]
        high = min(high, stop.high)
        row = closure_at(p, p.sites[stop.site], stop.offset + high)
        if row != NONE:
            high = stop.high = p.closures[row].since - stop.offset
            moved = True
    return moved


@kernel
def first_closed_stop(p: Problem, w: Worker) -> int:
    """The first stop of the timed draft that starts in a closure, or NONE."""
    for index in range(1, w.drafts[0].last if p.rules.closed else 0):
        stop = w.stops[index]
        if closure_at(p, p.sites[stop.site], stop.offset + stop.lag) != NONE:
            return index
    return NONE


@kernel
def limit_loadings(p: Problem, w: Worker, number: int, head: int) -> bool:
    """Give a route's departure and reloads their hours, and the trips their earliest leaving."""
    route, loading = w.routes[number], head
    reload_min = p.vehicles[route.vehicle].reload_min
    while loading != NONE:
        gap, ready = w.nodes[loading], w.summaries[loading].goods_ready
        if loading == head:
            gap.ready = gap.opens = max(ready, day_starts(p, route.vehicle, route.depot))
            gap.dwell_min, gap.closes = 0.0, last_departure(p, route.vehicle, route.depot)
        else:
            gap.dwell_min, gap.opens = reload_min, ready - reload_min
            gap.closes = p.sites[route.depot].closes - reload_min
        loading = w.summaries[loading].next_loading
    last = w.nodes[route.last]
    last.due = day_ends(p, route.vehicle, last.next_site)
    return w.nodes[head].opens <= w.nodes[head].closes + EPS or refuse(w, TIME, NONE)


@kernel
def pass_on_ready(p: Problem, w: Worker, node: int, all_the_way: bool) -> bool:
    """Bring `ready` up to date after a gap, or only as far as it changes."""
    gap, closed = w.nodes[node], p.rules.closed
    ready, count = gap.ready, 0
    while gap.following != NONE:
        arrival, gap = ready + gap.minutes, w.nodes[gap.following]
        start, count = max(arrival, gap.opens), count + 1
        if closed:
            start = first_open(p, p.sites[gap.site], start)
        if start > gap.closes + EPS:
            return refuse(w, TIME, gap.site)
        ready = start + gap.dwell_min
        if ready == gap.ready and not all_the_way:
            break
        gap.ready = ready
    w.state.work += 2 * count
    return ready + gap.minutes <= gap.due + EPS or gap.following != NONE or refuse(w, TIME, NONE)


@kernel
def pass_back_due(p: Problem, w: Worker, node: int, all_the_way: bool) -> None:
    gap, closed = w.nodes[node], p.rules.closed
    due, count = gap.due, 0
    while gap.preceding != NONE:
        due, count = min(due - gap.minutes - gap.dwell_min, gap.closes), count + 1
        if closed:
            due = last_open(p, p.sites[gap.site], due)
        gap = w.nodes[gap.preceding]
        if due == gap.due and not all_the_way:
            break
        gap.due = due
    w.state.work += 2 * count


@kernel
def pass_on_trip(w: Worker, before: int, node: int) -> None:
    """How long a trip has been under way at a gap, and how late that lets it leave."""
    gap, summary = w.nodes[node], w.summaries[node]
    if gap.loading:
        summary.out_min, summary.leave_by = 0.0, gap.closes + gap.dwell_min
    else:
        out_min = w.summaries[before].out_min + w.nodes[before].minutes
        summary.leave_by = min(w.summaries[before].leave_by, gap.closes - out_min)
        summary.out_min = out_min + gap.dwell_min


@kernel
def ready_with_goods(w: Worker, site: Site, node: int) -> float:
    """The earliest leaving of a gap's node, once its trip also waits for this customer's goods."""
    summary = w.summaries[node]
    if site.ready > summary.leave_by + EPS:
        return 2 * HORIZON
    return max(w.nodes[node].ready, site.ready + summary.out_min)


@kernel
def loaded_by(p: Problem, w: Worker, loading: int) -> float:
    """When a truck could leave from this loading if no goods kept it waiting."""
    gap = w.nodes[loading]
    if gap.preceding == NONE:
        return day_starts(p, w.routes[gap.route].vehicle, gap.site)
    before = w.nodes[gap.preceding]
    return before.ready + before.minutes + gap.dwell_min
