"""The real OSRM programs on the small world of `places`."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from coldroute.inputs.distances.roads import with_roads
from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.network import Network
from coldroute.model.travel import Truck
from coldroute.travel.lines import fetch_lines, route_legs
from coldroute.travel.notes import road_warnings
from coldroute.travel.osrm import programs, tiles
from coldroute.travel.osrm.extract import extract_key, serving
from coldroute.travel.progress import quietly
from coldroute.travel.refresh import change_sites
from tests.roads import places
from tests.roads.places import ISLAND, A, B, C, line_km, many_sites, result_of, scenario_at, site

ABC = scenario_at({"a": A, "b": B, "c": C})
TRUCK = Truck(weight_t=7.5, height_m=3.5)


def km(expected):
    return pytest.approx(expected, rel=0.01)


@pytest.fixture
def started(monkeypatch):
    """Every program that is run, as (arguments, process)."""
    seen = []

    class Watched(subprocess.Popen):
        def __init__(self, arguments, **options):
            super().__init__(arguments, **options)
            seen.append((" ".join(map(str, arguments)), self))

    monkeypatch.setattr(subprocess, "Popen", Watched)
    return seen


def test_a_one_way_street_and_a_low_bridge(world):
    found = with_roads(ABC, osm=world)
    distance = found.travel.distance_km
    assert (distance[1, 2], distance[2, 1]) == (km(1), km(3))
    assert (distance[2, 3], distance[3, 2]) == (km(3), km(3))
    assert not road_warnings(found)


@pytest.mark.parametrize(
    ("weight_t", "bridge_km", "ban_km", "weak_km", "top_kmh"),
    [(3.5, 1, 1.1, 1, 104), (18, 3, 3.1, 3, 85)],
)
def test_each_truck_keeps_to_its_roads(world, weight_t, bridge_km, ban_km, weak_km, top_kmh):
    """The van does 80% of the motorway's limit of 130 km/h, as a car does."""
    stops = {"b": B, "c": C, "town": (-1, 1.9), "ban": places.PAST_LORRY_BAN}
    stops |= {"weak": places.PAST_WEAK_BRIDGE, "ramp": (-1.9, -1), "end": places.MOTORWAY_END}
    travel = with_roads(scenario_at(stops), osm=world, truck_weight_t=weight_t).travel
    found = [travel.distance_km[n, n + 1] for n in (1, 3, 4)]
    assert found == km([bridge_km, ban_km, weak_km])
    assert travel.distance_km[6, 7] / travel.duration_min[6, 7] * 60 == km(top_kmh)


def test_an_island_has_no_road_until_the_site_is_moved(world):
    """Left alone, OSRM would serve the island from the nearest road on the mainland."""
    with pytest.warns(match="No road leads from a depot to, or back from, customer isle"):
        found = with_roads(scenario_at({"a": A, "isle": ISLAND}), osm=world)
    assert np.isinf(found.travel.distance_km[2, :2]).all()
    assert np.isinf(found.travel.duration_min[:2, 2]).all()

    added = change_sites(found, customers=[*found.customers, site("b", B)])
    assert np.isinf(added.travel.distance_km[3, 2]) and added.travel.distance_km[0, 3] == km(2)
    moved = change_sites(found, customers=[site("isle", B)])
    assert moved.travel.distance_km[0, 1] == km(2) and not road_warnings(moved)


def test_a_depot_on_an_island_is_named(world):
    with pytest.warns(match="No road joins depot isle to any customer"):
        with_roads(scenario_at({"a": A}, {"D": places.DEPOT, "isle": ISLAND}), osm=world)


def test_a_site_far_from_a_road_is_named(world):
    hut = scenario_at({"a": A, "hut": (2, 3.5)})
    with pytest.raises(InputError, match=r"customer hut is 2\.1 km away"):
        with_roads(hut, osm=world)
    with pytest.warns(match=r"customer hut is 2\.1 km away"):
        with_roads(hut, osm=world, max_snap_m=3000)


def test_the_wrong_map_is_told_from_one_wrong_site(world):
    with pytest.raises(InputError, match=r"No site is near a road of world\.osm"):
        with_roads(scenario_at({"a": (300, 0)}, {"D": (301, 0)}), osm=world)


def test_a_payload_that_outgrows_the_routed_truck_is_flagged(world):
    found = with_roads(ABC, osm=world)
    grown = found.replace(vehicle_types=[found.vehicle_types[0].replace(capacity_kg=9000)])
    assert "truck of 7.5 t, but the largest payload is 9 t" in road_warnings(grown)[0]


def test_lines_follow_the_measured_roads(world):
    result = result_of(with_roads(ABC, osm=world), "cab")
    network, [route] = Network(result.scenario), result.plans[0].routes
    assert fetch_lines(result, [route]) is None
    assert [line_km(leg) for leg in route_legs(result, network, route)] == km([5, 6, 1, 4])


def test_tiles_from_a_real_server_equal_one_table(world, monkeypatch):
    with serving(world, TRUCK, extract_key(world, TRUCK), quietly) as address:
        large = with_roads(many_sites(120), osrm=address).travel
        whole = with_roads(many_sites(40), osrm=address).travel
        monkeypatch.setattr(tiles, "TILE_SIDE", 13)
        tiled = with_roads(many_sites(40), osrm=address).travel
    np.testing.assert_array_equal(tiled.duration_min, whole.duration_min)
    np.testing.assert_array_equal(large.duration_min[:41, :41], whole.duration_min)
    assert np.isfinite(large.distance_km).all()


def test_a_map_is_built_once_served_on_loopback_and_stopped(world, started, tmp_path):
    with_roads(ABC, osm=world)
    started.clear()
    renamed = tmp_path / "renamed.osm"
    renamed.write_bytes(world.read_bytes())
    with_roads(ABC, osm=renamed)
    [(command, process)] = [run for run in started if "--version" not in run[0]]
    assert "osrm-routed" in command and "--ip 127.0.0.1" in command
    assert process.poll() is not None
    assert [path.name for path in tmp_path.glob("renamed*")] == ["renamed.osm"]


def test_abandoning_a_build_leaves_no_program_and_no_half_map(world, started, roads_cache):
    def give_up(*_):
        raise KeyboardInterrupt

    before = set((roads_cache / "maps").iterdir())
    with pytest.raises(KeyboardInterrupt):
        with_roads(ABC, osm=world, truck_height_m=4.4, on_progress=give_up)
    assert all(process.poll() is not None for _, process in started)
    assert set((roads_cache / "maps").iterdir()) == before
    assert not any((roads_cache / "drafts").iterdir())


def test_a_program_ends_when_its_parent_goes():
    """The system closes the pipe in the same way when ColdRoute is killed."""
    guard = Path(programs.__file__).with_name("child_guard.py")
    sleeper = [sys.executable, "-c", "import time; time.sleep(60); print('outlived')"]
    ended = subprocess.run([sys.executable, guard, *sleeper], input=b"", capture_output=True)
    assert ended.returncode and not ended.stdout


def test_a_damaged_build_is_made_again(world, roads_cache):
    with_roads(ABC, osm=world)
    for path in (roads_cache / "maps").glob(f"{extract_key(world, TRUCK)}*/*.hsgr"):
        path.write_bytes(b"")
    assert with_roads(ABC, osm=world).travel.distance_km[0, 1] == km(1)


@pytest.mark.parametrize(
    ("name", "content"), [("cut.osm.pbf", b"<html>Not found"), ("sea.osm", b'<osm version="0.6"/>')]
)
def test_a_file_without_roads_is_refused(world, tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"OSRM could not prepare {name}") as failure:
        with_roads(ABC, osm=tmp_path / name)
    assert "memory runs out" not in str(failure.value)


def test_missing_programs_say_how_to_get_them_on_this_python(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setitem(sys.modules, "osrm", None)
    monkeypatch.setattr(programs, "unpacked_folder", lambda: tmp_path)
    with pytest.raises(ColdRouteError, match=r"(?s)were not found.*pip install.*osrm-bindings"):
        with_roads(ABC, osm=places.write_map(tmp_path / "world.osm"))
    assert "--python-version 3.12" in programs.how_to_install((3, 11))
    assert "--python-version" not in programs.how_to_install((3, 12))
