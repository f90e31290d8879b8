"""An edit carries along whatever names the edited thing, or is refused."""

import pytest
from pytest import approx

from coldroute.defaults import presets
from coldroute.edits import fleet as edits
from coldroute.edits.weather import with_weather
from coldroute.inputs.editing.base_edits import add_base, change_base, remove_base
from coldroute.model.errors import InputError
from coldroute.storage import files
from tests.model.by_hand import SCENARIO, changed
from tests.model.test_files import FORMAT_1

# It has own matrices, today's plan, a truck based at W and a customer who admits one type.
FULL = files.from_json((FORMAT_1 / "scenario.json").read_bytes())


def test_an_added_preset_gets_a_free_name_the_weather_and_the_exchange_rate():
    once = edits.add_truck(with_weather(SCENARIO, "winter"), "van", "electric")
    added = edits.add_truck(once, "van", "electric", rate=10).vehicle_types[-1]
    assert (added.id, added.fixed_cost) == ("electric-van-2", 650)
    assert added.energy_empty_per_km == approx(0.3 * 1.25)


def test_a_first_electric_truck_does_not_run_free():
    diesel_only = edits.remove_truck(SCENARIO, "electric").replace(energy={"diesel": {"price": 2}})
    assert (
        edits.add_truck(diesel_only, "van", "electric").energy.electric == presets.ENERGY.electric
    )


def test_another_power_brings_its_own_units():
    kind = edits.change_truck(FULL, "diesel", power="electric").vehicle_types[0]
    assert (kind.id, kind.battery_kwh, kind.energy_empty_per_km) == ("electric-2", 68, 0.3)
    assert (kind.count, kind.depot) == (1, "W")


def test_another_power_keeps_a_payload_that_was_typed():
    typed = edits.change_truck(SCENARIO, "diesel", capacity_kg=1350, names=["AB 1"])
    kind = edits.change_truck(typed, "diesel", power="electric").vehicle_types[0]
    assert (kind.capacity_kg, kind.fixed_cost, kind.names) == (1350, 144, ("AB 1",))
    preset = edits.add_truck(SCENARIO, "van", "diesel")
    switched = edits.change_truck(preset, "diesel-van", power="electric")
    assert switched.vehicle_types[-1] == presets.TRUCKS["van", "electric"]


def test_an_added_preset_has_room_in_the_measures_of_the_orders():
    day = changed(A={"demand_units": {"Roll cages": 2, "kegs": 1}})
    added = edits.add_truck(day, "7.5t", "diesel").vehicle_types[-1]
    assert added.capacity_units == {"Roll cages": 15}


def test_working_rules_follow_a_renamed_product_and_depot():
    day = changed(diesel={"products": ["frozen", "chilled"]}, A={"depot": "E"})
    with pytest.raises(InputError, match="goods of 1"):
        remove_base(day, "E")
    day = change_base(edits.change_product(day, "frozen", id="ice"), "E", id="East")
    assert (day.vehicle_types[0].products, day.customers[0].depot) == (("ice", "chilled"), "East")


def test_renaming_is_followed_everywhere():
    day = edits.change_truck(edits.change_truck(FULL, "electric", id="e"), "diesel", id="d")
    day = edits.change_product(change_base(day, "W", id="West"), "frozen", id="ice")
    assert (day.customers[2].vehicle_types, day.customers[0].product) == (("e",), "ice")
    assert (day.today[0].vehicle_type, day.today[0].depot) == ("d", "West")
    assert day.vehicle_types[0].depot == "West"
    assert (day.travel.distance_km == FULL.travel.distance_km).all()


def test_removing_a_type_does_not_open_a_restricted_customer_to_others():
    assert edits.remove_truck(FULL, "electric").customers[2].vehicle_types == ()
    assert edits.remove_truck(FULL, "diesel").today[0].vehicle_type is None


def test_removing_a_site_takes_its_row_out_of_the_matrices():
    assert list(remove_base(FULL, "S").travel.distance_km[0, :4]) == [0, 100, 50, 30]


def test_barring_and_admitting():
    barred = edits.bar_truck(SCENARIO, "diesel", ["A"])
    assert [c.vehicle_types for c in barred.customers] == [("electric",), None, None, None]


def test_added_sites_follow_those_that_are_there():
    day = add_base(SCENARIO, depot=True, name="North", x=1, y=2)
    day = add_base(day, depot=False, name=" ", x=3, y=4)
    assert (day.depots[-1].label, day.depots[-1].hours) == ("North", (360, 1080))
    assert (day.stations[-1].label, day.stations[-1].charge_kw) == ("S1", 100)


def test_a_closing_time_before_the_opening_is_the_next_day():
    assert change_base(SCENARIO, "W", close=120).depots[0].hours == (360, 1560)


@pytest.mark.parametrize(
    ("edit", "told"),
    [
        (lambda: edits.change_truck(FULL, "diesel", id="electric"), "already in use"),
        (lambda: edits.change_product(FULL, "frozen", id="chilled"), "already in use"),
        (lambda: change_base(FULL, "S", id="W"), "already in use"),
        (lambda: change_base(FULL, "W", open=1200), "after the depot closes"),
        (lambda: change_base(FULL, "S", x=5), "do not cover the new location"),
        (lambda: remove_base(FULL, "W"), "home of diesel"),
        (lambda: remove_base(remove_base(SCENARIO, "E"), "W"), "only depot"),
        (lambda: edits.remove_truck(edits.remove_truck(FULL, "diesel"), "electric"), "only truck"),
        (lambda: edits.remove_product(FULL, "chilled"), "product of 2"),
    ],
)
def test_a_refusal_says_why(edit, told):
    with pytest.raises(InputError, match=told):
        edit()
