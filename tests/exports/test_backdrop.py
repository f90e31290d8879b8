"""The map under the routes."""

import io

import numpy as np
import pytest
from matplotlib.image import imread

from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Route, Visit
from coldroute.model.result import Result
from coldroute.model.travel import Truck
from coldroute.report.maps.backdrop import LIGHT, backdrop, backdrop_of
from coldroute.report.maps.route_picture import route_picture
from coldroute.travel.atlas import towns
from coldroute.travel.sources import choose_extract
from tests.exports.working_day import SCENARIO

EXTRACT = """<osm version="0.6">
<node id="1" lat="47.10" lon="9.50"/><node id="2" lat="47.11" lon="9.51"/>
<node id="3" lat="47.12" lon="9.50"/><node id="4" lat="47.12" lon="9.53"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="trunk"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="trunk"/></way>
<way id="3"><nd ref="3"/><nd ref="4"/><tag k="highway" v="secondary"/></way>
<way id="4"><nd ref="4"/><nd ref="1"/><tag k="highway" v="footway"/></way>
</osm>"""


def is_water(rings, point):
    """By the even-odd rule."""
    lat, lon, crossings = *point, 0
    for ring in rings:
        for (lat_1, lon_1), (lat_2, lon_2) in zip(ring, ring[1:] + ring[:1], strict=True):
            if (lat_1 > lat) != (lat_2 > lat):
                crossings += lon < lon_1 + (lat - lat_1) / (lat_2 - lat_1) * (lon_2 - lon_1)
    return crossings % 2 == 1


@pytest.mark.parametrize(
    ("land", "water", "town"),
    [
        ((51.21, 3.22), (51.45, 2.9), "Brugge"),
        ((41.85, -87.75), (41.9, -87.3), "Chicago"),  # a lake
        ((-33.88, 151.1), (-33.9, 151.5), "Sydney"),
        ((51.0, -0.05), (50.6, 0.05), "Brighton"),  # the data is cut along Greenwich's meridian
    ],
)
def test_land_water_and_towns_are_where_they_are_on_earth(land, water, town):
    drawn = backdrop((tuple(map(min, land, water)), tuple(map(max, land, water))))
    assert (is_water(drawn.water, land), is_water(drawn.water, water)) == (False, True)
    assert town in [label.name for label in drawn.towns]
    assert "GeoNames" in drawn.credit and "GSHHG" in drawn.credit


def test_the_picture_paints_sea_and_land():
    places = {"x": None, "y": None, "lon": 3.0}
    scenario = SCENARIO.replace(
        depots=[SCENARIO.depots[0].replace(lat=51.0, **places)],
        customers=[SCENARIO.customers[0].replace(lat=51.6, **places)],
    )
    detail = Pricer(scenario).plan([Route("van", "W", "W", 400, (Visit("P", 500),))])
    png = route_picture(Result(scenario=scenario, plans=[detail.as_plan()]), detail, 200, 200)
    pixels = np.round(imread(io.BytesIO(png))[..., :3] * 255)
    for ground, part in (("water", pixels[:100, :100]), ("land", pixels[330:430, 400:])):
        assert (part == list(bytes.fromhex(LIGHT[ground][1:]))).all(axis=2).mean() > 0.5
    assert backdrop_of(SCENARIO) is None


def test_an_extract_adds_its_main_roads_beside_the_rhine_and_the_border(tmp_path, monkeypatch):
    monkeypatch.setenv("COLDROUTE_CACHE_DIR", str(tmp_path))
    (tmp_path / "valley.osm").write_text(EXTRACT)
    source = choose_extract(tmp_path / "valley.osm", Truck(weight_t=7.5, height_m=3))
    drawn = backdrop(((47.1, 9.5), (47.12, 9.53)), source)
    assert drawn.major_roads == [[[47.1, 9.5], [47.11, 9.51], [47.12, 9.5]]]
    assert drawn.minor_roads == [[[47.12, 9.5], [47.12, 9.53]]]
    assert drawn.rivers and drawn.borders and "OpenStreetMap" in drawn.credit
    elsewhere = backdrop(((47.1, 9.5), (47.12, 9.53)), source.replace(key="0" * 32))
    assert not elsewhere.major_roads and "OpenStreetMap" not in elsewhere.credit


@pytest.mark.parametrize(("typed", "country"), [("MÜNCHEN", "DE"), ("lodz", "PL"), ("北京", "CN")])
def test_a_town_is_found_however_it_is_spelt(typed, country):
    assert towns.named(typed)[0].country == country
    assert not towns.named(typed + " am Nirgendwo")
