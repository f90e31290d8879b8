"""Rough rounds that show how many trucks a list of orders needs.

Orders are put forward nearest first, in place and time, and the evaluator's rules say how many of
them a truck can take. The search is not used, so that reading a file never waits for it to compile.
"""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from coldroute.evaluation.detail import RouteDetail
from coldroute.evaluation.earliest import earliest, untimed
from coldroute.evaluation.pricing import Pricer
from coldroute.evaluation.rules import access, load, time
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer
from coldroute.travel.straight import minutes_from

# What a minute counts for beside one of driving, in choosing the next order.
_WAITING, _TO_SPARE, _FROM_DEPOT = 0.3, 0.1, 0.3
_MOST_SPARE_MIN = 240.0
_NEVER_MIN = 1e10
_MOST_PASSED_OVER = 3
_FIRST_STOPS = 8
_SITES_REMEMBERED = 64  # after a refusal, the same stops are put forward again
_ROUGHNESS = 8  # after a refusal, a trip is not tried again for less than this part of its stops

Flags = NDArray[np.bool_]
Trips = list[list[int]]  # orders by their place among the customers


class TrialRounds:
    """Hands out a day's orders, a truck at a time."""

    def __init__(self, scenario: Scenario) -> None:
        self.pricer, self.orders = Pricer(scenario), scenario.customers
        self.depots = [depot.id for depot in scenario.depots]
        self.first_site = len(scenario.sites) - len(self.orders)
        self.minutes_from = minutes_from(scenario)
        self.drives_min = lru_cache(_SITES_REMEMBERED)(self._drives_min)
        self.out_min = np.array([self.drives_min(depot) for depot in range(len(self.depots))])
        self.opens = np.array([time.next_open(c, c.windows.earliest) for c in self.orders])
        self.closes = np.minimum([c.windows.latest for c in self.orders], _NEVER_MIN)
        self.waiting = np.ones(len(self.orders), dtype=bool)
        self.servable = cache(self._servable)
        self.last_stops: dict[str, int] = {}

    def send(self, kind: VehicleType) -> RouteDetail | None:
        """Fill one truck's day, from the most pressing order on. None if it can serve nobody."""
        servable = self.servable(kind)
        # Batteries are kept for the orders near a depot, and diesels start far out.
        pressing = self.closes + self.out_min * (1 if kind.electric else -1)
        while (wanted := servable & self.waiting).any():
            depots = np.where(wanted, self.out_min, np.inf).argmin(axis=0)
            left = np.flatnonzero(wanted.any(axis=0))
            seed = int(left[pressing[depots[left], left].argmin()])
            depot, trips = int(depots[seed]), [[seed]]
            if day := self._driven(kind, depot, trips):
                self.waiting[seed] = False
                day = self._fill(day, depot, trips)
                while trips[-1] and len(trips) < kind.max_trips:
                    trips.append([])
                    day = self._fill(day, depot, trips)
                return day
            servable[depot, seed] = False
        return None

    def _servable(self, kind: VehicleType) -> Flags:
        """By depot and order."""
        held = [load.fits_alone(kind, order) for order in self.orders]
        admitted = [[access.may_serve(kind, c, d) for c in self.orders] for d in self.depots]
        return np.logical_and(admitted, held)

    def _fill(self, day: RouteDetail, depot: int, trips: Trips) -> RouteDetail:
        """Lengthen the last trip, by half as much after each refusal."""
        kind, trip = day.vehicle, trips[-1]
        free = self.servable(kind)[depot] & self.waiting
        step, refused, passed_over = self.last_stops.get(kind.id, _FIRST_STOPS), False, 0
        while passed_over < _MOST_PASSED_OVER and step > refused * len(trip) // _ROUGHNESS:
            if not (more := self._nearest(day, depot, trip, free.copy(), step)):
                break
            if longer := self._driven(kind, depot, [*trips[:-1], trip + more]):
                day = longer
                trip += more
                free[more] = self.waiting[more] = False
                step = max(1, step // 2 if refused else len(trip) // 5)
            elif len(more) > 1:
                step, refused = len(more) // 2, True
            else:
                free[more], passed_over, step, refused = False, passed_over + 1, 1, True
        if len(trip) > 1:
            self.last_stops[kind.id] = len(trip) - 1
        return day

    def _nearest(
        self, day: RouteDetail, depot: int, trip: list[int], free: Flags, count: int
    ) -> list[int]:
        """Orders to go on with, by Solomon's (1987) time-oriented nearest neighbour."""
        site = self.first_site + trip[-1] if trip else depot
        clock = day.stops[-2 if trip else -1].leave
        pull = 0.0 if day.vehicle.electric else _FROM_DEPOT * self.out_min[depot]
        chosen: list[int] = []
        for _ in range(count):
            drive = self.drives_min(site)
            start = np.maximum(clock + drive, self.opens)
            if not len(likely := np.flatnonzero(free & (start <= self.closes))):
                break
            spare = np.minimum(self.closes - start, _MOST_SPARE_MIN)
            cost = drive + _WAITING * (start - drive) + _TO_SPARE * spare - pull
            chosen.append(order := int(likely[cost[likely].argmin()]))
            free[order] = False
            site, clock = self.first_site + order, start[order] + self.orders[order].service_min
        return chosen

    def _drives_min(self, site: int) -> NDArray[np.float64]:
        return np.minimum(self.minutes_from(site)[self.first_site :], 10 * _NEVER_MIN)

    def _driven(self, kind: VehicleType, depot: int, trips: Trips) -> RouteDetail | None:
        if _overloaded(kind, [self.orders[order] for order in trips[-1]]):
            return None  # the commonest refusal, which needs no timing
        names = [[self.orders[order].id for order in trip] for trip in trips]
        day = earliest(self.pricer, untimed(self.pricer, names, kind.id, self.depots[depot]))
        return None if day.faults else day


def _overloaded(kind: VehicleType, orders: list[Customer]) -> bool:
    """Whether the truck cannot even leave the depot with these."""
    kg = sum(order.demand_kg for order in orders)
    units = {m: sum(load.amounts(order, m)[0] for order in orders) for m in kind.capacity_units}
    return any(load.overloads(kind, kg, units))
