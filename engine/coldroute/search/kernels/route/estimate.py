"""What an insertion is likely to cost beyond its km."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import HORIZON, NONE, Problem, Site
from coldroute.search.kernels.route.timing import late_rate
from coldroute.search.kernels.rules.breaks import with_breaks
from coldroute.search.kernels.rules.shift import pay
from coldroute.search.kernels.worker import Route, Worker

_FIXED_SHARE = 0.2  # of what charging costs: the detour and plugging in
# Allowances for a driver without breaks, where they did harm, and for one with them.
_KNOCK_ON = 1.0, 1.3  # a clash of windows leaves a break and later insertions no slack
_WAIT_LEFT = 1.0, 0.5  # of a new wait: they may fill the rest
_WAIT_USED = 0.0, 0.5  # of the wage, for driving in a wait: another stop might have filled it
_KWH_PER_DRIVEN = 1.0, 2.2  # an insertion also adds cooling and weight, and uses up range


@kernel
def pass_on_calm(p: Problem, w: Worker, before: int, node: int) -> bool:
    """True if the stop's hours have changed, which the gaps before it must then learn."""
    gap, calm, arrival, depart_by = w.nodes[node], w.calms[node], 0.0, HORIZON
    if before != NONE:
        arrival = w.calms[before].ready + w.nodes[before].minutes
        depart_by = w.calms[before].depart_by
    if gap.loading:
        opens, closes = gap.opens, gap.closes
        calm.km_before = calm.ridden_min = calm.served_min = 0.0
    else:
        site, leg, earlier = p.sites[node], w.nodes[before], w.calms[before]
        opens, closes = min(gap.start, site.window_start), max(gap.start, site.window_end, arrival)
        between_min = leg.minutes if leg.loading else gap.start - leg.start - leg.dwell_min
        calm.ridden_min = earlier.ridden_min + between_min + gap.dwell_min
        calm.km_before = earlier.km_before + leg.km
        calm.served_min = earlier.served_min + gap.dwell_min
    changed = closes != calm.closes
    calm.opens, calm.closes, calm.ready = opens, closes, max(arrival, opens) + gap.dwell_min
    calm.depart_by = min(depart_by, closes - w.summaries[node].busy_before + gap.dwell_min)
    return changed


@kernel
def pass_back_calm(p: Problem, w: Worker, node: int, after: int, ends_trip: bool) -> None:
    gap, calm = w.nodes[node], w.calms[node]
    if after == NONE:
        calm.due, calm.back_at = gap.due, 0.0
    else:
        there, later = w.nodes[after], w.calms[after]
        calm.due = min(later.due - there.minutes - there.dwell_min, later.closes)
        calm.back_at = max(later.back_at, later.opens + w.summaries[node].busy_after)
    if ends_trip:
        calm.spoiling_per_min = calm.door_spoiling_per_min = calm.idle_min = 0.0
    else:
        site, later = p.sites[after], w.calms[after]
        calm.spoiling_per_min = later.spoiling_per_min + site.spoiling_per_min
        calm.door_spoiling_per_min = later.door_spoiling_per_min + site.door_spoiling_per_min
        idle_min = w.nodes[after].start - gap.minutes - gap.dwell_min - gap.start
        calm.idle_min = 0.0 if gap.loading else idle_min


@kernel
def guess_start(p: Problem, w: Worker, customer: int) -> None:
    """Time a customer who has just been linked, as near their window as their neighbours allow."""
    node, site = w.nodes[customer], p.sites[customer]
    before, start = w.nodes[node.previous], site.window_start
    if not (before.loading or node.reloads):
        leg_min = p.minutes[node.previous, customer]
        latest = max(site.window_end, w.calms[node.previous].ready + leg_min)
        start = min(max(start, before.start + before.dwell_min + leg_min), latest)
    elif node.next != NONE:
        latest = w.nodes[node.next].start - p.minutes[customer, node.next] - site.service_min
        start = max(start, min(latest, site.window_end))
    node.start = start


@kernel
def _paid_min(
    p: Problem, w: Worker, node: int, longer_min: float, busier_min: float, more_driving_min: float
) -> float:
    """A longer day may need another break, and a busier one may lose the wait that hid one."""
    gap, route = w.summaries[node], w.routes[w.nodes[node].route]
    truck, shift_min = p.vehicles[route.vehicle], route.shift_min
    if truck.break_min == 0:
        return route.paid_min + longer_min
    busy_min = gap.busy_before + w.nodes[node].minutes + gap.busy_after
    now_min = with_breaks(truck, shift_min, busy_min, route.driving_min)
    driving_min = route.driving_min + more_driving_min
    then_min = with_breaks(truck, shift_min + longer_min, busy_min + busier_min, driving_min)
    return route.paid_min + then_min - now_min


@kernel
def time_estimate(
    p: Problem,
    w: Worker,
    site: Site,
    node: int,
    min_in: float,
    min_on: float,
    shift_min: float,
    more_driving_min: float,
) -> float:
    """The longer shift, the windows missed or waited for, the cooling, the weight and decay."""
    gap, calm, route = w.summaries[node], w.calms[node], w.routes[w.nodes[node].route]
    rate, truck = w.rates[route.vehicle], p.vehicles[route.vehicle]
    factor = max(route.cooling_factor, site.cooling_factor)
    cooling_per_min = rate.per_energy * factor * truck.cooling_closed_per_min
    earliest = max(calm.ready + min_in, site.window_start)
    latest = min(calm.due - min_on, site.window_end)
    back_at = max(calm.back_at, earliest + min_on + gap.busy_after)
    depart_by = min(calm.depart_by, latest - min_in - gap.busy_before)
    missed_min, loss_rate = max(0.0, earliest - latest), late_rate(p, w, site)
    longer_min = max(0.0, shift_min - route.shift_min)
    waited_min = max(0.0, back_at - depart_by - missed_min - route.shift_min - longer_min)
    busier_min, waiting = min_in + min_on - w.nodes[node].minutes, 0.0
    wages = pay(truck, _paid_min(p, w, node, longer_min, busier_min, more_driving_min))
    if waited_min > 0:
        paid_min = _paid_min(p, w, node, longer_min + waited_min, busier_min, more_driving_min)
        waiting = w.task.cost_weight * (pay(truck, paid_min) - wages) + cooling_per_min * waited_min
    doors = (truck.cooling_open_per_min - truck.cooling_closed_per_min) * site.service_min
    cooling = factor * (doors + truck.cooling_per_door)
    if factor > route.cooling_factor:
        trip_min = route.shift_min / route.trips
        cooling += (factor - route.cooling_factor) * truck.cooling_closed_per_min * trip_min
    early_min = site.window_start - w.nodes[node].start - w.nodes[node].dwell_min - min_in
    ridden_min = calm.ridden_min + min_in + max(0.0, min(calm.idle_min, early_min))
    damage = site.spoiling_per_min * ridden_min + site.door_spoiling_per_min * calm.served_min
    damage += calm.spoiling_per_min * longer_min + calm.door_spoiling_per_min * site.service_min
    hidden_min = max(0.0, busier_min - site.service_min - longer_min)
    return (
        w.task.cost_weight * (wages - pay(truck, route.paid_min) + damage)
        + cooling_per_min * longer_min
        + _WAIT_LEFT[int(truck.break_min > 0)] * min(waiting, loss_rate * waited_min)
        + _WAIT_USED[int(truck.break_min > 0)] * rate.per_min * hidden_min
        + _KNOCK_ON[int(truck.break_min > 0)] * loss_rate * missed_min
        + rate.per_energy * cooling
        + rate.per_kg_km * site.demand_kg * calm.km_before
    )


@kernel
def charging_rate(p: Problem, w: Worker, route: Route) -> float:
    """The score of the time and premium that one more kWh on the way usually takes."""
    kw = min(p.rules.usual_charge_kw, p.vehicles[route.vehicle].max_charge_kw)
    if kw <= 0:
        return 0.0
    return w.task.cost_weight * p.rules.usual_premium + w.rates[route.vehicle].per_min * 60 / kw


@kernel
def charging_estimate(p: Problem, w: Worker, route: Route, detour_km: float) -> float:
    """Of the charge that a detour adds."""
    truck = p.vehicles[route.vehicle]
    kwh = _KWH_PER_DRIVEN[int(truck.break_min > 0)] * detour_km * truck.energy_per_km
    kwh = min(kwh, route.drawn_kwh + kwh - truck.usable_kwh)
    return kwh * charging_rate(p, w, route) if kwh > 0 else 0.0


@kernel
def scaled_charging(score: float, share: float) -> float:
    """What charging costs a route that needs this share of the charge that cost it `score`."""
    return score * (_FIXED_SHARE + (1 - _FIXED_SHARE) * share)
