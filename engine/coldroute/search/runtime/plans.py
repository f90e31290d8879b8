"""Between the model's plans, which name things by id, and the search's tours."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from coldroute.model.network import Network
from coldroute.model.plan import Charge, CostParts, Plan, Reload, Route, Stop, Visit
from coldroute.model.scenario import Scenario
from coldroute.search.kernels.draft import BREAK, CHARGE, DEPART, RELOAD, VISIT
from coldroute.search.kernels.worker import FOLLOWS
from coldroute.search.runtime.thread_pool import ThreadPool, Weights
from coldroute.search.runtime.tours import Tour, joined, loose_tour

_PARTS = ("variable", "refrigeration", "damage", "penalty")


class Translator:
    def __init__(self, scenario: Scenario, pool: ThreadPool) -> None:
        self.scenario, self.pool, self.network = scenario, pool, Network(scenario)
        self._ids = [site.id for site in scenario.sites]
        self._vehicle_number = {kind.id: n for n, kind in enumerate(scenario.vehicle_types)}
        self._routes: dict[tuple[int, bytes], Route] = {}  # a front's plans share most routes

    def plan(self, tour: Tour, weights: Weights, served_share: float) -> Plan | None:
        """A tour's plan, timed and charged for these weights; None if it breaks a rule."""
        bills, entries = self.pool.write_out(tour, weights)
        if (bills["last"] < 0).any():
            return None
        routes, first = [], 0
        for vehicle, lines in zip(bills["vehicle"].tolist(), bills["lines"].tolist(), strict=True):
            routes.append(self._route(vehicle, entries[first : first + lines]))
            first += lines
        fixed = self.pool.problem.vehicles["fixed_cost"][bills["vehicle"]]
        parts = CostParts(math.fsum(fixed), *(math.fsum(bills[name]) for name in _PARTS))
        satisfaction = min(1.0, max(0.0, round(served_share - math.fsum(bills["loss"]), 12)))
        return Plan(parts.total, satisfaction, math.fsum(bills["co2_kg"]), parts, tuple(routes))

    def tour(self, routes: Sequence[Route], customers: Sequence[int]) -> Tour:
        """These customers, on the routes given as far as those still exist, the rest loose."""
        numbers, waiting = self.network.customer_number, set(customers)
        calls: list[int] = []  # each call's fields in turn: a warm start makes hundreds of tours
        for route in routes:
            vehicle = self._vehicle_number.get(route.vehicle_type)
            if vehicle is None:
                continue
            home = self.scenario.vehicle_types[vehicle].depot
            depot = self.network.charger_number.get(home or route.start_depot, 0)
            depot, reloads = depot if depot < len(self.scenario.depots) else 0, False
            # The kernels keep no room for reloads on a day that allows none.
            may_reload = self.scenario.vehicle_types[vehicle].max_trips > 1
            for stop in route.stops:
                if isinstance(stop, Reload):
                    reloads = may_reload and vehicle == FOLLOWS
                elif (
                    isinstance(stop, Visit)
                    and (number := numbers.get(stop.customer, -1)) in waiting
                ):
                    waiting.remove(number)
                    calls += (number, vehicle, depot, 0, reloads)
                    vehicle, reloads = FOLLOWS, False
        return joined((np.array(calls, np.int32), loose_tour(sorted(waiting))))

    def _route(self, vehicle: int, entries: Any) -> Route:
        key = (vehicle, entries.tobytes())
        if key not in self._routes:
            stops: list[Stop] = []
            breaks, ids = [], self._ids
            for kind, site, start, kwh in entries.tolist():
                if kind == VISIT:
                    stops.append(Visit(ids[site], start))
                elif kind == CHARGE:
                    stops.append(Charge(ids[site], start, kwh))
                elif kind == RELOAD:
                    stops.append(Reload(ids[site], start, kwh))
                elif kind == BREAK:
                    breaks.append(start)
                elif kind == DEPART:
                    origin, depart = ids[site], start
                else:
                    end = ids[site]
            name = self.scenario.vehicle_types[vehicle].id
            self._routes[key] = Route(name, origin, end, depart, tuple(stops), tuple(breaks))
        return self._routes[key]
