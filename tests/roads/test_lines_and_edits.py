"""Road lines for the selected plan, saved results, and matrices that follow edited sites."""

import json
import shutil

import numpy as np
import pytest

from coldroute.inputs.distances.roads import with_roads
from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.network import Network
from coldroute.storage.files import from_json, to_json
from coldroute.travel import sources
from coldroute.travel.lines import distance_note, fetch_lines, lines_note, route_legs
from coldroute.travel.notes import road_warnings
from coldroute.travel.refresh import change_sites, with_straight_lines
from tests.roads.places import many_sites, point, result_of, scenario_at, site

THREE = scenario_at({"a": (1, 1), "b": (2, 3), "c": (4, 2)})


@pytest.fixture
def result(server):
    found = result_of(with_roads(THREE, osrm=server.url), "abc", "cba")
    server.requests.clear()
    return found


def test_only_the_selected_plan_is_drawn(server, result):
    first, second = (plan.routes for plan in result.plans)
    assert fetch_lines(result, first) is None
    assert [request.service for request in server.requests] == ["route"] * 4
    leg = route_legs(result, Network(result.scenario), first[0])[0]
    assert leg[2] == pytest.approx(point((0, 1)), abs=1e-5)  # the mock's corner
    assert lines_note(result, first) == "Lines follow roads."
    assert lines_note(result, second) == "Lines are straight, not roads."


def test_lines_are_cached_on_disk(server, result):
    again = from_json(to_json(result))
    fetch_lines(result, result.plans[0].routes)
    server.go_down()
    assert fetch_lines(again, again.plans[0].routes) is None
    assert again.lines == result.lines


def test_a_line_is_not_taken_from_the_cache_once_its_distance_has_changed(server, result):
    fetch_lines(result, result.plans[0].routes)
    travel = result.scenario.travel
    longer = result.scenario.replace(travel=travel.replace(distance_km=travel.distance_km * 2))
    server.requests.clear()
    fetch_lines(result_of(longer, "abc"), result.plans[0].routes)
    assert [request.service for request in server.requests] == ["route"] * 4


def test_a_saved_result_opens_on_a_machine_with_no_server(server, result, roads_cache):
    fetch_lines(result, result.plans[0].routes)
    shutil.rmtree(roads_cache)
    sources._chosen.clear()
    server.requests.clear()
    opened = from_json(to_json(result))
    assert opened == result and with_roads(opened.scenario) == result.scenario
    assert fetch_lines(opened, opened.plans[0].routes) is None
    assert "has not been chosen on this machine" in fetch_lines(opened, opened.plans[1].routes)
    assert not server.requests


def test_a_later_run_finds_the_source_that_was_chosen(result):
    sources._chosen.clear()
    assert fetch_lines(result, result.plans[0].routes) is None


def test_legs_that_stay_straight_are_announced(server, result):
    def no_road_from_b(request):
        if request.points[0] == point((2, 3)):
            request.reply(400, {"code": "NoRoute"})

    server.fault = no_road_from_b
    first, second = (plan.routes for plan in result.plans)
    assert "no road from customer b to customer c" in fetch_lines(result, first)
    assert "except 1 of 4 legs" in lines_note(result, first)
    server.go_down()
    assert "cannot be reached" in fetch_lines(result, second)


def test_notes_label_estimates_and_credit_the_map(result):
    assert "estimates: straight lines × 1.3" in distance_note(THREE)
    assert "© OpenStreetMap contributors" in distance_note(result.scenario)


def test_a_moved_site_alone_is_measured_again(server):
    before = with_roads(many_sites(60), osrm=server.url, speed_factor=0.8)
    customers = [site("new", (3, 3)), *before.customers[:1:-1], site("c0", (5, 5))]
    server.requests.clear()
    after = change_sites(before, customers=customers)
    assert server.cells() < 5 * 61
    assert after == with_roads(with_straight_lines(after), osrm=server.url, speed_factor=0.8)


def test_a_moved_site_gets_new_lines(server, result):
    fetch_lines(result, result.plans[0].routes)
    moved = change_sites(result.scenario, customers=[site("a", (1, 2)), *THREE.customers[1:]])
    result = result.replace(scenario=moved)
    assert "except 2 of 4 legs" in lines_note(result, result.plans[0].routes)


def test_edits_that_move_nothing_need_no_server(server, result):
    server.go_down()
    a, _, c = THREE.customers
    after = change_sites(result.scenario, customers=[c, a.replace(demand_kg=99)])
    kept = np.ix_([0, 3, 1], [0, 3, 1])
    assert np.array_equal(after.travel.distance_km, result.scenario.travel.distance_km[kept])
    with pytest.raises(ColdRouteError, match="cannot be reached"):
        change_sites(result.scenario, customers=[site("a", (9, 9))])


def test_a_location_edited_in_the_file_is_measured_again(server, result):
    fields = json.loads(to_json(result.scenario))
    fields["customers"][0] |= site("a", (7, 7))
    edited = from_json(json.dumps(fields).encode())
    assert "earlier location of customer a" in road_warnings(edited)[0]
    assert with_roads(edited) == with_roads(edited, osrm=server.url) != edited


def test_own_matrices_follow_their_sites_but_cannot_measure():
    km = np.arange(16.0).reshape(4, 4) * (1 - np.eye(4))
    own = THREE.replace(travel={"distance_km": km, "duration_min": km})
    a, _, c = own.customers
    after = change_sites(own, customers=[c, a, a.replace(id="second order")])
    assert after.travel.distance_km[1].tolist() == [12, 0, 13, 13]
    with pytest.raises(InputError, match="do not cover the new location of customer a"):
        change_sites(own, customers=[site("a", (9, 9))])
