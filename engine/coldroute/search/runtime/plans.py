"""Between the model's plans, which name things by id, and the search's tours."""

import math
from collections.abc import Sequence
from typing import Any

from coldroute.model.network import Network
from coldroute.model.plan import Charge, CostParts, Plan, Route, Stop, Visit
from coldroute.model.scenario import Scenario
from coldroute.search.runtime.thread_pool import ThreadPool, Weights
from coldroute.search.runtime.tours import Tour, joined, loose_tour, route_tour

_PARTS = ("variable", "refrigeration", "damage", "penalty")


class Translator:
    def __init__(self, scenario: Scenario, pool: ThreadPool) -> None:
        self.scenario, self.pool, self.network = scenario, pool, Network(scenario)
        self._ids = [site.id for site in scenario.sites]
        self._first_customer = len(self.network.chargers)
        self._vehicle_number = {kind.id: n for n, kind in enumerate(scenario.vehicle_types)}
        self._routes: dict[tuple[int, bytes], Route] = {}  # a front's plans share most routes

    def plan(self, tour: Tour, weights: Weights, served_share: float) -> Plan | None:
        """A tour's plan, timed and charged for these weights; None if it breaks a rule."""
        bills, entries = self.pool.write_out(tour, weights)
        if (bills["last"] < 0).any():
            return None
        routes, first = [], 0
        for vehicle, last in zip(bills["vehicle"].tolist(), bills["last"].tolist(), strict=True):
            routes.append(self._route(vehicle, entries[first : first + last + 1]))
            first += last + 1
        fixed = self.pool.problem.vehicles["fixed_cost"][bills["vehicle"]]
        parts = CostParts(math.fsum(fixed), *(math.fsum(bills[name]) for name in _PARTS))
        satisfaction = min(1.0, max(0.0, round(served_share - math.fsum(bills["loss"]), 12)))
        return Plan(parts.total, satisfaction, math.fsum(bills["co2_kg"]), parts, tuple(routes))

    def tour(self, routes: Sequence[Route], customers: Sequence[int]) -> Tour:
        """These customers, on the routes given as far as those still exist, the rest loose."""
        network, waiting, parts = self.network, set(customers), []
        for route in routes:
            vehicle = self._vehicle_number.get(route.vehicle_type)
            if vehicle is None:
                continue
            numbers = []
            for name in route.customers:
                if (number := network.customer_number.get(name, -1)) in waiting:
                    numbers.append(number)
                    waiting.remove(number)
            if numbers:
                home = self.scenario.vehicle_types[vehicle].depot
                depot = network.charger_number.get(home or route.start_depot, 0)
                parts.append(
                    route_tour(numbers, vehicle, depot if depot < len(self.scenario.depots) else 0)
                )
        return joined((*parts, loose_tour(sorted(waiting))))

    def _route(self, vehicle: int, entries: Any) -> Route:
        key = (vehicle, entries.tobytes())
        if key not in self._routes:
            (origin, depart, _), *middle, (end, _, _) = entries.tolist()
            ids, first = self._ids, self._first_customer
            stops: list[Stop] = [
                Visit(ids[site], start) if site >= first else Charge(ids[site], start, kwh)
                for site, start, kwh in middle
            ]
            kind = self.scenario.vehicle_types[vehicle].id
            self._routes[key] = Route(kind, ids[origin], ids[end], depart, tuple(stops))
        return self._routes[key]
