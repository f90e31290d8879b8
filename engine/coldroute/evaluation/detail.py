"""What the plain evaluator reports about a plan, stop by stop."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Literal, NamedTuple, Self

from coldroute.model.fleet import VehicleType
from coldroute.model.plan import CostParts, Plan, Route, Unserved
from coldroute.model.sites import Site

SLACK = 1e-4  # minutes, kg or kWh that rounding may cost

StopKind = Literal["customer", "charge", "reload", "return"]
BreakPlace = Literal["leg", "wait", "charge", "work"]  # no break may fall in "work"


class Fault(NamedTuple):
    """A broken rule. `text` goes on from the truck's name, or stands alone if no truck is at fault.

    `stop` is an index into the route's detailed stops, and None at the departure. `truck` is set
    once the fault is one of a plan's.
    """

    rule: str
    text: str
    remedy: str
    excess: float = 0.0
    unit: str = "min"
    stop: int | None = None
    truck: str = ""

    def __str__(self) -> str:
        return self.text

    def at(self, stop: int) -> Self:
        return self._replace(stop=stop)

    @property
    def sentence(self) -> str:
        return f"Truck {self.truck} {self.text}." if self.truck else f"{self.text}."


class Bound(NamedTuple):
    """A rule as a limit on times: event `later` is at most `most_min` after event `earlier`.

    Event 0 is the departure, event n the start of the nth stop, and None is midnight. Where not
    all bounds can be kept, the yielding ones give way first and the firm ones last.
    """

    later: int | None
    earlier: int | None
    most_min: float
    hold: Literal["firm", "usual", "yielding"] = "usual"

    @classmethod
    def not_before(cls, event: int, time: float) -> Self:
        return cls(None, event, -time, "firm")


@dataclass(frozen=True, slots=True)
class BreakDetail:
    """A break on the way to, or at, the stop with index `stop`, after `driven_min` that day."""

    start: float
    end: float
    stop: int
    during: BreakPlace
    driven_min: float


@dataclass(frozen=True, slots=True)
class StopDetail:
    """A stop and the leg that led to it. Loads and batteries are as the truck leaves.

    `leg_min` is driving alone, while `arrival` includes the breaks on the leg. Trips count from 0,
    and a reload belongs to the trip that it loads.
    """

    kind: StopKind
    site: Site
    leg_km: float
    leg_min: float
    arrival: float
    start: float
    leave: float
    load_kg: float
    arrival_battery_kwh: float | None
    battery_kwh: float | None
    load_units: Mapping[str, float]
    trip: int
    breaks: tuple[BreakDetail, ...]
    has_road: bool
    charge_kwh: float = 0.0
    satisfaction: float | None = None
    early_min: float = 0.0
    late_min: float = 0.0
    aboard_h: float = 0.0

    @property
    def wait_min(self) -> float:
        """Idle time, apart from the breaks taken in it."""
        rested = sum(rest.end - rest.start for rest in self.breaks if rest.during == "wait")
        return max(0.0, self.start - self.arrival - rested)

    @property
    def busy_min(self) -> float:
        return self.leave - self.start

    @property
    def on_time(self) -> bool:
        """Whether service starts inside the preferred window."""
        return self.early_min <= SLACK and self.late_min <= SLACK


@dataclass(frozen=True, slots=True)
class TripDetail:
    """From leaving the depot loaded until the next reload starts, or the return.

    `stops` are the visits and charges between; `unloaded_at` is the index of the stop that ends it.
    """

    number: int
    depart: float
    back: float
    load_kg: float
    load_units: Mapping[str, float]
    stops: tuple[StopDetail, ...]
    distance_km: float
    cooling_factor: float
    unloaded_at: int
    energy: float  # driving and cooling, with the reload that loads it
    own_cost: float  # its energy, spoilage and penalties; the rest is a cost of the truck's day

    @property
    def loaded_at(self) -> int | None:
        """The index of its reload, or None for the day's first trip."""
        return self.unloaded_at - len(self.stops) - 1 if self.number else None

    @property
    def visits(self) -> tuple[StopDetail, ...]:
        return tuple(stop for stop in self.stops if stop.kind == "customer")

    @property
    def peak_load_kg(self) -> float:
        return max([self.load_kg, *(stop.load_kg for stop in self.stops)])

    @property
    def peak_load_units(self) -> dict[str, float]:
        return _most([self.load_units, *(stop.load_units for stop in self.stops)])


@dataclass(frozen=True, slots=True)
class RouteDetail:
    """A priced route. Its last stop is the return; energy is in litres or kWh."""

    route: Route
    vehicle: VehicleType
    stops: tuple[StopDetail, ...]
    trips: tuple[TripDetail, ...]
    breaks: tuple[BreakDetail, ...]
    cost_parts: CostParts
    satisfaction: float  # this route's part of the plan's score
    traction_energy: float
    cooling_energy: float
    traction_co2_kg: float
    cooling_co2_kg: float
    faults: tuple[Fault, ...] = ()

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
    def driving_min(self) -> float:
        return sum(stop.leg_min for stop in self.stops)

    @property
    def start_load_kg(self) -> float:
        return self.trips[0].load_kg

    @property
    def start_load_units(self) -> Mapping[str, float]:
        return self.trips[0].load_units

    @property
    def peak_load_kg(self) -> float:
        return max(trip.peak_load_kg for trip in self.trips)

    @property
    def peak_load_units(self) -> dict[str, float]:
        return _most([trip.peak_load_units for trip in self.trips])

    @property
    def charges(self) -> bool:
        return any(stop.kind == "charge" or stop.charge_kwh > 0 for stop in self.stops)

    def loading_of(self, stop: StopDetail) -> tuple[int, float]:
        """The event at which a stop's trip is loaded, and the minutes from then until it leaves."""
        index = self.trips[stop.trip].loaded_at
        return (0, 0.0) if index is None else (index + 1, self.stops[index].busy_min)

    def unloading_of(self, stop: StopDetail) -> int:
        """The event at which a stop's trip ends."""
        return self.trips[stop.trip].unloaded_at + 1


@dataclass(frozen=True, slots=True)
class PlanDetail:
    """A priced plan. `broken` lists every broken rule, and is empty for a feasible plan."""

    routes: tuple[RouteDetail, ...]
    unserved: tuple[Unserved, ...]
    broken: tuple[Fault, ...]

    @property
    def faults(self) -> tuple[str, ...]:
        """The broken rules as sentences."""
        return tuple(fault.sentence for fault in self.broken)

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


def _most(loads: list[Mapping[str, float]]) -> dict[str, float]:
    return {measure: max(load[measure] for load in loads) for measure in loads[0]}


def sum_parts(parts: Iterable[CostParts]) -> CostParts:
    """Add cost parts exactly, so that the order of routes cannot change a total."""
    listed = list(parts)
    return CostParts(*(math.fsum(getattr(p, f.name) for p in listed) for f in fields(CostParts)))
