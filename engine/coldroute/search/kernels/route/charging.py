"""Where to charge along a fixed order of customers, by labelling.

A label is one way of reaching a stop. Its last charge is left open and grows only when the
battery would fail, first into time that the truck would have spent waiting. Labels live in
zones: one for the stop behind, one for the stop ahead, and one for each charger between them.
"""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import RELOAD, VISIT, WIDEST_BEAM, Label
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem
from coldroute.search.kernels.ranking import rank
from coldroute.search.kernels.route.layout import lay_out
from coldroute.search.kernels.route.schedule import narrow
from coldroute.search.kernels.route.timing import LEAST_PER_MIN, late_rate
from coldroute.search.kernels.rules.energy import charge_rate
from coldroute.search.kernels.worker import Worker

ARRIVED, _AHEAD, _IN_HAND, FIRST_CHARGER_ZONE = range(4)
_BEAM, _CHOICES, _WIDE_CHOICES = 8, 3, 12
_LONG_LEG = 0.6  # of a full battery: such a leg may need several chargers, far from both ends


@kernel
def _survey(p: Problem, w: Worker, with_waits: bool) -> float:
    """Describe the legs of the draft as timed without charging; returns a delay's usual rate."""
    draft, stops, legs = w.drafts[0], w.stops, w.legs
    need_kwh, latest, rate = 0.0, HORIZON, 0.0
    for index in range(draft.last, 0, -1):
        stop, leg = stops[index], legs[index]
        if stop.kind == VISIT and with_waits:
            site = p.sites[stop.site]
            latest = min(latest, max(stop.lag, site.window_end - stop.offset))
        if stop.kind == VISIT:
            rate += late_rate(p, w, p.sites[stop.site]) / draft.count
        leg.idle_min, leg.need_kwh = (
            stop.lag - stops[index - 1].lag if with_waits else 0.0,
            need_kwh,
        )
        need_kwh += stop.leg_kwh + stop.dwell_kwh + stop.drain_per_min * leg.idle_min
        if with_waits:  # else the lags are another timing's, and the first survey's figure stands
            leg.calm_min = latest
    earliest = stops[0].low
    for index in range(1, draft.last + 1 if with_waits else 0):
        stop = stops[index]
        legs[index].calm_min -= earliest
        earliest = max(earliest, min(stop.lag, p.sites[stop.site].window_start - stop.offset))
    return rate if p.rules.timed else 0.0


@kernel
def _delay_cost(w: Worker, label: Label, minutes: float) -> float:
    draft = w.drafts[0]
    paid_min, felt_min = max(0.0, minutes - label.idle_min), max(0.0, minutes - label.calm_min)
    return draft.per_min * paid_min + draft.delay_rate * felt_min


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
    """Add the label in hand to a zone, unless one there is as cheap, as early and goes as far."""
    labels, new, draft, size = w.labels, w.labels[_IN_HAND, 0], w.drafts[0], w.zone_sizes[zone]
    short_kwh = max(0.0, need_kwh - new.level_kwh)
    own_kwh = min(short_kwh, new.spare_kwh)
    new.outlook = new.cost + own_kwh * new.kwh_cost + (short_kwh - own_kwh) * draft.usual_kwh_cost
    new.outlook += _delay_cost(w, new, own_kwh / new.kwh_per_min)
    free_kwh = min(new.spare_kwh, new.free_min * new.kwh_per_min)
    new.pace = new.ready - (new.level_kwh + free_kwh) * draft.usual_min_per_kwh
    exact = p.rules.thorough
    enough = HORIZON if exact else need_kwh  # to go further than the end is no merit
    reach = min(new.level_kwh + new.spare_kwh, enough)
    index, w.state.work = 0, w.state.work + 40 + 3 * size
    while index < size:
        old = labels[zone, index]
        further = min(old.level_kwh + old.spare_kwh, enough) - reach
        slower, later = old.pace - new.pace, old.ready - new.ready if exact else 0.0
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
def _choose_chargers(p: Problem, w: Worker, index: int, most: int) -> int:
    """Rank the chargers worth a detour on the leg to a stop, in `w.choices`."""
    draft, here, there = w.drafts[0], w.stops[index - 1].site, w.stops[index].site
    everywhere = most > _CHOICES
    per_km = w.rates[draft.vehicle].per_km + EPS
    kwh = min(
        draft.energy - p.vehicles[draft.vehicle].usable_kwh, p.vehicles[draft.vehicle].usable_kwh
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
        km = p.km[here, charger] + p.km[charger, there]
        paid_min = max(0.0, minutes - w.stops[index].leg_min - w.legs[index].idle_min)
        if (km - w.stops[index].leg_km) * per_km + paid_min * draft.per_min > draft.most_detour:
            continue
        minutes += max(0.0, kwh) / charge_rate(p, draft.vehicle, charger)
        value = km * per_km + minutes * draft.per_min
        value += max(0.0, kwh) * site.premium * w.task.cost_weight
        known = False
        for place in range(0 if everywhere else size):
            known = known or w.choices[place].item == charger
        if not known:
            size = rank(w, size, most, value, charger)
        w.state.work += 10
    return size


@kernel
def _close_charge(p: Problem, w: Worker, charger: int, need_kwh: float) -> None:
    """Settle the last charge of the label in hand, now that the next is to be at `charger`."""
    draft, label = w.drafts[0], w.labels[_IN_HAND, 0]
    kwh_per_min = charge_rate(p, draft.vehicle, charger)
    kwh_cost = w.task.cost_weight * p.sites[charger].premium
    dearer = kwh_cost + draft.per_min / kwh_per_min - label.kwh_cost
    if label.spare_kwh > 0 and dearer >= -EPS:
        kwh, dearer = label.spare_kwh, dearer - draft.per_min / label.kwh_per_min
        if dearer <= EPS or label.kwh_per_min < kwh_per_min:
            kwh = min(kwh, label.free_min * label.kwh_per_min)
        if dearer < -EPS:  # only time that is paid for anyway
            kwh = min(kwh, label.idle_min * label.kwh_per_min)
        if p.rules.shifts or label.kwh_cost > 0:
            kwh = min(kwh, max(0.0, need_kwh - label.level_kwh))
        _top_up(w, label, kwh)
    label.free_min, label.kwh_per_min, label.kwh_cost = 0.0, kwh_per_min, kwh_cost


@kernel
def _open_charge(p: Problem, w: Worker, index: int, charger: int, docked: bool, by: float) -> bool:
    """Plug the label in hand in, to charge until `by` at most. The caller counts its mark."""
    draft, label, setup_min = w.drafts[0], w.labels[_IN_HAND, 0], p.sites[charger].service_min
    count = 1 if label.mark == NONE else w.marks[label.mark].count + 1
    label.ready += setup_min
    label.busy_min += setup_min
    room_kwh = p.vehicles[draft.vehicle].usable_kwh - label.level_kwh
    label.spare_kwh = min(room_kwh, (by - label.ready) * label.kwh_per_min)
    if label.spare_kwh <= EPS or draft.charge_marks == len(w.marks) or count > len(w.charges):
        return False
    mark = w.marks[draft.charge_marks]
    mark.earlier, mark.earlier_kwh, mark.count = label.mark, label.charged_kwh, count
    mark.position, mark.charger, mark.docked = index - 1, charger, docked
    label.mark, label.charged_kwh = draft.charge_marks, 0.0
    return True


@kernel
def _plug_in(p: Problem, w: Worker, index: int, here: int, choice: int) -> bool:
    """Drive the label in hand from `here` to a charger on the leg to a stop, and open a charge."""
    draft, label, stop, leg = w.drafts[0], w.labels[_IN_HAND, 0], w.stops[index], w.legs[index]
    truck, rate = p.vehicles[draft.vehicle], w.rates[draft.vehicle]
    charger = w.choices[choice].item
    site, km, minutes = p.sites[charger], p.km[here, charger], p.minutes[here, charger]
    kwh_per_km = truck.energy_per_km + truck.energy_per_kg_km * stop.load_kg
    by = min(site.closes, stop.high + stop.offset)
    kwh, w.state.work = km * kwh_per_km + minutes * stop.drain_per_min, w.state.work + 20
    if not _arrive(w, label, minutes, kwh, site.opens, by - site.service_min):
        return False
    # Where no road leads on, another charger must follow, and it corrects these.
    on_km = min(p.km[charger, stop.site], HORIZON)
    on_min = min(p.minutes[charger, stop.site], HORIZON)
    need_kwh = leg.need_kwh + stop.dwell_kwh + on_km * kwh_per_km
    need_kwh += (on_min + leg.idle_min) * stop.drain_per_min
    _close_charge(p, w, charger, need_kwh)
    if label.hops == 0:
        label.idle_min, label.calm_min = leg.idle_min + stop.leg_min, leg.calm_min + stop.leg_min
        label.cost -= stop.leg_km * (rate.per_km + rate.per_kg_km * stop.load_kg)
    label.cost += km * (rate.per_km + rate.per_kg_km * stop.load_kg)
    _delay(w, label, minutes + site.service_min)
    label.hops += 1
    if not _open_charge(p, w, index, charger, False, by):
        return False
    admitted = _admit(p, w, FIRST_CHARGER_ZONE + choice, need_kwh)
    draft.charge_marks += admitted
    return admitted


@kernel
def _dock(p: Problem, w: Worker, index: int) -> None:
    """Let the label in hand, which has reached a reload, charge while it loads."""
    draft, label, stop, leg = w.drafts[0], w.labels[_IN_HAND, 0], w.stops[index], w.legs[index]
    setup_min = p.sites[stop.site].service_min
    _close_charge(p, w, stop.site, leg.need_kwh)
    label.idle_min = stop.dwell_min + leg.idle_min + w.legs[index + 1].idle_min
    label.calm_min = stop.dwell_min + w.legs[index + 1].calm_min
    _delay(w, label, setup_min)
    leaves = max(label.ready, stop.low + stop.offset) + stop.dwell_min
    by = stop.high + stop.offset + stop.dwell_min
    if _open_charge(p, w, index, stop.site, True, by):
        label.free_min, label.ready = max(0.0, leaves - label.ready), max(leaves, label.ready)
        draft.charge_marks += _admit(p, w, _AHEAD, leg.need_kwh)


@kernel
def _reach_stop(p: Problem, w: Worker, index: int, here: int, zone: int) -> None:
    """Drive every label of a zone from `here` to a stop, and serve it."""
    draft, label, stop, leg = w.drafts[0], w.labels[_IN_HAND, 0], w.stops[index], w.legs[index]
    truck, rate, site = p.vehicles[draft.vehicle], w.rates[draft.vehicle], p.sites[stop.site]
    km, minutes = p.km[here, stop.site], p.minutes[here, stop.site]
    kwh = km * (truck.energy_per_km + truck.energy_per_kg_km * stop.load_kg)
    kwh += (minutes + leg.idle_min) * stop.drain_per_min
    most_busy_min = truck.max_shift_min - (draft.busy_min - stop.offset) + EPS
    opens = site.opens if stop.kind == VISIT else 0.0
    if stop.kind == RELOAD or site.end_closure > site.first_closure:
        opens = stop.low + stop.offset
    ways = 2 if stop.kind == RELOAD and site.charge_kw > 0 else 1
    for turn in range(ways * w.zone_sizes[zone]):
        docks = turn >= w.zone_sizes[zone]
        w.labels[_IN_HAND, 0] = w.labels[zone, turn - docks * w.zone_sizes[zone]]
        if label.hops > 0:
            label.cost += km * (rate.per_km + rate.per_kg_km * stop.load_kg)
            _delay(w, label, minutes)
        used_kwh, label.hops = kwh + (0.0 if docks else stop.dwell_kwh), 0
        due = stop.high + stop.offset
        if not _arrive(w, label, minutes, used_kwh, 0.0 if docks else opens, due):
            continue
        if docks and label.busy_min <= most_busy_min:
            _dock(p, w, index)
        elif label.busy_min <= most_busy_min:
            label.ready += stop.dwell_min
            label.busy_min += stop.dwell_min
            _admit(p, w, _AHEAD, leg.need_kwh)


@kernel
def _cross_leg(p: Problem, w: Worker, index: int, most_choices: int) -> None:
    """Extend the labels over one leg: directly, by one charger, or by several in a row."""
    labels, sizes, stop, here = w.labels, w.zone_sizes, w.stops[index], w.stops[index - 1].site
    need_kwh = w.legs[index].need_kwh + stop.leg_kwh + stop.dwell_kwh
    need_kwh += w.legs[index].idle_min * stop.drain_per_min
    choices, hops, grown = 0, 0, False
    for number in range(sizes[ARRIVED] if most_choices > 0 else 0):
        if labels[ARRIVED, number].level_kwh < need_kwh:
            choices = _choose_chargers(p, w, index, most_choices)
            break
    sizes[_AHEAD] = 0
    for choice in range(choices):
        sizes[FIRST_CHARGER_ZONE + choice] = 0
        for number in range(sizes[ARRIVED]):
            if labels[ARRIVED, number].level_kwh < need_kwh:
                labels[_IN_HAND, 0] = labels[ARRIVED, number]
                grown |= _plug_in(p, w, index, here, choice)
    while grown and most_choices > _CHOICES and hops < choices:
        hops, grown = hops + 1, False
        for first in range(choices):
            zone = FIRST_CHARGER_ZONE + first
            for number in range(sizes[zone]):
                for second in range(choices if labels[zone, number].hops == hops else 0):
                    if second != first:
                        labels[_IN_HAND, 0] = labels[zone, number]
                        grown |= _plug_in(p, w, index, w.choices[first].item, second)
    for choice in range(-1, choices):
        if choice >= 0:
            here = w.choices[choice].item
        _reach_stop(p, w, index, here, ARRIVED if choice < 0 else FIRST_CHARGER_ZONE + choice)


@kernel
def _label_stops(p: Problem, w: Worker, with_detours: bool) -> int:
    draft, label, sizes = w.drafts[0], w.labels[ARRIVED, 0], w.zone_sizes
    truck, draft.charge_marks = p.vehicles[draft.vehicle], 0
    label.cost = label.busy_min = label.spare_kwh = label.free_min = label.kwh_cost = 0.0
    label.idle_min = label.calm_min = label.charged_kwh = 0.0
    label.ready, label.level_kwh, label.kwh_per_min = w.stops[0].low, truck.usable_kwh, 1.0
    label.mark, label.hops, sizes[ARRIVED] = NONE, 0, 1
    for index in range(1, draft.last + 1):
        long_leg = with_detours and w.stops[index].leg_kwh > _LONG_LEG * truck.usable_kwh
        most = _WIDE_CHOICES if long_leg or p.rules.thorough else _CHOICES
        while True:
            _cross_leg(p, w, index, most if with_detours else 0)
            if sizes[_AHEAD] > 0 or not long_leg or most >= len(p.chargers):
                break
            if most == len(w.choices):
                break
            most = min(4 * most, len(w.choices))
        for number in range(sizes[_AHEAD]):
            w.labels[ARRIVED, number] = w.labels[_AHEAD, number]
        sizes[ARRIVED] = sizes[_AHEAD]
        if sizes[ARRIVED] == 0:
            break
    return sizes[ARRIVED]


@kernel
def find_labels(p: Problem, w: Worker, with_waits: bool, docks_first: bool) -> int:
    """Label the draft, which was timed with no charges; returns how many ways reach its end.

    With `docks_first`, no detour is tried that costs more than charging only during reloads.
    """
    draft = w.drafts[0]
    truck, rate, draft.most_detour = p.vehicles[draft.vehicle], w.rates[draft.vehicle], math.inf
    # A timing with choices has narrowed the ranges to them, and one with charges has other stops.
    chose = draft.spans > 0 or truck.break_min > 0 or p.rules.closed
    if (chose or not with_waits) and not (lay_out(p, w) and narrow(p, w)):
        return 0
    cooling_per_min = rate.per_energy * draft.cooling_factor * truck.cooling_closed_per_min
    draft.per_min = max(LEAST_PER_MIN, rate.per_min + cooling_per_min)
    draft.delay_rate = _survey(p, w, with_waits)
    draft.usual_min_per_kwh = 60 / min(p.rules.usual_charge_kw, truck.max_charge_kw)
    draft.usual_kwh_cost = w.task.cost_weight * p.rules.usual_premium
    draft.usual_kwh_cost += draft.per_min * draft.usual_min_per_kwh
    if docks_first and _label_stops(p, w, False) > 0:
        draft.most_detour = w.labels[ARRIVED, _cheapest(w)].cost
        if draft.most_detour < EPS:
            return w.zone_sizes[ARRIVED]
    return _label_stops(p, w, True)


@kernel
def _cheapest(w: Worker) -> int:
    cheapest = 0
    for number in range(w.zone_sizes[ARRIVED]):
        if w.labels[ARRIVED, number].cost < w.labels[ARRIVED, cheapest].cost:
            cheapest = number
    return cheapest


@kernel
def take_cheapest_label(w: Worker) -> None:
    """Move the cheapest remaining way's charges into the draft."""
    cheapest = _cheapest(w)
    mark, kwh = w.labels[ARRIVED, cheapest].mark, w.labels[ARRIVED, cheapest].charged_kwh
    w.drafts[0].charges = 0 if mark == NONE else w.marks[mark].count
    while mark != NONE:
        made = w.marks[mark]
        charge = w.charges[made.count - 1]
        charge.position, charge.charger, charge.kwh = made.position, made.charger, kwh
        charge.docked, mark, kwh = made.docked, made.earlier, made.earlier_kwh
    w.zone_sizes[ARRIVED] -= 1
    w.labels[ARRIVED, cheapest] = w.labels[ARRIVED, w.zone_sizes[ARRIVED]]
