"""Which tagged roads a truck takes, by the real OSRM.

Each case is a gadget off one long street: a tagged road of 1 km from its foot to its head, and a
way round of 1.4 km. A site in the middle shows whether the road is open for deliveries.
"""

import pytest

from coldroute.model.travel import Truck
from coldroute.travel.osrm.client import OsrmClient
from coldroute.travel.osrm.extract import extract_key, serving
from coldroute.travel.progress import quietly
from tests.roads.places import point, write_map

OPEN, DELIVERY, CLOSED = "open", "for deliveries", "closed"

# Tags, then what they mean to an 18 t truck and to a van.
WAYS = [
    ({}, OPEN, OPEN),
    ({"maxweightrating:hgv": "7.5"}, CLOSED, OPEN),
    ({"maxweight:hgv": "12"}, CLOSED, OPEN),
    ({"maxweight": "7.5", "maxweightrating": "40"}, CLOSED, OPEN),
    ({"maxweight": "18"}, OPEN, OPEN),
    ({"maxweight": "19 st"}, CLOSED, OPEN),
    ({"maxweight": "20 st"}, OPEN, OPEN),
    ({"maxweight": "7000 lbs"}, CLOSED, CLOSED),
    ({"maxaxleload": "8"}, CLOSED, OPEN),
    ({"maxlength": "9"}, CLOSED, OPEN),
    ({"maxwidth": "2.3"}, CLOSED, OPEN),
    ({"maxheight": "3.5", "maxheight:physical": "4.5"}, CLOSED, OPEN),
    ({"maxheight": "default", "maxheight:physical": "12'0\""}, CLOSED, OPEN),
    ({"maxheight": "default"}, OPEN, OPEN),
    ({"goods": "no"}, CLOSED, CLOSED),
    ({"goods": "no", "hgv": "yes"}, OPEN, CLOSED),
    ({"hgv:conditional": "no @ (weight>7.5)"}, CLOSED, OPEN),
    ({"hgv:conditional": "no @ (weight>26)"}, OPEN, OPEN),
    ({"hgv:conditional": "no @ (weight>7.5 AND 22:00-06:00)"}, OPEN, OPEN),
    ({"access:conditional": "no @ (Sa 08:00-12:00; Su); destination @ length>8"}, DELIVERY, OPEN),
    ({"hgv": "delivery"}, DELIVERY, OPEN),
    ({"hgv": "no", "hgv:conditional": "yes @ delivery"}, DELIVERY, OPEN),
    ({"vehicle": "no", "vehicle:conditional": "delivery @ (06:00-11:00)"}, DELIVERY, DELIVERY),
    ({"maxweight": "7.5", "maxweight:conditional": "none @ destination"}, DELIVERY, OPEN),
    ({"maxweight": "7.5", "maxweight:conditional": "12 @ delivery"}, CLOSED, OPEN),
    ({"highway": "pedestrian"}, CLOSED, CLOSED),
    ({"highway": "pedestrian", "motor_vehicle": "delivery"}, DELIVERY, DELIVERY),
    ({"highway": "pedestrian", "goods:conditional": "delivery @ (7:00-11:00)"}, DELIVERY, DELIVERY),
    ({"highway": "footway", "access": "destination"}, CLOSED, CLOSED),
]
NODES = [
    ({"maxheight": "3.2"}, CLOSED, OPEN),
    ({"barrier": "height_restrictor", "maxheight": "2.2", "access": "yes"}, CLOSED, CLOSED),
    ({"barrier": "bollard"}, CLOSED, CLOSED),
    ({"barrier": "bollard", "goods": "yes"}, OPEN, OPEN),
    ({"highway": "traffic_signals"}, OPEN, OPEN),
]
SLOW_FOR_LORRIES = {"maxspeed": "100", "maxspeed:hgv": "60"}


@pytest.fixture(params=[(18, 3.9), (3.5, 2.8)], ids=["18 t", "van"])
def driven(request, world, tmp_path):
    """Whether the truck is heavy, and a function for the metres and seconds between two places."""
    cases = [tags for tags, *_ in WAYS] + [{}] * len(NODES) + [SLOW_FOR_LORRIES]
    ways = [([(0, 0), *((n, -3) for n in range(len(cases)))], {})]
    for n, tags in enumerate(cases):
        ways += [
            ([(n, -3), (n, -4)], {}),
            ([(n, -4), (n, -4.5), (n, -5)], tags),
            ([(n, -4), (n + 0.2, -4), (n + 0.2, -5), (n, -5)], {}),
            ([(n, -5), (n, -6)], {}),
        ]
    nodes = [((n, -4.5), tags) for n, (tags, *_) in enumerate(NODES, len(WAYS))]
    path = write_map(tmp_path / "tags.osm", ways, nodes)
    truck = Truck(weight_t=request.param[0], height_m=request.param[1])
    with (
        serving(path, truck, extract_key(path, truck), quietly) as address,
        OsrmClient(address) as client,
    ):

        def between(origin, end):
            table = client.table([point(origin)], [point(end)], point((0, 0)))
            return table.metres[0, 0], table.seconds[0, 0]

        yield truck.weight_t > 3.5, between


def test_each_tag_means_what_the_wiki_says(driven):
    heavy, between = driven
    found, expected = {}, {}
    for n, (tags, for_truck, for_van) in enumerate(WAYS + NODES):
        through = between((n, -3.5), (n, -5.5))[0] < 2100
        inside = n < len(WAYS) and between((n, -3.5), (n, -4.5))[0] < 1050
        found[str(tags)] = OPEN if through else DELIVERY if inside else CLOSED
        expected[str(tags)] = for_truck if heavy else for_van
    assert found == expected

    last = len(WAYS + NODES)
    metres, seconds = between((last, -4.1), (last, -4.9))
    assert metres / seconds * 3.6 == pytest.approx(48 if heavy else 80, rel=0.02)
