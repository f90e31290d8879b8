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

    def cheapest(self, trips: Trips, vehicle_type: str, depot: str) -> RouteDetail:
        """The cheapest route in this order that keeps the rules, or else the nearest to one."""
        return self.timed(untimed(self.pricer, trips, vehicle_type, depot), NO_TIMES)

    def timed(self, draft: RouteDetail, given: GivenTimes) -> RouteDetail:
        def timed(route: Route) -> RouteDetail:
            return best_times(self.pricer, self.pricer.route(route), given)

        plain = best_times(self.pricer, draft, given)
        flat = first_flat_stop(plain) is not None
        # Breaks and closed periods are settled one at a time here, which can miss the best day.
        closures = any(self.network.customers[name].closed for name in draft.route.customers)
        if not flat and (given or not (plain.breaks or closures)):
            return plain
        route = self.scheduler.schedule(
            draft.route.customers,
            draft.vehicle.id,
            draft.route.start_depot,
            reload_before=[trip[0] for trip in draft.route.trips[1:]],
        )
        if route is None:
            return with_charging(self.network, plain, timed) if flat else plain
        found = [self.pricer.route(route), plain]
        if given:  # times that are given can cost energy that the scheduler's charges do not cover
            found = [with_charging(self.network, each, timed) for each in (timed(route), plain)]
        return min(found, key=lambda detail: (len(detail.faults), detail.cost))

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
        # Many days do without the compiled code, which is slow to load.
        from coldroute.search.scheduler import Scheduler

        return Scheduler(self.scenario)
