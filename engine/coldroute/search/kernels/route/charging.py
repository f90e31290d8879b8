"""Where to charge along a fixed order of customers, by labelling.

A label is one way of reaching a stop. Its last charge is left open and grows only when the
battery would fail, first into time that the truck would have spent waiting. Labels live in
zones: one for the stop behind, one for the stop ahead, and one for each charger between them.
"""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem
from coldroute.search.kernels.ranking import rank
from coldroute.search.kernels.route.timing import late_rate
from coldroute.search.kernels.route.walk import charge_rate
from coldroute.search.kernels.worker import (
    MOST_CHARGER_CHOICES,
    MOST_CHARGES,
    WIDEST_BEAM,
    Label,
    Worker,
)

ARRIVED = MOST_CHARGER_CHOICES  # the zone of the stop behind; the next is the stop ahead
_AHEAD, _DRAFT = ARRIVED + 1, ARRIVED + 2
_BEAM, _CHOICES, _MOST_HOPS = 8, 3, 4
_LONG_LEG = 0.6  # of a full battery: such a leg may need several chargers, far from both ends


@kernel
def _survey(p: Problem, w: Worker, with_waits: bool) -> float:
    """Describe the legs of the trip as timed without charging; returns a delay's usual rate."""
    trip, stops, legs = w.trips[0], w.stops, w.legs
    need_kwh, latest, rate = 0.0, HORIZON, 0.0
    for index in range(trip.last, 0, -1):
        stop, leg = stops[index], legs[index]
        if index < trip.last:
            site = p.sites[stop.site]
            latest = min(latest, max(stop.lag, site.window_end - stop.offset))
            rate += late_rate(p, w, site) / trip.count
        leg.idle_min = stop.lag - stops[index - 1].lag if with_waits else 0.0
        leg.calm_min, leg.need_kwh = latest, need_kwh
        need_kwh += stop.leg_kwh + stop.dwell_kwh + trip.drain_per_min * leg.idle_min
    earliest = stops[0].low
    for index in range(1, trip.last + 1):
        stop = stops[index]
        legs[index].calm_min -= earliest
        earliest = max(earliest, min(stop.lag, p.sites[stop.site].window_start - stop.offset))
    return rate if p.rules.timed else 0.0


@kernel
def _delay_cost(w: Worker, label: Label, minutes: float) -> float:
    trip = w.trips[0]
    paid_min, felt_min = max(0.0, minutes - label.idle_min), max(0.0, minutes - label.calm_min)
    return trip.per_min * paid_min + trip.delay_rate * felt_min


@kernel
def _delay(w: Worker, label: Label, minutes: float) -> None:
    label.cost += _delay_cost(w, label, minutes)
    label.idle_min = max(0.0, label.idle_min - minutes)
    label.calm_min = max(0.0, label.calm_min - minutes)


@kernel
def _top_up(w: Worker, label: Label, kwh: float) -> None:
    minutes = kwh / label.kwh_per_min
    label.ready += max(0.0, minutes - label.free_min)
    label.free_min = max(0.0, label.free_min - minutes)
    label.busy_min += minutes
    label.spare_kwh -= kwh
    label.level_kwh += kwh
    label.charged_kwh += kwh
    label.cost += kwh * label.kwh_cost
    _delay(w, label, minutes)


@kernel
def _arrive(w: Worker, label: Label, minutes: float, kwh: float, opens: float, due: float) -> bool:
    label.ready += minutes
    label.busy_min += minutes
    label.level_kwh -= kwh
    if not label.level_kwh >= 0:
        if not label.level_kwh + label.spare_kwh >= -EPS / 2:
            return False
        _top_up(w, label, -label.level_kwh)
    label.free_min += max(0.0, opens - label.ready)
    label.ready = max(label.ready, opens)
    room_min = due - label.ready + label.free_min
    label.spare_kwh = max(0.0, min(label.spare_kwh, room_min * label.kwh_per_min))
    return label.ready <= due + EPS / 2


@kernel
def _admit(p: Problem, w: Worker, zone: int, need_kwh: float) -> bool:
    """Add the draft label to a zone, unless one there is as cheap, as early and goes as far."""
    labels, new, trip, size = w.labels, w.labels[_DRAFT, 0], w.trips[0], w.zone_sizes[zone]
    short_kwh = max(0.0, need_kwh - new.level_kwh)
    own_kwh = min(short_kwh, new.spare_kwh)
    new.outlook = new.cost + own_kwh * new.kwh_cost + (short_kwh - own_kwh) * trip.usual_kwh_cost
    new.outlook += _delay_cost(w, new, own_kwh / new.kwh_per_min)
    free_kwh = min(new.spare_kwh, new.free_min * new.kwh_per_min)
    new.pace = new.ready - (new.level_kwh + free_kwh) * trip.usual_min_per_kwh
    reach, exact = new.level_kwh + new.spare_kwh, p.rules.thorough
    index = 0
    while index < size:
        old = labels[zone, index]
        further, slower = old.level_kwh + old.spare_kwh - reach, old.pace - new.pace
        later = old.ready - new.ready if exact else 0.0
        if old.outlook <= new.outlook + EPS and further >= -EPS and max(slower, later) <= EPS:
            w.zone_sizes[zone] = size
            return False
        if new.outlook <= old.outlook and further <= 0 and min(slower, later) >= 0:
            size -= 1
            labels[zone, index] = labels[zone, size]
        else:
            index += 1
    if size == (WIDEST_BEAM if exact else _BEAM):
        furthest = dearest = 0
        for index in range(size):
            old, far = labels[zone, index], labels[zone, furthest]
            if old.level_kwh + old.spare_kwh > far.level_kwh + far.spare_kwh:
                furthest = index
        dearest = 1 if furthest == 0 else 0
        for index in range(size):
            if index != furthest and labels[zone, index].outlook > labels[zone, dearest].outlook:
                dearest = index
        size -= 1
        labels[zone, dearest] = labels[zone, size]
    labels[zone, size] = new
    w.zone_sizes[zone] = size + 1
    return True


@kernel
def _choose_chargers(p: Problem, w: Worker, index: int, everywhere: bool) -> int:
    """Rank the chargers worth a detour on the leg to a stop, in `w.choices`."""
    trip, here, there = w.trips[0], w.stops[index - 1].site, w.stops[index].site
    most = MOST_CHARGER_CHOICES if everywhere else _CHOICES
    per_km = w.rates[trip.vehicle].per_km + EPS
    kwh = min(
        trip.energy - p.vehicles[trip.vehicle].usable_kwh, p.vehicles[trip.vehicle].usable_kwh
    )
    room_min = w.stops[index].high - w.stops[index - 1].low + w.stops[index].leg_min + EPS
    size, near = 0, min(len(p.chargers), p.rules.near_chargers)
    for number in range(len(p.chargers) if everywhere else 2 * near):
        if everywhere:
            charger = p.chargers[number]
        else:
            charger = p.chargers_near[here if number < near else there, number % near]
        site = p.sites[charger]
        minutes = p.minutes[here, charger] + p.minutes[charger, there] + site.service_min
        if minutes > room_min and not (everywhere and minutes > HORIZON):
            continue
        minutes += max(0.0, kwh) / charge_rate(p, trip.vehicle, charger)
        value = (p.km[here, charger] + p.km[charger, there]) * per_km + minutes * trip.per_min
        value += max(0.0, kwh) * site.premium * w.task.cost_weight
        known = False
        for place in range(size):
            known = known or w.choices[place].item == charger
        if not known:
            size = rank(w, size, most, value, charger)
    return size


@kernel
def _plug_in(p: Problem, w: Worker, index: int, here: int, choice: int) -> None:
    """Drive the draft label from `here` to a charger on the leg to a stop, and open a charge."""
    trip, label, stop, leg = w.trips[0], w.labels[_DRAFT, 0], w.stops[index], w.legs[index]
    truck, rate = p.vehicles[trip.vehicle], w.rates[trip.vehicle]
    charger = w.choices[choice].item
    site, km, minutes = p.sites[charger], p.km[here, charger], p.minutes[here, charger]
    kwh_per_km = truck.energy_per_km + truck.energy_per_kg_km * stop.load_kg
    count = 1 if label.mark == NONE else w.marks[label.mark].count + 1
    due = min(site.closes, stop.high + stop.offset) - site.service_min
    kwh = km * kwh_per_km + minutes * trip.drain_per_min
    if count > MOST_CHARGES or not _arrive(w, label, minutes, kwh, site.opens, due):
        return
    # Where no road leads on, another charger must follow, and it corrects these.
    on_km = min(p.km[charger, stop.site], HORIZON)
    on_min = min(p.minutes[charger, stop.site], HORIZON)
    need_kwh = leg.need_kwh + stop.dwell_kwh + on_km * kwh_per_km
    need_kwh += (on_min + leg.idle_min) * trip.drain_per_min
    kwh_per_min, kwh_cost = charge_rate(p, trip.vehicle, charger), w.task.cost_weight * site.premium
    dearer = (
        kwh_cost + trip.per_min / kwh_per_min - label.kwh_cost - trip.per_min / label.kwh_per_min
    )
    if label.spare_kwh > 0 and dearer >= -EPS:
        kwh = label.spare_kwh
        if dearer <= EPS or label.kwh_per_min < kwh_per_min:
            kwh = min(kwh, label.free_min * label.kwh_per_min)
        if p.rules.shifts or label.kwh_cost > 0:
            kwh = min(kwh, max(0.0, need_kwh - label.level_kwh))
        _top_up(w, label, kwh)
    if label.hops == 0:
        label.idle_min, label.calm_min = leg.idle_min + stop.leg_min, leg.calm_min + stop.leg_min
        label.cost -= stop.leg_km * (rate.per_km + rate.per_kg_km * stop.load_kg)
    label.cost += km * (rate.per_km + rate.per_kg_km * stop.load_kg)
    _delay(w, label, minutes + site.service_min)
    label.ready += site.service_min
    label.busy_min += site.service_min
    label.free_min, label.kwh_per_min, label.kwh_cost = 0.0, kwh_per_min, kwh_cost
    room_min = due + site.service_min - label.ready
    label.spare_kwh = min(truck.usable_kwh - label.level_kwh, room_min * kwh_per_min)
    if label.spare_kwh > EPS and trip.charge_marks < len(w.marks):
        mark = w.marks[trip.charge_marks]
        mark.earlier, mark.earlier_kwh, mark.count = label.mark, label.charged_kwh, count
        mark.position, mark.charger = index - 1, charger
        label.mark, label.charged_kwh, label.hops = trip.charge_marks, 0.0, label.hops + 1
        if _admit(p, w, choice, need_kwh):
            trip.charge_marks += 1


@kernel
def _reach_stop(p: Problem, w: Worker, index: int, here: int, zone: int) -> None:
    """Drive every label of a zone from `here` to a stop, and serve it."""
    trip, label, stop, leg = w.trips[0], w.labels[_DRAFT, 0], w.stops[index], w.legs[index]
    truck, rate = p.vehicles[trip.vehicle], w.rates[trip.vehicle]
    km, minutes = p.km[here, stop.site], p.minutes[here, stop.site]
    kwh = km * (truck.energy_per_km + truck.energy_per_kg_km * stop.load_kg) + stop.dwell_kwh
    kwh += (minutes + leg.idle_min) * trip.drain_per_min
    most_busy_min = truck.max_shift_min - (w.stops[trip.last].offset - stop.offset) + EPS
    opens = p.sites[stop.site].opens if index < trip.last else 0.0
    for number in range(w.zone_sizes[zone]):
        w.labels[_DRAFT, 0] = w.labels[zone, number]
        if label.hops > 0:
            label.cost += km * (rate.per_km + rate.per_kg_km * stop.load_kg)
            _delay(w, label, minutes)
        on_time = _arrive(w, label, minutes, kwh, opens, stop.high + stop.offset)
        if on_time and label.busy_min <= most_busy_min:
            label.ready += stop.dwell_min
            label.busy_min += stop.dwell_min
            label.hops = 0
            _admit(p, w, _AHEAD, leg.need_kwh)


@kernel
def _cross_leg(p: Problem, w: Worker, index: int) -> None:
    """Extend the labels over one leg: directly, by one charger, or by several in a row."""
    trip, labels, sizes, stop = w.trips[0], w.labels, w.zone_sizes, w.stops[index]
    here, usable_kwh = w.stops[index - 1].site, p.vehicles[trip.vehicle].usable_kwh
    everywhere = p.rules.thorough or stop.leg_kwh > _LONG_LEG * usable_kwh
    need_kwh = w.legs[index].need_kwh + stop.leg_kwh + stop.dwell_kwh
    need_kwh += w.legs[index].idle_min * trip.drain_per_min
    choices = _choose_chargers(p, w, index, everywhere)
    sizes[_AHEAD] = 0
    for choice in range(choices):
        sizes[choice] = 0
        for number in range(sizes[ARRIVED]):
            if labels[ARRIVED, number].level_kwh < need_kwh:
                labels[_DRAFT, 0] = labels[ARRIVED, number]
                _plug_in(p, w, index, here, choice)
    for hops in range(1, _MOST_HOPS if everywhere else 1):
        for first in range(choices):
            for number in range(sizes[first]):
                for second in range(choices if labels[first, number].hops == hops else 0):
                    if second != first:
                        labels[_DRAFT, 0] = labels[first, number]
                        _plug_in(p, w, index, w.choices[first].item, second)
    _reach_stop(p, w, index, here, ARRIVED)
    for choice in range(choices):
        _reach_stop(p, w, index, w.choices[choice].item, choice)
    for number in range(sizes[_AHEAD]):
        labels[ARRIVED, number] = labels[_AHEAD, number]
    sizes[ARRIVED] = sizes[_AHEAD]


@kernel
def find_labels(p: Problem, w: Worker, with_waits: bool) -> int:
    """Label the trip, which is laid out with no charges; returns how many ways reach its end."""
    trip, label = w.trips[0], w.labels[ARRIVED, 0]
    truck = p.vehicles[trip.vehicle]
    trip.delay_rate, trip.charge_marks = _survey(p, w, with_waits), 0
    trip.usual_min_per_kwh = 60 / min(p.rules.usual_charge_kw, truck.max_charge_kw)
    trip.usual_kwh_cost = w.task.cost_weight * p.rules.usual_premium
    trip.usual_kwh_cost += trip.per_min * trip.usual_min_per_kwh
    label.cost = label.busy_min = label.spare_kwh = label.free_min = label.kwh_cost = 0.0
    label.idle_min = label.calm_min = label.charged_kwh = 0.0
    label.ready, label.level_kwh, label.kwh_per_min = w.stops[0].low, truck.usable_kwh, 1.0
    label.mark, label.hops, w.zone_sizes[ARRIVED] = NONE, 0, 1
    for index in range(1, trip.last + 1):
        _cross_leg(p, w, index)
        if w.zone_sizes[ARRIVED] == 0:
            break
    return w.zone_sizes[ARRIVED]


@kernel
def take_cheapest_label(w: Worker) -> None:
    """Move the cheapest remaining way's charges into the trip."""
    cheapest = 0
    for number in range(w.zone_sizes[ARRIVED]):
        if w.labels[ARRIVED, number].cost < w.labels[ARRIVED, cheapest].cost:
            cheapest = number
    mark, kwh = w.labels[ARRIVED, cheapest].mark, w.labels[ARRIVED, cheapest].charged_kwh
    w.trips[0].charges = 0 if mark == NONE else w.marks[mark].count
    while mark != NONE:
        made = w.marks[mark]
        charge = w.charges[made.count - 1]
        charge.position, charge.charger, charge.kwh = made.position, made.charger, kwh
        mark, kwh = made.earlier, made.earlier_kwh
    w.zone_sizes[ARRIVED] -= 1
    w.labels[ARRIVED, cheapest] = w.labels[ARRIVED, w.zone_sizes[ARRIVED]]
