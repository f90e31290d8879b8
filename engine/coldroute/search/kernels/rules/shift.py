"""How long a driver may work and drive in a day, and what the day's length is paid."""

from coldroute.evaluation.rules.shift import limits_min
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem, Tables, Vehicle, limits
from coldroute.search.kernels.rules.faults import SHIFT, refuse
from coldroute.search.kernels.worker import Route, Summary, Worker


def describe(scenario: Scenario, tables: Tables) -> None:
    kinds, vehicles = scenario.vehicle_types, tables.vehicles
    vehicles["max_shift_min"] = limits(limits_min(kind)[0] for kind in kinds)
    vehicles["max_driving_min"] = limits(limits_min(kind)[1] for kind in kinds)
    vehicles["overtime_after_min"] = limits(kind.overtime_after_min for kind in kinds)
    for name in ("cost_per_min", "min_paid_min", "overtime_per_min"):
        vehicles[name] = [getattr(kind, name) for kind in kinds]
    tables.rules["shifts"] |= any(min(limits_min(kind)) < HORIZON for kind in kinds)
    tables.rules["timed"] |= any(kind.cost_per_min or kind.overtime_per_min for kind in kinds)


@kernel
def pay(truck: Vehicle, shift_min: float) -> float:
    overtime_min = max(0.0, shift_min - truck.overtime_after_min)
    paid_min = max(shift_min, truck.min_paid_min)
    return paid_min * truck.cost_per_min + overtime_min * truck.overtime_per_min


@kernel
def pay_per_min(truck: Vehicle, shift_min: float) -> float:
    """For making a shift of this length longer."""
    usual = truck.cost_per_min if shift_min >= truck.min_paid_min else 0.0
    return usual + (truck.overtime_per_min if shift_min >= truck.overtime_after_min else 0.0)


@kernel
def next_pay_rise(truck: Vehicle, shift_min: float) -> float:
    """The length of shift up to which `pay_per_min` holds."""
    least = truck.min_paid_min if shift_min < truck.min_paid_min else HORIZON
    return min(least, truck.overtime_after_min if shift_min < truck.overtime_after_min else HORIZON)


@kernel
def allows(w: Worker, truck: Vehicle, shift_min: float, driving_min: float) -> bool:
    within = shift_min <= truck.max_shift_min + EPS and driving_min <= truck.max_driving_min + EPS
    return within or refuse(w, SHIFT, NONE)


@kernel
def sum_gaps(p: Problem, w: Worker, number: int, head: int) -> bool:
    route, node = w.routes[number], head
    busy = driving_min = 0.0
    depart_by = HORIZON
    while node != NONE:
        gap, summary = w.nodes[node], w.summaries[node]
        depart_by, busy = min(depart_by, gap.closes - busy), busy + gap.dwell_min
        summary.busy_before, summary.depart_by = busy, depart_by
        node, busy, driving_min = gap.following, busy + gap.minutes, driving_min + gap.minutes
    last = w.nodes[route.last]
    route.least_shift_min = max(busy, last.ready + last.minutes - depart_by)
    route.driving_min = driving_min
    node, busy, back_at = route.last, 0.0, 0.0
    while node != NONE:
        gap, summary = w.nodes[node], w.summaries[node]
        summary.busy_after, summary.back_at = busy, back_at
        busy += gap.minutes + gap.dwell_min
        back_at, node = max(back_at, gap.opens + busy), gap.preceding
    w.state.work += 7 * route.size
    return allows(w, p.vehicles[route.vehicle], route.least_shift_min, driving_min)


@kernel
def shift_with(gap: Summary, min_in: float, min_on: float, earliest: float, latest: float) -> float:
    """The shortest shift with one more stop, which starts `min_in` after the gap begins."""
    back_at = max(gap.back_at, earliest + min_on + gap.busy_after)
    depart_by = min(gap.depart_by, latest - min_in - gap.busy_before)
    return max(gap.busy_before + min_in + min_on + gap.busy_after, back_at - depart_by)


@kernel
def fits(truck: Vehicle, route: Route, shift_min: float, more_driving_min: float) -> bool:
    most_min = truck.max_driving_min - route.driving_min
    return shift_min <= truck.max_shift_min + EPS and more_driving_min <= most_min + EPS
