"""A small world in which every distance can be worked out on paper.

Places are (east, north) in km. The depot is at the east edge of a town's grid of streets.

              o<------o                     A to B is one-way; the way back is round the north.
              |       |                     B to C passes under a bridge 3 m high, and the way
    town ==== D - A ->B =#= C      ~~ I ~~  round it is to the south. I is on an island.
                      |     |
                      o-----o
"""

import math
from itertools import pairwise
from xml.sax.saxutils import quoteattr

from coldroute.model.scenario import Scenario

KM_PER_DEGREE = 111.195
LAT, LON = 47.0, 9.0

DEPOT, A, B, C, ISLAND = (0, 0), (1, 0), (2, 0), (3, 0), (5.1, 0)
PAST_LORRY_BAN, PAST_WEAK_BRIDGE, MOTORWAY_END = (-1, 3), (-2, 3), (-1.9, -20)


def point(place):
    east, north = place
    lon = LON + east / KM_PER_DEGREE / math.cos(math.radians(LAT))
    return round(LAT + north / KM_PER_DEGREE, 6), round(lon, 6)


def site(name, place, **fields):
    return dict(zip(("lat", "lon"), point(place), strict=True), id=name, **fields)


def scenario_at(places, depots=None, **changes):
    """A scenario with one customer at each named place."""
    truck = {"id": "truck", "power": "diesel", "count": 2, "capacity_kg": 1000, "cost_per_km": 1}
    fields = {
        "depots": [site(*depot) for depot in (depots or {"D": DEPOT}).items()],
        "customers": [site(name, place, demand_kg=10) for name, place in places.items()],
        "vehicle_types": [truck],
        "travel": {"speed_kmh": 40, "detour": 1.3},
    }
    return Scenario.parse(fields | changes)


def many_sites(count):
    return scenario_at({f"c{n}": (-0.1 * (n % 17) - 0.03, 0.1 * (n // 17)) for n in range(count)})


def write_map(path, more_ways=(), node_tags=()):
    # OSRM takes a network of under 1,000 stretches for a scrap, so the town has more.
    blocks = [n / 10 for n in range(20)]
    ways = [([(-x, y) for x in blocks], {}) for y in blocks]
    ways += [([(-x, y) for y in blocks], {}) for x in blocks]
    ways += [
        ([DEPOT, A], {}),
        ([A, B], {"oneway": "yes"}),
        ([B, (2, 1), (1, 1), A], {}),
        ([B, C], {"maxheight": "3"}),
        ([B, (2, -1), (3, -1), C], {}),
        ([(5, 0), ISLAND, (5.3, 0)], {}),
        ([(-1, 1.9), PAST_LORRY_BAN], {"hgv": "no"}),
        ([(0, 1.9), (0, 3), PAST_LORRY_BAN], {}),
        ([PAST_LORRY_BAN, PAST_WEAK_BRIDGE], {"maxweight": "10"}),
        ([PAST_LORRY_BAN, (-1, 4), (-2, 4), PAST_WEAK_BRIDGE], {}),
        ([(-1.9, 0), MOTORWAY_END], {"highway": "motorway", "oneway": "no", "maxspeed": "130"}),
    ]
    ways += more_ways
    nodes = {}
    lines = []
    for number, (places, tags) in enumerate(ways, 1):
        ids = [nodes.setdefault(point(place), len(nodes) + 1) for place in places]
        lines += [f'<way id="{number}">', *(f'<nd ref="{n}"/>' for n in ids)]
        lines += _tags({"highway": "tertiary"} | tags)
        lines.append("</way>")
    tagged = {point(place): "".join(_tags(tags)) for place, tags in node_tags}
    head = [
        f'<node id="{n}" lat="{lat}" lon="{lon}">{tagged.get((lat, lon), "")}</node>'
        for (lat, lon), n in nodes.items()
    ]
    path.write_text("\n".join(['<osm version="0.6">', *head, *lines, "</osm>"]))
    return path


def _tags(tags):
    return [f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items()]


def line_km(points):
    east_km = KM_PER_DEGREE * math.cos(math.radians(LAT))
    return sum(
        math.hypot((b[0] - a[0]) * KM_PER_DEGREE, (b[1] - a[1]) * east_km)
        for a, b in pairwise(points)
    )


def result_of(scenario, *rounds):
    """A result whose plans are these rounds of customers, one truck each."""
    from coldroute.model.plan import CostParts, Plan, Route, Visit
    from coldroute.model.result import Result

    routes = [Route("truck", "D", "D", 0, tuple(Visit(c, 60) for c in ids)) for ids in rounds]
    plans = [Plan(0, 1, 0, CostParts(0, 0, 0, 0, 0), (route,)) for route in routes]
    return Result(scenario=scenario, plans=plans)
