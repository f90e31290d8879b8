"""What a truck can hold, by weight and by each further measure, and how often it may reload."""

import math
from collections.abc import Iterator, Mapping

from coldroute.evaluation.detail import SLACK, Fault, RouteDetail, TripDetail
from coldroute.evaluation.rules.wording import figure
from coldroute.model.fleet import VehicleType
from coldroute.model.network import Network
from coldroute.model.sites import Customer

TOO_HEAVY = "Too heavy"
TOO_BULKY = "Too bulky"
TRIPS = "Too many trips"
EMPTY = "Empty trip"

KG = None  # the measure of weight, which no name of a user's can be mistaken for
Measure = str | None


def limit(kind: VehicleType, measure: Measure) -> float:
    return kind.capacity_kg if measure is None else kind.capacity_units.get(measure, math.inf)


def amounts(customer: Customer, measure: Measure) -> tuple[float, float]:
    """What is delivered, and what is collected."""
    if measure is None:
        return customer.demand_kg, customer.pickup_kg
    return customer.demand_units.get(measure, 0.0), customer.pickup_units.get(measure, 0.0)


def at_both_ends(trip: TripDetail, measure: Measure) -> tuple[float, float]:
    """What a trip leaves with, and what it brings back."""
    first, last = (
        end.load_kg if measure is None else end.load_units[measure]
        for end in (trip, trip.stops[-1] if trip.stops else trip)
    )
    return first, last


def unit(measure: Measure) -> str:
    return measure or "kg"


def overloads(kind: VehicleType, kg: float, units: Mapping[str, float]) -> Iterator[Fault]:
    held: dict[Measure, float] = {KG: kg, **units}  # type: ignore[dict-item]
    for measure, amount in held.items():
        if amount > (most := limit(kind, measure)) + SLACK:
            name = unit(measure)
            split = f"Split it into {math.ceil(amount / most):,} loads or add" if most else "Add"
            yield Fault(
                TOO_HEAVY if measure is KG else TOO_BULKY,
                f"carries {figure(amount)} {name}, over its {figure(most)} {name}",
                f"{split} a larger truck.",
                amount - most,
                name,
            )


def overloads_alone(kind: VehicleType, customer: Customer) -> list[Fault]:
    """The measures by which one order, or its pickup, is more than a truck can hold."""
    units = {name: max(amounts(customer, name)) for name in kind.capacity_units}
    return list(overloads(kind, max(amounts(customer, KG)), units))


def fits_alone(kind: VehicleType, customer: Customer) -> bool:
    return not overloads_alone(kind, customer)


def faults(network: Network, detail: RouteDetail) -> Iterator[Fault]:
    kind, trips = detail.vehicle, detail.trips
    for trip in trips:
        which = f" on trip {trip.number + 1}" if len(trips) > 1 else ""
        if not trip.visits:
            yield Fault(EMPTY, f"serves no customer{which}", "Remove it.", stop=trip.loaded_at)
        for fault in overloads(kind, trip.peak_load_kg, trip.peak_load_units):
            yield fault._replace(text=fault.text + which, stop=trip.loaded_at)
    if len(trips) > kind.max_trips:
        yield Fault(
            TRIPS,
            f"makes {len(trips)} trips, over its limit of {kind.max_trips}",
            f"Allow {kind.id} {len(trips)} trips a day.",
            len(trips) - kind.max_trips,
            "trips",
            trips[kind.max_trips].loaded_at,
        )
