"""Turning an order of customers into a priced route: its end depot, its charging, its times."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from coldroute.evaluation.detail import SLACK, RouteDetail
from coldroute.evaluation.pricing import Pricer
from coldroute.manual.timing import NO_TIMES, GivenTimes, best_times
from coldroute.model.plan import Charge, Route, Visit
from coldroute.model.scenario import Scenario

if TYPE_CHECKING:
    from coldroute.search.scheduler import Scheduler

# What satisfying a whole round may be worth, in multiples of that round's cost.
_WORTH_STEPS = (0.05, 0.15, 0.4, 1.0, 3.0, 100.0)
_MOST_CHARGING_TRIES = 30


class Rounds:
    """Prices orders that a planner gives, under one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.pricer = Pricer(scenario)
        self.network = self.pricer.network
        self.shares = dict(zip(self.network.customers, scenario.satisfaction_shares(), strict=True))

    def cheapest(
        self, customers: Sequence[str], vehicle_type: str, depot: str, given: GivenTimes = NO_TIMES
    ) -> RouteDetail:
        """The cheapest route in this order that keeps the rules, or else the nearest to one."""
        visits = tuple(Visit(name, 0.0) for name in customers)
        draft = Route(vehicle_type, depot, self._end_depot(customers[-1], depot), 0.0, visits)
        plain = self._timed(draft, given)
        if _first_flat_stop(plain) is None:
            return plain
        route = self._scheduler.schedule(list(customers), vehicle_type, depot)
        if route is None:
            return self._with_charging(plain, given)
        if not given:
            return self.pricer.route(route)
        # Given times can cost energy that the scheduler's charges do not cover, so top them up.
        drafts = (self._timed(route, given), plain)
        charged = [self._with_charging(draft, given) for draft in drafts]
        return min(charged, key=lambda detail: (len(detail.faults), detail.cost))

    def for_service(self, base: RouteDetail, given: GivenTimes = NO_TIMES) -> list[RouteDetail]:
        """`base`, and its timings that pay ever more for satisfaction and break no more rules."""
        names, found = base.route.customers, [base]
        whole = sum(self.shares[name] for name in names)
        for multiple in _WORTH_STEPS:
            if found[-1].satisfaction >= whole - 1e-9:
                break
            worth = {n: multiple * max(1.0, base.cost) * self.shares[n] / whole for n in names}
            timed = self.pricer.route(best_times(self.scenario, base, given, worth))
            if len(timed.faults) <= len(base.faults):
                found.append(timed)
        return found

    @cached_property
    def _scheduler(self) -> "Scheduler":
        # Only a truck that must charge needs the compiled code, which is slow to load.
        from coldroute.search.scheduler import Scheduler

        return Scheduler(self.scenario)

    def _end_depot(self, last_customer: str, start_depot: str) -> str:
        if self.scenario.rules.return_to == "origin":
            return start_depot
        km = self.network.km_to_depots(last_customer)
        return min(km, key=km.__getitem__)

    def _timed(self, draft: Route, given: GivenTimes) -> RouteDetail:
        return self.pricer.route(best_times(self.scenario, self.pricer.route(draft), given))

    def _with_charging(self, detail: RouteDetail, given: GivenTimes) -> RouteDetail:
        """Add charging until the battery lasts, so that a late truck is not also called flat."""
        plain = detail
        for _ in range(_MOST_CHARGING_TRIES):
            flat = _first_flat_stop(detail)
            draft = _refilled(detail)
            if draft == detail.route:
                if flat is None:
                    return detail
                if (with_stop := self._with_charge_before(detail, flat)) is None:
                    break
                draft = with_stop
            detail = self._timed(draft, given)
        return plain

    def _with_charge_before(self, detail: RouteDetail, flat: int) -> Route | None:
        """The route with an empty charge at the last place from which a charger is in reach."""
        vehicle, route, leg = detail.vehicle, detail.route, self.network.leg
        path = self.network.path_of(route)
        chargers = [name for name, site in self.network.chargers.items() if site.charge_kw > 0]
        products = (self.scenario.product_of(self.network.customers[n]) for n in route.customers)
        cooling_kw = vehicle.cooling_closed_per_h * max(p.cooling_factor for p in products)
        for gap in range(flat, -1, -1):
            here, onward = path[gap], path[gap + 1]
            battery_kwh = detail.stops[gap - 1].battery_kwh if gap else vehicle.battery_kwh
            spare_kwh = (battery_kwh or 0.0) - _reserve_kwh(detail)
            load_kg = detail.stops[gap - 1].load_kg if gap else detail.start_load_kg
            extra = (
                vehicle.energy_laden_per_km - vehicle.energy_empty_per_km
            ) / vehicle.capacity_kg
            kwh_per_km = vehicle.energy_empty_per_km + extra * load_kg
            detours = {}
            for name in chargers:
                site = self.network.charger_number[name]
                km, minutes = leg(here, site)
                kwh = km * kwh_per_km + cooling_kw * minutes / 60
                if site not in (here, onward) and kwh <= spare_kwh:
                    detours[name] = km + leg(site, onward)[0]
            if detours and math.isfinite(min(detours.values())):
                charge = Charge(min(detours, key=detours.__getitem__), 0.0, 0.0)
                return replace(route, stops=(*route.stops[:gap], charge, *route.stops[gap:]))
            if gap and detail.stops[gap - 1].kind == "charge":
                break
        return None


def _reserve_kwh(detail: RouteDetail) -> float:
    return detail.vehicle.reserve * (detail.vehicle.battery_kwh or 0.0)


def _first_flat_stop(detail: RouteDetail) -> int | None:
    """The first stop at which the battery is below its reserve."""
    for number, stop in enumerate(detail.stops):
        levels = (stop.arrival_battery_kwh, stop.battery_kwh)
        if any(kwh is not None and kwh < _reserve_kwh(detail) - SLACK for kwh in levels):
            return number
    return None


def _refilled(detail: RouteDetail) -> Route:
    """The route with each charge as large as the rest of the day needs and the battery allows."""
    stops, added_kwh = list(detail.route.stops), 0.0
    # Planned as if no later charge came, so that the later ones take only what is left.
    used_by_end = (detail.vehicle.battery_kwh or 0.0) - (detail.stops[-1].battery_kwh or 0.0)
    needed_kwh = used_by_end + sum(stop.charge_kwh for stop in detail.stops)
    needed_kwh -= (detail.vehicle.battery_kwh or 0.0) - _reserve_kwh(detail)
    for number, stop in enumerate(stops):
        if isinstance(stop, Charge):
            level_kwh = (detail.stops[number].arrival_battery_kwh or 0.0) + added_kwh
            kwh = max(0.0, min(needed_kwh, (detail.vehicle.battery_kwh or 0.0) - level_kwh))
            if abs(kwh - stop.charge_kwh) > SLACK / 10:
                stops[number] = replace(stop, charge_kwh=kwh)
            added_kwh += kwh - stop.charge_kwh
            needed_kwh -= kwh
    return replace(detail.route, stops=tuple(stops))
