"""Repairing a route that breaks a rule."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import eject
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.route.update import settle, settle_roughly
from coldroute.search.kernels.rules.faults import LOAD, TRIPS
from coldroute.search.kernels.worker import Worker

_EJECTED_ONE_IN = 50  # at each turn of a repair, so that a long route is not priced too often


@kernel
def _misfit(p: Problem, w: Worker, number: int) -> int:
    """Whoever the fault names, or else the farthest from the depot on the trip or route."""
    depot, node = w.routes[number].depot, w.state.broken_at
    overloaded = w.state.broken_rule == LOAD
    if node >= p.rules.first_customer and not overloaded:
        return node
    farthest = node = node if overloaded else w.nodes[head_of(p, number)].next
    while True:
        node = w.nodes[node].next
        if node == NONE or (overloaded and w.nodes[node].reloads):
            return farthest
        if p.km[depot, node] > p.km[depot, farthest]:
            farthest = node


@kernel
def mend(p: Problem, w: Worker, number: int, roughly: bool) -> None:
    """Move customers from a route to the pool until it keeps every rule (the paper's repair)."""
    while not (settle_roughly(p, w, number) if roughly else settle(p, w, number)):
        if w.state.broken_rule == TRIPS:
            node = w.routes[number].last
            while not w.nodes[node].reloads:
                node = w.nodes[node].previous
            w.nodes[node].reloads = False
        else:
            nameless = w.state.broken_at < p.rules.first_customer
            for _ in range(1 + (w.routes[number].size // _EJECTED_ONE_IN if nameless else 0)):
                eject(w, _misfit(p, w, number))
