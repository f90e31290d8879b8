"""The plain evaluator against figures worked out on paper, and each rule against a plan."""

from dataclasses import astuple, replace

import numpy as np
import pytest
from pytest import approx

from coldroute.evaluation.cost import penalty_at, satisfaction_at
from coldroute.evaluation.pricing import Pricer, price_plan
from coldroute.model.clock import clock_text
from coldroute.model.plan import Charge, Route, Unserved, Visit
from coldroute.model.sites import Customer, Site
from coldroute.model.travel import straight_km
from tests.model import by_hand
from tests.model.by_hand import DIESEL_ROUTE, ELECTRIC_ROUTE, PLAN, SCENARIO, changed, lost

A, B = DIESEL_ROUTE.stops
C, CHARGE, D = ELECTRIC_ROUTE.stops


def test_diesel_route():
    route = Pricer(SCENARIO).route(DIESEL_ROUTE)
    assert astuple(route.cost_parts) == approx(astuple(by_hand.DIESEL_COST))
    assert route.traction_energy == approx(by_hand.DIESEL_TRACTION_L)
    assert route.cooling_energy == approx(by_hand.DIESEL_COOLING_L)
    assert route.co2_kg == approx(by_hand.DIESEL_CO2_KG)
    assert route.satisfaction == approx(by_hand.DIESEL_SATISFACTION)
    assert [(s.arrival, s.wait_min, s.leave, s.load_kg) for s in route.stops] == [
        (450, 15, 495, 200),
        (535, 0, 550, 100),
        (580, 0, 580, 100),
    ]
    assert (route.shift_min, route.peak_load_kg, route.charges) == (180, 600, False)


def test_electric_route():
    route = Pricer(SCENARIO).route(ELECTRIC_ROUTE)
    assert astuple(route.cost_parts) == approx(astuple(by_hand.ELECTRIC_COST))
    assert route.traction_energy == approx(by_hand.ELECTRIC_TRACTION_KWH)
    assert route.cooling_energy == approx(by_hand.ELECTRIC_COOLING_KWH)
    assert route.co2_kg == approx(by_hand.ELECTRIC_CO2_KG)
    assert route.satisfaction == approx(by_hand.ELECTRIC_SATISFACTION)
    battery = np.array([(stop.arrival_battery_kwh, stop.battery_kwh) for stop in route.stops])
    assert battery == approx(np.array(by_hand.ELECTRIC_BATTERY_KWH))
    assert [stop.leave for stop in route.stops] == approx([550, 635, 675, 715])


def test_whole_plan():
    plan = price_plan(SCENARIO, PLAN)
    assert plan.faults == ()
    assert astuple(plan.cost_parts) == approx(astuple(PLAN.cost_parts))
    assert (plan.cost, plan.satisfaction, plan.co2_kg) == approx(astuple(PLAN)[:3])
    assert (plan.distance_km, plan.electric_km_share) == approx((280, 160 / 280))
    assert (plan.on_time_share, plan.worst_late_min) == (0.5, 30)


def without_road(origin, destination):
    sites = SCENARIO.sites
    km = [[straight_km(a, b) for b in sites] for a in sites]
    minutes = [
        [None if (a.id, b.id) == (origin, destination) else straight_km(a, b) for b in sites]
        for a in sites
    ]
    return {"travel": {"distance_km": km, "duration_min": minutes}}


# Each rule, with a limit that the plan meets exactly and one that it just misses.
LIMITS = [
    ("diesel", "capacity_kg", 600, 599.99, "carries 600 kg"),
    ("B", "pickup_kg", 1000, 1000.01, "over its 1,000 kg"),
    ("diesel", "max_shift_min", 180, 179.99, "works 180 min"),
    ("A", "earliest", 465, 465.01, "serves A at 07:45"),
    ("B", "latest", 535, 534.99, "serves B at 08:55"),
    ("W", "open", 400, 400.01, "leaves before W opens"),
    ("E", "close", 715, 714.99, "after E closes"),
    ("electric", "reserve", 10.6 / 70, 10.61 / 70, "below its battery reserve by E"),
    ("S", "setup_min", 5, 5.01, "cannot be there before"),
    ("S", "charge_kw", 60, 59.9, "cannot be there before"),
]


@pytest.mark.parametrize(("owner", "field", "met", "missed", "fault"), LIMITS)
def test_a_limit_binds_exactly(owner, field, met, missed, fault):
    def faults(limit):
        return price_plan(changed(**{owner: {field: limit}}), PLAN).faults

    assert faults(met) == ()
    assert faults(met + (missed - met) * 1e-4) == (), "rounding is forgiven"
    (told,) = faults(missed)
    assert fault in told


@pytest.mark.parametrize(
    ("changes", "route", "fault"),
    [
        ({"A": {"vehicle_types": ["electric"]}}, DIESEL_ROUTE, "is not admitted at A"),
        ({"A": {"vehicle_types": []}}, DIESEL_ROUTE, "is not admitted at A"),
        ({"diesel": {"depot": "E"}}, DIESEL_ROUTE, "must start from its own depot, E"),
        ({"rules": {"departure": "fixed"}}, DIESEL_ROUTE, "leaves after the fixed start at 06:00"),
        ({"rules": {"return_to": "origin"}}, ELECTRIC_ROUTE, "does not return to the depot"),
        ({}, replace(DIESEL_ROUTE, end_depot="E"), "does not end at the depot nearest"),
        ({}, replace(DIESEL_ROUTE, stops=(Visit("A", 449), B)), "cannot be there before 07:30"),
        ({}, replace(DIESEL_ROUTE, stops=()), "serves no customer"),
        ({}, replace(DIESEL_ROUTE, stops=(B, Charge("S", 620, 1))), "cannot charge at S"),
        (
            {"S": {"charge_kw": 0}},
            replace(ELECTRIC_ROUTE, stops=(C, CHARGE), end_depot="W"),
            "cannot charge at S",
        ),
        (
            {},
            replace(ELECTRIC_ROUTE, stops=(C, Charge("S", 590, 58.9), Visit("D", 700))),
            "overfills its battery at S",
        ),
        (
            {"W": {"charge_kw": 50, "close": 490}, "C": {"window_end": 900}},
            replace(ELECTRIC_ROUTE, stops=(Charge("W", 491, 0), Visit("D", 700))),
            "charges at W while it is closed",
        ),
        (without_road("A", "B"), DIESEL_ROUTE, "has no road to B"),
    ],
)
def test_a_broken_rule_is_named(changes, route, fault):
    assert fault in Pricer(changed(**changes)).route(route).faults[0].text


def test_a_missing_road_binds_in_its_own_direction_only():
    assert price_plan(changed(**without_road("B", "A")), PLAN).faults == ()


def test_waiting_drains_the_battery():
    # 3.6 kWh are spare, which run the fridge for 72 min.
    pricer = Pricer(SCENARIO)
    assert not pricer.route(replace(ELECTRIC_ROUTE, stops=(C, CHARGE, Visit("D", 737)))).faults
    assert pricer.route(replace(ELECTRIC_ROUTE, stops=(C, CHARGE, Visit("D", 738)))).faults


def test_every_customer_is_served_or_listed_once_and_the_fleet_is_not_exceeded():
    pricer = Pricer(SCENARIO)
    assert pricer.plan([DIESEL_ROUTE], [Unserved("C", "no")]).faults == (
        "D is in the plan 0 times, not once.",
    )
    assert pricer.plan(
        [*PLAN.routes, Route("diesel", "W", "W", 420, (Visit("B", 450),))]
    ).faults == (
        "B is in the plan 2 times, not once.",
        "The plan uses 2 of diesel, and the fleet has 1.",
    )


def test_unserved_customers_score_nothing():
    plan = Pricer(SCENARIO).plan([ELECTRIC_ROUTE], [Unserved("A", "no"), Unserved("B", "no")])
    assert (plan.faults, plan.satisfaction, plan.on_time_share) == ((), approx(0.3), 0.5)


@pytest.mark.parametrize(
    ("start", "satisfaction", "penalty"),
    [
        (400, 0, 80 * 0.2 + 20 * 1),
        (420, 0, 60 * 0.2),
        (450, 0.5**2, 30 * 0.2),
        (480, 1, 0),
        (540, 1, 0),
        (570, 0.5**3, 30 * 0.5),
        (600, 0, 60 * 0.5),
        (610, 0, 70 * 0.5 + 10 * 2),
    ],
)
def test_satisfaction_and_penalty_around_a_window(start, satisfaction, penalty):
    windows = SCENARIO.customers[0].windows  # 420, 480, 540, 600
    assert satisfaction_at(start, windows, SCENARIO.service) == approx(satisfaction)
    assert penalty_at(start, windows, SCENARIO.service) == approx(penalty)


def test_soft_windows_allow_any_time_at_a_price():
    scenario = changed(rules={"windows": "soft"})
    route = Pricer(scenario).route(replace(DIESEL_ROUTE, stops=(A, Visit("B", 575))))
    assert route.faults == ()
    assert route.cost_parts.penalty == approx(15 * 0.2 + 70 * 0.5 + 10 * 2)


@pytest.mark.parametrize(
    ("given", "windows"),
    [
        ({}, (0, 0, np.inf, np.inf)),
        ({"window_start": 60, "window_end": 90}, (60, 60, 90, 90)),
        ({"earliest": 60, "latest": 90}, (60, 60, 90, 90)),
        ({"earliest": 30, "window_end": 90}, (30, 30, 90, 90)),
        ({"window_end": 90, "latest": 120}, (0, 0, 90, 120)),
    ],
)
def test_a_missing_end_equals_the_same_end_of_the_other_window(given, windows):
    assert Customer(id="A", x=0, y=0, **given).windows == windows


def test_weights():
    assert SCENARIO.satisfaction_shares() == approx([0.4, 0.3, 0.25, 0.05])
    assert changed(A={"weight": 0}).satisfaction_shares() == approx([0, 6 / 12, 5 / 12, 1 / 12])
    all_zero = changed(**{name: {"weight": 0} for name in "ABCD"})
    assert all_zero.satisfaction_shares() == [0.25] * 4


def test_a_pickup_spoils_while_the_doors_are_open_elsewhere():
    route = Route("diesel", "W", "W", 420, (Visit("B", 450), Visit("A", 505)))  # back at 585
    assert Pricer(SCENARIO).route(route).cost_parts.damage == approx(
        lost(800, 0.02, 30)  # B's delivery
        + lost(2000, 0.01, 85)  # A's delivery
        + lost(2000, 0.04, 15)  # A's delivery, at B
        + lost(400, 0.06, 30)  # B's pickup, at A
        + lost(400, 0.02, 120)  # B's pickup, from 465 to the return
    )


@pytest.mark.parametrize("price", [None, 0.2, 0.1])
def test_a_charger_that_is_no_dearer_adds_nothing(price):
    route = Pricer(changed(S={"price_per_kwh": price})).route(ELECTRIC_ROUTE)
    assert route.cost_parts.variable == approx(by_hand.ELECTRIC_COST.variable - 12)


def test_great_circle_distance():
    # A quarter of a meridian, and one degree of the equator across the date line.
    pole, equator = Site(id="N", lat=90, lon=0), Site(id="Q", lat=0, lon=179.5)
    assert straight_km(pole, equator) == approx(6371.0088 * np.pi / 2)
    assert straight_km(equator, Site(id="R", lat=0, lon=-179.5)) == approx(111.19508)


def test_detour_lengthens_distance_and_time():
    first = Pricer(changed(travel={"detour": 1.2})).route(DIESEL_ROUTE).stops[0]
    assert (first.leg_km, first.leg_min) == approx((60, 60))


@pytest.mark.parametrize(
    ("minutes", "text"),
    [(0, "00:00"), (509.6, "08:30"), (1500, "01:00 +1d"), (np.inf, "any time")],
)
def test_clock_text(minutes, text):
    assert clock_text(minutes) == text
