"""The lines that maps and exports draw for routes, and how to label them."""

from coldroute.model.network import Network
from coldroute.model.plan import Route
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario

Point = tuple[float, float]


def route_legs(result: Result, network: Network, route: Route) -> list[list[Point]]:
    """One line per leg, from depot to depot, as (lat, lon) or planar (y, x) points."""
    points = [network.sites[number].point for number in network.path_of(route)]
    return [[points[leg], points[leg + 1]] for leg in range(len(points) - 1)]


def distance_note(scenario: Scenario) -> str:
    """How distances were obtained, with any credit that is due, for every map and export."""
    travel = scenario.travel
    if travel.estimated:
        return (
            f"Distances are estimates: straight lines × {travel.detour:g}, "
            f"driven at {travel.speed_kmh:g} km/h."
        )
    return "Distances and driving times come from the scenario's own matrices."


def lines_note(result: Result, routes: tuple[Route, ...]) -> str:
    """What the drawn lines of these routes are, for a legend."""
    return "Lines are straight, not roads."
