"""A quick timing of stops in a given order: as early as the rules' bounds allow, at any price."""

import math
from collections.abc import Sequence
from dataclasses import replace

from coldroute.evaluation.detail import SLACK, Bound, RouteDetail
from coldroute.evaluation.pricing import Pricer
from coldroute.evaluation.rests import Rests
from coldroute.evaluation.route import follow
from coldroute.evaluation.rules import access, bounds_of, breaks, time
from coldroute.model.plan import Reload, Route, Stop, Visit
from coldroute.model.sites import Customer

Trips = Sequence[Sequence[str]]  # the customers from each loading to the next

_MOST_PASSES = 12


def untimed(pricer: Pricer, trips: Trips, vehicle_type: str, depot: str) -> RouteDetail:
    """A draft whose loads, legs and stays are real. Its times are not, so it is unchecked."""
    stops: list[Stop] = []
    for trip in trips:
        stops += Reload(depot, 0.0), *(Visit(name, 0.0) for name in trip)
    end = access.end_depot(pricer.network, depot, trips[-1][-1])
    route = Route(vehicle_type, depot, end, 0.0, tuple(stops[1:]))
    return follow(pricer.network, pricer.shares, route)


def with_times(draft: RouteDetail, times: Sequence[float], rests: Rests) -> Route:
    """`times` are the departure, the start of each stop, and the return."""
    stops = (replace(s, start=t) for s, t in zip(draft.route.stops, times[1:-1], strict=True))
    return replace(draft.route, depart=times[0], stops=tuple(stops), breaks=tuple(rests.starts))


def earliest(pricer: Pricer, draft: RouteDetail) -> RouteDetail:
    """If the outcome has no faults, the order can be driven. It adds no charge."""
    bounds = bounds_of(pricer.network, draft)
    floors, ceilings = [0.0] * (len(draft.stops) + 1), [math.inf] * (len(draft.stops) + 1)
    for later, earlier, most_min, _ in bounds:
        if later is None and earlier is not None:
            floors[earlier] = max(floors[earlier], -most_min)
        elif earlier is None and later is not None:
            ceilings[later] = min(ceilings[later], most_min)
    pauses = [0.0] * len(draft.stops)
    for _ in range(_MOST_PASSES):
        times = _forward(draft, floors, pauses)
        times[0] = max(times[0], min(ceilings[0], times[1] - draft.stops[0].leg_min - pauses[0]))
        rests = Rests(draft, times)
        if any(at > ceiling + SLACK for at, ceiling in zip(times, ceilings, strict=True)):
            break
        if not _put_off(bounds, times, floors, ceilings):
            if rests.overdue is None:
                break
            pauses[rests.overdue.stop] += breaks.break_min(draft.vehicle)
    return pricer.route(with_times(draft, times, rests))


def _forward(draft: RouteDetail, floors: list[float], pauses: list[float]) -> list[float]:
    times, busy_min = [floors[0]], 0.0
    for stop, floor, pause in zip(draft.stops, floors[1:], pauses, strict=True):
        start = max(floor, times[-1] + busy_min + stop.leg_min + pause)
        times.append(time.next_open(stop.site, start) if isinstance(stop.site, Customer) else start)
        busy_min = stop.busy_min
    return times


def _put_off(
    bounds: list[Bound], times: list[float], floors: list[float], ceilings: list[float]
) -> bool:
    """Start later wherever a span is too long. False if nothing could be gained so."""
    moved = False
    for later, earlier, most_min, _ in bounds:
        if later is not None and earlier is not None:
            wanted = min(times[later] - most_min, ceilings[earlier])
            if wanted > times[earlier] + SLACK:
                floors[earlier], moved = max(floors[earlier], wanted), True
    return moved
