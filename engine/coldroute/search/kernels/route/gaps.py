"""A route's gaps, and the summaries on them from which an insertion is checked in constant time."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, NONE, Problem
from coldroute.search.kernels.route.estimate import pass_back_calm, pass_on_calm
from coldroute.search.kernels.rules import aboard, access, load, shift, time
from coldroute.search.kernels.rules.faults import ACCESS, LOAD, refuse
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
    """Link a route's gaps, with a node for each reload; false if its truck cannot take someone."""
    route, nodes, gap = w.routes[number], w.nodes, w.nodes[head]
    vehicle = route.vehicle
    depot = route.depot = access.start_depot(p, vehicle, route.depot, gap.next)
    gap.site, gap.next_site, nodes[gap.next].reloads = depot, NONE, False
    node, loading, route.trips, capacity = head, head, 1, p.capacity[vehicle, 0]
    km = driving_min = bulk = ready = 0.0
    while gap.next != NONE:
        following = there = gap.next
        if nodes[following].reloads and not gap.loading:
            following, there = reload_before(p, w, gap.next), depot
            reload = nodes[following]
            reload.route, reload.previous, reload.next = number, node, gap.next
            reload.site, reload.next_site = depot, NONE
            w.summaries[loading].goods_ready, w.summaries[loading].next_loading = ready, following
            loading, ready, bulk, route.trips = following, 0.0, 0.0, route.trips + 1
        else:
            site = p.sites[there]
            if not access.admits(p, site, vehicle, depot):
                return refuse(w, ACCESS, there)
            ready, bulk = max(ready, site.ready), bulk + site.bulk
            if bulk > capacity + EPS:
                return refuse(w, LOAD, nodes[loading].next)
        _lead_to(p, gap, there)
        km, driving_min = km + gap.km, driving_min + gap.minutes
        gap.following, nodes[following].preceding = following, node
        node, gap = following, nodes[following]
    _lead_to(p, gap, access.end_depot(p, depot, node))
    w.summaries[loading].goods_ready, w.summaries[loading].next_loading = ready, NONE
    route.km, route.driving_min = km + gap.km, driving_min + gap.minutes
    gap.following, route.room = NONE, capacity - bulk
    w.state.work += 5 * route.size
    return True


@kernel
def _changes_one_gap(p: Problem, w: Worker, route: Route, added: int) -> bool:
    """Whether a route's new customer leaves its loadings, their hours and its depots alone."""
    gap = w.nodes[added]
    if route.size == 1 or gap.reloads or p.sites[added].ready > 0:
        return False
    if gap.next == NONE:
        return not p.rules.to_nearest
    return not (
        w.nodes[gap.previous].loading and (w.nodes[gap.next].reloads or p.rules.from_nearest)
    )


@kernel
def _split_gap(p: Problem, w: Worker, customer: int) -> bool:
    """`_chain` and the times, where only one gap has changed."""
    gap = w.nodes[customer]
    route, before = w.routes[gap.route], w.nodes[gap.previous]
    route.km, route.driving_min = route.km - before.km, route.driving_min - before.minutes
    gap.preceding, gap.following = gap.previous, before.following
    gap.ready, gap.due = -1.0, before.due
    _lead_to(p, gap, before.next_site)
    _lead_to(p, before, customer)
    route.km = route.km + before.km + gap.km
    route.driving_min = route.driving_min + before.minutes + gap.minutes
    before.following, route.room = customer, route.room - p.sites[customer].bulk
    if gap.next != NONE:
        w.nodes[gap.following].preceding = w.nodes[gap.following].previous = customer
    time.pass_back_due(p, w, customer, False)
    return time.pass_on_ready(p, w, gap.previous, False)


@kernel
def _summarise(p: Problem, w: Worker, first: int, last: int) -> None:
    """Pass the summaries on from the first changed node, and back from the last.

    Each figure depends on one side of its gap alone, so an insertion costs one walk of the route.
    """
    rules, nodes, node, before, count = p.rules, w.nodes, first, w.nodes[first].preceding, 0
    shifts, by_trip, capped, timed = rules.shifts, rules.by_trip, rules.aboard, rules.timed
    while node != NONE:
        load.pass_on(p, w, before, node)
        if shifts:
            shift.pass_on(w, before, node)
        if by_trip:
            time.pass_on_trip(w, before, node)
        if capped:
            aboard.pass_on(p, w, before, node)
        if timed and pass_on_calm(p, w, before, node) and not nodes[first].loading:
            last = node
        before, node, count = node, nodes[node].following, count + 1
    node, after = last, nodes[last].following
    while node != NONE:
        ends_trip = after == NONE or nodes[after].loading
        load.pass_back(p, w, node, after, ends_trip)
        if shifts:
            shift.pass_back(w, node, after)
        if capped:
            aboard.pass_back(p, w, node, after, ends_trip)
        if timed:
            pass_back_calm(p, w, node, after, ends_trip)
        node, after, count = nodes[node].preceding, node, count + 1
    w.state.work += count * (2 * rules.gap_measures + 3 * shifts + 2 * capped + 4 * timed)


@kernel
def refresh_gaps(p: Problem, w: Worker, number: int, added: int) -> bool:
    """False if the gaps show that a route breaks a rule. `added` is its only change, or NONE."""
    route, head, first, last = w.routes[number], head_of(p, number), added, added
    if added != NONE and _changes_one_gap(p, w, route, added):
        if not _split_gap(p, w, added):
            return False
    elif (
        _chain(p, w, number, head)
        and time.limit_loadings(p, w, number, head)
        and time.pass_on_ready(p, w, head, True)
    ):
        first, last = head, route.last
        time.pass_back_due(p, w, last, True)
    else:
        return False
    if w.state.summarised:
        _summarise(p, w, first, last)
    if not load.check_gaps(p, w, route, head):
        return False
    return not p.rules.shifts or shift.check_gaps(p, w, route)
