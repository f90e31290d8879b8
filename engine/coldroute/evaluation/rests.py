"""Placing a driver's breaks in the room that a route's times leave for them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from coldroute.evaluation.detail import SLACK, RouteDetail
from coldroute.evaluation.pricing import Pricer
from coldroute.evaluation.route import follow
from coldroute.evaluation.rules import breaks, energy
from coldroute.model.plan import Route
from coldroute.model.sites import Station

_ROUNDING = SLACK / 10


class Overdue(NamedTuple):
    """The stop by whose end a break is missed, and how many breaks the way to it already has."""

    stop: int
    taken: int


class Rests:
    """Every break that the times have room for, each as late as it can be.

    No other placing gets further, so if one is `overdue` here, these times allow no lawful day.
    `times` are the departure, the start of each stop, and the return.
    """

    def __init__(self, draft: RouteDetail, times: Sequence[float]) -> None:
        self.starts: list[float] = []
        self.overdue: Overdue | None = None
        if draft.vehicle.breaks is None:
            return
        self._minutes = breaks.break_min(draft.vehicle)
        self._most_driving, self._most_work = breaks.due_after_min(draft.vehicle)
        self._clock = self._since = times[0]
        self._driven = 0.0
        for index, stop in enumerate(draft.stops):
            start = times[index + 1]
            self._place = Overdue(index, 0)
            if (free_min := _free_while_charging(draft, index)) > SLACK:
                self._charge(free_min, start - self._clock - stop.leg_min)
            self._drive(stop.leg_min, start)
            if stop.kind != "return":
                self._wait(start)
                self._clock = start + stop.busy_min
            # A break can still begin in this stop's charge.
            self._work_until(self._clock - _free_while_charging(draft, index + 1))

    @property
    def _due(self) -> float:
        return self._since + self._most_work

    def _charge(self, free_min: float, spare_min: float) -> None:
        """The charge has just ended, and `spare_min` are left over on the way to the next stop."""
        start = max(self._clock - free_min, min(self._clock - self._minutes, self._due))
        overrun_min = start + self._minutes - self._clock
        better_later = overrun_min > 0 and spare_min >= self._minutes and self._due >= self._clock
        if overrun_min <= spare_min + _ROUNDING and not better_later:
            self._take(start)

    def _drive(self, minutes: float, start: float) -> None:
        while self._clock + minutes + self._minutes <= start + _ROUNDING:
            allowed = max(0.0, min(self._most_driving - self._driven, self._due - self._clock))
            if allowed >= minutes - SLACK:
                break
            minutes -= allowed
            self._take(self._clock + allowed)
        self._clock += minutes
        self._driven += minutes

    def _wait(self, start: float) -> None:
        while self._clock + self._minutes <= start + _ROUNDING:
            self._take(max(self._clock, min(start - self._minutes, self._due)))

    def _work_until(self, time: float) -> None:
        if max(time - self._due, self._driven - self._most_driving) > SLACK:
            self.overdue = self.overdue or self._place

    def _take(self, start: float) -> None:
        self._work_until(start)
        self.starts.append(start)
        self._place = self._place._replace(taken=self._place.taken + 1)
        self._since, self._driven = start + self._minutes, 0.0
        self._clock = max(self._clock, self._since)


def pause_for_a_break(draft: RouteDetail, index: int) -> float:
    """The time to leave on the way to a stop, less what a charge before it already gives."""
    minutes = breaks.break_min(draft.vehicle)
    free_min = _free_while_charging(draft, index)
    return minutes - free_min if free_min < minutes else minutes


def needed_only(pricer: Pricer, route: Route) -> RouteDetail:
    """The route less the breaks that it can do without."""
    kept = route.breaks
    for start in route.breaks:
        others = tuple(other for other in kept if other != start)
        fewer = follow(pricer.network, pricer.shares, replace(route, breaks=others))
        if not any(breaks.faults(pricer.network, fewer)):
            kept = others
    return pricer.route(replace(route, breaks=kept))


def _free_while_charging(draft: RouteDetail, index: int) -> float:
    """The minutes in which the driver may rest at the end of the stop before this one."""
    if not 0 < index < len(draft.stops):
        return 0.0
    asked, stop = draft.route.stops[index - 1], draft.stops[index - 1]
    if not energy.plugs_in(asked) or not isinstance(stop.site, Station):
        return 0.0
    return max(0.0, stop.busy_min - energy.hands_on_min(draft.vehicle, asked, stop.site))
