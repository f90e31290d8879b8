"""How many trucks of which size a list of orders is given."""

import pytest

from coldroute.inputs.build.fleet.default_fleet import default_types, size_fleet
from coldroute.model.scenario import Scenario
from tests.model.two_trips import DAY

VAN = DAY.vehicle_types[0].replace(power="diesel", max_trips=1, breaks=None)


def trucks_for_twelve(order, **van):
    """Twelve light orders at one place, 30 min from the depot. One truck is always spare."""
    light = DAY.customers[0].replace(demand_kg=1, demand_units={}, pickup_units={}, pickup_kg=0)
    customers = [light.replace(id=str(n), **order) for n in range(12)]
    day = DAY.replace(customers=customers, vehicle_types=[VAN.replace(**van)])
    return size_fleet(day).vehicle_types[0].count - 1


@pytest.mark.parametrize(
    ("order", "van", "trucks"),
    [
        ({}, {}, 1),
        ({"demand_units": {"cages": 2}}, {}, 4),
        ({"pickup_units": {"cages": 3}}, {}, 6),
        ({"demand_units": {"cages": 2}}, {"max_trips": 2}, 2),
        ({"max_aboard_min": 90}, {}, 3),  # 30 min on the road, and three others' 20 min
        ({"closed": [[450, 2000]]}, {}, 4),
        ({}, {"max_shift_min": 300, "breaks": {"minutes": 45, "after_work_min": 200}}, 2),
    ],
)
def test_a_fleet_is_sized_by_every_rule(order, van, trucks):
    assert trucks_for_twelve(order, **van) == trucks


def test_a_truck_that_reloads_is_not_tied_up_all_day_by_one_round():
    """Two shops each order for the morning and the afternoon, and a trip holds two orders."""
    orders = [
        {"id": f"{x} {at}", "x": x, "y": 20, "demand_kg": 500}
        | {"window_start": at, "window_end": at + 60}
        for x in (-8, 8)
        for at in (480, 840)
    ]
    van = {"id": "van", "power": "diesel", "count": 1, "capacity_kg": 1000, "max_shift_min": 600}
    day = Scenario.parse(
        {
            "depots": [{"id": "D", "x": 0, "y": 0}],
            "customers": orders,
            "vehicle_types": [van | {"max_trips": 2}],
            "travel": {"speed_kmh": 60},
        }
    )
    assert size_fleet(day).vehicle_types[0].count == 1 + 1


def test_orders_that_one_type_cannot_serve_go_to_another_and_the_rest_are_not_counted():
    orders = [{"id": "near", "x": 5}, {"id": "far", "x": 200}, {"id": "heavy", "x": 5}]
    orders[2]["demand_kg"] = 5000
    van = {"id": "van", "power": "diesel", "count": 0, "capacity_kg": 1000}
    battery = {"id": "ev", "power": "electric", "battery_kwh": 50, "energy_empty_per_km": 0.5}
    day = Scenario.parse(
        {
            "depots": [{"id": "D", "x": 0, "y": 0}],
            "customers": [order | {"y": 0} for order in orders],
            "vehicle_types": [van | battery | {"count": 1}, van],
            "travel": {"speed_kmh": 60},
        }
    )
    assert [kind.count for kind in size_fleet(day).vehicle_types] == [1 + 1, 1]


def test_light_but_bulky_orders_get_larger_trucks_with_their_room():
    assert default_types([20] * 9)[0].id == "diesel-van"
    usual, _, larger = default_types([20] * 9, [{"roll cages": 1}] * 8 + [{"roll cages": 20}])
    assert (usual.capacity_units, larger.capacity_units) == ({"roll cages": 15}, {"roll cages": 30})
