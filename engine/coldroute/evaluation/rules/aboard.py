"""How long goods may stay on a truck."""

import math
from collections.abc import Iterator

from coldroute.evaluation.detail import SLACK, Bound, Fault, RouteDetail
from coldroute.evaluation.rules.wording import figure, minutes
from coldroute.model.network import Network
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer

ABOARD = "Too long aboard"


def most_aboard_min(scenario: Scenario, customer: Customer) -> float:
    caps = (customer.max_aboard_min, scenario.product_of(customer).max_aboard_min)
    return min((cap for cap in caps if cap is not None), default=math.inf)


def caps_min(scenario: Scenario, customer: Customer) -> tuple[float, float]:
    """For the delivery and for the pickup. Where there are no goods there is no cap."""
    most = most_aboard_min(scenario, customer)
    return most if customer.demand_kg else math.inf, most if customer.pickup_kg else math.inf


def too_long(
    scenario: Scenario, customer: Customer, delivery_min: float, pickup_min: float
) -> Iterator[Fault]:
    goods = ("the goods for", "the pickup from")
    spent = (delivery_min, pickup_min)
    for what, aboard_min, most in zip(goods, spent, caps_min(scenario, customer), strict=True):
        if aboard_min > most + SLACK:
            yield Fault(
                ABOARD,
                f"has {what} {customer.label} aboard for {minutes(aboard_min)}, "
                f"over the limit of {figure(most)} min",
                f"Allow {minutes(aboard_min - most)} more aboard, or use a nearer depot.",
                aboard_min - most,
            )


def faults(network: Network, detail: RouteDetail) -> Iterator[Fault]:
    for index, stop in enumerate(detail.stops):
        if isinstance(stop.site, Customer):
            trip = detail.trips[stop.trip]
            spent = stop.start - trip.depart, trip.back - stop.leave
            for fault in too_long(network.scenario, stop.site, *spent):
                yield fault.at(index)


def bounds(network: Network, detail: RouteDetail) -> Iterator[Bound]:
    for event, stop in enumerate(detail.stops, 1):
        if isinstance(stop.site, Customer):
            delivery_min, pickup_min = caps_min(network.scenario, stop.site)
            loading, loading_min = detail.loading_of(stop)
            yield Bound(event, loading, delivery_min + loading_min, "yielding")
            yield Bound(detail.unloading_of(stop), event, pickup_min + stop.busy_min, "yielding")
