"""Moving stops."""

import random

import pytest
from pytest import approx

from coldroute.manual.editing import NewTrip, SpareTruck, move_stop, spare_trucks
from coldroute.manual.routes import Rounds
from coldroute.model.errors import InputError
from coldroute.model.plan import Unserved
from tests.model.by_hand import DIESEL_ROUTE, ELECTRIC_ROUTE, PLAN, SCENARIO, changed
from tests.model.two_trips import DAY, ROUTE


def test_a_move_within_a_truck_leaves_the_other_trucks_alone():
    moved = move_stop(Rounds(SCENARIO), PLAN, "B", 0, 0)
    assert moved.routes[0].route.customers == ("B", "A")
    assert moved.routes[1].route == ELECTRIC_ROUTE
    assert moved.faults == ()


def test_a_move_that_breaks_a_rule_is_made_and_says_which():
    moved = move_stop(Rounds(SCENARIO), PLAN, "C", 0, 2)
    assert moved.routes[0].route.customers == ("A", "B", "C")
    assert "Truck 1 is not admitted at C." in moved.faults


def test_a_spare_truck_can_take_a_stop_and_an_emptied_one_stays_home():
    rounds = Rounds(changed(diesel={"count": 2, "depot": "W"}))
    assert spare_trucks(rounds, PLAN) == [SpareTruck("diesel", "W")]
    three = move_stop(rounds, PLAN, "B", SpareTruck("diesel", "W"))
    assert three.cost_parts.fixed == 350
    assert spare_trucks(rounds, three.as_plan()) == []
    assert move_stop(rounds, three.as_plan(), "B", 0, 1).cost_parts.fixed == 250


def test_with_no_position_a_stop_goes_where_it_fits_best():
    rounds = Rounds(changed(electric={"battery_kwh": 500}))
    assert move_stop(rounds, PLAN, "D", 0, 0).faults
    fitted = move_stop(rounds, PLAN, "D", 0)
    assert (fitted.routes[0].route.customers[-1], fitted.faults) == ("D", ())


def test_an_unserved_customer_can_be_put_on_a_truck():
    rounds = Rounds(SCENARIO)
    plan = rounds.pricer.plan([DIESEL_ROUTE], [Unserved(name, "No room.") for name in "CD"])
    moved = move_stop(rounds, plan.as_plan(), "D", 0, 2)
    assert ([entry.customer for entry in moved.unserved], moved.faults) == (["C"], ())


@pytest.mark.parametrize(
    ("move", "cause"),
    [(("Z", 0, 0), "no customer Z"), (("A", 2, 0), "no truck 3"), (("A", 1, 3), "no position 4")],
)
def test_a_move_to_nowhere_is_refused(move, cause):
    with pytest.raises(InputError, match=cause):
        move_stop(Rounds(SCENARIO), PLAN, *move)


def test_any_run_of_moves_puts_each_stop_where_asked_and_moves_no_other(town_result):
    scenario, dice = town_result.scenario, random.Random(1)
    rounds, plan = Rounds(scenario), town_result.plans[town_result.picks["green-first"]]
    for _ in range(12):
        customer, truck = dice.choice(scenario.customers).id, dice.randrange(len(plan.routes))
        wanted = [[name for name in route.customers if name != customer] for route in plan.routes]
        position = dice.randint(0, len(wanted[truck]))
        wanted[truck].insert(position, customer)
        moved = move_stop(rounds, plan, customer, truck, position)
        plan = moved.as_plan()
        assert [list(route.customers) for route in plan.routes] == list(filter(None, wanted))
        assert not any("not once" in f or "cannot be there" in f for f in moved.faults)


@pytest.mark.parametrize(
    ("customer", "where", "trips", "broken"),
    [
        ("Q", {"trip": 0, "position": 0}, (("Q", "P"),), ["Too heavy", "Too bulky"]),
        ("Q", {"position": 1}, (("P", "Q"),), ["Too heavy", "Too bulky"]),
        ("Q", {"trip": NewTrip(after=0)}, (("Q",), ("P",)), []),
        ("P", {"trip": NewTrip(after=2)}, (("Q",), ("P",)), []),
    ],
)
def test_a_stop_moves_between_trips_or_to_a_new_one(customer, where, trips, broken):
    rounds = Rounds(DAY)
    moved = move_stop(rounds, rounds.pricer.plan([ROUTE]).as_plan(), customer, 0, **where)
    assert moved.routes[0].route.trips == trips
    assert [fault.rule for fault in moved.broken] == broken


def test_a_move_and_its_reverse_restore_the_plan(town_result):
    rounds, plan = (
        Rounds(town_result.scenario),
        town_result.plans[town_result.picks["service-first"]],
    )
    truck = max(range(len(plan.routes)), key=lambda index: len(plan.routes[index].customers))
    first = plan.routes[truck].customers[0]
    away = move_stop(rounds, plan, first, truck, 3).as_plan()
    assert move_stop(rounds, away, first, truck, 0, origin=plan).as_plan().routes == plan.routes


def test_a_changed_route_is_timed_for_the_service_that_it_gave():
    rounds = Rounds(SCENARIO)
    cheapest = rounds.cheapest([["A", "B"]], "diesel", "W")
    best = rounds.for_service(cheapest)[-1]
    plan = rounds.pricer.plan([best.route, ELECTRIC_ROUTE]).as_plan()
    moved = move_stop(rounds, plan, "D", 0, 2)
    assert best.satisfaction > cheapest.satisfaction
    assert moved.routes[0].satisfaction == approx(best.satisfaction + rounds.shares["D"])
