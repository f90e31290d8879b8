"""From the command's flags and the API through the search to every export."""

import io
import json
import shutil
import zipfile

import pytest

import coldroute
from coldroute.model.plan import Charge
from coldroute.storage.files import read_result, to_json
from coldroute.travel import sources
from tests.roads.places import DEPOT, ISLAND, A, B, C, result_of, scenario_at, site

BRIEFLY = {"generations": 2, "threads": 1}
FLAGS = ("--generations", 2, "--threads", 1)
THREE = scenario_at({"a": (1, 1), "b": (2, 3), "c": (4, 2)})


@pytest.fixture
def given(tmp_path):
    (tmp_path / "in.json").write_bytes(to_json(THREE))
    return tmp_path / "in.json"


def text_of(path):
    content = path.read_bytes()
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    return content.decode(errors="replace")


def test_import_writes_the_matrices_and_solve_then_needs_no_server(run_cli, server, given):
    out, solved = given.with_name("roads.json"), given.with_name("result.json")
    run = run_cli("import", given, "--osrm", server.url, "--speed-factor", 0.8, "--out", out)
    assert run.code == 0 and "Measuring the roads" in run.err
    expected = coldroute.with_roads(THREE, osrm=server.url, speed_factor=0.8).travel
    server.stop()
    run = run_cli("solve", out, *FLAGS, "--out", solved)
    assert run.code == 0 and "drawn as straight lines" in run.err
    assert read_result(solved).scenario.travel == expected


def test_a_server_that_is_down_ends_the_command_and_writes_nothing(run_cli, server, given):
    server.stop()
    out = given.with_name("result.json")
    run = run_cli("solve", given, "--osrm", server.url, *FLAGS, "--out", out)
    assert run.code == 2 and "cannot be reached" in run.err and not out.exists()


def test_own_tables_on_the_command_line(run_cli, given):
    table, out = given.with_name("table.csv"), given.with_name("out.json")
    table.write_text(",D,a,b,c\nD,0,2,5,6\na,3,0,3,4\nb,5,3,0,3\nc,6,4,3,0\n")
    run = run_cli("import", given, "--distances", table, "--distance-unit", "km", "--out", out)
    assert "Warning: No driving times were given" in run.err
    assert coldroute.load(out).travel.distance_km[1].tolist() == [3, 0, 3, 4]


def test_the_capacity_control_sizes_the_routed_truck(run_cli, world, tmp_path):
    given, out = tmp_path / "in.json", tmp_path / "out.json"
    given.write_bytes(to_json(scenario_at({"a": A})))
    assert run_cli("import", given, "--osm", world, "--capacity-kg", 9000, "--out", out).code == 0
    assert coldroute.load(out).travel.source.truck.weight_t == 18


def test_a_location_edited_in_a_file_is_refreshed_before_solving(server, given):
    fields = json.loads(to_json(coldroute.with_roads(THREE, osrm=server.url)))
    fields["customers"][0] |= site("a", (7, 7))
    given.write_text(json.dumps(fields))
    solved = coldroute.solve(coldroute.load(given), **BRIEFLY).scenario
    assert solved == coldroute.with_roads(solved, osrm=server.url)


def test_the_search_drives_the_roads_and_leaves_the_island(world):
    """Out to C and back round the bridge and the one-way street is 5 + 7 km, at 1 a km."""
    stops = scenario_at({"b": B, "c": C, "isle": ISLAND})
    with pytest.warns(match="customer isle"):
        result = coldroute.solve(coldroute.with_roads(stops, osm=world), **BRIEFLY)
    assert min(plan.cost for plan in result.plans) == pytest.approx(12, rel=0.01)
    [left_out] = result.unserved
    assert left_out.customer == "isle" and "road" in left_out.reason


def test_the_nearest_depot_is_nearest_by_road(world):
    """From B, the west depot is 1.2 km off and the south one 1.4; by road, 3.2 km and 2."""
    stops = scenario_at({"b": B}, {"west": (0.8, 0), "south": (3, -1)})
    on_roads = coldroute.with_roads(stops, osm=world)
    ends = [coldroute.solve(s, **BRIEFLY).plans[0].routes[0].end_depot for s in (stops, on_roads)]
    assert ends == ["west", "south"]


def test_the_detour_round_a_low_bridge_forces_a_charge(world):
    truck = {"id": "e", "power": "electric", "count": 1, "capacity_kg": 3000, "cost_per_km": 1}
    truck |= {"battery_kwh": 10, "energy_empty_per_km": 1, "cost_per_min": 1}
    charger = site("plug", B, charge_kw=50)
    stops = scenario_at({"c": C}, {"D": DEPOT}, stations=[charger], vehicle_types=[truck])

    def charges(scenario):
        [route] = coldroute.solve(scenario, **BRIEFLY).plans[0].routes
        return any(isinstance(stop, Charge) for stop in route.stops)

    assert not charges(stops) and charges(coldroute.with_roads(stops, osm=world))


def test_report_draws_on_another_machine_once_the_source_is_named(
    run_cli, server, given, roads_cache
):
    solved, out = given.with_name("result.json"), given.with_name("out.geojson")
    coldroute.save(result_of(coldroute.with_roads(THREE, osrm=server.url), "abc"), solved)
    shutil.rmtree(roads_cache)
    sources._chosen.clear()
    report = ("report", solved, "--plan", 1, "--out", out)
    assert "not been chosen on this machine" in run_cli(*report).err
    assert "would not match" in run_cli(*report, "--osrm", f"{server.url}/other").err
    assert run_cli(*report, "--osrm", server.url).code == 0
    assert "Lines follow roads." in text_of(out)


def test_every_export_credits_the_map_or_labels_the_estimate(run_cli, server, given):
    roads, straight = given.with_name("roads.json"), given.with_name("straight.json")
    assert run_cli("solve", given, "--osrm", server.url, *FLAGS, "--out", roads).code == 0
    assert run_cli("solve", given, *FLAGS, "--out", straight).code == 0
    server.stop()
    for suffix in (".html", ".pptx", ".xlsx", ".csv", ".geojson"):
        out = given.with_name("out").with_suffix(suffix)
        run = run_cli("report", roads, "--out", out)
        assert run.code == 0 and "Warning" not in run.err
        assert "OpenStreetMap contributors" in text_of(out), suffix
        assert run_cli("report", straight, "--out", out).code == 0
        assert "estimates: straight lines" in text_of(out), suffix
