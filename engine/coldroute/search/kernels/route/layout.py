"""The draft's trips and stops in order, with their legs, loads and limits, before any waiting."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import (
    CHARGE,
    DEPART,
    NEW_TRIP,
    RELOAD,
    RETURN,
    VISIT,
    Stop,
    Trip,
)
from coldroute.search.kernels.problem import HORIZON, NONE, Problem
from coldroute.search.kernels.rules import aboard, access, energy, load, shift, time
from coldroute.search.kernels.rules.faults import ACCESS, TIME, refuse
from coldroute.search.kernels.worker import Worker


@kernel
def load_up(p: Problem, w: Worker) -> bool:
    """Work out what depends only on who is served on which trip; false if that breaks a rule."""
    draft, position = w.drafts[0], 0
    truck = p.vehicles[draft.vehicle]
    draft.trips = draft.charges = 0
    draft.cooling_factor, draft.most_wait_min = 0.0, HORIZON
    while position < draft.count:
        trip = w.trips[draft.trips]
        trip.first = position
        load_kg = factor = ready = 0.0
        while position < draft.count and w.visits[position] != NEW_TRIP:
            site = p.sites[w.visits[position]]
            if not access.admits(p, site, draft.vehicle, draft.depot):
                return refuse(w, ACCESS, w.visits[position])
            load_kg, ready = load_kg + site.demand_kg, max(ready, site.ready)
            factor, position = max(factor, site.cooling_factor), position + 1
        trip.end, trip.load_kg, trip.ready, trip.cooling_factor = position, load_kg, ready, factor
        trip.drain_per_min = factor * truck.cooling_closed_per_min
        if not load.holds(p, w, draft.vehicle, trip):
            return False
        draft.cooling_factor = max(draft.cooling_factor, factor)
        draft.trips, position = draft.trips + 1, position + 1
    return load.may_load(p, w, draft.vehicle, draft.trips)


@kernel
def _stay(p: Problem, w: Worker, stop: Stop, trip: Trip) -> None:
    """The time and energy of a charge or a reload. `trip` is the one that follows it."""
    draft, site = w.drafts[0], p.sites[stop.site]
    kwh = 0.0 if stop.charge == NONE else w.charges[stop.charge].kwh
    stop.dwell_min = p.vehicles[draft.vehicle].reload_min if stop.kind == RELOAD else 0.0
    if stop.kind == CHARGE or kwh > 0:
        plugged_min = site.service_min + kwh / energy.charge_rate(p, draft.vehicle, stop.site)
        stop.free_min = max(0.0, plugged_min - max(stop.dwell_min, site.service_min))
        stop.dwell_min = max(stop.dwell_min, plugged_min)
        draft.fed_kwh += trip.drain_per_min * stop.dwell_min
        draft.charging_min += plugged_min if stop.kind == CHARGE else stop.free_min
        draft.premium += site.premium * kwh
    else:
        stop.dwell_kwh = trip.drain_per_min * stop.dwell_min


@kernel
def _depart(p: Problem, w: Worker) -> bool:
    draft, stop = w.drafts[0], w.stops[0]
    stop.kind, stop.site, stop.charge = DEPART, draft.depot, NONE
    stop.offset = stop.dwell_min = stop.free_min = stop.driven_min = stop.drift = 0.0
    stop.low = max(w.trips[0].ready, time.day_starts(p, draft.vehicle, draft.depot))
    stop.high = time.last_departure(p, draft.vehicle, draft.depot)
    draft.fed_kwh = draft.charging_min = draft.premium = draft.wage = draft.paused_min = 0.0
    draft.spans = draft.breaks = 0
    return stop.low <= stop.high or refuse(w, TIME, NONE)


@kernel
def lay_out(p: Problem, w: Worker) -> bool:
    """List the draft's stops, with its charges among them; false if that breaks a rule."""
    draft, stops, trip = w.drafts[0], w.stops, w.trips[0]
    truck, per_energy = p.vehicles[draft.vehicle], w.rates[draft.vehicle].per_energy
    if not _depart(p, w):
        return False
    here, load_kg, low, loading, kind = draft.depot, trip.load_kg, stops[0].low, stops[0], DEPART
    offset = km = driven_min = traction = cooling = collected_decay = last_wanted = 0.0
    index = position = charge = trips = 0
    while kind != RETURN:
        index += 1
        stop, kind, there = stops[index], RETURN, draft.depot
        stop.charge = NONE
        if charge < draft.charges and w.charges[charge].position == position:
            if not w.charges[charge].docked:
                kind, there = CHARGE, w.charges[charge].charger
            stop.charge, charge = charge, charge + 1
        if kind != CHARGE and position < draft.count:
            kind, there = (
                (RELOAD, there) if w.visits[position] == NEW_TRIP else (VISIT, w.visits[position])
            )
            position += 1
        elif kind == RETURN:
            there = access.end_depot(p, draft.depot, w.visits[position - 1])
        leg_km, leg_min = p.km[here, there], p.minutes[here, there]
        pull = leg_km * (truck.energy_per_km + truck.energy_per_kg_km * load_kg)
        offset, driven_min, drain = offset + leg_min, driven_min + leg_min, trip.drain_per_min
        stop.kind, stop.site, stop.leg_km, stop.leg_min = kind, there, leg_km, leg_min
        stop.load_kg, stop.offset, stop.driven_min = load_kg, offset, driven_min
        stop.leg_kwh, stop.drain_per_min = pull + drain * leg_min, drain
        stop.dwell_min = stop.dwell_kwh = stop.free_min = stop.drift = 0.0
        if kind == VISIT:
            site = p.sites[there]
            doors = truck.cooling_open_per_min * site.service_min + truck.cooling_per_door
            stop.dwell_min, stop.dwell_kwh = site.service_min, trip.cooling_factor * doors
            load_kg += site.pickup_kg - site.demand_kg
            decay = w.task.cost_weight * site.value_per_kg * site.decay_closed_per_min
            loading.drift -= decay * site.demand_kg
            collected_decay += decay * site.pickup_kg
            stop.drift = decay * (site.demand_kg - site.pickup_kg)
            last_wanted = max(last_wanted, site.last_wanted)
        else:
            if kind != CHARGE:
                loading.drift -= per_energy * drain
                stop.drift, trip.unloaded_at = per_energy * drain + collected_decay, index
            if kind == RELOAD:
                trips += 1
                trip, loading, collected_decay = w.trips[trips], stop, 0.0
                load_kg = trip.load_kg
            if kind != RETURN:
                _stay(p, w, stop, trip)
        if not time.limit_stop(p, w, stop, trip, draft.vehicle, low):
            w.state.work += 12 * index
            return False
        km, traction = km + leg_km, traction + pull
        cooling += drain * leg_min + stop.dwell_kwh
        here, offset, low = there, offset + stop.dwell_min, stop.low
    stops[0].high = min(stops[0].high, max(last_wanted, low))
    draft.last, draft.km, draft.traction, draft.energy = index, km, traction, traction + cooling
    draft.busy_min = offset
    w.state.work += 9 * index
    if not shift.allows(w, truck, offset, driven_min):
        return False
    return not p.rules.aboard or aboard.limit_draft(p, w)
