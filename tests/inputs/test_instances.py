"""VRPLIB's layouts, fleets and rules; whatever else there is, is named as unsupported."""

import pytest

from coldroute.model.cautions import cautions_of
from coldroute.model.errors import InputError
from tests.inputs.reading import notes, read, scenario_of

NODES = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1 1\n4 9 0\n"
MATRIX = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


def instance(*more, kind="CVRP", weights="EUC_2D", nodes=NODES):
    head = f"NAME : four\nTYPE : {kind}\nDIMENSION : 4\nCAPACITY : 50\nEDGE_WEIGHT_TYPE : {weights}"
    demands = "DEMAND_SECTION\n1 0\n2 5\n3 6\n4 7\nDEPOT_SECTION\n1\n-1"
    return "\n".join([head, nodes, demands, *more, "EOF\n"])


def day_of(*more, **settings):
    return scenario_of(instance(*more, **settings), depot=None)


@pytest.mark.parametrize(
    ("layouts", "figures"),
    [
        (["FULL_MATRIX"], "9999 1 2 3 1 9999\n4 5 2 4 9999 6 3\n5 6 9999"),
        (["UPPER_ROW", "LOWER_COL"], "1 2 3 4\n5 6"),
        (["LOWER_ROW", "UPPER_COL"], "1 2 4 3 5 6"),
        (["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], "0 1 2 3 0 4 5 0 6 0"),
        (["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_layout_of_a_matrix_with_or_without_places(layouts, figures):
    for layout, nodes in zip(layouts, ("", NODES), strict=False):
        more = f"EDGE_WEIGHT_FORMAT : {layout}", f"EDGE_WEIGHT_SECTION\n{figures}"
        day = day_of(*more, weights="EXPLICIT", nodes=nodes)
        assert day.travel.distance_km.tolist() == MATRIX
        assert len({site.point for site in day.sites}) == 4


@pytest.mark.parametrize(
    ("weights", "km"), [("CEIL_2D", 2), ("MAN_2D", 2), ("MAX_2D", 1), ("ATT", 1)]
)
def test_distances_by_formula_state_their_rounding(weights, km):
    reading = read(instance(weights=weights), depot=None)
    assert reading.scenario.travel.distance_km[0, 2] == km and "rounded" in notes(reading)


def test_straight_lines_say_that_they_are_not_rounded():
    assert "not rounded" in notes(read(instance(), depot=None))


def test_geo_is_degrees_and_minutes():
    nodes = "NODE_COORD_SECTION\n1 10.00 20.00\n2 10.30 20.00\n3 11.00 20.00\n4 -0.45 20.00"
    day = day_of(weights="GEO", nodes=nodes)
    assert [customer.lat for customer in day.customers] == pytest.approx([10.5, 11, -0.75])
    assert day.travel.distance_km[0, 1:3].tolist() == [56, 112]  # 111.3 km a degree


def test_each_vehicles_costs_access_reloads_and_limits():
    day = day_of(
        "VEHICLES : 3\nVEHICLES_MAX_DURATION : 90\nVEHICLES_MAX_DISTANCE : 60",
        "VEHICLES_FIXED_COST_SECTION\n1 10\n2 10\n3 25",
        "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 1\n3 1.5",
        "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 2 3\n3 3 4",
        "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n3",
        "VEHICLES_MAX_RELOADS : 1",
        "RELEASE_TIME_SECTION\n1 0\n2 30\n3 0\n4 0",
    )
    fleet = [(k.count, k.fixed_cost, k.cost_per_km, k.max_trips) for k in day.vehicle_types]
    assert fleet == [(2, 10, 1, 2), (1, 25, 1.5, 1)]
    assert {(k.max_shift_min, k.max_driving_min) for k in day.vehicle_types} == {(90, 60)}
    assert [c.vehicle_types for c in day.customers] == [("vehicle-1",), None, ("vehicle-2",)]
    assert (day.customers[0].ready, cautions_of(day)) == (30, [])


def test_a_route_limit_counts_service():
    assert day_of("DISTANCE : 200", "SERVICE_TIME : 10").vehicle_types[0].max_shift_min == 200


@pytest.mark.parametrize(
    ("kind", "more", "named"),
    [
        ("OVRP", "", "Open routes are not supported"),
        ("VRPB", "BACKHAUL_SECTION\n3 -1", "Backhauls"),
        ("CVRP", "PRIZE_SECTION\n1 0\n2 1\n3 1\n4 1", "Not supported, and so left out"),
        ("CCVRP2", "", "TYPE CCVRP2 is not supported"),
    ],
)
def test_a_rule_that_is_left_out_is_a_caution(kind, more, named):
    assert named in cautions_of(day_of(more, kind=kind))[0]


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("2 50 1\n0 4 5 0 0 99 0 0 0\n1 4 6 9 0 99 5 0 2\n2 1 6 -9 0 99 5 1 0\n", "Li & Lim"),
        ("2 1 2 1\n0 80\n1 3 5 0 7 1 1 1\n2 4 9 0 3 1 1 1\n3 2 2 0 0 0 0\n", "Cordeau"),
        ('{"vehicles": [{"id": 1}], "jobs": [{"id": 1, "location": [5.1, 52.1]}]}', "VROOM"),
        (instance(kind="PDPTW"), "Paired pickups"),
        (instance(weights="XRAY1"), "XRAY1"),
    ],
)
def test_another_format_is_unsupported_and_not_damaged(content, named):
    with pytest.raises(InputError, match=f"{named}.* not supported"):
        read(content, depot=None)
