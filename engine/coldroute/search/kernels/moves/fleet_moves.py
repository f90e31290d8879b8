"""Changes that reinsertion alone would not make: other trucks, other depots, other tails."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import (
    NOW,
    assign,
    empty_route,
    link,
    move_tail,
    open_route,
    touch,
)
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.random_numbers import below, uniform
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.worker import Worker


@kernel
def _spare_vehicle(p: Problem, w: Worker) -> int:
    """A random type with a truck left, or NONE."""
    first = below(w, len(p.vehicles))
    for turn in range(len(p.vehicles)):
        vehicle = (first + turn) % len(p.vehicles)
        if w.rates[vehicle].spare > 0:
            return vehicle
    return NONE


@kernel
def _depot_for(p: Problem, w: Worker, vehicle: int, customer: int) -> int:
    if p.vehicles[vehicle].home != NONE:
        return p.vehicles[vehicle].home
    if p.sites[customer].depot != NONE:
        return p.sites[customer].depot
    return p.sites[customer].start_depot if uniform(w) < 0.7 else below(w, p.rules.depots)


@kernel
def _refit(p: Problem, w: Worker, number: int, vehicle: int) -> None:
    route = w.routes[number]
    assign(w, number, vehicle)
    if p.vehicles[vehicle].home != NONE:
        route.depot = p.vehicles[vehicle].home


@kernel
def new_route(p: Problem, w: Worker, customer: int) -> int:
    vehicle = _spare_vehicle(p, w)
    if vehicle == NONE or w.totals[NOW].routes >= w.task.most_routes:
        return NONE
    return open_route(p, w, vehicle, _depot_for(p, w, vehicle, customer))


@kernel
def tail_length(w: Worker, node: int) -> int:
    count = 0
    while w.nodes[node].next != NONE:
        count, node = count + 1, w.nodes[node].next
    return count


@kernel
def swap_tails(w: Worker, first: int, second: int) -> None:
    """Cross two routes where their strings were removed."""
    cut, other_cut = w.routes[first].cut, w.routes[second].cut
    length, other_length = tail_length(w, cut), tail_length(w, other_cut)
    move_tail(w, cut, length, w.routes[second].last)
    move_tail(w, other_cut, other_length, cut)


@kernel
def change_fleet(p: Problem, w: Worker, seed: int) -> None:
    """Make one random change to the trucks of the routes that this edit has touched."""
    first, move = w.touched[0], below(w, 7)
    route = w.routes[first]
    if move == 0:
        empty_route(p, w, first)
    elif move == 1:  # a new truck starts with one of the removed customers
        place = below(w, w.state.pooled)
        customer = w.pool[place].item
        number = new_route(p, w, customer)
        if number != NONE:
            link(w, customer, head_of(p, number))
            w.state.pooled -= 1
            w.pool[place] = w.pool[w.state.pooled]
    elif move == 2:  # or with the route's tail
        number = new_route(p, w, seed)
        if number != NONE:
            swap_tails(w, first, number)
    elif move <= 4:
        vehicle = _spare_vehicle(p, w)
        if vehicle != NONE:
            _refit(p, w, first, vehicle)
        if p.vehicles[route.vehicle].home == NONE:
            route.depot = _depot_for(p, w, route.vehicle, route.last if route.size else seed)
    else:
        second = w.touched[w.state.touched - 1] if move == 5 else below(w, w.state.span)
        vehicle = w.routes[second].vehicle
        if vehicle != NONE and vehicle != route.vehicle:
            touch(p, w, second)
            _refit(p, w, second, route.vehicle)
            _refit(p, w, first, vehicle)
