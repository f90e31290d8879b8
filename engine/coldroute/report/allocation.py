"""Each order's share of a plan's CO2 and cost. The shares add up to the plan."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from coldroute.evaluation.detail import PlanDetail, RouteDetail, TripDetail
from coldroute.model.network import Network
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer

CO2_METHOD = (
    "A trip's CO₂, with its cooling and the way back, is shared among its orders by their weight "
    "× their direct distance from the depot. Weight counts goods delivered and collected."
)
COST_METHOD = (
    "Cost is shared the same way, once a truck's fixed cost and pay are split over its trips by "
    "their hours. It is an average, not what dropping the order would save."
)


@dataclass(frozen=True)
class Share:
    """`truck` is an index into the plan's routes, and `trip` into that route's trips."""

    customer: Customer
    truck: int
    trip: int
    direct_km: float
    co2_kg: float
    cost: float


def allocate(scenario: Scenario, detail: PlanDetail) -> list[Share]:
    """A share for each visit, in the order of the routes."""
    network = Network(scenario)
    return [
        share
        for truck, route in enumerate(detail.routes)
        for share in _of_route(network, truck, route)
    ]


def _of_route(network: Network, truck: int, route: RouteDetail) -> Iterator[Share]:
    trips = [trip for trip in route.trips if trip.visits]
    costs = [trip.own_cost + trip.distance_km * route.vehicle.cost_per_km for trip in trips]
    of_the_day = route.cost - math.fsum(costs)
    by_energy = _parts([trip.energy for trip in trips])
    by_hours = _parts([trip.back - _loading_starts(route, trip) for trip in trips])
    for trip, own_cost, energy, hours in zip(trips, costs, by_energy, by_hours, strict=True):
        customers = [network.customers[visit.site.id] for visit in trip.visits]
        kms = _direct_kms(network, route, trip)
        kgs = [customer.goods_kg for customer in customers]
        parts = _parts([kg * km for kg, km in zip(kgs, kms, strict=True)], kgs, kms)
        co2_kg, cost = route.co2_kg * energy, own_cost + of_the_day * hours
        for customer, km, part in zip(customers, kms, parts, strict=True):
            yield Share(customer, truck, trip.number, km, co2_kg * part, cost * part)


def _loading_starts(route: RouteDetail, trip: TripDetail) -> float:
    return trip.depart if trip.loaded_at is None else route.stops[trip.loaded_at].start


def _direct_kms(network: Network, route: RouteDetail, trip: TripDetail) -> list[float]:
    """Where a table of roads has no direct leg, the way that the truck took stands in."""
    depot, driven_km, kms = network.charger_number[route.route.start_depot], 0.0, []
    for stop in trip.stops:
        driven_km += stop.leg_km
        if stop.kind == "customer":
            km = network.leg(depot, network.customer_number[stop.site.id])[0]
            kms.append(km if math.isfinite(km) else driven_km)
    return kms


def _parts(*weightings: Sequence[float]) -> list[float]:
    """Parts of 1 by the first weighting that is not all nil, or else equal ones."""
    for weights in weightings:
        if (total := math.fsum(weights)) > 0:
            return [weight / total for weight in weights]
    return [1 / len(weightings[0]) for _ in weightings[0]]
