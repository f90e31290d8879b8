"""The lines that maps and exports draw for routes, and how to label them."""

import math
from collections.abc import Iterable
from contextlib import closing
from itertools import pairwise

import polyline

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.errors import ColdRouteError
from coldroute.model.network import Network
from coldroute.model.plan import Route
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Point
from coldroute.model.travel import RoadSource
from coldroute.travel import cache
from coldroute.travel.notes import name_site
from coldroute.travel.progress import OnProgress, quietly

OSM_CREDIT = "© OpenStreetMap contributors (ODbL, openstreetmap.org/copyright)"


def route_legs(result: Result, network: Network, route: Route) -> list[list[Point]]:
    """One line per leg, from depot to depot, as (lat, lon) or planar (y, x) points.

    A leg follows its road once `fetch_lines` has found it, and is straight until then.
    """
    points = [network.sites[number].point for number in network.path_of(route)]
    return [
        [origin, *polyline.decode(result.lines.get(_name(origin, end), "")), end]
        for origin, end in pairwise(points)
    ]


def fetch_lines(
    result: Result, routes: Iterable[Route], on_progress: OnProgress = quietly
) -> str | None:
    """Add the roads of these routes to `result.lines`, from the cache or else from their source.

    Returns a sentence for the user if some legs have to stay straight.
    """
    source = _map_source(result.scenario)
    if source is None:
        return None
    network = Network(result.scenario)
    if not (legs := _undrawn(result, network, routes)):
        return None
    # With the length in the key, a line from an older map is not drawn for a newer distance.
    keys = {name: cache.digest(source.key, name, network.leg(*legs[name])[0]) for name in legs}
    kept = cache.recall(keys.values())
    result.lines.update({name: kept[key].decode() for name, key in keys.items() if key in kept})
    wanted = [name for name in legs if name not in result.lines]
    try:
        if wanted:
            _download(result, source, [legs[name] for name in wanted], on_progress)
    except ColdRouteError as error:
        return f"Some legs are drawn as straight lines; the figures are unaffected. {error}"
    finally:
        cache.keep({keys[n]: result.lines[n].encode() for n in wanted if n in result.lines})
    return None


def lacks_lines(result: Result, routes: Iterable[Route]) -> bool:
    """Whether `fetch_lines` has anything to find."""
    return bool(_map_source(result.scenario) and _undrawn(result, Network(result.scenario), routes))


def distance_note(scenario: Scenario) -> str:
    """How distances were obtained, with any credit that is due, for every map and export."""
    travel, source = scenario.travel, scenario.travel.source
    if travel.estimated:
        return (
            f"Distances are estimates: straight lines × {travel.detour:g}, "
            f"driven at {travel.speed_kmh:g} km/h."
        )
    if source is None:
        return "Distances and driving times come from the scenario's own matrices."
    pace = "" if source.speed_factor == 1 else f", at {source.speed_factor:.0%} of its speeds"
    if source.kind == "own":
        return " ".join((f"Road distances come from {source.name}{pace}.", *source.notes))
    origin = f"the OSRM server {source.name}"
    if truck := source.truck:
        origin = f"{source.name}, for a truck of {truck.weight_t:g} t, {truck.height_m:g} m high"
    return f"Road distances and driving times come from {origin}{pace}. Map data {OSM_CREDIT}."


def map_note(result: Result, detail: PlanDetail) -> str:
    lines = lines_note(result, [route.route for route in detail.routes])
    return f"{lines} {distance_note(result.scenario)}"


def lines_note(result: Result, routes: Iterable[Route]) -> str:
    """What the drawn lines of these routes are, for a legend."""
    legs = _legs(Network(result.scenario), routes) if result.lines else {}
    straight = sum(name not in result.lines for name in legs)
    if straight == len(legs):
        return "Lines are straight, not roads."
    if straight:
        return f"Lines follow roads, except {straight} of {len(legs)} legs, which are straight."
    return "Lines follow roads."


def _map_source(scenario: Scenario) -> RoadSource | None:
    source = scenario.travel.source
    return source if source and source.kind != "own" and not scenario.planar else None


def _name(origin: Point, end: Point) -> str:
    return ";".join(f"{lat:.6f},{lon:.6f}" for lat, lon in (origin, end))


def _legs(network: Network, routes: Iterable[Route]) -> dict[str, tuple[int, int]]:
    """The site numbers of each leg that goes somewhere, by its name in `Result.lines`."""
    points = [site.point for site in network.sites]
    return {
        _name(points[origin], points[end]): (origin, end)
        for route in routes
        for origin, end in pairwise(network.path_of(route))
        if points[origin] != points[end]
    }


def _undrawn(
    result: Result, network: Network, routes: Iterable[Route]
) -> dict[str, tuple[int, int]]:
    """The legs that have a road but no line yet. Today's plan may hold a leg with no road."""
    return {
        name: leg
        for name, leg in _legs(network, routes).items()
        if name not in result.lines and math.isfinite(network.leg(*leg)[0])
    }


def _download(
    result: Result, source: RoadSource, legs: list[tuple[int, int]], on_progress: OnProgress
) -> None:
    from coldroute.travel.sources import connect  # loads httpx

    sites = result.scenario.sites
    roadless = []
    with connect(source, on_progress) as client:
        answers = client.each(
            lambda leg: client.road(leg[0].point, leg[1].point),
            [(sites[origin], sites[end]) for origin, end in legs],
            lambda share: on_progress("Drawing the roads", share),
        )
        with closing(answers):
            for (origin, end), road in answers:
                if road is None:
                    roadless.append(f"from {name_site(origin)} to {name_site(end)}")
                else:
                    result.lines[_name(origin.point, end.point)] = polyline.encode(road)
    if roadless:
        raise ColdRouteError(f"{source.name} has no road {roadless[0]}.")
