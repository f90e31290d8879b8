"""The compiled evaluator and search against the plain evaluator, and against figures on paper."""

from contextlib import closing
from dataclasses import asdict, replace
from itertools import permutations

import pytest
from hypothesis import given, settings
from pytest import approx

from coldroute.evaluation.pricing import Pricer
from coldroute.model.plan import Charge
from coldroute.model.result import Controls
from coldroute.search.jit.compiling import warm_up
from coldroute.search.runtime.encoding import encode
from coldroute.search.runtime.plans import Translator
from coldroute.search.runtime.thread_pool import ThreadPool
from coldroute.search.runtime.tours import joined, route_tour
from coldroute.search.scheduler import Scheduler
from coldroute.search.settings import Settings
from coldroute.solver import solve
from tests.model import by_hand
from tests.model.by_hand import SCENARIO, changed
from tests.search.random_days import days


def check_against_the_plain_evaluator(result):
    pricer = Pricer(result.scenario)
    for plan in result.plans:
        plain = pricer.plan(plan.routes, plan.unserved)
        assert plain.faults == ()
        assert asdict(plan.cost_parts) == approx(asdict(plain.cost_parts), rel=1e-7, abs=1e-7)
        assert (plan.cost, plan.satisfaction, plan.co2_kg) == approx(
            (plain.cost, plain.satisfaction, plain.co2_kg), rel=1e-7, abs=1e-7
        )


@settings(max_examples=80)
@given(days())
def test_every_plan_keeps_the_rules_at_the_plain_evaluators_price(day):
    check_against_the_plain_evaluator(solve(day, Controls(), Settings(generations=1, threads=1)))


@settings(max_examples=12)
@given(days())
def test_so_do_the_papers_repair_and_the_search_for_one_goal(day):
    for aim in ({"algorithm": "insga3-paper"}, {"only": "co2"}):
        asked = Settings(generations=1, threads=1, **aim)
        check_against_the_plain_evaluator(solve(day, Controls(), asked))


def test_the_compiled_price_of_the_diesel_route_on_paper():
    """Only the times on paper are feasible here; the limits that force them cost nothing."""
    day = changed(
        W={"open": 400},
        A={"earliest": 465},
        B={"latest": 535},
        rules={"departure": "fixed"},
    )
    warm_up()
    with closing(ThreadPool(encode(day), threads=1)) as pool:
        translator = Translator(day, pool)
        tour = translator.tour([by_hand.DIESEL_ROUTE], [3, 4])  # after three chargers
        plan = translator.plan(tour, (1, 1, 1), served_share=0.7)
    assert [stop.start for stop in plan.routes[0].stops] == approx([465, 535])
    assert asdict(plan.cost_parts) == approx(asdict(by_hand.DIESEL_COST))
    assert plan.co2_kg == approx(by_hand.DIESEL_CO2_KG)


def test_the_electric_route_on_paper_charges_only_what_it_needs():
    route = Scheduler(SCENARIO).schedule(["C", "D"], "electric", "W")
    (charge,) = (stop for stop in route.stops if isinstance(stop, Charge))
    # On paper it takes 40 kWh and ends 3.6 kWh above its reserve.
    assert (charge.charger, charge.charge_kwh) == ("S", approx(36.4, abs=0.05))
    assert Pricer(SCENARIO).route(route).faults == ()


@pytest.mark.parametrize("chargers", [2, 5, 20])
def test_any_number_of_chargers_in_a_row_bridges_a_long_way(chargers):
    names = [f"S{n}" for n in range(1, chargers + 1)]
    day = SCENARIO.replace(
        depots=[{"id": "W", "x": 0, "y": 0}],
        stations=[{"id": s, "x": 80 * n, "y": 0, "charge_kw": 100} for n, s in enumerate(names, 1)],
        customers=[{"id": "far", "x": 80 * chargers + 40, "y": 0, "demand_kg": 10}],
        vehicle_types=[SCENARIO.vehicle_types[1].replace(max_shift_min=None)],
    )
    route = Scheduler(day).schedule(["far"], "electric", "W")
    assert [getattr(stop, "charger", "far") for stop in route.stops] == [
        *(*names, "far", *names[::-1])
    ]
    assert Pricer(day).route(route).faults == ()


def test_routes_with_more_charges_than_one_write_out_holds_are_all_written():
    truck = SCENARIO.vehicle_types[1].replace(max_shift_min=None, count=30)
    day = SCENARIO.replace(
        depots=[{"id": "W", "x": 0, "y": 0}],
        stations=[{"id": f"S{n}", "x": 80 * n, "y": 0, "charge_kw": 100} for n in range(1, 7)],
        customers=[{"id": f"C{n}", "x": 500, "y": n / 9, "demand_kg": 10} for n in range(30)],
        vehicle_types=[truck],
    )
    warm_up()
    with closing(ThreadPool(encode(day), threads=1)) as pool:
        tour = joined(route_tour([customer], 0, 0) for customer in range(7, 37))
        plan = Translator(day, pool).plan(tour, (1, 0, 0), served_share=1.0)
    assert [len(route.stops) for route in plan.routes] == [13] * 30
    assert Pricer(day).plan(plan.routes, ()).faults == ()


@pytest.mark.parametrize("order", ["AB", "BA"])
def test_no_shift_of_the_times_makes_a_route_cheaper(order):
    day = changed(rules={"windows": "soft"}, service={"alpha": 1, "beta": 1})
    route, pricer = Scheduler(day).schedule(list(order), "diesel", "W"), Pricer(day)
    for first in range(3):
        for minutes in (-20, -1, 1, 20):
            stops = [
                replace(stop, start=stop.start + minutes * (number >= first))
                for number, stop in enumerate(route.stops, 1)
            ]
            depart = route.depart + minutes * (first == 0)
            moved = pricer.route(replace(route, depart=depart, stops=tuple(stops)))
            assert moved.faults or moved.cost >= pricer.route(route).cost - 1e-3


def test_the_search_finds_the_best_of_all_orders(town):
    truck = town.vehicle_types[0].replace(count=1, capacity_kg=9000, max_shift_min=None)
    day = town.replace(
        customers=town.customers[:6], vehicle_types=[truck], today=(), rules={"windows": "soft"}
    )
    scheduler, pricer, depot = Scheduler(day), Pricer(day), day.depots[0].id
    routes = [
        scheduler.schedule(order, truck.id, depot)
        for order in permutations(customer.id for customer in day.customers)
    ]
    (plan,) = solve(day, Controls(), Settings(generations=2, only="cost")).plans
    assert plan.cost == approx(min(pricer.route(r).cost for r in routes if r), rel=1e-5)
