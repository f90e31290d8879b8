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
def pass_on(w: Worker, before: int, node: int) -> None:
    gap, summary, busy_min, depart_by = w.nodes[node], w.summaries[node], 0.0, HORIZON
    if before != NONE:
        earlier = w.summaries[before]
        busy_min, depart_by = earlier.busy_before + w.nodes[before].minutes, earlier.depart_by
    summary.depart_by = min(depart_by, gap.closes - busy_min)
    summary.busy_before = busy_min + gap.dwell_min


@kernel
def pass_back(w: Worker, node: int, after: int) -> None:
    busy_min = back_at = 0.0
    if after != NONE:
        gap, later = w.nodes[after], w.summaries[after]
        busy_min = later.busy_after + gap.minutes + gap.dwell_min
        back_at = max(later.back_at, gap.opens + busy_min)
    w.summaries[node].busy_after, w.summaries[node].back_at = busy_min, back_at


@kernel
def check_gaps(p: Problem, w: Worker, route: Route) -> bool:
    last, summary = w.nodes[route.last], w.summaries[route.last]
    route.least_shift_min = max(summary.busy_before, last.ready - summary.depart_by) + last.minutes
    return allows(w, p.vehicles[route.vehicle], route.least_shift_min, route.driving_min)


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
