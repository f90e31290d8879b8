"""Roads on real data: shops in two OpenStreetMap extracts, and Belgian road matrices."""

import json
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
import osmium
import pandas as pd
import pytest

from coldroute.defaults.presets import ENERGY, TRUCKS
from coldroute.inputs.distances.roads import with_roads
from coldroute.model.errors import InputError
from coldroute.model.network import Network
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Site
from coldroute.model.travel import straight_km
from coldroute.storage.files import read_result, to_json
from coldroute.travel import cache
from coldroute.travel.notes import road_warnings
from coldroute.travel.survey import road_survey

SHARED = Path(__file__).resolve().parents[3] / "shared"
EXTRACTS = {name: SHARED / f"roads/{name}.osm.pbf" for name in ("andorra", "liechtenstein")}


@pytest.fixture(scope="module", autouse=True)
def _own_cache(tmp_path_factory):
    folder = tmp_path_factory.mktemp("roads")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "roads_folder", lambda: folder)
        yield


def scenario_of(depots, customers):
    fleet = [TRUCKS["7.5t", power].replace(count=3) for power in ("diesel", "electric")]
    orders = [site | {"demand_kg": 150, "service_min": 5} for site in customers]
    sites = {"depots": depots, "customers": orders, "travel": {"speed_kmh": 40}}
    return Scenario.parse(sites | {"vehicle_types": fleet, "energy": ENERGY})


def supermarkets(country):
    nodes = osmium.FileProcessor(EXTRACTS[country], osmium.osm.NODE)
    shops = nodes.with_filter(osmium.filter.TagFilter(("shop", "supermarket")))
    depot, *customers = ({"id": n.id, "lat": n.lat, "lon": n.lon} for n in shops)
    return scenario_of([depot], customers)


def run(*words):
    from coldroute.cli.main import main

    with pytest.raises(SystemExit) as ended:
        main(list(map(str, words)))
    assert not ended.value.code


def length_km(coordinates):
    ends = [Site(id="point", lat=lat, lon=lon) for lon, lat in coordinates]
    return sum(straight_km(*pair) for pair in pairwise(ends))


@pytest.mark.parametrize("country", EXTRACTS)
def test_a_plan_is_priced_and_drawn_on_the_extracts_roads(country, tmp_path):
    given, solved, drawn = (tmp_path / name for name in ("in.json", "out.json", "out.geojson"))
    given.write_bytes(to_json(supermarkets(country)))
    search = ("--generations", 3, "--threads", 1)
    run("solve", given, "--osm", EXTRACTS[country], *search, "--out", solved)
    checker = [sys.executable, SHARED / "tools/check_result.py", solved, "--all-served"]
    subprocess.run(checker, check=True)

    result = read_result(solved)
    survey = road_survey(result.scenario)
    assert 1.05 < survey.detour < 1.93 and 20 < survey.speed_kmh < 70
    # One Andorran shop does lie some 640 m from any road that a truck may use.
    far = [warning for warning in road_warnings(result.scenario) if "4149383503" not in warning]
    assert not far

    run("report", solved, "--strategy", "cost-first", "--out", drawn)
    shapes = [feature["geometry"] for feature in json.loads(drawn.read_bytes())["features"]]
    lines = [shape["coordinates"] for shape in shapes if shape["type"] == "LineString"]
    network, routes = Network(result.scenario), result.plans[result.picks["cost-first"]].routes
    priced = [sum(network.leg(*leg)[0] for leg in pairwise(network.path_of(r))) for r in routes]
    # A line also runs from the road to each door and back.
    doors_km = 2 * sum(result.scenario.travel.source.snap_m) / 1000
    assert list(map(length_km, lines)) == pytest.approx(priced, rel=0.01, abs=doors_km)
    assert "OpenStreetMap contributors" in drawn.read_text(encoding="utf-8")


def test_another_countrys_map_is_refused():
    with pytest.raises(InputError, match=r"No site is near a road of liechtenstein\.osm\.pbf"):
        with_roads(supermarkets("andorra"), osm=EXTRACTS["liechtenstein"])


def belgium(quantity):
    """The towns of an instance, and its matrix by their ids."""
    path = SHARED / f"benchmarks/belgium/belgium-road-{quantity}-d2-n50-k10.vrp"
    rows = [line.split() for line in path.read_text().splitlines()]
    towns, matrix = (
        rows[rows.index([section]) + 1 :][:50]
        for section in ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION")
    )
    ids = [town[0] for town in towns]
    sites = [{"id": name, "lat": lat, "lon": lon} for name, lat, lon, *_ in towns]
    return sites, pd.DataFrame(np.array(matrix, dtype=float), ids, ids)


@pytest.mark.parametrize("layout", ["squares", "rows", "workbook"])
def test_belgian_matrices_in_any_order_and_layout(layout, tmp_path):
    (sites, km), (_, seconds) = belgium("km"), belgium("time")
    mixed_km, mixed_s = (t.sample(frac=1, random_state=1).iloc[:, ::-1] for t in (km, seconds))
    files = {"distances": tmp_path / ("a.xlsx" if layout == "workbook" else "a.csv")}
    if layout == "squares":
        files |= {"durations": tmp_path / "b.csv", "distance_unit": "km", "duration_unit": "s"}
        mixed_km.to_csv(files["distances"], sep=";", decimal=",")
        mixed_s.to_csv(files["durations"])
    elif layout == "rows":
        pairs = pd.DataFrame({"Distance (km)": mixed_km.stack(), "Time (s)": mixed_s.stack()})
        pairs.to_csv(files["distances"], index_label=["From", "To"])
    else:
        with pd.ExcelWriter(files["distances"], engine="xlsxwriter") as book:
            mixed_km.to_excel(book, sheet_name="Distance (km)")
            mixed_s.to_excel(book, sheet_name="Time (seconds)")
    found = with_roads(scenario_of(sites[:2], sites[2:]), **files)
    assert not km.equals(km.T) and not road_warnings(found)
    np.testing.assert_allclose(found.travel.distance_km, km, atol=1e-6)
    np.testing.assert_allclose(found.travel.duration_min, seconds / 60, atol=1e-6)
