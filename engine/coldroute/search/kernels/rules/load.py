"""What a truck holds, by every measure, and how often it may load. Measure 0 is kg."""

import numpy as np

from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import Trip
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem, Tables
from coldroute.search.kernels.rules.faults import LOAD, TRIPS, refuse
from coldroute.search.kernels.worker import Worker


def describe(scenario: Scenario, tables: Tables) -> None:
    kinds, customers = scenario.vehicle_types, scenario.customers
    names = [n for n in scenario.measures if any(n in kind.capacity_units for kind in kinds)]
    deliveries, pickups = np.zeros((2, len(tables.sites), 1 + len(names)))
    for row, c in enumerate(customers, len(tables.sites) - len(customers)):
        deliveries[row] = c.demand_kg, *(c.demand_units.get(name, 0.0) for name in names)
        pickups[row] = c.pickup_kg, *(c.pickup_units.get(name, 0.0) for name in names)
    capacity = np.array(
        [(k.capacity_kg, *(k.capacity_units.get(name, HORIZON) for name in names)) for k in kinds]
    )
    tables.arrays |= {"deliveries": deliveries, "pickups": pickups, "capacity": capacity}
    tables.sites["demand_kg"], tables.sites["pickup_kg"] = deliveries[:, 0], pickups[:, 0]
    tables.vehicles["capacity_kg"] = capacity[:, 0]
    tables.vehicles["most_trips"] = [kind.max_trips for kind in kinds]
    tables.vehicles["reload_min"] = [kind.reload_min for kind in kinds]
    tables.rules["reloads"] = reloads = any(kind.max_trips > 1 for kind in kinds)
    tables.rules["measures"] = 1 + len(names) if names or reloads or pickups.any() else 0


@kernel
def may_load(p: Problem, w: Worker, vehicle: int, times: int) -> bool:
    return times <= p.vehicles[vehicle].most_trips or refuse(w, TRIPS, NONE)


@kernel
def holds(p: Problem, w: Worker, vehicle: int, trip: Trip) -> bool:
    """Whether a trip of the draft is within every capacity all the way."""
    peak = trip.load_kg - p.vehicles[vehicle].capacity_kg
    for measure in range(p.rules.measures):
        delivered = change = rise = 0.0
        for position in range(trip.first, trip.end):
            customer = w.visits[position]
            delivered += p.deliveries[customer, measure]
            change += p.pickups[customer, measure] - p.deliveries[customer, measure]
            rise = max(rise, change)
        peak = max(peak, delivered + rise - p.capacity[vehicle, measure])
    return peak <= EPS or refuse(w, LOAD, w.visits[trip.first])


@kernel
def _sum_measure(p: Problem, w: Worker, loading: int, measure: int, capacity: float) -> float:
    """The room for a delivery and for a pickup in each gap of a trip; returns the least."""
    nodes, rooms, last, room = w.nodes, w.rooms, loading, capacity
    for _ in range(w.summaries[loading].stops):
        last = nodes[last].following
        room -= p.deliveries[last, measure]
    node, least = loading, room
    rooms[node, measure].delivery = room
    while node != last:
        node = nodes[node].following
        room += p.deliveries[node, measure] - p.pickups[node, measure]
        least = rooms[node, measure].delivery = min(least, room)
    least = rooms[node, measure].pickup = room
    while node != loading:
        room -= p.deliveries[node, measure] - p.pickups[node, measure]
        node = nodes[node].preceding
        least = rooms[node, measure].pickup = min(least, room)
    return least


@kernel
def sum_gaps(p: Problem, w: Worker, number: int, head: int) -> bool:
    route, loading = w.routes[number], head
    if p.rules.measures == 0:
        return route.room_kg >= -EPS or refuse(w, LOAD, w.nodes[head].next)
    route.room_kg = 0.0
    while loading != NONE:
        for measure in range(p.rules.measures):
            if _sum_measure(p, w, loading, measure, p.capacity[route.vehicle, measure]) < -EPS:
                return refuse(w, LOAD, w.nodes[loading].next)
        route.room_kg = max(route.room_kg, w.rooms[loading, 0].delivery)
        loading = w.summaries[loading].next_loading
    w.state.work += 4 * p.rules.measures * route.size
    return may_load(p, w, route.vehicle, route.trips)


@kernel
def fits_delivery(p: Problem, w: Worker, customer: int, node: int) -> bool:
    """Where it does not, it fits no later gap of that trip either."""
    for measure in range(p.rules.measures):
        if p.deliveries[customer, measure] > w.rooms[node, measure].delivery + EPS:
            return False
    return True


@kernel
def fits_pickup(p: Problem, w: Worker, customer: int, node: int) -> bool:
    for measure in range(p.rules.measures):
        if p.pickups[customer, measure] > w.rooms[node, measure].pickup + EPS:
            return False
    return True


@kernel
def fits_alone(p: Problem, customer: int, vehicle: int) -> bool:
    for measure in range(p.rules.measures):
        most = max(p.deliveries[customer, measure], p.pickups[customer, measure])
        if most > p.capacity[vehicle, measure] + EPS:
            return False
    return True
