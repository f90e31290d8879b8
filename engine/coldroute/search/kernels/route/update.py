"""Bringing an edited route's price, times and gaps up to date, and repairing a broken one."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.moves.editing import NOW, assign, eject
from coldroute.search.kernels.problem import EPS, NONE, Problem
from coldroute.search.kernels.route.gaps import head_of, sum_gaps
from coldroute.search.kernels.route.pricing import price
from coldroute.search.kernels.worker import Worker

PRICED, KEPT = 0, 1  # rows of `trips`


@kernel
def gather(p: Problem, w: Worker, number: int, extra: int, after: int) -> int:
    """Copy a route's customers to `w.visits`, with `extra` after the node `after`, if any."""
    node, count = head_of(p, number), 0
    while True:
        if node == after:
            w.visits[count] = extra
            count += 1
        node = w.nodes[node].next
        if node == NONE:
            return count
        w.visits[count] = node
        count += 1


@kernel
def keep_trip(p: Problem, w: Worker) -> None:
    """Set the trip just priced aside, for `install`."""
    w.trips[KEPT], position = w.trips[PRICED], 0
    for index in range(1, w.trips[PRICED].last):
        stop = w.stops[index]
        if stop.site >= p.rules.first_customer:
            w.starts[position] = stop.offset + stop.lag
            position += 1


@kernel
def _book(w: Worker, number: int, cost: float, loss: float, co2_kg: float) -> None:
    route, totals, task = w.routes[number], w.totals[NOW], w.task
    score = task.cost_weight * cost + task.loss_weight * loss + task.co2_weight * co2_kg
    totals.score += score - route.score
    totals.cost += cost - route.cost
    totals.loss += loss - route.loss
    totals.co2_kg += co2_kg - route.co2_kg
    route.score, route.cost, route.loss, route.co2_kg = score, cost, loss, co2_kg


@kernel
def install(p: Problem, w: Worker, number: int) -> bool:
    """Book a linked route: at the kept trip's price, or by its km in a plain problem."""
    route, trip = w.routes[number], w.trips[KEPT]
    if not p.rules.plain:
        node = head_of(p, number)
        for position in range(route.size):
            node = w.nodes[node].next
            w.nodes[node].start = w.starts[position]
    km = sum_gaps(p, w, number)
    if km < 0:
        return False
    if p.rules.plain:
        truck = p.vehicles[route.vehicle]
        energy = km * truck.energy_per_km
        cost = truck.fixed_cost + km * truck.cost_per_km + energy * truck.energy_price
        _book(w, number, cost, 0.0, energy * truck.energy_co2_kg)
    else:
        route.shift_min, route.energy = trip.shift_min - trip.charging_min, trip.energy
        route.cooling_factor = trip.cooling_factor
        _book(w, number, trip.cost, trip.loss, trip.co2_kg)
    return True


@kernel
def settle(p: Problem, w: Worker, number: int) -> bool:
    """Price a route after an edit; false if it breaks a rule. An empty one is closed."""
    route = w.routes[number]
    if route.size == 0:
        assign(w, number, NONE)
        _book(w, number, 0.0, 0.0, 0.0)
        return True
    if not p.rules.plain:
        count = gather(p, w, number, NONE, NONE)
        if price(p, w, count, route.vehicle, route.depot, math.inf) == math.inf:
            return False
        keep_trip(p, w)
    return install(p, w, number)


@kernel
def _misfit(p: Problem, w: Worker, number: int) -> int:
    """The first customer who is late or bars the truck, or else the farthest from the depot."""
    route, node = w.routes[number], w.nodes[head_of(p, number)].next
    here, farthest, ready = route.depot, node, p.sites[route.depot].opens
    while node != NONE:
        site = p.sites[node]
        ready = max(ready + p.minutes[here, node], site.opens)
        if ready > site.closes + EPS or not p.admits[site.access, route.vehicle]:
            return node
        if p.km[route.depot, node] > p.km[route.depot, farthest]:
            farthest = node
        here, node, ready = node, w.nodes[node].next, ready + site.service_min
    return farthest


@kernel
def mend(p: Problem, w: Worker, number: int) -> None:
    """Move customers from a route to the pool until it keeps every rule (the paper's repair)."""
    while not settle(p, w, number):
        eject(w, _misfit(p, w, number))
