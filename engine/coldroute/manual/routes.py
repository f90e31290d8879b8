"""Turning an order of customers into a priced route: its end depot, its charging, its times."""

from functools import cached_property
from typing import TYPE_CHECKING

from coldroute.evaluation.detail import RouteDetail
from coldroute.evaluation.earliest import Trips, untimed
from coldroute.evaluation.pricing import Pricer
from coldroute.manual.charging import first_flat_stop, with_charging
from coldroute.manual.timing import NO_TIMES, GivenTimes, best_times
from coldroute.model.plan import Route
from coldroute.model.scenario import Scenario

if TYPE_CHECKING:
    from coldroute.search.scheduler import Scheduler

# What satisfying a whole round may be worth, in multiples of that round's cost.
_WORTH_STEPS = (0.05, 0.15, 0.4, 1.0, 3.0, 100.0)


class Rounds:
    """Prices orders that a planner gives, under one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.pricer = Pricer(scenario)
        self.network, self.shares = self.pricer.network, self.pricer.shares

    def cheapest(
        self, trips: Trips, vehicle_type: str, depot: str, given: GivenTimes = NO_TIMES
    ) -> RouteDetail:
        """The cheapest route in this order that keeps the rules, or else the nearest to one."""
        return self.timed(untimed(self.pricer, trips, vehicle_type, depot), given)

    def timed(self, draft: RouteDetail, given: GivenTimes) -> RouteDetail:
        def timed(route: Route) -> RouteDetail:
            return best_times(self.pricer, self.pricer.route(route), given)

        plain = best_times(self.pricer, draft, given)
        vehicle_type, depot = draft.vehicle.id, draft.route.start_depot
        if first_flat_stop(plain) is None:
            return plain
        route = self.scheduler.schedule(plain.route.customers, vehicle_type, depot)
        if route is None or route.trips != plain.route.trips:
            return with_charging(self.network, plain, timed)
        if not given:
            return self.pricer.route(route)
        # Given times can cost energy that the scheduler's charges do not cover, so top them up.
        charged = [with_charging(self.network, draft, timed) for draft in (timed(route), plain)]
        return min(charged, key=lambda detail: (len(detail.faults), detail.cost))

    def for_service(self, base: RouteDetail, given: GivenTimes = NO_TIMES) -> list[RouteDetail]:
        """`base`, and its timings that pay ever more for satisfaction and break no more rules."""
        names, found = base.route.customers, [base]
        whole = sum(self.shares[name] for name in names)
        for multiple in _WORTH_STEPS:
            if found[-1].satisfaction >= whole - 1e-9:
                break
            worth = {n: multiple * max(1.0, base.cost) * self.shares[n] / whole for n in names}
            timed = best_times(self.pricer, base, given, worth)
            if len(timed.faults) <= len(base.faults):
                found.append(timed)
        return found

    @cached_property
    def scheduler(self) -> "Scheduler":
        # Only a truck that must charge needs the compiled code, which is slow to load.
        from coldroute.search.scheduler import Scheduler

        return Scheduler(self.scenario)
