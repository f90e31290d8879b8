"""Work that the kernels leave out must not change what they would have found."""

import math
from contextlib import closing
from unittest.mock import patch

import numpy as np
from pytest import approx, mark

from coldroute.inputs.samples import load_sample
from coldroute.search.kernels.draft import KEPT
from coldroute.search.kernels.moves.editing import begin_edit, count_moved, eject, link, touch
from coldroute.search.kernels.problem import NONE
from coldroute.search.kernels.route import recall
from coldroute.search.kernels.route.gaps import refresh_gaps
from coldroute.search.kernels.route.update import gather, settle
from coldroute.search.kernels.tasks import SEARCH, perform
from coldroute.search.runtime import encoding
from coldroute.search.runtime.thread_pool import SearchTask, ThreadPool
from coldroute.search.runtime.tours import route_tour, trips_tour
from tests.search.test_estimates import WEIGHTS, first_plan
from tests.search.test_rules_in_the_search import BREAKS, ELECTRIC, a_day, cheapest


def loaded(pool, tour):
    worker = pool._prepare(SEARCH, SearchTask(tour, WEIGHTS, seed=0))
    perform(pool.problem, worker)
    begin_edit(worker)
    return worker


def figures(worker, number):
    gaps = worker.nodes["route"] == number
    parts = (worker.nodes[["km", "ready", "due"]], worker.summaries, worker.calms, worker.loads)
    route = worker.routes[number][["km", "driving_min", "least_shift_min", "room"]]
    return np.concatenate([*(np.ravel(part[gaps].tolist()) for part in parts), route.tolist()])


def test_an_insertion_leaves_the_gaps_as_a_fresh_look_at_the_route_would():
    problem, beside_a_reload = encoding.encode(load_sample("wholesaler")), 0
    with closing(ThreadPool(problem, threads=1)) as pool:
        worker = loaded(pool, tour := first_plan(pool))
        for customer in tour["customer"][(tour["vehicle"] < 0) & (tour["reloads"] == 0)].tolist():
            number, previous = worker.nodes[customer][["route", "previous"]].tolist()
            eject(worker, customer)
            assert refresh_gaps(problem, worker, number, NONE)
            link(worker, customer, previous)
            assert refresh_gaps(problem, worker, number, customer)
            patched = figures(worker, number)
            assert refresh_gaps(problem, worker, number, NONE)
            assert patched == approx(figures(worker, number))
            beside_a_reload += worker.routes[number]["trips"] > 1
    assert beside_a_reload > 10


def test_a_route_too_dear_for_one_bound_is_priced_for_a_higher_and_then_recalled():
    problem = encoding.encode(a_day([{"x": 70}, {"x": 80}], {"cost_per_min": 1, "breaks": BREAKS}))
    with closing(ThreadPool(problem, threads=1)) as pool:
        worker = loaded(pool, route_tour([2, 1], 0, 0))
        worker.state.tasks += 1
        count, route = gather(problem, worker, 0, NONE, NONE, False), worker.for_python().routes[0]
        with patch.object(recall, "price", wraps=recall.price) as price:
            kept = [
                recall.price_and_keep(problem, worker, count, route, bound)
                for bound in (20, 10, math.inf, math.inf)
            ]
    assert (kept, price.call_count) == ([False, False, True, True], 2)
    assert worker.drafts[KEPT]["cost"] == approx(160 + 160 + 45)


@mark.parametrize(("dock_kw", "minutes"), [(6, 140 + 45 + 20 / 2), (60, 140 + 45)])
def test_a_charger_on_the_way_is_used_where_it_beats_the_dock(dock_kw, minutes):
    """Two loads of 70 km lack 24.5 kWh. The slow dock gives 4.5 of them while the van reloads."""
    van = ELECTRIC | {"battery_kwh": 115.5, "max_trips": 2, "reload_min": 45, "cost_per_min": 1}
    station = {"id": "S", "x": 20, "y": 0, "charge_kw": 120}
    day = a_day([{"x": 35, "demand_kg": 100}] * 2, van, {"charge_kw": dock_kw}, stations=[station])
    with patch.object(encoding, "_THOROUGH_CUSTOMERS", 0):
        problem = encoding.encode(day)
    with closing(ThreadPool(problem, threads=1)) as pool:
        first_plan(pool)
        (bill,) = pool.write_out(trips_tour([[2], [3]], 0, 0), WEIGHTS)[0]
    assert bill["shift_min"] == approx(minutes, abs=0.1)


def test_a_measure_that_seldom_binds_still_holds_where_it_does():
    """Cages fill a van first, but two pickups side by side are too heavy for one."""
    orders = [{"x": n, "demand_kg": 1, "demand_units": {"cages": 1}} for n in range(1, 23)]
    orders[-2:] = [order | {"pickup_kg": 60} for order in orders[-2:]]
    van = {"count": 9, "cost_per_min": 1, "capacity_units": {"cages": 6}}
    day = a_day(orders, van)
    rules = encoding.encode(day).rules
    assert (rules.measures, rules.gap_measures) == (2, 1)
    plan = cheapest(day)
    assert not plan.unserved
    assert not any({"C20", "C21"} <= set(route.customers) for route in plan.routes)


def test_only_a_customer_who_changes_route_counts_as_moved():
    problem = encoding.encode(a_day([{"x": 10}] * 4, {"count": 2, "cost_per_min": 1}))
    with closing(ThreadPool(problem, threads=1)) as pool:
        worker = loaded(pool, np.hstack([route_tour([1, 2, 3], 0, 0), route_tour([4], 0, 0)]))
        for after, moved in ((3, 0), (4, 1)):
            for number in (0, 1):
                touch(problem, worker, number)
            eject(worker, 1)
            link(worker, 1, after)
            assert settle(problem, worker, 0) and count_moved(problem, worker) == moved
