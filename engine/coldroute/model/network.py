"""A scenario's sites by id and by number, and the legs between them."""

import math
from functools import cached_property

from coldroute.model.plan import Reload, Route, Stop, Visit
from coldroute.model.scenario import Scenario
from coldroute.model.travel import straight_km


class Network:
    """Sites are numbered in matrix order: depots, stations, customers."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.sites = scenario.sites
        self.chargers = {s.id: s for s in (*scenario.depots, *scenario.stations)}
        self.customers = {customer.id: customer for customer in scenario.customers}
        self.vehicle_types = {kind.id: kind for kind in scenario.vehicle_types}
        self.charger_number = {name: number for number, name in enumerate(self.chargers)}
        self.customer_number = {
            name: number for number, name in enumerate(self.customers, len(self.chargers))
        }

    @cached_property
    def measures(self) -> tuple[str, ...]:
        return self.scenario.measures

    def leg(self, origin: int, destination: int) -> tuple[float, float]:
        """Kilometres and minutes between two site numbers; infinite where there is no road."""
        travel = self.scenario.travel
        if travel.distance_km is not None and travel.duration_min is not None:
            km = float(travel.distance_km[origin, destination])
            minutes = float(travel.duration_min[origin, destination])
            return (km, minutes) if math.isfinite(km + minutes) else (math.inf, math.inf)
        km = straight_km(self.sites[origin], self.sites[destination]) * travel.detour
        return km, km / (travel.speed_kmh or math.nan) * 60

    def number_of(self, stop: Stop) -> int:
        if isinstance(stop, Visit):
            return self.customer_number[stop.customer]
        return self.charger_number[stop.reload if isinstance(stop, Reload) else stop.charger]

    def knows(self, route: Route) -> bool:
        """Whether every id on the route exists in this scenario, so that it can be priced."""
        try:
            path = self.path_of(route)
        except KeyError:
            return False
        between_depots = max(path[0], path[-1]) < len(self.scenario.depots)
        return between_depots and route.vehicle_type in self.vehicle_types

    def path_of(self, route: Route) -> list[int]:
        """The site numbers along a route, with both depots."""
        start, end = (self.charger_number[d] for d in (route.start_depot, route.end_depot))
        return [start, *map(self.number_of, route.stops), end]

    def km_to_depots(self, customer: str) -> dict[str, float]:
        here = self.customer_number[customer]
        return {d.id: self.leg(here, number)[0] for number, d in enumerate(self.scenario.depots)}
