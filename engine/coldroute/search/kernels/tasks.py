"""The kernels' one entry point."""

import math

from coldroute.search.jit.compiler import entry, kernel
from coldroute.search.kernels.draft import BREAK, NEW_TRIP, PRICED
from coldroute.search.kernels.moves.annealing import anneal
from coldroute.search.kernels.moves.grafting import graft
from coldroute.search.kernels.problem import NONE, Problem
from coldroute.search.kernels.route.pricing import price
from coldroute.search.kernels.rules.breaks import place_breaks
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
def _write_lines(p: Problem, w: Worker, first_line: int) -> int:
    """List the priced draft's stops, then its breaks; returns how many lines they take."""
    draft = w.drafts[PRICED]
    place_breaks(p, w)
    for number in range(draft.last + 1):
        stop, line = w.stops[number], w.entries[first_line + number]
        line.kind, line.site, line.start = stop.kind, stop.site, stop.offset + stop.lag
        line.kwh = 0.0 if stop.charge == NONE else w.charges[stop.charge].kwh
    for number in range(draft.breaks):
        line = w.entries[first_line + draft.last + 1 + number]
        line.kind, line.site, line.start, line.kwh = BREAK, 0, w.breaks[number], 0.0
    return draft.last + 1 + draft.breaks


@kernel
def _write_out(p: Problem, w: Worker) -> None:
    """Price the tour's routes as they stand into `bills`, for as many as `entries` has room."""
    state, draft, lines, index = w.state, w.drafts[PRICED], 0, 0
    state.written = 0
    while index < w.task.calls and lines + len(w.stops) + len(w.breaks) <= len(w.entries):
        first, count = w.tours[CURRENT, index], 0
        while count == 0 or (index < w.task.calls and w.tours[CURRENT, index].vehicle == FOLLOWS):
            if count > 0 and w.tours[CURRENT, index].reloads:
                w.visits[count], count = NEW_TRIP, count + 1
            w.visits[count] = w.tours[CURRENT, index].customer
            count, index = count + 1, index + 1
        if price(p, w, count, first.vehicle, first.depot, math.inf) == math.inf:
            draft.score, draft.last, draft.lines = math.inf, -1, 0
        else:
            draft.lines = _write_lines(p, w, lines)
        w.bills[state.written] = draft
        state.written, lines = state.written + 1, lines + draft.lines


@entry
def perform(p: Problem, w: Worker) -> None:
    state = w.state
    state.chance, state.tasks = w.task.seed, state.tasks + 1
    state.steps = state.finds = state.blocker = 0
    _set_rates(p, w)
    if w.task.kind == WRITE_OUT:
        _write_out(p, w)
    else:
        load_tour(p, w)
        state.work = 0
        graft(p, w)
        anneal(p, w)
