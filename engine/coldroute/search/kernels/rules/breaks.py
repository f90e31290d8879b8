"""The driver's breaks: where they fall in a timed route, and what room a route must make for them.

A break needs slack on a leg: a wait, a pause on the road, or the hands-free part of a charge just
before. Where the times leave none, the timing chooses *rests*: legs that must hold a break.
"""

from coldroute.evaluation.rules.breaks import break_min, due_after_min
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import Rest
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem, Tables, Vehicle, limits
from coldroute.search.kernels.route.bounds import add_span
from coldroute.search.kernels.worker import Worker

_SLACK_MIN = 2e-5  # above the timing's rounding, below the model's slack
_BEFORE_RETURN_MIN = 0.01  # a break on the last leg must end on the road
_RESTS_TIED = 4  # each rest is tied to so many before it; the final check covers the others


def describe(scenario: Scenario, tables: Tables) -> None:
    kinds, vehicles = scenario.vehicle_types, tables.vehicles
    vehicles["break_min"] = [break_min(kind) for kind in kinds]
    tables.rules["breaks"] = vehicles["break_min"].any()
    vehicles["break_after_driving_min"] = limits(due_after_min(kind)[0] for kind in kinds)
    vehicles["break_after_work_min"] = limits(due_after_min(kind)[1] for kind in kinds)


@kernel
def place_breaks(p: Problem, w: Worker) -> bool:
    """List the timed draft's breaks, each as late as it can be; false if one finds no room."""
    draft, stops = w.drafts[0], w.stops
    truck = p.vehicles[draft.vehicle]
    since, leg, driving_min, draft.breaks = stops[0].lag, 1, stops[1].leg_min, 0
    while truck.break_min > 0:
        # `leg` is the one under way at `since`, with `driving_min` of it still to come.
        found_leg, found_at, found_min = NONE, 0.0, 0.0
        fresh_min, index = truck.break_after_driving_min, leg
        while True:
            before, stop = stops[index - 1], stops[index]
            leaves, start = before.offset + before.lag + before.dwell_min, stop.offset + stop.lag
            sets_off, to_drive = max(since, leaves), driving_min if index == leg else stop.leg_min
            slack_min, due = start - sets_off - to_drive, since + truck.break_after_work_min
            if to_drive > fresh_min + _SLACK_MIN:
                due = min(due, sets_off + fresh_min)
            latest = sets_off + slack_min - truck.break_min
            if latest >= sets_off - _SLACK_MIN:
                latest += to_drive - (_BEFORE_RETURN_MIN if index == draft.last else 0.0)
            at = min(latest, due)
            if at >= max(since, leaves - before.free_min) - _SLACK_MIN:
                found_leg, found_at = index, at
                found_min = min(to_drive, max(0.0, to_drive - (at - sets_off)))
            if due < start + stop.dwell_min - stop.free_min - _SLACK_MIN:
                break
            if to_drive > fresh_min + _SLACK_MIN:
                break
            if index == draft.last:
                if slack_min <= _SLACK_MIN:  # a truck cannot wait to return
                    return True
                break
            fresh_min, index = fresh_min - to_drive, index + 1
        if found_leg == NONE or draft.breaks == len(w.breaks):
            return False
        w.breaks[draft.breaks], draft.breaks = found_at, draft.breaks + 1
        since, leg, driving_min = found_at + truck.break_min, found_leg, found_min
    return True


@kernel
def pause_min(w: Worker, truck: Vehicle, leg: int, in_charge: bool) -> float:
    """What a rest adds to its leg."""
    return max(0.0, truck.break_min - w.stops[leg - 1].free_min) if in_charge else truck.break_min


@kernel
def _tie(w: Worker, truck: Vehicle, number: int, stop: int, after_min: float) -> bool:
    """Keep the work short up to `after_min` past a stop's start, when rest `number` can begin."""
    most_min = truck.break_after_work_min - after_min
    for earlier in range(number - 1, max(-1, number - 1 - _RESTS_TIED), -1):
        rest = w.rests[earlier]
        if not add_span(w, rest.ends_at, stop, most_min + rest.ends_after_min):
            return False
        most_min += truck.break_after_work_min + truck.break_min
    return True


@kernel
def _reach(w: Worker, truck: Vehicle, rest: Rest, driven_min: float) -> bool:
    """Put a rest as far along its leg as driving allows, after one at `driven_min`."""
    before, stop = w.stops[rest.leg - 1], w.stops[rest.leg]
    to_drive = driven_min + truck.break_after_driving_min - before.driven_min
    rest.driven_min = before.driven_min + (0.0 if rest.in_charge else min(to_drive, stop.leg_min))
    if rest.in_charge:
        rest.ends_at, rest.ends_after_min = rest.leg, -stop.leg_min
    elif to_drive < stop.leg_min - EPS:
        rest.ends_at = rest.leg - 1
        rest.ends_after_min = before.dwell_min + to_drive + rest.paused_min
    else:
        rest.ends_at, rest.ends_after_min = rest.leg, 0.0
    return to_drive >= -EPS


@kernel
def limit_draft(p: Problem, w: Worker, count: int, no_more: bool) -> bool:
    """Bound the work between `w.rests[1:count]`, and up to the return if there are `no_more`.

    Rest 0 stands for the departure. The stops' offsets already hold the pauses.
    """
    draft, rests = w.drafts[0], w.rests
    truck, needed_min = p.vehicles[draft.vehicle], -HORIZON
    rests[0].leg = rests[0].ends_at = 0
    rests[0].ends_after_min = rests[0].driven_min = rests[0].paused_min = 0.0
    for number in range(1, count):
        rest, earlier = rests[number], rests[number - 1]
        rest.paused_min = pause_min(w, truck, rest.leg, rest.in_charge)
        rest.paused_min += earlier.paused_min if earlier.leg == rest.leg else 0.0
        if not _reach(w, truck, rest, earlier.driven_min):
            return False
    if no_more:
        needed_min = w.stops[draft.last].driven_min - truck.break_after_driving_min
        if needed_min > rests[count - 1].driven_min + EPS:
            return False
        if not _tie(w, truck, count, draft.last, 0.0):
            return False
    for number in range(count - 1, 0, -1):
        before = w.stops[rests[number].leg - 1]
        on_leg_min = needed_min - before.driven_min  # to be driven first, for the stretch after
        after_min = before.dwell_min + (on_leg_min if on_leg_min > EPS else -before.free_min)
        if not _tie(w, truck, number, rests[number].leg - 1, after_min):
            return False
        needed_min = max(needed_min, before.driven_min) - truck.break_after_driving_min
    return True


@kernel
def further_breaks(truck: Vehicle, work_min: float, driving_min: float) -> int:
    """The fewest that so much work and driving need, after a break."""
    stretches = max(
        work_min / truck.break_after_work_min, driving_min / truck.break_after_driving_min
    )
    return int(max(0.0, min(stretches, 1e6) - 1e-7))


@kernel
def with_breaks(truck: Vehicle, shift_min: float, busy_min: float, driving_min: float) -> float:
    """A shift's length with its breaks, if its waits hide as much of them as they can."""
    rest_min = truck.break_min * further_breaks(truck, shift_min, driving_min)
    return max(shift_min, busy_min + rest_min)
