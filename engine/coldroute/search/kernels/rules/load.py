"""What a truck holds, by every measure, and how often it may load. Measure 0 is the tightest."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import Trip
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem, Tables
from coldroute.search.kernels.rules.faults import LOAD, TRIPS, refuse
from coldroute.search.kernels.worker import Route, Worker

Floats = NDArray[np.float64]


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
    tables.sites["demand_kg"], tables.sites["pickup_kg"] = deliveries[:, 0], pickups[:, 0]
    tables.vehicles["capacity_kg"] = capacity[:, 0]
    order, tables.rules["gap_measures"] = _by_tightness(deliveries, pickups, capacity)
    for name, table in (("deliveries", deliveries), ("pickups", pickups), ("capacity", capacity)):
        tables.arrays[name] = np.ascontiguousarray(table[:, order])
    tables.sites["bulk"] = deliveries[:, order[0]]
    tables.vehicles["most_trips"] = [kind.max_trips for kind in kinds]
    tables.vehicles["reload_min"] = [kind.reload_min for kind in kinds]
    tables.rules["reloads"] = reloads = any(kind.max_trips > 1 for kind in kinds)
    tables.rules["measures"] = 1 + len(names) if names or reloads or pickups.any() else 0


def _by_tightness(deliveries: Floats, pickups: Floats, capacity: Floats) -> tuple[Any, int]:
    """The measures in order, and how many are left without those that seldom bind.

    One seldom binds if every order takes a smaller share of it than of the first, on every truck,
    and the day's deliveries and pickups together do too.
    """
    shares, collected = (g[:, None, :] / np.maximum(capacity, EPS) for g in (deliveries, pickups))
    fill = shares.sum(axis=(0, 1))
    first = int(fill.argmax())
    slack = (shares <= shares[:, :, [first]]).all(axis=(0, 1))
    slack &= fill + collected.sum(axis=(0, 1)) < fill[first]
    return np.lexsort((-fill, slack)), int((~slack).sum())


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
def pass_on(p: Problem, w: Worker, before: int, node: int) -> None:
    for measure in range(p.rules.gap_measures):
        load, collected, peak = w.loads[node, measure], 0.0, 0.0
        if not w.nodes[node].loading:
            earlier = w.loads[before, measure]
            collected = earlier.collected + p.pickups[node, measure]
            peak = max(collected, earlier.peak_before + p.deliveries[node, measure])
        load.collected, load.peak_before = collected, peak


@kernel
def pass_back(p: Problem, w: Worker, node: int, after: int, ends_trip: bool) -> None:
    for measure in range(p.rules.gap_measures):
        load, to_deliver, peak = w.loads[node, measure], 0.0, 0.0
        if not ends_trip:
            later = w.loads[after, measure]
            to_deliver = later.to_deliver + p.deliveries[after, measure]
            peak = max(to_deliver, later.peak_after + p.pickups[after, measure])
        load.to_deliver, load.peak_after = to_deliver, peak


@kernel
def check_gaps(p: Problem, w: Worker, route: Route, head: int) -> bool:
    if p.rules.gap_measures == 0:
        return route.room >= -EPS or refuse(w, LOAD, w.nodes[head].next)
    loading, lightest = head, HORIZON
    while loading != NONE:
        for measure in range(p.rules.gap_measures):
            if w.loads[loading, measure].peak_after > p.capacity[route.vehicle, measure] + EPS:
                return refuse(w, LOAD, w.nodes[loading].next)
        lightest = min(lightest, w.loads[loading, 0].to_deliver)
        loading = w.summaries[loading].next_loading
    route.room = p.capacity[route.vehicle, 0] - lightest
    return may_load(p, w, route.vehicle, route.trips)


@kernel
def fits(p: Problem, w: Worker, customer: int, node: int, vehicle: int, with_pickup: bool) -> bool:
    """Where a delivery does not fit, it fits no later gap of that trip either."""
    over = 0.0
    for measure in range(p.rules.gap_measures):
        load = w.loads[node, measure]
        peak = load.peak_before + load.to_deliver + p.deliveries[customer, measure]
        if with_pickup:
            peak = max(peak, load.collected + load.peak_after + p.pickups[customer, measure])
        over = max(over, peak - p.capacity[vehicle, measure])
    return over <= EPS


@kernel
def fits_alone(p: Problem, customer: int, vehicle: int) -> bool:
    for measure in range(p.rules.measures):
        most = max(p.deliveries[customer, measure], p.pickups[customer, measure])
        if most > p.capacity[vehicle, measure] + EPS:
            return False
    return True
