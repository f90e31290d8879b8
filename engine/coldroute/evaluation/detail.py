"""What the plain evaluator reports about a plan, stop by stop."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Literal

from coldroute.model.fleet import VehicleType
from coldroute.model.plan import CostParts, Plan, Route, Unserved
from coldroute.model.sites import Site

SLACK = 1e-4  # minutes, kg or kWh that rounding may cost


@dataclass(frozen=True, slots=True)
class StopDetail:
    """A stop and the leg that led to it. Loads and batteries are as the truck leaves."""

    kind: Literal["customer", "charge", "return"]
    site: Site
    leg_km: float
    leg_min: float
    arrival: float
    start: float
    leave: float
    load_kg: float
    arrival_battery_kwh: float | None
    battery_kwh: float | None
    charge_kwh: float = 0.0
    satisfaction: float | None = None
    early_min: float = 0.0
    late_min: float = 0.0
    aboard_h: float = 0.0

    @property
    def wait_min(self) -> float:
        return max(0.0, self.start - self.arrival)

    @property
    def on_time(self) -> bool:
        """Whether service starts inside the preferred window."""
        return self.early_min <= SLACK and self.late_min <= SLACK


@dataclass(frozen=True, slots=True)
class RouteDetail:
    """A priced route. Its last stop is the return; energy is in litres or kWh."""

    route: Route
    vehicle: VehicleType
    start_load_kg: float
    stops: tuple[StopDetail, ...]
    cost_parts: CostParts
    satisfaction: float  # this route's part of the plan's score
    traction_energy: float
    cooling_energy: float
    traction_co2_kg: float
    cooling_co2_kg: float
    faults: tuple[str, ...]

    @property
    def visits(self) -> tuple[StopDetail, ...]:
        return tuple(stop for stop in self.stops if stop.kind == "customer")

    @property
    def cost(self) -> float:
        return self.cost_parts.total

    @property
    def co2_kg(self) -> float:
        return self.traction_co2_kg + self.cooling_co2_kg

    @property
    def distance_km(self) -> float:
        return sum(stop.leg_km for stop in self.stops)

    @property
    def shift_min(self) -> float:
        return self.stops[-1].arrival - self.route.depart

    @property
    def peak_load_kg(self) -> float:
        return max(self.start_load_kg, *(stop.load_kg for stop in self.stops))

    @property
    def charges(self) -> bool:
        return any(stop.kind == "charge" for stop in self.stops)


@dataclass(frozen=True, slots=True)
class PlanDetail:
    """A priced plan. `faults` lists every broken rule, and is empty for a feasible plan."""

    routes: tuple[RouteDetail, ...]
    unserved: tuple[Unserved, ...]
    faults: tuple[str, ...]

    @property
    def cost_parts(self) -> CostParts:
        return sum_parts(route.cost_parts for route in self.routes)

    @property
    def cost(self) -> float:
        return self.cost_parts.total

    @property
    def satisfaction(self) -> float:
        return min(1.0, math.fsum(route.satisfaction for route in self.routes))

    @property
    def co2_kg(self) -> float:
        return math.fsum(route.co2_kg for route in self.routes)

    @property
    def distance_km(self) -> float:
        return sum(route.distance_km for route in self.routes)

    @property
    def electric_km_share(self) -> float:
        electric_km = sum(route.distance_km for route in self.routes if route.vehicle.electric)
        return electric_km / self.distance_km if electric_km else 0.0

    @property
    def on_time_share(self) -> float:
        """The share of all customers, the unserved too, served inside the preferred window."""
        visits = [visit for route in self.routes for visit in route.visits]
        return sum(v.on_time for v in visits) / max(1, len(visits) + len(self.unserved))

    @property
    def worst_late_min(self) -> float:
        return max((v.late_min for route in self.routes for v in route.visits), default=0.0)

    def as_plan(self) -> Plan:
        routes = tuple(detail.route for detail in self.routes)
        parts = self.cost_parts
        return Plan(parts.total, self.satisfaction, self.co2_kg, parts, routes, self.unserved)


def sum_parts(parts: Iterable[CostParts]) -> CostParts:
    """Add cost parts exactly, so that the order of routes cannot change a total."""
    listed = list(parts)
    return CostParts(*(math.fsum(getattr(p, f.name) for p in listed) for f in fields(CostParts)))
