"""The exact price of a timed draft: the compiled twin of `evaluation.cost`."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import VISIT, Trip
from coldroute.search.kernels.problem import Problem, Site
from coldroute.search.kernels.rules.shift import pay
from coldroute.search.kernels.worker import Worker

_WINDOW_SLACK = 1e-4  # the model's own


@kernel
def _spoilt(decay: float) -> float:
    """1 - exp(-decay); the series is exact to rounding where it is used, and far quicker."""
    if decay > 0.03:
        return -math.expm1(-decay)
    return decay * (1 - decay * (1 / 2 - decay * (1 / 6 - decay * (1 / 24 - decay * (1 / 120)))))


@kernel
def _satisfaction(p: Problem, site: Site, start: float) -> float:
    if site.window_start - _WINDOW_SLACK <= start <= site.window_end + _WINDOW_SLACK:
        return 1.0
    if not site.earliest < start < site.latest:
        return 0.0
    if start < site.window_start:
        reached, power = (
            (start - site.earliest) / (site.window_start - site.earliest),
            p.rules.alpha,
        )
    else:
        reached, power = (site.latest - start) / (site.latest - site.window_end), p.rules.beta
    return reached if power == 1.0 else reached**power


@kernel
def _penalty(p: Problem, site: Site, start: float) -> float:
    rules = p.rules
    return (
        rules.too_early_per_min * max(0.0, site.earliest - start)
        + rules.early_per_min * max(0.0, site.window_start - start)
        + rules.late_per_min * max(0.0, start - site.window_end)
        + rules.too_late_per_min * max(0.0, start - site.latest)
    )


@kernel
def _door_damage(p: Problem, w: Worker, trip: Trip) -> float:
    """What the goods aboard lose while the doors are open for other customers."""
    aboard, damage = w.aboard_value, 0.0
    for product in range(len(aboard)):
        aboard[product] = 0.0
    for position in range(trip.first, trip.end):
        site = p.sites[w.visits[position]]
        aboard[site.product] += site.value_per_kg * site.demand_kg
    for position in range(trip.first, trip.end):
        site = p.sites[w.visits[position]]
        aboard[site.product] -= site.value_per_kg * site.demand_kg
        for product in range(1, len(aboard)):  # product 0 does not spoil through the doors
            damage += aboard[product] * _spoilt(p.decay_open_per_min[product] * site.service_min)
        aboard[site.product] += site.value_per_kg * site.pickup_kg
    return max(0.0, damage)


@kernel
def tally(p: Problem, w: Worker) -> float:
    """Fill in the draft's figures, and return its score."""
    draft, stops, task, loaded = w.drafts[0], w.stops, w.task, 0
    truck, energy = p.vehicles[draft.vehicle], draft.energy + draft.fed_kwh
    damage = penalty = loss = 0.0
    for number in range(draft.trips):
        trip, loading = w.trips[number], stops[loaded]
        unloading = stops[trip.unloaded_at]
        left = loading.offset + loading.lag + loading.dwell_min
        back = unloading.offset + unloading.lag
        energy += trip.drain_per_min * (unloading.lag - loading.lag)
        if len(w.aboard_value) > 1:
            damage += _door_damage(p, w, trip)
        for index in range(loaded + 1, trip.unloaded_at if p.rules.timed else 0):
            stop = stops[index]
            if stop.kind != VISIT:
                continue
            site, start = p.sites[stop.site], stop.offset + stop.lag
            if not site.window_start <= start <= site.window_end:
                loss += site.share * (1 - _satisfaction(p, site, start))
                penalty += _penalty(p, site, start)
            decay = site.decay_closed_per_min
            spoilt_kg = site.demand_kg * _spoilt(decay * (start - left))
            if site.pickup_kg > 0:
                spoilt_kg += site.pickup_kg * _spoilt(decay * (back - start - stop.dwell_min))
            damage += site.value_per_kg * spoilt_kg
        loaded = trip.unloaded_at
    draft.shift_min = draft.busy_min + stops[draft.last].lag - stops[0].lag
    draft.variable = (
        draft.km * truck.cost_per_km
        + pay(truck, draft.shift_min)
        + draft.traction * truck.energy_price
        + draft.premium
    )
    draft.refrigeration = max(0.0, energy - draft.traction) * truck.energy_price
    draft.damage, draft.penalty, draft.loss = damage, penalty, loss
    draft.cost = truck.fixed_cost + draft.variable + draft.refrigeration + damage + penalty
    draft.drawn_kwh, draft.co2_kg = energy - draft.fed_kwh, energy * truck.energy_co2_kg
    draft.score = task.cost_weight * draft.cost + task.loss_weight * loss
    draft.score += task.co2_weight * draft.co2_kg
    w.state.work += (45 if p.rules.timed else 10) * draft.last
    return draft.score
