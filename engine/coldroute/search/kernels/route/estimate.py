"""What an insertion is likely to cost beyond its km. This orders the gaps; pricing decides.

A gap's `calm` times are its limits under windows in which no customer is served worse than now.
"""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import NONE, Problem, Site
from coldroute.search.kernels.route.timing import late_rate
from coldroute.search.kernels.rules.shift import pay
from coldroute.search.kernels.worker import Route, Worker


@kernel
def sum_calm(p: Problem, w: Worker, number: int, head: int) -> None:
    nodes, node = w.nodes, head
    arrival, km, depart_by = 0.0, 0.0, w.summaries[head].depart_by
    while node != NONE:
        gap, summary = nodes[node], w.summaries[node]
        if gap.loading:
            opens, closes, km = gap.opens, gap.closes, 0.0
        else:
            site = p.sites[node]
            opens, closes = min(gap.start, site.window_start), max(gap.start, site.window_end)
        depart_by = min(depart_by, closes - summary.busy_before + gap.dwell_min)
        summary.calm_opens, summary.calm_closes = opens, closes
        summary.calm_ready = max(arrival, opens) + gap.dwell_min
        summary.calm_depart_by, summary.km_before = depart_by, km
        node, arrival, km = gap.following, summary.calm_ready + gap.minutes, km + gap.km
    node = w.routes[number].last
    due, back_at = nodes[node].due, 0.0
    while node != NONE:
        gap, summary = nodes[node], w.summaries[node]
        summary.calm_due, summary.calm_back_at = due, back_at
        due = min(due - gap.minutes - gap.dwell_min, summary.calm_closes)
        busy_min = gap.dwell_min + gap.minutes + summary.busy_after
        node, back_at = gap.preceding, max(back_at, summary.calm_opens + busy_min)
    w.state.work += 3 * w.routes[number].size


@kernel
def time_estimate(
    p: Problem, w: Worker, site: Site, node: int, min_in: float, min_on: float, shift_min: float
) -> float:
    """The longer shift, the windows missed or waited for, the cooling and the weight."""
    gap, route = w.summaries[node], w.routes[w.nodes[node].route]
    rate, truck = w.rates[route.vehicle], p.vehicles[route.vehicle]
    factor = max(route.cooling_factor, site.cooling_factor)
    cooling_per_min = rate.per_energy * factor * truck.cooling_closed_per_min
    earliest = max(gap.calm_ready + min_in, site.window_start)
    latest = min(gap.calm_due - min_on, site.window_end)
    back_at = max(gap.calm_back_at, earliest + min_on + gap.busy_after)
    depart_by = min(gap.calm_depart_by, latest - min_in - gap.busy_before)
    missed_min, loss_rate = max(0.0, earliest - latest), late_rate(p, w, site)
    longer_min = max(0.0, shift_min - route.shift_min)
    waited_min = max(0.0, back_at - depart_by - missed_min - route.shift_min - longer_min)
    wages, waiting = pay(truck, route.paid_min + longer_min), 0.0
    if waited_min > 0:
        waiting = pay(truck, route.paid_min + longer_min + waited_min) - wages
    doors = (truck.cooling_open_per_min - truck.cooling_closed_per_min) * site.service_min
    cooling = factor * (doors + truck.cooling_per_door)
    if factor > route.cooling_factor:
        trip_min = route.shift_min / route.trips
        cooling += (factor - route.cooling_factor) * truck.cooling_closed_per_min * trip_min
    return (
        w.task.cost_weight * (wages - pay(truck, route.paid_min))
        + cooling_per_min * longer_min
        + min(w.task.cost_weight * waiting + cooling_per_min * waited_min, loss_rate * waited_min)
        + loss_rate * missed_min
        + rate.per_energy * cooling
        + rate.per_kg_km * site.demand_kg * gap.km_before
    )


@kernel
def charging_estimate(p: Problem, w: Worker, route: Route, detour_km: float) -> float:
    """The time and premium of the charge that a detour adds, where no reload hides it."""
    truck, rules = p.vehicles[route.vehicle], p.rules
    kwh = detour_km * truck.energy_per_km
    kwh = min(kwh, route.drawn_kwh + kwh - truck.usable_kwh)
    if kwh <= 0 or route.trips > 1 or truck.max_charge_kw <= 0:
        return 0.0
    minutes = kwh * 60 / min(rules.usual_charge_kw, truck.max_charge_kw)
    return w.task.cost_weight * rules.usual_premium * kwh + w.rates[route.vehicle].per_min * minutes
