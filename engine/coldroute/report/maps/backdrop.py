"""What lies under the routes: water, borders, towns and main roads, for a box around the day."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from coldroute.model.scenario import Scenario
from coldroute.model.sites import Point
from coldroute.model.travel import EARTH_RADIUS_KM, RoadSource
from coldroute.travel.atlas import main_roads, outlines, towns
from coldroute.travel.atlas.shapes import Box, Points

KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
LIGHT = {
    "land": "#F7F5EF",
    "built": "#ECE7DC",
    "water": "#C9E0EF",
    "river": "#A9CDE6",
    "border": "#A595AD",
    "major": "#D4AF7A",
    "minor": "#C4BAA7",
    "town": "#5C6670",
}
DARK = {
    "land": "#1B2733",
    "built": "#24323F",
    "water": "#0E1B29",
    "river": "#24486A",
    "border": "#7D7089",
    "major": "#6B5C45",
    "minor": "#3D4A56",
    "town": "#A3B2C0",
}

_REACH = 1.6  # beyond the sites, in widths of the day: enough for a wide window, or to zoom out
_SMALLEST_DEGREES = 0.08
_MOST_TOWNS = 150  # among the sites, and as many again around them
_PEOPLE_PER_KM2 = 5000

Lines = list[list[list[float]]]


@dataclass(frozen=True)
class Label:
    """A town. Its disc only suggests a size, from its population."""

    name: str
    point: Point
    radius_km: float


@dataclass(frozen=True)
class Backdrop:
    """Points are (lat, lon). The first ring of `water` is the edge of what is drawn."""

    water: Lines
    rivers: Lines
    borders: Lines
    major_roads: Lines
    minor_roads: Lines
    towns: list[Label]  # largest first
    credit: str


def bounds_of(scenario: Scenario) -> tuple[Point, Point]:
    """Chargers are left out: a national list of them would shrink the day's work to a dot."""
    return box_around([site.point for site in (*scenario.depots, *scenario.customers)])


def box_around(points: Sequence[Point], margin: float = 0.0) -> tuple[Point, Point]:
    north, east = zip(*points, strict=True)
    return (min(north) - margin, min(east) - margin), (max(north) + margin, max(east) + margin)


def backdrop_of(scenario: Scenario) -> Backdrop | None:
    """None for a planar scenario, which has no place on Earth."""
    return None if scenario.planar else backdrop(bounds_of(scenario), scenario.travel.source)


@lru_cache(maxsize=8)
def backdrop(bounds: tuple[Point, Point], source: RoadSource | None = None) -> Backdrop:
    """`bounds` are the south-west and north-east corners of the sites."""
    sites = Box(*bounds[0], *bounds[1])
    box = _widened(sites, _REACH)
    major, minor = main_roads.main_roads(source, _widened(sites, _REACH / 2))
    found = {*towns.within(*box, _MOST_TOWNS), *towns.within(*_widened(sites, 0.1), _MOST_TOWNS)}
    labels = [
        Label(t.name, (t.lat, t.lon), round(math.sqrt(t.population / _PEOPLE_PER_KM2 / math.pi), 2))
        for t in sorted(found, key=lambda town: (-town.population, town))
    ]
    credits = [towns.CREDIT, outlines.CREDIT, *[main_roads.CREDIT] * bool(major or minor)]
    layers = (outlines.water(box), outlines.rivers(box), outlines.borders(box), major, minor)
    water, rivers, borders, major_roads, minor_roads = map(_plain, layers)
    return Backdrop(water, rivers, borders, major_roads, minor_roads, labels, " · ".join(credits))


def _widened(sites: Box, reach: float) -> Box:
    south, west, north, east = sites
    squeeze = max(0.1, math.cos(math.radians((south + north) / 2)))
    margin = reach * max(north - south, (east - west) * squeeze, _SMALLEST_DEGREES)
    across = margin / squeeze
    return Box(
        max(south - margin, -90),
        max(west - across, -180),
        min(north + margin, 90),
        min(east + across, 180),
    )


def _plain(lines: list[Points]) -> Lines:
    return [line.tolist() for line in lines]
