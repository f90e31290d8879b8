"""Timing a route by trial, with the plain evaluator as the only judge."""

import math
from itertools import combinations, product

from coldroute.evaluation.rules.access import end_depot
from coldroute.evaluation.rules.time import acceptable, open_starts, working_hours
from coldroute.model.plan import Reload, Route, Visit


class _Driver:
    """Drives at once, and rests when told to or when a break falls due on the road or in a wait."""

    def __init__(self, rule, depart):
        self.rule, self.clock, self.since, self.driven, self.breaks = rule, depart, depart, 0, []

    def rest(self):
        self.breaks.append(self.clock)
        self.since = self.clock = self.clock + self.rule.minutes
        self.driven = 0

    def spend(self, minutes, driving):
        while self.rule and minutes > (left := max(0, self._left(driving))):
            self.clock += left
            self.rest()
            minutes = minutes - left if driving else max(0, minutes - left - self.rule.minutes)
        self.clock += minutes
        self.driven += minutes * driving

    def _left(self, driving):
        work = self.since + (self.rule.after_work_min or math.inf) - self.clock
        return min(work, ((driving and self.rule.after_driving_min) or math.inf) - self.driven)


def _driven(network, kind, depot, trips, depart, rests):
    """The route that starts each stop as soon as it may, resting on the legs in `rests`."""
    driver, stops, here = _Driver(kind.breaks, depart), [], network.charger_number[depot]
    end = end_depot(network, depot, trips[-1][-1])

    def drive(there):
        minutes = network.leg(here, there)[1]
        driver.spend(min(minutes, 2000), driving=True)
        if len(stops) in rests:
            driver.rest()
        return there

    for number, trip in enumerate(trips):
        customers = [network.customers[name] for name in trip]
        if number:
            here = drive(network.charger_number[depot])
            ready = max(customer.ready or 0 for customer in customers) - kind.reload_min
            driver.spend(max(0, ready - driver.clock), driving=False)
            stops.append(Reload(depot, driver.clock))
            driver.clock += kind.reload_min
        for customer in customers:
            here = drive(network.customer_number[customer.id])
            soonest = max(driver.clock, acceptable(network.scenario, customer)[0])
            start = next(max(a, soonest) for a, b in open_starts(customer) if b >= soonest)
            driver.spend(start - driver.clock, driving=False)
            stops.append(Visit(customer.id, driver.clock))
            driver.clock += customer.service_min
    drive(network.charger_number[end])
    return Route(kind.id, depot, end, depart, tuple(stops), tuple(driver.breaks))


def feasible_timings(pricer, kind, depot, trips, step_min=60):
    """Priced routes that keep every rule without charging, over departures and places to rest."""
    network = pricer.network
    opens = working_hours(kind, network.chargers[depot])[0]
    fixed = network.scenario.rules.departure == "fixed"
    departures = [opens] if fixed else [opens + late for late in range(0, 800, step_min)]
    legs = range(sum(map(len, trips)) + len(trips) - 1)
    rests = [r for count in range(3 if kind.breaks else 1) for r in combinations(legs, count)]
    for rest, depart in product(rests, departures):
        detail = pricer.route(_driven(network, kind, depot, trips, depart, rest))
        if not detail.faults:
            yield detail


def is_drivable(pricer, kind, depot, trips):
    return len(trips) <= kind.max_trips and any(feasible_timings(pricer, kind, depot, trips))
