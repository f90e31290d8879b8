"""Roads from an extract, in the command, the search and the Roads page."""

import pytest

import coldroute
from coldroute.model.plan import Charge
from coldroute.storage.files import to_json
from pages.common.session import state
from tests.roads.places import DEPOT, ISLAND, A, B, C, scenario_at, site
from tests.roads.test_other_days import assert_carried_over
from tests.roads.test_roads_feed_everything import BRIEFLY
from tests.roads.test_roads_page import labelled, said, submit


def test_the_capacity_control_sizes_the_routed_truck(run_cli, world, tmp_path):
    given, out = tmp_path / "in.json", tmp_path / "out.json"
    given.write_bytes(to_json(scenario_at({"a": A})))
    assert run_cli("import", given, "--osm", world, "--capacity-kg", 9000, "--out", out).code == 0
    assert coldroute.load(out).travel.source.truck.weight_t == 18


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


def test_the_page_takes_a_map_file_with_an_island(open_page, monkeypatch, world):
    monkeypatch.setattr(state, "operator_only", lambda: False)
    app = open_page("roads", scenario=scenario_at({"a": A, "isle": ISLAND}))
    labelled(app.radio, "Take distances from").set_value("osm").run()
    labelled(app.text_input, "OpenStreetMap file").set_value(f'"{world}"')
    assert submit(app, "Measure").source.truck.weight_t == 7.5
    assert "customer isle" in said(app.warning)


def test_an_extracts_roads_carry_over_to_a_new_upload_and_to_its_other_days(open_page, world):
    assert_carried_over(open_page, {"osm": world})
