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

_FOLLOW_ON_RATE = 0.4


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
def _change_truck(p: Problem, w: Worker, number: int, seed: int) -> None:
    """Give a route a spare truck, from any depot, or exchange trucks with another route."""
    route, move = w.routes[number], below(w, 4)
    if move <= 1:
        vehicle = _spare_vehicle(p, w)
        if vehicle != NONE:
            _refit(p, w, number, vehicle)
        if p.vehicles[route.vehicle].home == NONE:
            route.depot = _depot_for(p, w, route.vehicle, route.last if route.size else seed)
        return
    other = w.touched[w.state.touched - 1] if move == 2 else below(w, w.state.span)
    vehicle = w.routes[other].vehicle
    if vehicle != NONE and vehicle != route.vehicle:
        touch(p, w, other)
        _refit(p, w, other, route.vehicle)
        _refit(p, w, number, vehicle)


@kernel
def change_fleet(p: Problem, w: Worker, seed: int) -> None:
    """Make a random change to the trucks of the routes that this edit has touched."""
    first, ruined, move = w.touched[0], w.state.touched, below(w, 7)
    if move == 0:
        other = below(w, w.state.span) if p.rules.timed else first
        is_shorter = 0 < w.routes[other].size < w.routes[first].size  # and so likelier to be spared
        empty_route(p, w, other if is_shorter else first)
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
    else:
        _change_truck(p, w, first, seed)
    # The load that one truck gives up may need a larger one next door.
    for index in range(1, ruined):
        if uniform(w) >= _FOLLOW_ON_RATE:
            break
        _change_truck(p, w, w.touched[index], seed)
