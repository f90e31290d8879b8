"""The three controls, as docs/model.md defines them."""

from collections import Counter

import pytest
from pytest import approx

from coldroute.defaults import presets
from coldroute.edits.controls import apply_controls, real_sizes, rewritten_parts
from coldroute.edits.ev_share import describe_replacements
from coldroute.edits.weather import with_weather
from coldroute.evaluation.pricing import price_plan
from coldroute.model.errors import InputError
from coldroute.model.result import Controls, Original, Result
from tests.model.by_hand import PLAN, SCENARIO, changed

DIESEL, ELECTRIC = SCENARIO.vehicle_types


def fleet(*kinds, **more):
    """The on-paper day with these trucks, each admitted everywhere."""
    return changed(C={"vehicle_types": None}).replace(vehicle_types=kinds, **more)


def counts(scenario, share):
    solved = apply_controls(scenario, Controls(ev_share=share))
    return {kind.id: kind.count for kind in solved.vehicle_types}


def test_unset_controls_change_nothing():
    assert apply_controls(SCENARIO, Controls()) == SCENARIO
    assert rewritten_parts(SCENARIO, SCENARIO) == Original()


@pytest.mark.parametrize(
    ("trucks", "share", "electric"),
    [(7, 0, 0), (7, 0.5, 4), (5, 0.5, 3), (10, 0.25, 3), (10, 0.24, 2), (50, 0.29, 15), (7, 1, 7)],
)
def test_ev_share_keeps_the_total_and_rounds_halves_up(trucks, share, electric):
    scenario = fleet(DIESEL.replace(count=trucks - 1), ELECTRIC)
    assert counts(scenario, share) == {"diesel": trucks - electric, "electric": electric}


def test_types_of_one_power_share_its_trucks_by_largest_remainder():
    kinds = [DIESEL.replace(id=name, count=n) for name, n in (("a", 5), ("b", 3), ("c", 1))]
    # Five diesels are left: quotas of 2.78, 1.67 and 0.56.
    assert counts(fleet(*kinds, ELECTRIC), 0.5) == {"a": 3, "b": 2, "c": 0, "electric": 5}


def test_each_depot_keeps_its_number_of_trucks():
    scenario = fleet(
        DIESEL.replace(id="west", depot="W", count=6),
        DIESEL.replace(id="east", depot="E", count=2),
        ELECTRIC.replace(depot="E", count=1),
    )
    solved = apply_controls(scenario, Controls(ev_share=2 / 3))
    assert [(kind.depot, kind.power, kind.count) for kind in solved.vehicle_types] == [
        ("W", "diesel", 2),
        ("E", "diesel", 1),
        ("E", "electric", 2),
        ("W", "electric", 4),
    ]
    assert solved.vehicle_types[3].battery_kwh == 70, "the fleet's own model, not a preset"


@pytest.mark.parametrize("depots", [1, 2])
def test_the_present_share_does_not_swap_types_between_depots(depots):
    """One diesel at home and one roaming electric truck once traded places at 50%."""
    scenario = changed(diesel={"depot": "W"}).replace(depots=SCENARIO.depots[:depots])
    assert apply_controls(scenario, Controls(ev_share=0.5)) == scenario


@pytest.mark.parametrize("size", ["van", "7.5t", "18t"])
@pytest.mark.parametrize(
    ("own", "other", "share"), [("diesel", "electric", 1), ("electric", "diesel", 0)]
)
def test_a_missing_power_gets_a_preset_twin_with_the_same_depot_and_admissions(
    size, own, other, share
):
    kind = presets.TRUCKS[size, own].replace(count=3, depot="E")
    scenario = changed(fleet(kind), A={"vehicle_types": [kind.id]}, B={"vehicle_types": []})
    solved = apply_controls(scenario, Controls(ev_share=share))
    twin = solved.vehicle_types[-1]
    assert twin == presets.TRUCKS[size, other].replace(count=3, depot="E")
    assert [customer.admits(twin.id) for customer in solved.customers] == [True, False, True, True]


MIXED = [
    presets.TRUCKS["van", "diesel"].replace(id="Van", count=4, names=list("ABCD")),
    presets.TRUCKS["7.5t", "diesel"].replace(count=6),
    presets.TRUCKS["18t", "diesel"].replace(count=2),
]


@pytest.mark.parametrize("share", [n / 12 for n in range(1, 13)])
def test_each_truck_is_replaced_by_one_of_its_size(share):
    now = Counter(counts(fleet(*MIXED), share))
    assert now["Van"] + now["Van (electric)"] == 4
    assert now["diesel-7.5t"] + now["electric-7.5t"] == 6
    assert now["diesel-18t"] + now["electric-18t"] == 2
    assert sum(n for name, n in now.items() if "electric" in name) == round(12 * share)


def test_one_electric_van_does_not_make_vans_of_all_the_trucks():
    owned = presets.TRUCKS["van", "electric"].replace(id="Ours", battery_kwh=90)
    now = {name: n for name, n in counts(fleet(*MIXED, owned), 1).items() if n}
    assert now == {"Ours": 5, "electric-7.5t": 6, "electric-18t": 2}


def test_a_replacement_takes_over_the_working_rules():
    duty = {"max_trips": 3, "shift_start": 300, "breaks": {"minutes": 30, "after_work_min": 300}}
    reefer = DIESEL.replace(capacity_units={"pallets": 9}, min_paid_min=200, **duty)
    twin = apply_controls(fleet(reefer), Controls(ev_share=1)).vehicle_types[-1]
    assert twin.electric and twin.replace(**duty) == twin
    assert (twin.capacity_units, twin.min_paid_min) == ({"pallets": 9}, 200)

    dry = ELECTRIC.replace(products=["chilled"])
    *_, kept, added = apply_controls(fleet(reefer, dry), Controls(ev_share=1)).vehicle_types
    assert kept == dry
    assert added == ELECTRIC.replace(id="electric-2", **duty)


def test_the_share_says_which_trucks_it_replaced():
    scenario = fleet(*MIXED[:2])
    assert describe_replacements(scenario, 0.5) == (
        "Replaced: 2 × Van (C, D) by Van (electric) (800 kg for 1,100 kg); "
        "3 × diesel-7.5t by electric-7.5t (2,400 kg for 3,000 kg)."
    )
    assert apply_controls(scenario, Controls(ev_share=0.5)).vehicle_types[0].names == ("A", "B")
    assert describe_replacements(scenario, 0) == describe_replacements(scenario, None) == ""


def test_a_twin_is_priced_in_step_with_the_fleet_and_drives_in_its_weather():
    own = presets.TRUCKS["7.5t", "diesel"].replace(fixed_cost=800, cost_per_min=4)
    scenario = fleet(own, currency="SEK", energy={"diesel": {"price": 18, "co2_kg": 3}})
    solved = apply_controls(with_weather(scenario, "winter"), Controls(ev_share=1))
    twin = solved.vehicle_types[-1]
    assert (twin.fixed_cost, twin.cost_per_min) == (1300, 4)
    assert twin.energy_empty_per_km == approx(0.55 * 1.25)
    assert dict(solved.energy.electric) == approx({"price": 2, "co2_kg": 0.213})


def test_capacity_scales_payloads_by_the_ratio_and_costs_by_its_root():
    diesel, electric = apply_controls(SCENARIO, Controls(capacity_kg=4000)).vehicle_types
    assert diesel.capacity_kg == 4000
    assert electric == ELECTRIC.replace(
        capacity_kg=2000,
        fixed_cost=300,
        cost_per_km=0.5,
        energy_empty_per_km=1,
        energy_full_per_km=1.4,
        cooling_closed_per_h=6,
        cooling_open_per_h=12,
        cooling_per_door=1,
        battery_kwh=140,
    )


def test_capacity_scales_further_measures_as_it_does_payload():
    scenario = changed(diesel={"capacity_units": {"pallets": 4}})
    diesel, _ = apply_controls(scenario, Controls(capacity_kg=2500)).vehicle_types
    assert diesel.capacity_units == {"pallets": 10}


def test_real_sizes_include_the_one_that_the_fleet_has():
    sizes = real_sizes(changed(diesel={"capacity_kg": 2800}))
    assert (sizes["3.5 t van"], sizes["7.5 t truck"], sizes["18 t truck"]) == (1100, 2800, 9000)


def test_an_exponent_of_zero_changes_payload_alone():
    solved = apply_controls(changed(capacity_exponent=0), Controls(capacity_kg=500))
    assert solved.vehicle_types == (
        DIESEL.replace(capacity_kg=500),
        ELECTRIC.replace(capacity_kg=250),
    )


def test_capacity_refers_to_the_original_fleet_whatever_the_ev_share():
    solved = apply_controls(SCENARIO, Controls(ev_share=1, capacity_kg=2000))
    assert [kind.capacity_kg for kind in solved.vehicle_types] == [2000, 1000]


@pytest.mark.parametrize(
    ("tolerance", "windows"),
    [(0, (480, 480, 540, 540)), (45, (435, 480, 540, 585)), (500, (0, 480, 540, 1040))],
)
def test_tolerance_sets_the_acceptable_window(tolerance, windows):
    solved = apply_controls(SCENARIO, Controls(tolerance_min=tolerance))
    assert solved.customers[0].windows == windows
    assert solved.customers[3] == SCENARIO.customers[3], "no window stays no window"


def test_tolerance_keeps_an_open_end_open_and_a_lone_window_preferred():
    scenario = changed(C={"window_end": None}, D={"earliest": 600, "latest": 660})
    *_, c, d = apply_controls(scenario, Controls(tolerance_min=30)).customers
    assert (c.windows, d.windows) == ((470, 500, float("inf"), float("inf")), (570, 600, 660, 690))


def test_a_wider_tolerance_raises_the_score_but_not_the_on_time_share():
    strict, relaxed = (
        price_plan(apply_controls(SCENARIO, Controls(tolerance_min=minutes)), PLAN)
        for minutes in (presets.STRICT_MIN, presets.RELAXED_MIN)
    )
    # A is 15 min early and B 30 min late.
    assert strict.satisfaction == approx(0.3 + 0.4 * (30 / 45) ** 2 + 0.3 * (15 / 45) ** 3)
    assert relaxed.satisfaction == approx(0.3 + 0.4 * (75 / 90) ** 2 + 0.3 * (60 / 90) ** 3)
    assert strict.on_time_share == relaxed.on_time_share == 0.5


def test_a_result_gives_back_the_original():
    original = fleet(DIESEL.replace(count=2), energy={"diesel": {"price": 2}})
    controls = Controls(ev_share=0.5, capacity_kg=1500, tolerance_min=10)
    solved = apply_controls(original, controls)
    plan = type(PLAN)(0, 0, 0, PLAN.cost_parts, ())
    result = Result(scenario=solved, original=rewritten_parts(original, solved), plans=[plan])
    assert result.original_scenario() == original != solved


@pytest.mark.parametrize(
    "bad",
    [{"ev_share": 1.1}, {"capacity_kg": 0}, {"tolerance_min": -1}, {"ev_share": float("nan")}],
)
def test_a_bad_control_is_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        Controls.parse(bad)
