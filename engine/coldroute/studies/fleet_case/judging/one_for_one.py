"""The same electric trucks as an option buys, put on today's routes without planning anew."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from coldroute.evaluation.detail import RouteDetail
from coldroute.model.fleet import VehicleType
from coldroute.model.fleet_case import Option
from coldroute.model.period import Period
from coldroute.model.plan import Route
from coldroute.studies.fleet_case.account import charger_for, equip, todays_fleet
from coldroute.studies.fleet_case.charging import needs_of
from coldroute.studies.fleet_case.judging.appraisal import Appraisal
from coldroute.studies.fleet_case.usage import Usage, usage_of

_KEEPING_A_TRUCK = 1e7  # dearer than any route, so that a replaced truck is the last resort


def one_for_one(appraisal: Appraisal) -> Option | None:
    """Each electric truck replaces the diesel nearest its size, and drives whichever of the day's
    routes saves most, with charging stops added where it needs them.

    A route that no remaining truck can drive is hired for, or else its diesel is kept after all.
    An electric truck that has no diesel to replace, or would never get a route, is not bought.
    None if the option buys no electric truck, or the grid could not charge them so.
    """
    period = appraisal.period
    bought = {move.kind.id: move.buy for move in appraisal.moves if move.kind.electric and move.buy}
    if not bought:
        return None
    while True:
        fleet = _swapped(period, bought)
        days = [_day(appraisal, number, fleet) for number in range(len(period.days))]
        used = {name: max(usage.trucks.get(name, 0) for usage in days) for name in bought}
        if all(used[name] == fleet[name] for name in bought):
            break
        bought = used
    for day, usage in zip(period.days, days, strict=True):
        for kind in period.vehicle_types:
            if period.hire_rate(day, kind) is None:
                fleet[kind.id] = max(fleet[kind.id], usage.trucks.get(kind.id, 0))
    return equip(period, fleet, days)


def _swapped(period: Period, bought: dict[str, int]) -> dict[str, int]:
    fleet = todays_fleet(period)
    for new in sorted(period.vehicle_types, key=lambda kind: -kind.capacity_kg):
        here = [k for k in period.vehicle_types if not k.electric and k.depot in (None, new.depot)]
        here.sort(key=lambda kind: abs(math.log(kind.capacity_kg / new.capacity_kg)))
        for old in here:
            count = min(fleet[old.id], bought.get(new.id, 0) - fleet[new.id] + new.count)
            fleet[old.id] -= count
            fleet[new.id] += count
    return fleet


def _day(appraisal: Appraisal, number: int, fleet: dict[str, int]) -> Usage:
    from scipy.optimize import linear_sum_assignment

    period, pricer = appraisal.period, appraisal.pricers[number]
    day, plan = period.days[number], appraisal.case.baseline.days[number].plan
    kinds = {kind.id: kind for kind in day.scenario.vehicle_types}
    trucks = list(Counter(fleet).elements())
    converter = _Converter(appraisal, number)
    costs = np.full((len(plan.routes), len(trucks) + len(plan.routes)), np.inf)
    driven: list[dict[str, RouteDetail]] = []
    for row, route in enumerate(plan.routes):
        own = pricer.route(route)
        new = [kind for name, kind in kinds.items() if fleet[name] and not kind.count]
        ways = {kind.id: way for kind in new if (way := converter.convert(route, kind))}
        driven.append(ways | {route.vehicle_type: own})
        costs[row, : len(trucks)] = [_running(driven[row].get(name)) for name in trucks]
        hire = period.hire_rate(day, own.vehicle)
        costs[row, len(trucks) + row] = _running(own) + (_KEEPING_A_TRUCK if hire is None else hire)
    routes = [
        driven[row][trucks[column]].route if column < len(trucks) else plan.routes[row]
        for row, column in zip(*linear_sum_assignment(costs), strict=True)
    ]
    return usage_of(day.scenario, pricer.plan(routes, plan.unserved), period.efficiency)


def _running(route: RouteDetail | None) -> float:
    return route.cost - route.cost_parts.fixed if route else math.inf


class _Converter:
    """Puts an electric truck on a route, keeping its customers, their order and its trips."""

    def __init__(self, appraisal: Appraisal, number: int) -> None:
        from coldroute.search.scheduler import Scheduler

        self._period, self._pricer = appraisal.period, appraisal.pricers[number]
        scenario = self._period.days[number].scenario
        # Day chargers only where the option has them too, so that the two are equipped alike.
        equipped = {depot for usage in appraisal.chosen.days for depot in usage.day_chargers}
        depots = [d if d.id in equipped else d.replace(charge_kw=0) for d in scenario.depots]
        kinds = [kind.replace(count=max(1, kind.count)) for kind in scenario.vehicle_types]
        self._scheduler = Scheduler(scenario.replace(depots=depots, vehicle_types=kinds))

    def convert(self, route: Route, kind: VehicleType) -> RouteDetail | None:
        as_it_is = replace(route, vehicle_type=kind.id)
        if self._can_be_driven(as_it_is):
            return self._pricer.route(as_it_is)
        later_trips = [trip[0] for trip in route.trips[1:]]
        timed = self._scheduler.schedule(route.customers, kind.id, route.start_depot, later_trips)
        return self._pricer.route(timed) if timed and self._can_be_driven(timed) else None

    def _can_be_driven(self, route: Route) -> bool:
        if self._pricer.route(route).faults:
            return False
        nights = needs_of(self._pricer.plan([route]), self._period.efficiency).nights
        return all(charger_for(self._period, night.least_kw) for night in nights)
