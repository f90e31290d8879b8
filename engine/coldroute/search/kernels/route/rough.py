"""A route's rough score, from one pass over its gaps, where times change the score.

Pricing leaves on each route how far these figures were from its own. So only their changes count.
"""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import HORIZON, NONE, Problem
from coldroute.search.kernels.route.estimate import charging_rate, scaled_charging
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.route.timing import early_rate, late_rate
from coldroute.search.kernels.rules.breaks import with_breaks
from coldroute.search.kernels.rules.shift import pay
from coldroute.search.kernels.worker import Worker


@kernel
def _clashes(p: Problem, w: Worker, number: int, per_min: float) -> tuple[float, float]:
    """The score of the preferred windows that cannot all be kept, and the minutes waited.

    Each clash is settled in the cheapest way: by a wait at `per_min`, by missing this window, or
    by missing the earlier one that binds.
    """
    gap = w.nodes[head_of(p, number)]
    now, slack_min, score, waited_min = gap.opens, gap.closes - gap.opens, 0.0, 0.0
    sooner_rate = later_rate = HORIZON
    while gap.following != NONE:
        now, gap = now + gap.dwell_min + gap.minutes, w.nodes[gap.following]
        opens, closes, early, late = gap.opens, gap.closes, HORIZON, HORIZON
        if not gap.loading:
            site = p.sites[gap.site]
            opens, closes = site.window_start, site.window_end
            early, late = early_rate(p, w, site), late_rate(p, w, site)
        if now < opens:
            idle_min = max(0.0, opens - now - slack_min)
            if per_min < min(early, later_rate):
                waited_min += idle_min
            else:
                score += idle_min * min(early, later_rate)
            now, slack_min, sooner_rate = opens, max(0.0, slack_min - (opens - now)), early
        elif now > closes and not gap.loading:
            score, now = score + (now - closes) * min(late, sooner_rate), closes
        if closes - now < slack_min:
            slack_min, later_rate = max(0.0, closes - now), late
    return score, waited_min


@kernel
def _sum_trips(p: Problem, w: Worker, number: int) -> tuple[float, float, float]:
    """The minutes, the energy and the goods' lost value, if the truck never waited."""
    route, node = w.routes[number], head_of(p, number)
    truck = p.vehicles[route.vehicle]
    km = out_min = served_min = factor = stops = 0.0  # of the trip in hand
    busy_min = kg_km = cooling = damage = route.cooling_factor = 0.0
    while node != NONE:
        gap = w.nodes[node]
        if not gap.loading:
            site = p.sites[node]
            kg_km, factor = kg_km + site.demand_kg * km, max(factor, site.cooling_factor)
            damage += site.spoiling_per_min * out_min + site.door_spoiling_per_min * served_min
            served_min, stops = served_min + gap.dwell_min, stops + 1
        node, km, out_min = gap.following, km + gap.km, out_min + gap.dwell_min + gap.minutes
        if node == NONE or w.nodes[node].loading:
            doors = (truck.cooling_open_per_min - truck.cooling_closed_per_min) * served_min
            doors += truck.cooling_per_door * stops
            cooling += factor * (truck.cooling_closed_per_min * out_min + doors)
            busy_min, route.cooling_factor = busy_min + out_min, max(route.cooling_factor, factor)
            km = out_min = served_min = factor = stops = 0.0
    traction = route.km * truck.energy_per_km + kg_km * truck.energy_per_kg_km
    return busy_min, traction + cooling, damage


@kernel
def _figures(p: Problem, w: Worker, number: int) -> tuple[float, float, float, float]:
    """The score without charging, the shift without and with its breaks, and the energy."""
    route = w.routes[number]
    truck, rate = p.vehicles[route.vehicle], w.rates[route.vehicle]
    busy_min, energy, damage = _sum_trips(p, w, number)
    per_min = rate.per_min + rate.per_energy * route.cooling_factor * truck.cooling_closed_per_min
    missed, waited_min = _clashes(p, w, number, per_min)
    shift_min = max(route.least_shift_min, busy_min + waited_min)
    paid_min = with_breaks(truck, shift_min, busy_min, route.driving_min)
    cost = pay(truck, paid_min) + damage + route.km * truck.cost_per_km
    w.state.work += 8 * route.size
    score = rate.fixed + w.task.cost_weight * cost + rate.per_energy * energy + missed
    return score, shift_min, paid_min, energy


@kernel
def _note_free_time(p: Problem, w: Worker, number: int) -> None:
    route, head = w.routes[number], head_of(p, number)
    waits_min = route.shift_min - w.nodes[head].minutes - w.summaries[head].busy_after
    route.free_min = waits_min + max(0.0, p.vehicles[route.vehicle].min_paid_min - route.paid_min)


@kernel
def note_errors(p: Problem, w: Worker, number: int) -> None:
    """For a route that has just been priced."""
    route = w.routes[number]
    score, shift_min, paid_min, energy = _figures(p, w, number)
    route.score_error = route.score - route.charging_score - score
    route.shift_error_min = route.shift_min - shift_min
    route.paid_error_min = route.paid_min - paid_min
    route.drawn_error_kwh = route.drawn_kwh - energy
    _note_free_time(p, w, number)


@kernel
def rough_score(p: Problem, w: Worker, number: int) -> float:
    """For a route whose gaps are up to date. Its minutes and energy follow, for later estimates."""
    route = w.routes[number]
    truck = p.vehicles[route.vehicle]
    score, shift_min, paid_min, energy = _figures(p, w, number)
    route.shift_min = max(route.least_shift_min, shift_min + route.shift_error_min)
    route.paid_min = max(route.shift_min, paid_min + route.paid_error_min)
    _note_free_time(p, w, number)
    route.drawn_kwh = energy + route.drawn_error_kwh
    short_kwh = route.drawn_kwh - truck.usable_kwh if truck.electric else 0.0
    if short_kwh > route.short_kwh:
        score += route.charging_score + (short_kwh - route.short_kwh) * charging_rate(p, w, route)
    elif short_kwh > 0:
        score += scaled_charging(route.charging_score, short_kwh / route.short_kwh)
    return score + route.score_error
