"""Days above the thorough size are searched on estimates, which must never reach a result."""

import math
from contextlib import closing
from itertools import product
from unittest.mock import patch

import numpy as np
from hypothesis import given, settings
from pytest import approx, mark

from coldroute.inputs.samples import load_sample
from coldroute.search.jit.compiling import warm_up
from coldroute.search.kernels.moves import screening
from coldroute.search.kernels.moves.editing import NOW, begin_edit, eject, link, touch, undo_edit
from coldroute.search.kernels.route.gaps import head_of
from coldroute.search.kernels.route.pricing import price
from coldroute.search.kernels.route.update import gather, settle, settle_roughly, take_back_if_same
from coldroute.search.kernels.tasks import SEARCH, perform
from coldroute.search.runtime import encoding
from coldroute.search.runtime.thread_pool import SearchTask, ThreadPool
from coldroute.search.runtime.tours import loose_tour, placed, route_tour, routes_of, taken_out
from tests.search.random_days import days
from tests.search.test_rules_in_the_search import a_day

WEIGHTS = (1.0, 200.0, 0.3)


def first_plan(pool):
    warm_up()
    everyone = range(pool.problem.rules.first_customer, len(pool.problem.sites))
    return placed(pool.search(SearchTask(loose_tour(everyone), WEIGHTS, 1)).best.tour)


def estimate_and_price(pool, route, customer):
    """Of the likeliest gap on one route of the first truck and depot."""
    problem, worker = pool.problem, pool._prepare(SEARCH, SearchTask(route, WEIGHTS, seed=0))
    perform(problem, worker)
    worker.nearby[0], worker.state.most_added = head_of(problem, 0), math.inf
    with patch.object(screening, "_BLINK_RATE", 0):
        screening.screen(problem, worker, customer, 1, False, 1)
    estimate, gap, _ = worker.shortlist[0].tolist()
    count = gather(problem, worker, 0, customer, gap, False)
    return estimate, price(problem, worker, count, 0, 0, math.inf) - worker.routes[0]["score"]


@settings(max_examples=60)
@given(days())
def test_every_plan_found_on_estimates_is_written_out_at_its_figures(day):
    with patch.object(encoding, "_THOROUGH_CUSTOMERS", 0):
        problem = encoding.encode(day)
    with closing(ThreadPool(problem, threads=1)) as pool:
        if not len(tour := first_plan(pool)):
            return
        hot = SearchTask(tour, WEIGHTS, 2, 300_000, (30.0, 30.0), wants_finds=True)
        walked = pool.search(hot)
        hot.tour, hot.mates = walked.last.tour, [tour, *(find.tour for find in walked.finds[:9])]
        crossed = pool.search(hot)
        for plan in (walked.last, walked.best, crossed.best, *walked.finds, *crossed.finds):
            bills = pool.write_out(plan.tour, WEIGHTS)[0]
            assert [bills[name].sum() for name in ("cost", "loss", "co2_kg")] == approx(plan.point)


def test_an_estimate_is_near_the_price_but_for_its_allowances(town, monkeypatch):
    for name in ("_KNOCK_ON", "_WAIT_LEFT"):
        monkeypatch.setattr(f"coldroute.search.kernels.route.estimate.{name}", (1.0, 1.0))
    monkeypatch.setattr("coldroute.search.kernels.route.estimate._WAIT_USED", (0.0, 0.0))
    diesel = [kind for kind in town.vehicle_types if not kind.electric]
    problem = encoding.encode(town.replace(vehicle_types=[diesel[0].replace(count=25)]))
    estimates, prices = [], []
    with closing(ThreadPool(problem, threads=1)) as pool:
        for route in (route for route in routes_of(first_plan(pool)) if len(route) > 1):
            for customer in route["customer"].tolist():
                rest = placed(taken_out(route, np.array([customer])))
                estimate, added = estimate_and_price(pool, rest, customer)
                estimates.append(estimate)
                prices.append(added)
    errors = np.abs(np.subtract(estimates, prices))[np.isfinite(prices)]
    assert len(errors) > 15 and np.median(errors) < 0.13 * np.median(prices)


@mark.parametrize(
    ("after_work_min", "after_driving_min", "added"),
    [(200, 200, 90), (100, 200, 135), (200, 70, 135)],
)
def test_an_estimate_counts_the_break_that_a_stop_makes_due(
    after_work_min, after_driving_min, added
):
    """The stop adds 40 km and 50 minutes to a day of 60, at 1 for each km and each minute."""
    warm_up()
    due = {"after_work_min": after_work_min, "after_driving_min": after_driving_min}
    customers = [{"x": 20, "service_min": 20}, {"x": 40, "service_min": 10}]
    van = {"cost_per_min": 1, "breaks": {"minutes": 45} | due}
    problem = encoding.encode(a_day([c | {"demand_kg": 1} for c in customers], van))
    first = problem.rules.first_customer
    with closing(ThreadPool(problem, threads=1)) as pool:
        figures = estimate_and_price(pool, route_tour([first], 0, 0), first + 1)
    assert figures == approx((added, added))


def test_the_floor_on_wages_rules_out_no_gap_that_would_have_been_chosen():
    problem, asked = encoding.encode(load_sample("wholesaler")), 0
    with closing(ThreadPool(problem, threads=1)) as pool, patch.object(screening, "_BLINK_RATE", 0):
        tour = first_plan(pool)
        out = tour["customer"][::3]
        worker = pool._prepare(SEARCH, SearchTask(placed(taken_out(tour, out)), WEIGHTS, seed=0))
        perform(problem, worker)
        for number, customer in product(range(worker.state.span), out.tolist()):
            worker.nearby[0], worker.state.most_added = head_of(problem, number), math.inf
            screening.screen(problem, worker, customer, 1, False, 1)
            if worker.state.listed:
                worker.state.most_added = worker.shortlist[0]["value"] + 1e-3
                screening.screen(problem, worker, customer, 1, False, 1)
                asked += 1
                assert worker.state.listed
    assert asked > 20


def test_a_rough_score_follows_what_leaving_a_customer_out_saves():
    problem, errors, savings = encoding.encode(load_sample("wholesaler")), [], []
    with closing(ThreadPool(problem, threads=1)) as pool:
        tour = first_plan(pool)
        worker = pool._prepare(SEARCH, SearchTask(tour, WEIGHTS, seed=0))
        perform(problem, worker)
        for customer in tour["customer"].tolist():
            number = int(worker.nodes[customer]["route"])
            scores = [worker.routes[number]["score"]]
            for scoring in (settle, settle_roughly):
                begin_edit(worker)
                touch(problem, worker, number)
                eject(worker, customer)
                assert scoring(problem, worker, number)
                scores.append(worker.routes[number]["score"])
                undo_edit(worker)
            before, priced, rough = scores
            errors.append(abs(rough - priced))
            savings.append(before - priced)
    assert 0 < np.median(errors) < 0.1 * np.median(savings)


@mark.parametrize("same", [True, False])
def test_a_route_put_together_as_it_was_gets_its_price_back(town, same):
    problem = encoding.encode(town)
    with closing(ThreadPool(problem, threads=1)) as pool:
        route = max(routes_of(first_plan(pool)), key=len)
        worker = pool._prepare(SEARCH, SearchTask(route, WEIGHTS, seed=0))
        perform(problem, worker)
        (first, second), totals = route["customer"][:2].tolist(), worker.totals[NOW].tolist()
        begin_edit(worker)
        touch(problem, worker, 0)
        eject(worker, second)
        assert settle(problem, worker, 0)
        link(worker, second, first if same else head_of(problem, 0))
        settle_roughly(problem, worker, 0)
        take_back_if_same(worker, 0)
        assert (worker.totals[NOW].tolist() == approx(totals)) == same
