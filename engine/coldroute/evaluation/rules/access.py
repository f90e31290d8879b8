"""Which truck may serve whom, from which depot, and by which roads."""

import math
from collections.abc import Iterator

from coldroute.evaluation.detail import SLACK, Fault, RouteDetail
from coldroute.model.fleet import VehicleType
from coldroute.model.network import Network
from coldroute.model.sites import Customer, Site

NOT_ADMITTED = "No admitted truck"
WRONG_DEPOT = "Wrong depot"
NO_ROAD = "No road"


def refusal(kind: VehicleType, customer: Customer, depot: str | None = None) -> Fault | None:
    """Why this type may not serve a customer, from `depot` or else from any that it may use."""
    if not customer.admits(kind.id):
        text, remedy = "is not admitted at {}", "Let that type in, or add one that is admitted."
    elif customer.electric_only and not kind.electric:
        text, remedy = "is a diesel, and {} is for electric trucks only", "Add an electric truck."
    elif kind.products is not None and customer.product not in (None, "", *kind.products):
        text, remedy = "does not carry the product of {}", "Add a truck that carries it."
    elif customer.depot and (depot or kind.depot) not in (None, customer.depot):
        text = f"does not start from {customer.depot}, which supplies {customer.label}"
        return Fault(WRONG_DEPOT, text, f"Base a truck at {customer.depot}.")
    else:
        return None
    return Fault(NOT_ADMITTED, text.format(customer.label), remedy)


def may_serve(kind: VehicleType, customer: Customer, depot: str | None = None) -> bool:
    return may_start(kind, depot) and refusal(kind, customer, depot) is None


def may_start(kind: VehicleType, depot: str | None) -> bool:
    return depot is None or kind.depot in (None, depot)


def end_depot(network: Network, start_depot: str, last_customer: str) -> str:
    if network.scenario.rules.return_to == "origin":
        return start_depot
    km = network.km_to_depots(last_customer)
    return min(km, key=km.__getitem__)


def no_road(to: Site) -> Fault:
    remedy = "Check its location, or the distances on the Roads page."
    return Fault(NO_ROAD, f"has no road to {to.label}", remedy)


def faults(network: Network, detail: RouteDetail) -> Iterator[Fault]:
    route, kind = detail.route, detail.vehicle
    if not may_start(kind, route.start_depot):
        text = f"must start from its own depot, {kind.depot}"
        yield Fault(WRONG_DEPOT, text, "Use a truck that is based there.")
    for index, stop in enumerate(detail.stops):
        if not stop.has_road:
            yield no_road(stop.site).at(index)
        if isinstance(stop.site, Customer):
            if refused := refusal(kind, stop.site, route.start_depot):
                yield refused.at(index)
        elif stop.kind == "reload" and stop.site.id != route.start_depot:
            text = f"reloads at {stop.site.label}, which is not the depot that it left"
            yield Fault(WRONG_DEPOT, text, "Reload where the route starts.", stop=index)
    if text := _wrong_end(network, detail):
        yield Fault(WRONG_DEPOT, text, "End the route there.", stop=len(route.stops))


def _wrong_end(network: Network, detail: RouteDetail) -> str:
    route = detail.route
    if network.scenario.rules.return_to == "origin":
        at_home = route.end_depot == route.start_depot
        return "" if at_home else "does not return to the depot that it left"
    km = network.km_to_depots(route.customers[-1]) if route.customers else {}
    if km.get(route.end_depot, 0.0) > min(km.values(), default=math.inf) + SLACK:
        return "does not end at the depot nearest to its last customer"
    return ""
