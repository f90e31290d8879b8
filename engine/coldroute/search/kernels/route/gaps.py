"""A route's gaps, and the summaries on them from which an insertion is checked in constant time."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.route.estimate import sum_calm
from coldroute.search.kernels.rules import aboard, access, load, shift, time
from coldroute.search.kernels.rules.faults import ACCESS, refuse
from coldroute.search.kernels.worker import Node, Route, Worker


@kernel
def head_of(p: Problem, route: int) -> int:
    return len(p.sites) + route


@kernel
def reload_before(p: Problem, w: Worker, customer: int) -> int:
    """The node of the reload that a customer's `reloads` stands for."""
    return len(p.sites) + len(w.routes) + customer


@kernel
def _lead_to(p: Problem, gap: Node, there: int) -> None:
    if there != gap.next_site:  # most legs outlast an edit, and the matrices are slow to read
        gap.next_site, gap.km, gap.minutes = (
            there,
            p.km[gap.site, there],
            p.minutes[gap.site, there],
        )


@kernel
def _chain(p: Problem, w: Worker, number: int, head: int) -> bool:
    """Link a route's gaps, with a node for each reload; false if someone bars its truck."""
    route, nodes, gap = w.routes[number], w.nodes, w.nodes[head]
    vehicle = route.vehicle
    depot = route.depot = access.start_depot(p, vehicle, route.depot, gap.next)
    gap.site, gap.next_site, nodes[gap.next].reloads = depot, NONE, False
    node, trip, stops, km, room_kg = head, w.summaries[head], 0, 0.0, 0.0
    route.trips = 1
    while gap.next != NONE:
        following = there = gap.next
        if nodes[following].reloads and not gap.loading:
            following, there = reload_before(p, w, gap.next), depot
            reload = nodes[following]
            reload.route, reload.previous, reload.next = number, node, gap.next
            reload.site, reload.next_site = depot, NONE
            trip.stops, trip.next_loading = stops, following
            trip, stops, route.trips = w.summaries[following], 0, route.trips + 1
        else:
            site = p.sites[there]
            if not access.admits(p, site, vehicle, depot):
                return refuse(w, ACCESS, there)
            stops, room_kg = stops + 1, room_kg - site.demand_kg
        _lead_to(p, gap, there)
        km, gap.following, nodes[following].preceding = km + gap.km, following, node
        node, gap = following, nodes[following]
    _lead_to(p, gap, access.end_depot(p, depot, node))
    gap.following, trip.stops, trip.next_loading = NONE, stops, NONE
    route.km, route.room_kg = km + gap.km, room_kg + p.vehicles[vehicle].capacity_kg
    w.state.work += 5 * route.size
    return True


@kernel
def _changes_one_gap(p: Problem, w: Worker, route: Route, added: int) -> bool:
    """Whether a route's new customer leaves its one trip, its depots and its departure alone."""
    gap = w.nodes[added]
    if route.size == 1 or route.trips > 1 or gap.reloads or p.sites[added].ready > 0:
        return False
    if gap.next == NONE:
        return not p.rules.to_nearest
    return not (
        w.nodes[gap.next].reloads or (p.rules.from_nearest and w.nodes[gap.previous].loading)
    )


@kernel
def _split_gap(p: Problem, w: Worker, customer: int, head: int) -> bool:
    """`_chain` and the times, where only one gap has changed."""
    gap = w.nodes[customer]
    route, before = w.routes[gap.route], w.nodes[gap.previous]
    route.km -= before.km
    gap.preceding, gap.following, gap.ready, gap.due = gap.previous, gap.next, -1.0, before.due
    _lead_to(p, gap, before.next_site)
    _lead_to(p, before, customer)
    before.following, route.km = customer, route.km + before.km + gap.km
    route.room_kg, w.summaries[head].stops = route.room_kg - p.sites[customer].demand_kg, route.size
    if gap.next != NONE:
        w.nodes[gap.next].preceding = customer
    time.pass_back_due(p, w, customer, False)
    return time.pass_on_ready(p, w, gap.previous, False)


@kernel
def refresh_gaps(p: Problem, w: Worker, number: int, added: int) -> bool:
    """False if the gaps show that a route breaks a rule. `added` is its only change, or NONE."""
    rules, route, head = p.rules, w.routes[number], head_of(p, number)
    if added != NONE and _changes_one_gap(p, w, route, added):
        if not _split_gap(p, w, added, head):
            return False
    elif (
        _chain(p, w, number, head)
        and time.limit_loadings(p, w, number, head)
        and time.pass_on_ready(p, w, head, True)
    ):
        time.pass_back_due(p, w, route.last, True)
    else:
        return False
    if not load.sum_gaps(p, w, number, head):
        return False
    if rules.shifts and not shift.sum_gaps(p, w, number, head):
        return False
    if rules.by_trip:
        time.sum_trips(w, head)
    if rules.aboard:
        aboard.sum_gaps(p, w, number, head)
    if rules.timed:
        sum_calm(p, w, number, head)
    return True
