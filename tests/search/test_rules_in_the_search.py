"""The search chooses reloads, breaks and the sides of closures well, and knows whom to serve."""

import math
import os
import subprocess
import sys
from contextlib import closing
from itertools import pairwise, permutations, product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from coldroute.evaluation.pricing import Pricer
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.search.runtime.encoding import encode
from coldroute.search.runtime.plans import Translator
from coldroute.search.runtime.thread_pool import ThreadPool
from coldroute.search.scheduler import Scheduler
from coldroute.search.settings import Settings
from coldroute.solver import solve
from tests.search.by_trial import feasible_timings
from tests.search.test_kernels import check_against_the_plain_evaluator

VAN = {"id": "van", "power": "diesel", "count": 1, "capacity_kg": 100, "cost_per_km": 1}
ELECTRIC = {"power": "electric", "battery_kwh": 100, "energy_empty_per_km": 1}
BREAKS = {"minutes": 45, "after_driving_min": 130, "after_work_min": 200}


def a_day(customers, van, depot=None, **more):
    """A km is a minute."""
    return Scenario.parse(
        {
            "format": 2,
            "depots": [{"id": "D", "x": 0, "y": 0} | (depot or {})],
            "customers": [{"id": f"C{n}", "x": 0, "y": 0} | c for n, c in enumerate(customers)],
            "vehicle_types": [VAN | van],
            "travel": {"speed_kmh": 60},
        }
        | more
    )


def cheapest(day, **settings):
    result = solve(day, Controls(), Settings(generations=2, threads=1, only="cost", **settings))
    check_against_the_plain_evaluator(result)
    return result.plans[0]


def short_day(seed, size, **van):
    rng, customers = np.random.default_rng(seed), []
    for _ in range(size):
        opens, shuts = rng.uniform(0, 300), rng.uniform(100, 400)
        customer = {"x": rng.uniform(-45, 45), "y": rng.uniform(-45, 45), "service_min": 20}
        customer |= {"demand_kg": rng.uniform(25, 70), "ready": rng.choice([0, 0, 150]).item()}
        customer |= {"earliest": opens, "latest": opens + 400, "closed": [[shuts, shuts + 60]]}
        customers.append(customer)
    return a_day(customers, {"cost_per_min": 0.5, "max_trips": 3, "reload_min": 15} | van)


def all_trips(names):
    for order, cuts in product(permutations(names), product((0, 1), repeat=len(names) - 1)):
        edges = [0, *(place for place, cut in enumerate(cuts, 1) if cut), len(order)]
        yield [order[first:end] for first, end in pairwise(edges)]


@pytest.mark.parametrize("seed", range(8))
def test_no_other_departure_or_place_for_the_breaks_is_cheaper(seed):
    day = short_day(
        seed, 3, breaks=BREAKS, capacity_kg=500, overtime_after_min=250, overtime_per_min=1
    )
    pricer, trips = Pricer(day), [("C0", "C1"), ("C2",)]
    tried = feasible_timings(pricer, day.vehicle_types[0], "D", trips, step_min=20)
    best = min((detail.cost for detail in tried), default=math.inf)
    route = Scheduler(day).schedule(["C0", "C1", "C2"], "van", "D", reload_before=["C2"])
    assert route or best == math.inf
    if route:
        assert route.trips == tuple(trips) and pricer.route(route).faults == ()
        assert pricer.route(route).cost <= best + 1e-3


@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_the_best_of_all_orders_and_reloads(seed):
    day = short_day(seed, 4, breaks=BREAKS if seed % 2 else None, max_trips=4)
    scheduler, pricer, costs = Scheduler(day), Pricer(day), []
    for trips in all_trips([customer.id for customer in day.customers]):
        order = [name for trip in trips for name in trip]
        if route := scheduler.schedule(order, "van", "D", [trip[0] for trip in trips[1:]]):
            costs.append(pricer.route(route).cost)
    plan = cheapest(day)
    assert len(plan.routes[0].trips) > 1
    assert plan.cost == approx(min(costs), rel=1e-5)


def test_a_break_hides_in_a_wait():
    """Leaving at 0, the van waits 50 minutes for the second customer anyway."""
    customers = [{"x": 50, "latest": 50}, {"x": 100, "earliest": 150, "latest": 150}]
    (route,) = cheapest(day := a_day(customers, {"breaks": BREAKS, "cost_per_min": 1})).routes
    assert (len(route.breaks), Pricer(day).route(route).shift_min) == (1, approx(250))


def test_a_break_hides_in_a_charge():
    """160 km need 60 kWh more than the battery holds, which take an hour."""
    station = {"id": "S", "x": 80, "y": 0, "charge_kw": 60}
    day = a_day([{"x": 80}], ELECTRIC | {"breaks": BREAKS, "cost_per_min": 1}, stations=[station])
    (route,) = cheapest(day).routes
    assert (len(route.breaks), Pricer(day).route(route).shift_min) == (1, approx(220, abs=0.1))


def test_a_truck_charges_while_it_reloads():
    """Two full loads, 70 km each: the 40 kWh that are missing fit in the reload's 45 minutes."""
    van = ELECTRIC | {"max_trips": 2, "reload_min": 45, "cost_per_min": 1}
    day = a_day([{"x": 35, "demand_kg": 100}] * 2, van, {"charge_kw": 60, "setup_min": 5})
    (route,) = cheapest(day).routes
    assert [stop.kind for stop in route.stops] == ["customer", "reload", "customer"]
    assert Pricer(day).route(route).shift_min == approx(185, abs=0.1)


@pytest.mark.parametrize(("wanted", "start"), [(110, 90), (190, 200)])
def test_a_visit_takes_the_nearer_side_of_a_closure(wanted, start):
    window = {"earliest": 0, "window_start": wanted, "window_end": wanted, "latest": 400}
    customer = {"x": 10, "service_min": 10, "closed": [[100, 200]]} | window
    day = a_day([customer], {}, service={"early_per_min": 1, "late_per_min": 1})
    assert cheapest(day).routes[0].stops[0].start == approx(start)


def test_waiting_is_free_up_to_the_least_pay():
    """Waiting costs 1 a minute once it is paid for, and being early only 0.5."""
    early = {"x": 10, "latest": 10}, {"x": 10, "earliest": 0, "window_start": 300, "latest": 400}
    van = {"cost_per_min": 1, "min_paid_min": 120}
    (route,) = cheapest(a_day(early, van, service={"early_per_min": 0.5})).routes
    assert route.stops[1].start == approx(110)


@pytest.mark.parametrize("algorithm", ["insga3", "insga3-paper", "nsga2"])
def test_priorities_decide_who_is_served_when_trucks_are_short(algorithm):
    orders = [(90, 1), (40, 5), (70, 2)]
    day = a_day([{"x": 5, "demand_kg": kg, "weight": weight} for kg, weight in orders], {})
    assert cheapest(day, algorithm=algorithm).routes[0].customers == ("C1",)


@pytest.mark.parametrize("ring", [2, 3, 12])
def test_customers_on_a_one_way_ring_are_served_together(ring):
    km = np.full((ring + 1, ring + 1), np.inf)
    np.fill_diagonal(km, 0)
    km[np.arange(ring + 1), np.roll(np.arange(ring + 1), -1)] = 5
    day = a_day([{"demand_kg": 1}] * ring, {}, travel={"distance_km": km, "duration_min": km})
    for plan in (cheapest(day), *solve(day, Controls(), Settings(generations=2, threads=1)).plans):
        assert (plan.unserved, plan.cost) == ((), 5 * (ring + 1))


def test_goods_that_miss_a_fixed_departure_go_on_a_second_trip():
    customers = [{"x": 10, "ready": 60}, {"x": 20}]
    day = a_day(customers, {"max_trips": 2}, rules={"departure": "fixed"})
    assert cheapest(day).routes[0].trips == (("C1",), ("C0",))


def test_trips_that_the_truck_may_no_longer_make_are_neither_timed_nor_carried_over():
    customers = [{"x": 10, "demand_kg": 100}, {"x": 20, "demand_kg": 100}]
    earlier = cheapest(a_day(customers, {"max_trips": 2, "fixed_cost": 50, "count": 2}))
    assert len(earlier.routes[0].trips) == 2
    day = a_day(customers, {"fixed_cost": 50, "count": 2, "capacity_kg": 200})
    assert Scheduler(day).schedule(["C0", "C1"], "van", "D", reload_before=["C1"]) is None
    with closing(ThreadPool(encode(day), threads=1)) as pool:
        assert not Translator(day, pool).tour(earlier.routes, [1, 2])["reloads"].any()
    result = solve(day, Controls(), Settings(generations=1, threads=1), earlier=[earlier])
    check_against_the_plain_evaluator(result)


def test_a_route_too_long_to_price_at_every_stop_is_built_whole():
    places = np.random.default_rng(1).uniform(-40, 40, (158, 2)).tolist()
    stations = [{"id": f"S{x}", "x": x, "y": y, "charge_kw": 90} for x, y in places[:8]]
    customers = [{"x": x, "y": y, "service_min": 2} for x, y in places[8:]]
    day = a_day(customers, ELECTRIC | {"cost_per_min": 1, "breaks": BREAKS}, stations=stations)
    result = solve(day, Controls(), Settings(generations=1, threads=1), should_stop=lambda: True)
    check_against_the_plain_evaluator(result)
    assert result.plans[0].unserved == ()


def test_the_kernels_run_with_the_compiler_off():
    script = (
        "from tests.search.test_rules_in_the_search import *\n"
        "from coldroute.search.runtime import context\n"
        "context._GENERATION_WORK = 5e4\n"
        "plan = cheapest(short_day(1, 4, breaks=BREAKS, max_trips=4))\n"
        "print(len(plan.unserved), bool(plan.routes[0].breaks))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    assert done.stdout.split() == ["0", "True"], done.stderr
