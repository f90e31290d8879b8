"""Today's plan: the file's facts are kept, and every gap is filled in today's favour."""

from dataclasses import replace

from pytest import approx

from coldroute.edits.controls import apply_controls, rewritten_parts
from coldroute.evaluation.pricing import price_plan
from coldroute.manual.routes import Rounds
from coldroute.manual.today import price_today
from coldroute.model.plan import Unserved
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import TodayTrip
from coldroute.report.sentences.decision_text import saving_sentence
from tests.model.by_hand import (
    DIESEL_COST,
    DIESEL_ROUTE,
    DIESEL_SATISFACTION,
    PLAN,
    SCENARIO,
    changed,
)
from tests.model.two_trips import DAY


def trip(*stops, vehicle="Van 1", **facts):
    listed = [{"customer": s} if isinstance(s, str) else s for s in stops]
    return TodayTrip(vehicle=vehicle, stops=listed, **facts)


def today_of(*trips, scenario=SCENARIO, plan=PLAN):
    return price_today(Result(scenario=scenario.replace(today=trips), plans=[plan]))


AS_ON_PAPER = trip(
    {"customer": "A", "start": 465},
    {"customer": "B", "start": 535},
    vehicle_type="diesel",
    depot="W",
    depart=400,
)


def test_an_upload_without_vehicles_has_no_today():
    assert today_of() is None


def test_given_type_depot_and_times_are_priced_as_they_are():
    today = today_of(AS_ON_PAPER)
    assert today.detail.routes[0].route == DIESEL_ROUTE
    assert today.detail.cost == approx(DIESEL_COST.total)
    assert today.detail.faults == ()
    assert not any("The file gives no" in note for note in today.notes)


def test_gaps_take_the_cheapest_diesel_that_fits_the_best_depot_and_the_best_times():
    diesel, electric = SCENARIO.vehicle_types
    fleet = [
        diesel.replace(id="dear", fixed_cost=300),
        diesel.replace(id="too small", fixed_cost=1, capacity_kg=500),
        diesel,
        electric.replace(fixed_cost=0, capacity_kg=1000, battery_kwh=500),
    ]
    today = today_of(trip("A", "B"), scenario=SCENARIO.replace(vehicle_types=fleet))
    route = today.detail.routes[0].route
    assert (route.vehicle_type, route.start_depot) == ("diesel", "W")
    # Each minute sooner is 0.2 early at A and saves 0.5 late at B, until B starts at 505.
    assert [route.depart, *(stop.start for stop in route.stops)] == approx([385, 435, 505])
    notes = " ".join(today.notes)
    assert all(said in notes for said in ("cheapest diesel", "no depot", "Times that the file"))


def test_broken_rules_are_priced_and_listed():
    small = changed(diesel={"capacity_kg": 550}, C={"window_start": 400, "window_end": 450})
    today = today_of(trip("B", "A", "C", vehicle_type="diesel", depot="W"), scenario=small)
    faults = " ".join(today.detail.faults)
    assert "“Van 1” carries 850 kg, over its 550 kg" in faults
    assert "is not admitted at C" in faults
    assert "serves C at" in faults
    assert today.detail.cost > DIESEL_COST.fixed


def test_a_time_that_no_truck_could_keep_is_kept_and_named():
    stops = ({"customer": "A", "start": 480}, {"customer": "B", "start": 500})
    today = today_of(trip(*stops, vehicle_type="diesel", depot="W"))
    assert [stop.start for stop in today.detail.routes[0].route.stops] == [480, 500]
    assert "cannot be there before 09:10" in today.detail.faults[0]


def test_an_electric_truck_with_given_times_gets_the_charge_that_it_needs():
    today = today_of(trip("C", "D", vehicle_type="electric", depot="W", depart=480))
    assert today.detail.faults == ()
    assert today.detail.routes[0].charges


def test_a_dropped_order_is_no_saving():
    only_a = Rounds(SCENARIO).cheapest([["A"]], "diesel", "W")
    left_out = tuple(Unserved(name, "No room.") for name in "BCD")
    plan = replace(PLAN, routes=(only_a.route,), unserved=left_out)
    today = today_of(trip("A", "B"), plan=plan)
    assert today.saving(price_plan(SCENARIO, plan)).cost == approx(0)
    assert any("never counts as a saving" in note for note in today.notes)


def test_today_is_not_scored_as_leaving_out_whom_the_new_plans_drop():
    left_out = tuple(Unserved(name, "No room.") for name in "BCD")
    today = today_of(AS_ON_PAPER, plan=replace(PLAN, unserved=left_out))
    assert today.detail.satisfaction == approx(DIESEL_SATISFACTION)
    assert [entry.customer for entry in today.detail.unserved] == ["C", "D"]


def two_trips_today(*trips, **changes):
    scenario = changed(DAY, **{"van": {"power": "diesel"} | changes.pop("van", {})}, **changes)
    return today_of(*trips, scenario=scenario, plan=replace(PLAN, routes=())).detail


def test_numbered_trips_are_one_trucks_day_with_its_break():
    today = two_trips_today(trip("Q", trip=2), trip("P", trip=1))
    (route,) = today.routes
    assert (route.route.trips, today.faults) == ((("P",), ("Q",)), ())
    # 140 min of driving, 40 of service, a reload of 20, and breaks of 30.
    assert (route.cost_parts.fixed, bool(route.breaks)) == (100, True)
    assert route.shift_min == approx(200 + 30 * len(route.breaks))


def test_open_times_wait_for_goods_and_keep_clear_of_a_closed_period():
    changes = {"Q": {"ready": 600, "closed": [[650, 700]]}, "P": {"latest": 500}}
    today = two_trips_today(trip("P", trip=1), trip("Q", trip=2), **changes)
    assert today.faults == ()
    assert today.routes[0].visits[1].start == approx(700)


def test_given_times_with_no_room_for_a_break_are_kept_and_the_rules_listed():
    first = trip({"customer": "P", "start": 430}, trip=1, depart=400)
    second = trip({"customer": "Q", "start": 540}, trip=2, depart=500)
    today = two_trips_today(first, second, van={"max_trips": 1}, Q={"closed": [[545, 600]]})
    assert {fault.rule for fault in today.broken} == {"Too many trips", "Closed", "No break"}
    assert [t.depart for t in today.routes[0].trips] == [400, 500]


def test_today_keeps_its_own_fleet_when_the_controls_change_it():
    original, controls = SCENARIO.replace(today=[AS_ON_PAPER]), Controls(capacity_kg=4000)
    solved = apply_controls(original, controls)
    parts = rewritten_parts(original, solved)
    today = price_today(Result(scenario=solved, controls=controls, original=parts, plans=[PLAN]))
    assert today.detail.cost == approx(DIESEL_COST.total)
    assert any("change of fleet" in note for note in today.notes)


def test_a_dearer_plan_is_not_called_a_saving():
    sentence = saving_sentence(today_of(AS_ON_PAPER), PLAN, "Balanced", 200)
    extra = PLAN.cost - DIESEL_COST.total
    assert f"costs an extra €{extra:,.0f} a day" in sentence
    assert f"€{extra * 200:,.0f} a year" in sentence
    assert "41 kg more CO₂" in sentence


def test_no_timing_of_the_search_is_cheaper_than_the_assumed_one(town_result):
    rounds = Rounds(town_result.scenario)
    routes = {route for plan in town_result.plans[::10] for route in plan.routes}
    diesel = [d for d in map(rounds.pricer.route, routes) if not d.vehicle.electric]
    assert diesel
    for found in diesel:
        route = found.route
        timed = rounds.cheapest(route.trips, route.vehicle_type, route.start_depot)
        assert timed.faults == ()
        assert timed.cost <= found.cost + 0.01
