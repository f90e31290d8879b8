"""The three controls, as docs/model.md defines them."""

import pytest
from pytest import approx

from coldroute.defaults import presets
from coldroute.edits.controls import apply_controls, rewritten_parts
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
def test_a_missing_power_gets_the_preset_twin_of_the_commonest_type(size, own, other, share):
    common = presets.TRUCKS[size, own].replace(count=3, depot="E")
    scenario = fleet(presets.TRUCKS["paper", own].replace(depot="E"), common)
    scenario = changed(scenario, A={"vehicle_types": [common.id]}, B={"vehicle_types": []})
    solved = apply_controls(scenario, Controls(ev_share=share))
    twin = solved.vehicle_types[-1]
    assert twin == presets.TRUCKS[size, other].replace(count=4, depot="E")
    assert [customer.admits(twin.id) for customer in solved.customers] == [True, False, True, True]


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
