"""Changes to reloads that reinsertion alone would not make: trips split, joined and handed over."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import move_tail, touch
from coldroute.search.kernels.moves.fleet_moves import new_route, swap_tails
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.random_numbers import below, uniform
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.worker import Worker

_RELOAD_RATE = 0.2  # of the changes: the rest hand trips over


@kernel
def _trip_start(w: Worker, customer: int) -> int:
    while not (w.nodes[customer].reloads or w.nodes[w.nodes[customer].previous].loading):
        customer = w.nodes[customer].previous
    return customer


@kernel
def _trip_end(w: Worker, customer: int) -> int:
    while w.nodes[customer].next != NONE and not w.nodes[w.nodes[customer].next].reloads:
        customer = w.nodes[customer].next
    return customer


@kernel
def _when(p: Problem, w: Worker, customer: int) -> float:
    return w.nodes[customer].ready if p.rules.plain else w.nodes[customer].start


@kernel
def _between_trips(p: Problem, w: Worker, number: int, at: float) -> int:
    """The node after which a trip that is under way `at` this time would go on a route."""
    node = head_of(p, number)
    while w.nodes[node].next != NONE:
        first = w.nodes[node].next
        last = _trip_end(w, first)
        if _when(p, w, first) + _when(p, w, last) > 2 * at:
            break
        node = last
    return node


@kernel
def _start_trip_after(w: Worker, node: int) -> None:
    if w.nodes[node].next != NONE:
        w.nodes[w.nodes[node].next].reloads = True


@kernel
def _hand_over(w: Worker, first: int, to: int) -> None:
    """Move the trip that starts with `first` to follow the node `to`, which ends another."""
    last, node, count = _trip_end(w, first), first, 1
    while node != last:
        node, count = w.nodes[node].next, count + 1
    if to != last and to != w.nodes[first].previous:
        _start_trip_after(w, to)
        move_tail(w, w.nodes[first].previous, count, to)
        w.nodes[first].reloads = True


@kernel
def _other_route(p: Problem, w: Worker, customer: int) -> int:
    """Any route, this customer's too, or now and then a new one."""
    number = below(w, w.state.span + 1)
    if number == w.state.span or w.routes[number].size == 0:
        return new_route(p, w, customer)
    touch(p, w, number)
    return number


@kernel
def change_trips(p: Problem, w: Worker) -> None:
    """Make one random change at the place where this edit first cut a route."""
    number, move = w.touched[0], below(w, 3) if uniform(w) < _RELOAD_RATE else 3 + below(w, 5)
    route = w.routes[number]
    if route.size == 0:
        return
    customer = route.cut if w.nodes[route.cut].next == NONE else w.nodes[route.cut].next
    first = _trip_start(w, customer)
    if move == 0:
        w.nodes[customer].reloads = True
    elif move == 1:
        w.nodes[first].reloads = False
    elif move == 2:  # the reload moves to the cut
        following = w.nodes[_trip_end(w, customer)].next
        w.nodes[first if following == NONE or uniform(w) < 0.5 else following].reloads = False
        w.nodes[customer].reloads = True
    else:
        other = _other_route(p, w, customer)
        if other == NONE:
            return
        begins, ends = _when(p, w, first), _when(p, w, _trip_end(w, first))
        at = begins + (ends - begins) * uniform(w)
        if other == number:
            at = uniform(w) * 1.2 * _when(p, w, route.last)
        to = _between_trips(p, w, other, at)
        if move <= 4 or other == number:
            _hand_over(w, first, to)
        elif move == 5 and w.nodes[to].next != NONE:  # two trips change trucks
            theirs, before = w.nodes[to].next, w.nodes[first].previous
            _hand_over(w, first, to)
            _hand_over(w, theirs, before)
        else:  # and so do all that follow
            route.cut, w.routes[other].cut = w.nodes[first].previous, to
            _start_trip_after(w, to)
            w.nodes[first].reloads = True
            swap_tails(w, number, other)
