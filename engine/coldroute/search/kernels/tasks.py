"""The kernels' one entry point."""

import math

from coldroute.search.jit.compiler import entry, kernel
from coldroute.search.kernels.moves.annealing import anneal
from coldroute.search.kernels.problem import Problem
from coldroute.search.kernels.route.pricing import price
from coldroute.search.kernels.route.update import PRICED
from coldroute.search.kernels.tours import CURRENT, load_tour
from coldroute.search.kernels.worker import FOLLOWS, Worker

SEARCH, WRITE_OUT = 0, 1


@kernel
def _set_rates(p: Problem, w: Worker) -> None:
    task, state = w.task, w.state
    state.least_fixed = math.inf
    for vehicle in range(len(p.vehicles)):
        truck, rate = p.vehicles[vehicle], w.rates[vehicle]
        rate.per_energy = task.cost_weight * truck.energy_price
        rate.per_energy += task.co2_weight * truck.energy_co2_kg
        rate.fixed = task.cost_weight * truck.fixed_cost
        rate.per_km = task.cost_weight * truck.cost_per_km + rate.per_energy * truck.energy_per_km
        rate.per_kg_km = rate.per_energy * truck.energy_per_kg_km
        rate.per_min = task.cost_weight * truck.cost_per_min
        state.least_fixed = min(state.least_fixed, rate.fixed)


@kernel
def _write_out(p: Problem, w: Worker) -> None:
    """Price each route of the tour as it stands, into `bills`, and list its stops in `entries`."""
    routes = lines = index = 0
    while index < w.task.calls:
        first, count = w.tours[CURRENT, index], 0
        while count == 0 or (index < w.task.calls and w.tours[CURRENT, index].vehicle == FOLLOWS):
            w.visits[count] = w.tours[CURRENT, index].customer
            count, index = count + 1, index + 1
        score = price(p, w, count, first.vehicle, first.depot, math.inf)
        trip, charge = w.trips[PRICED], 0
        if score == math.inf:
            trip.score, trip.last = score, -1
        for number in range(trip.last + 1):
            stop, line = w.stops[number], w.entries[lines + number]
            line.site, line.start, line.kwh = stop.site, stop.offset + stop.lag, 0.0
            if 0 < number < trip.last and stop.site < p.rules.first_customer:
                line.kwh, charge = w.charges[charge].kwh, charge + 1
        w.bills[routes] = trip
        routes, lines = routes + 1, lines + trip.last + 1


@entry
def perform(p: Problem, w: Worker) -> None:
    state = w.state
    state.chance = w.task.seed
    state.steps = state.finds = state.blocker = 0
    _set_rates(p, w)
    if w.task.kind == WRITE_OUT:
        _write_out(p, w)
    else:
        load_tour(p, w)
        anneal(p, w)
