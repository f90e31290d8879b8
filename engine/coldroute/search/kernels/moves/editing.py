"""Edits to the linked routes of a plan, each of which can be undone."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.route.gaps import head_of, reload_before
from coldroute.search.kernels.worker import ABSENT, Worker

NOW, BEFORE = 0, 1  # rows of `totals`
_MOVED_BY_TRUCK = 5


@kernel
def begin_edit(w: Worker) -> None:
    state = w.state
    state.stamp += 1
    state.touched = state.saved = state.pooled = 0
    w.totals[BEFORE] = w.totals[NOW]


@kernel
def save_node(w: Worker, node: int) -> None:
    place = w.state.saved
    w.saved_nodes[place], w.saved_numbers[place], w.state.saved = w.nodes[node], node, place + 1
    if w.state.summarised:
        w.saved_summaries[place] = w.summaries[node]
        if w.state.timed:
            w.saved_calms[place] = w.calms[node]
        for measure in range(w.state.measures):
            w.saved_loads[place, measure] = w.loads[node, measure]


@kernel
def touch(p: Problem, w: Worker, number: int) -> None:
    """Save a route before its first change in this edit."""
    state, route = w.state, w.routes[number]
    if route.stamp == state.stamp:
        return
    w.saved_routes[state.touched], w.touched[state.touched] = route, number
    state.touched += 1
    route.stamp, node = state.stamp, head_of(p, number)
    route.cut, route.first_saved = node, state.saved
    while node != NONE:
        save_node(w, node)
        if w.nodes[node].reloads:
            save_node(w, reload_before(p, w, node))
        node = w.nodes[node].next
    state.work += 10 * route.size


@kernel
def assign(w: Worker, number: int, vehicle: int) -> None:
    """Give a route a truck of this type, or NONE, and return the one that it had."""
    route = w.routes[number]
    if route.vehicle != NONE:
        w.rates[route.vehicle].spare += 1
        w.totals[NOW].routes -= 1
    else:
        route.score_error = route.shift_error_min = route.paid_error_min = 0.0
    if vehicle != route.vehicle:
        route.charging_score = route.short_kwh = route.drawn_error_kwh = 0.0
    route.vehicle = vehicle
    if vehicle != NONE:
        w.rates[vehicle].spare -= 1
        w.totals[NOW].routes += 1


@kernel
def undo_edit(w: Worker) -> None:
    for index in range(w.state.touched):
        assign(w, w.touched[index], w.saved_routes[index].vehicle)
        w.routes[w.touched[index]] = w.saved_routes[index]
    restore_nodes(w, 0, w.state.saved)
    w.totals[NOW] = w.totals[BEFORE]


@kernel
def restore_nodes(w: Worker, first: int, end: int) -> None:
    for index in range(first, end):
        node = w.saved_numbers[index]
        w.nodes[node] = w.saved_nodes[index]
        if w.state.summarised:
            w.summaries[node] = w.saved_summaries[index]
            if w.state.timed:
                w.calms[node] = w.saved_calms[index]
            for measure in range(w.state.measures):
                w.loads[node, measure] = w.saved_loads[index, measure]


@kernel
def count_moved(p: Problem, w: Worker) -> int:
    """The customers whom this edit has put on another route. A new truck or depot counts too."""
    moved = 0
    for place in range(w.state.saved):
        node = w.saved_numbers[place]
        moved += node < len(p.sites) and w.nodes[node].route != w.saved_nodes[place].route
    for index in range(w.state.touched):
        route, saved = w.routes[w.touched[index]], w.saved_routes[index]
        moved += _MOVED_BY_TRUCK * (route.vehicle != saved.vehicle or route.depot != saved.depot)
    return moved


@kernel
def open_route(p: Problem, w: Worker, vehicle: int, depot: int) -> int:
    """Take a free slot for a route; the caller must link a customer to it."""
    number = 0
    while w.routes[number].vehicle != NONE:
        number += 1
    w.state.span = max(w.state.span, number + 1)
    touch(p, w, number)
    assign(w, number, vehicle)
    w.routes[number].depot = depot
    return number


@kernel
def link(w: Worker, customer: int, after: int) -> None:
    """Put a customer after another, or after a route's head, on the same trip."""
    node, before = w.nodes[customer], w.nodes[after]
    node.reloads = False
    route = w.routes[before.route]
    node.route, node.previous, node.next = before.route, after, before.next
    if before.next == NONE:
        route.last = customer
    else:
        w.nodes[before.next].previous = customer
    before.next = customer
    route.size += 1


@kernel
def link_in_gap(w: Worker, customer: int, node: int, own_trip: bool) -> None:
    """A trip of their own can go only in a loading's gap, or in a route's last."""
    gap = w.nodes[node]
    after_reload, following = gap.loading and gap.previous != NONE, gap.next
    link(w, customer, gap.previous if after_reload else node)
    w.nodes[customer].reloads = after_reload if gap.loading else own_trip
    if gap.loading and following != NONE:
        w.nodes[following].reloads = own_trip


@kernel
def move_tail(w: Worker, after: int, count: int, to: int) -> None:
    """Move the `count` customers after one node, with their reloads, to follow another."""
    for _ in range(count):
        customer = w.nodes[after].next
        reloads, following = w.nodes[customer].reloads, w.nodes[customer].next
        next_reloads = following != NONE and w.nodes[following].reloads
        unlink(w, customer)
        link(w, customer, to)
        w.nodes[customer].reloads, to = reloads, customer
        if following != NONE:
            w.nodes[following].reloads = next_reloads


@kernel
def unlink(w: Worker, customer: int) -> None:
    """A reload before the customer passes to the next."""
    node = w.nodes[customer]
    route = w.routes[node.route]
    w.nodes[node.previous].next = node.next
    if node.next == NONE:
        route.last = node.previous
    else:
        following = w.nodes[node.next]
        following.previous, following.reloads = node.previous, following.reloads or node.reloads
    route.size -= 1
    route.cut, node.route = node.previous, ABSENT


@kernel
def add_to_pool(w: Worker, customer: int) -> None:
    """The pool holds the customers that this edit must place."""
    w.pool[w.state.pooled].item = customer
    w.state.pooled += 1


@kernel
def eject(w: Worker, customer: int) -> None:
    unlink(w, customer)
    add_to_pool(w, customer)


@kernel
def empty_route(p: Problem, w: Worker, number: int) -> None:
    touch(p, w, number)
    while w.routes[number].size > 0:
        eject(w, w.routes[number].last)
