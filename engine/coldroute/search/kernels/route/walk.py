"""Every rule and price of one route with given charges: the compiled twin of `model.trip`."""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, HORIZON, Problem, Site
from coldroute.search.kernels.route.timing import choose_times
from coldroute.search.kernels.worker import Worker

_WINDOW_SLACK = 1e-4  # the model's own
_LEAST_PER_MIN = 1e-6  # so that a truck never waits for nothing


@kernel
def _spoilt(decay: float) -> float:
    """1 - exp(-decay); the series is exact to rounding where it is used, and far quicker."""
    if decay > 0.03:
        return -math.expm1(-decay)
    return decay * (1 - decay * (1 / 2 - decay * (1 / 6 - decay * (1 / 24 - decay * (1 / 120)))))


@kernel
def charge_rate(p: Problem, vehicle: int, charger: int) -> float:
    """kWh per minute."""
    return min(p.sites[charger].charge_kw, p.vehicles[vehicle].max_charge_kw) / 60


@kernel
def load_up(p: Problem, w: Worker) -> bool:
    """Work out what depends only on who is served; false if one of them bars the truck."""
    trip = w.trips[0]
    truck, rate = p.vehicles[trip.vehicle], w.rates[trip.vehicle]
    load_kg = factor = 0.0
    for position in range(trip.count):
        site = p.sites[w.visits[position]]
        if not p.admits[site.access, trip.vehicle]:
            return False
        load_kg += site.demand_kg
        factor = max(factor, site.cooling_factor)
    trip.load_kg, trip.cooling_factor = load_kg, factor
    trip.drain_per_min = factor * truck.cooling_closed_per_min
    trip.per_min = max(_LEAST_PER_MIN, rate.per_min + rate.per_energy * trip.drain_per_min)
    trip.charges, trip.most_wait_min = 0, HORIZON
    return load_kg <= truck.capacity_kg + EPS


@kernel
def lay_out(p: Problem, w: Worker) -> bool:
    """List the stops with their legs, loads and limits; false if a load or a window is broken."""
    trip, rules, stops = w.trips[0], p.rules, w.stops
    truck, here, load_kg = p.vehicles[trip.vehicle], trip.depot, trip.load_kg
    end = p.sites[w.visits[trip.count - 1]].end_depot if rules.to_nearest else trip.depot
    low = last_wanted = p.sites[here].opens
    stops[0].site, stops[0].low, stops[0].offset = here, low, 0.0
    offset = km = traction = cooling = delivered_decay = collected_decay = 0.0
    position = charge = 0
    trip.last = trip.count + trip.charges + 1
    for index in range(1, trip.last + 1):
        stop = stops[index]
        charging = charge < trip.charges and w.charges[charge].position == position
        if charging:
            there = w.charges[charge].charger
        else:
            there = w.visits[position] if position < trip.count else end
        site, leg_km, leg_min = p.sites[there], p.km[here, there], p.minutes[here, there]
        pull = leg_km * (truck.energy_per_km + truck.energy_per_kg_km * load_kg)
        offset += leg_min
        stop.site, stop.leg_km, stop.leg_min, stop.load_kg = there, leg_km, leg_min, load_kg
        stop.leg_kwh, stop.offset = pull + trip.drain_per_min * leg_min, offset
        dwell_min = dwell_kwh = drift = 0.0
        high = site.closes - offset
        if charging:
            dwell_min = site.service_min + w.charges[charge].kwh / charge_rate(
                p, trip.vehicle, there
            )
            high -= dwell_min
            charge += 1
        elif position < trip.count:
            dwell_min = site.service_min
            doors = truck.cooling_open_per_min * dwell_min + truck.cooling_per_door
            dwell_kwh = trip.cooling_factor * doors
            load_kg += site.pickup_kg - site.demand_kg
            decay = w.task.cost_weight * site.value_per_kg * site.decay_closed_per_min
            delivered_decay += decay * site.demand_kg
            collected_decay += decay * site.pickup_kg
            drift = decay * (site.demand_kg - site.pickup_kg)
            last_wanted = max(last_wanted, site.window_start)
            position += 1
        if index < trip.last:
            low = max(low, site.opens - offset)
        if not low <= high + EPS or load_kg > truck.capacity_kg + EPS:
            return False
        stop.low, stop.high, stop.drift = low, high, drift
        stop.dwell_min, stop.dwell_kwh = dwell_min, dwell_kwh
        km, traction = km + leg_km, traction + pull
        cooling += trip.drain_per_min * leg_min + dwell_kwh
        here, offset = there, offset + dwell_min
    stops[0].high = stops[0].low if rules.fixed_departure else max(last_wanted, low)
    stops[0].drift, stops[trip.last].drift = (
        -trip.per_min - delivered_decay,
        trip.per_min + collected_decay,
    )
    trip.km, trip.traction, trip.energy = km, traction, traction + cooling
    w.state.work += 12 * trip.last
    return choose_times(p, w)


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
def _door_damage(p: Problem, w: Worker) -> float:
    """What the goods aboard lose while the doors are open for other customers."""
    aboard, damage = w.aboard_value, 0.0
    for product in range(len(aboard)):
        aboard[product] = 0.0
    for position in range(w.trips[0].count):
        site = p.sites[w.visits[position]]
        aboard[site.product] += site.value_per_kg * site.demand_kg
    for position in range(w.trips[0].count):
        site = p.sites[w.visits[position]]
        aboard[site.product] -= site.value_per_kg * site.demand_kg
        for product in range(1, len(aboard)):  # product 0 does not spoil through the doors
            damage += aboard[product] * _spoilt(p.decay_open_per_min[product] * site.service_min)
        aboard[site.product] += site.value_per_kg * site.pickup_kg
    return max(0.0, damage)


@kernel
def tally(p: Problem, w: Worker) -> float:
    """Price the timed trip exactly, and return its score."""
    trip, stops, task = w.trips[0], w.stops, w.task
    truck, depart = p.vehicles[trip.vehicle], stops[0].lag
    back = stops[trip.last].offset + stops[trip.last].lag
    damage = _door_damage(p, w) if len(w.aboard_value) > 1 else 0.0
    penalty = loss = premium = plugged_min = 0.0
    charge = 0
    for index in range(1, trip.last):
        stop = stops[index]
        site, start = p.sites[stop.site], stop.offset + stop.lag
        if stop.site < p.rules.first_customer:
            premium += site.premium * w.charges[charge].kwh
            plugged_min += stop.dwell_min
            charge += 1
        elif p.rules.timed:
            if not site.window_start <= start <= site.window_end:
                loss += site.share * (1 - _satisfaction(p, site, start))
                penalty += _penalty(p, site, start)
            decay = site.decay_closed_per_min
            spoilt_kg = site.demand_kg * _spoilt(decay * (start - depart))
            if site.pickup_kg > 0:
                spoilt_kg += site.pickup_kg * _spoilt(decay * (back - start - stop.dwell_min))
            damage += site.value_per_kg * spoilt_kg
    energy = trip.energy + trip.drain_per_min * (stops[trip.last].lag - depart + plugged_min)
    trip.shift_min, trip.charging_min = back - depart, plugged_min
    trip.variable = (
        trip.km * truck.cost_per_km
        + trip.shift_min * truck.cost_per_min
        + trip.traction * truck.energy_price
        + premium
    )
    trip.refrigeration = max(0.0, energy - trip.traction) * truck.energy_price
    trip.damage, trip.penalty, trip.loss = damage, penalty, loss
    trip.cost = truck.fixed_cost + trip.variable + trip.refrigeration + damage + penalty
    trip.co2_kg = energy * truck.energy_co2_kg
    trip.score = task.cost_weight * trip.cost + task.loss_weight * loss
    trip.score += task.co2_weight * trip.co2_kg
    w.state.work += (45 if p.rules.timed else 10) * trip.last
    return trip.score
