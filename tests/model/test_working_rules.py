"""A day with two trips, a charge at the dock and a break, worked out on paper."""

import json
from dataclasses import astuple, replace

import pytest
from pytest import approx

from coldroute.evaluation.pricing import Pricer
from coldroute.model.errors import InputError
from coldroute.model.plan import Reload, Visit
from coldroute.model.result import Result
from coldroute.storage import files
from tests.model import by_hand, two_trips
from tests.model.by_hand import changed
from tests.model.two_trips import DAY, ROUTE

P, RELOAD, Q = ROUTE.stops
RULE = DAY.vehicle_types[0].breaks


def broken(route=ROUTE, **changes):
    return Pricer(changed(DAY, **changes)).route(route).faults


def test_prices():
    route = Pricer(DAY).route(ROUTE)
    assert route.faults == ()
    assert astuple(route.cost_parts) == approx(astuple(two_trips.COST))
    assert (route.traction_energy, route.cooling_energy) == approx((75, 19.5))
    assert [stop.battery_kwh for stop in route.stops] == approx([73.45, 86.8, 57.9, 37.5])


def test_trips_breaks_and_measures():
    route = Pricer(DAY).route(ROUTE)
    assert [(t.depart, t.back, t.load_kg, t.distance_km) for t in route.trips] == [
        (400, 480, 1000, 60),
        (520, 650, 500, 80),
    ]
    assert [(s.kind, s.trip, s.arrival, s.leave, s.load_units["cages"]) for s in route.stops] == [
        ("customer", 0, 430, 450, 3),
        ("reload", 1, 480, 520, 4),
        ("customer", 1, 590, 610, 0),
        ("return", 1, 650, 650, 0),
    ]
    assert [astuple(rest) for rest in route.breaks] == [(530, 560, 2, "leg", 70)]
    assert (route.driving_min, route.shift_min) == (140, 250)


@pytest.mark.parametrize(
    ("owner", "field", "met", "missed", "rule", "stop", "excess"),
    [
        ("van", "capacity_units", {"cages": 6}, {"cages": 5}, "Too bulky", None, 1),
        ("P", "pickup_units", {"cages": 6}, {"cages": 8}, "Too bulky", None, 2),
        ("Q", "demand_units", {"m3": 99}, {"cages": 7}, "Too bulky", 1, 1),
        ("van", "max_trips", 2, 1, "Too many trips", 1, 1),
        ("van", "reload_min", 40, 45, "Too little time", 2, 5),
        ("P", "ready", 400, 401, "Goods not ready", 0, 1),
        ("Q", "ready", 520, 523, "Goods not ready", 2, 3),
        ("van", "max_driving_min", 140, 139, "Too much driving", 3, 1),
        ("van", "shift_start", 400, 402, "Outside the shift", None, 2),
        ("van", "shift_end", 650, 648, "Outside the shift", 3, 2),
        ("Q", "closed", [[500, 590], [610, 700]], [[609, 700]], "Closed", 2, 1),
        ("Q", "max_aboard_min", 70, 69, "Too long aboard", 2, 1),
        ("Q", "depot", "W", "E", "Wrong depot", 2, 0),
        ("van", "products", ["frozen", "chilled"], ["frozen"], "No admitted truck", 2, 0),
        ("van", "breaks", RULE, RULE.replace(after_driving_min=69), "No break", 2, 1),
        ("van", "breaks", RULE, RULE.replace(after_work_min=128), "No break", 2, 2),
    ],
)
def test_a_limit_binds_exactly(owner, field, met, missed, rule, stop, excess):
    assert broken(**{owner: {field: met}}) == ()
    fault = broken(**{owner: {field: missed}})[0]
    assert (fault.rule, fault.stop, fault.excess) == (rule, stop, approx(excess))


def test_the_smaller_cap_on_time_aboard_holds_and_a_pickup_counts_to_the_reload():
    products = DAY.products | {"frozen": DAY.products["frozen"].replace(max_aboard_min=29)}
    day = changed(DAY, P={"max_aboard_min": 500}).replace(products=products)
    assert [fault.text for fault in Pricer(day).route(ROUTE).faults] == [
        "has the goods for P aboard for 30 min, over the limit of 29 min",
        "has the pickup from P aboard for 30 min, over the limit of 29 min",
    ]


def test_a_zone_refuses_a_diesel():
    diesel = replace(ROUTE, stops=(P, replace(RELOAD, charge_kwh=0), Q), breaks=(510,))
    assert broken(diesel, van={"power": "diesel"}) == ()
    (fault,) = broken(diesel, van={"power": "diesel"}, Q={"electric_only": True})
    assert "for electric trucks only" in fault.text


@pytest.mark.parametrize(
    ("start", "during"),
    [(440, "work"), (499, "work"), (500, "charge"), (559, "leg"), (560, "wait"), (565, "work")],
)
def test_where_a_break_may_fall(start, during):
    lax = {"breaks": {"minutes": 30}}
    route = Pricer(changed(DAY, van=lax)).route(replace(ROUTE, breaks=(start,)))
    assert route.breaks[0].during == during
    assert [fault.rule for fault in route.faults] == ["Misplaced break"] * (during == "work")


def test_a_break_that_outlasts_a_charge_holds_up_the_next_leg():
    assert Pricer(DAY).route(replace(ROUTE, breaks=(500,))).stops[2].arrival == 570


@pytest.mark.parametrize(
    ("stops", "told"),
    [
        ((P, RELOAD), "serves no customer on trip 2"),
        ((P, Reload("E", 520), Visit("Q", 700)), "which is not the depot that it left"),
    ],
)
def test_a_reload_is_at_the_start_depot_and_for_someone(stops, told):
    assert any(told in fault.text for fault in broken(replace(ROUTE, stops=stops)))


def test_format_2_is_claimed_only_by_a_file_that_uses_it():
    def written(record):
        return json.loads(files.to_json(record))

    plain = written(Result(scenario=by_hand.SCENARIO.replace(format=2), plans=[by_hand.PLAN]))
    assert (plain["format"], plain["scenario"]["format"]) == (1, 1)
    assert "breaks" not in plain["plans"][0]["routes"][0]
    assert written(changed(A={"note": "Ring twice"}))["format"] == 2
    result = Result(scenario=DAY, plans=[Pricer(DAY).plan([ROUTE]).as_plan()])
    assert written(result)["format"] == 2
    assert files.from_json(files.to_json(result)) == result


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"P": {"demand_units": dict.fromkeys("abcd", 1)}}, "5 measures besides kg"),
        ({"P": {"closed": [[700, 600]]}}, "closed period that ends before it starts"),
        ({"P": {"depot": "Z"}}, "names the depot Z"),
        ({"van": {"products": ["ice"]}}, "names the product ice"),
        ({"van": {"shift_start": 600, "shift_end": 60}}, "shift that ends before it starts"),
        ({"van": {"max_trips": 0}}, "max_trips"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused(changes, told):
    with pytest.raises(InputError, match=told):
        changed(DAY, **changes)
