"""Whole searches: repeatable, stoppable, warm-started, and serving the most that can be served."""

import threading
import time
from contextlib import closing
from dataclasses import replace

import moocore
import numpy as np
import pytest

from coldroute.edits.controls import apply_controls
from coldroute.inputs.samples import load_sample
from coldroute.model.errors import InputError, SearchError
from coldroute.model.result import Controls, Result
from coldroute.search.front.final_front import _covering
from coldroute.search.front.thinning import SENSES, thin
from coldroute.search.presets import ALGORITHMS
from coldroute.search.run import find_plans
from coldroute.search.runtime.budget import Budget
from coldroute.search.runtime.encoding import encode
from coldroute.search.runtime.thread_pool import Solution, ThreadPool
from coldroute.search.runtime.tours import route_tour
from coldroute.search.settings import Settings
from coldroute.solver import solve
from tests.model.by_hand import SCENARIO
from tests.search.test_kernels import check_against_the_plain_evaluator


def run(day, controls=None, **asked):
    hooks = {n: asked.pop(n) for n in ("earlier", "on_progress", "should_stop") if n in asked}
    return solve(day, controls or Controls(), Settings(**asked), **hooks)


@pytest.mark.parametrize("aim", [{}, {"only": "cost"}, {"algorithm": "insga3-paper"}])
def test_threads_change_no_plan_and_a_seed_does(aim):
    region = load_sample("region")
    one, three, other = (
        run(region, generations=2, threads=threads, seed=seed, **aim).plans
        for threads, seed in ((1, 1), (3, 1), (2, 2))
    )
    assert one == three != other


@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name != "insga3"])
def test_the_other_algorithms_get_equal_evaluations_and_give_a_front(town, name):
    result = run(town, algorithm=name, generations=5, threads=1)
    assert (result.run.algorithm, result.run.evaluations) == (name, 500)
    assert moocore.is_nondominated(result.objectives() * SENSES).all()
    check_against_the_plain_evaluator(result)


@pytest.mark.parametrize(
    ("asked", "recorded"), [("insga3", "annealing"), ("insga3-paper", "insga3-paper")]
)
def test_a_run_for_one_goal_is_recorded_as_what_ran(town, asked, recorded):
    assert run(town, algorithm=asked, only="cost", generations=1).run.algorithm == recorded


def test_a_baseline_is_not_credited_with_the_plan_that_settles_who_is_served(town):
    seen = []
    run(town, algorithm="nsga2", generations=2, on_progress=seen.append)
    assert [step.generation for step in seen if step.phase == "searching"] == [1, 2]


def test_a_pause_inside_should_stop_takes_nothing_from_a_time_limit(monkeypatch):
    clock = [0.0]

    def pause():
        clock[0] += 60
        return False

    monkeypatch.setattr(time, "perf_counter", lambda: clock[0])
    budget = Budget(Settings(seconds=10), pause)
    clock[0] += 4
    assert (budget.is_interrupted(), budget.seconds) == (False, 4)


def test_a_search_that_is_paused_begins_no_further_task(town):
    paused, begun = threading.Event(), []

    def task():
        begun.append(paused.wait())
        time.sleep(0.001)

    def pause():
        paused.set()
        time.sleep(0.2)
        return True

    with closing(ThreadPool(encode(town), threads=2)) as pool:
        pool.perform([task] * 50, pause)
    assert 1 <= len(begun) <= 2


def test_an_unknown_algorithm_lists_the_known(town):
    with pytest.raises(InputError, match="insga3-paper"):
        run(town, algorithm="magic")


def test_progress_shows_the_front_and_stop_keeps_it(town):
    seen = []
    result = run(
        town,
        seconds=3600,
        on_progress=seen.append,
        should_stop=lambda: bool(seen) and seen[-1].generation >= 2,
    )
    assert (result.run.stopped_early, result.run.generations) == (True, 2)
    assert result.objectives()[:, 0].min() == pytest.approx(seen[-1].front[:, 0].min())


def test_a_search_stopped_at_once_still_has_a_plan(town):
    result = run(town, seconds=3600, should_stop=lambda: True)
    assert result.plans[0].routes
    check_against_the_plain_evaluator(result)


def test_a_warm_start_is_never_worse(town, town_result):
    again = run(town, generations=1, seed=9, earlier=town_result.plans)
    new, old = (result.objectives() * SENSES for result in (again, town_result))
    assert (new[:, None] <= old + 1e-6).all(axis=2).any(axis=0).all()


def test_new_extremes_push_no_plan_of_a_full_earlier_front_out():
    front = np.array([(row, -row, 0.0) for row in range(-1, 301)])
    assert _covering(front, front[1:-1], keep={0, 301}) == set(range(1, 301))


def test_earlier_plans_are_repaired_to_fit_a_changed_day(town, town_result):
    changed = town.replace(customers=town.customers[3:], today=())
    changed = apply_controls(changed, Controls(ev_share=1))

    def unsearched(earlier):
        plans, _ = find_plans(
            changed,
            Settings(generations=1),
            earlier=earlier,
            algorithm=lambda context, seeds: context.keep(seeds),
        )
        return Result(scenario=changed, plans=tuple(plans))

    cold, warm = unsearched(()), unsearched(town_result.plans)
    assert len(warm.plans) >= len(cold.plans) + 3
    assert warm.objectives()[:, 1].max() > cold.objectives()[:, 1].max()


def test_routes_that_lose_their_truck_are_carried_over_on_another(town, town_result):
    renamed = town.replace(
        vehicle_types=[kind.replace(id=f"new {kind.id}") for kind in town.vehicle_types],
        customers=[customer.replace(vehicle_types=None) for customer in town.customers],
        today=(),
    )
    cheapest = town_result.plans[0]
    plans, _ = find_plans(
        renamed,
        Settings(generations=1),
        earlier=[cheapest],
        algorithm=lambda context, seeds: context.keep(seeds[1:]),
    )
    assert {r.customers for r in plans[0].routes} == {r.customers for r in cheapest.routes}


@pytest.mark.parametrize("figure", ["cost", "satisfaction", "co2_kg", "routes"])
def test_a_pick_that_the_plain_evaluator_disputes_is_refused(
    town, town_result, monkeypatch, figure
):
    plan = town_result.plans[0]
    if figure == "routes":
        wrong = replace(plan, routes=(replace(plan.routes[0], depart=0), *plan.routes[1:]))
    else:
        wrong = replace(plan, **{figure: 0.9999 * getattr(plan, figure)})
    monkeypatch.setattr("coldroute.solver.find_plans", lambda *_, **__: ([wrong], town_result.run))
    with pytest.raises(SearchError, match="breaks a rule" if figure == "routes" else figure):
        run(town)


def test_a_broken_plan_in_the_archive_is_not_dropped_quietly(town):
    def all_on_one_truck(context, seeds):
        tour = route_tour(context.served, vehicle=0, depot=0)
        context.keep([*seeds, Solution(tour, seeds[0].weights, seeds[0].point * (0.5, 1, 2))])

    with pytest.raises(SearchError, match="written out"):
        find_plans(town, Settings(generations=1), algorithm=all_on_one_truck)


def test_where_trucks_are_dear_the_search_does_without_one():
    """Annealing alone needs eleven trucks for these windows."""
    visits = np.random.default_rng(1).uniform((-60, -60, 450), (60, 60, 850), (100, 3))
    orders = [
        {"id": n, "x": x, "y": y, "service_min": 20, "window_start": t, "window_end": t + 60}
        for n, (x, y, t) in enumerate(visits)
    ]
    van = {"id": "van", "power": "diesel", "count": 40, "capacity_kg": 1, "cost_per_km": 1}
    day = SCENARIO.replace(
        customers=orders, depots=SCENARIO.depots[:1], vehicle_types=[van | {"fixed_cost": 5000}]
    )
    assert len(run(day, generations=3, only="cost").plans[0].routes) == 10


def test_the_most_weight_is_served_and_then_the_most_customers():
    def served(*weights):
        orders = [{"id": f"{kg}", "x": 5, "y": n, "demand_kg": kg} for n, kg in enumerate(weights)]
        day = SCENARIO.replace(customers=orders, vehicle_types=SCENARIO.vehicle_types[:1])
        return sorted(map(int, run(day, generations=10).plans[0].routes[0].customers))

    assert served(600, 550, 440, 100) == [440, 550]  # the truck takes 1,000 kg
    assert served(1000, 700, 200, 100) == [100, 200, 700]


@pytest.mark.parametrize(("only", "column"), [("cost", 0), ("satisfaction", 1), ("co2", 2)])
def test_one_goal_alone_matches_that_end_of_the_front(town, town_result, only, column):
    alone = (run(town, generations=20, only=only).objectives() * SENSES)[:, column]
    best = (town_result.objectives() * SENSES)[:, column].min()
    assert len(alone) == 1 and alone[0] <= best + 0.01 * abs(best)


def test_a_large_day_is_searched_in_districts():
    rng = np.random.default_rng(1)
    orders = [
        {"id": n, "x": x, "y": y, "demand_kg": 100} for n, (x, y) in enumerate(rng.random((600, 2)))
    ]
    truck = SCENARIO.vehicle_types[0].replace(count=70, fixed_cost=0)
    day = SCENARIO.replace(customers=orders, vehicle_types=[truck])
    first, later = (run(day, generations=n, only="cost") for n in (1, 3))
    check_against_the_plain_evaluator(later)
    assert not later.unserved and later.plans[0].cost < first.plans[0].cost


def test_thinning_keeps_the_hypervolume_the_extremes_and_the_picks():
    losses = np.random.default_rng(1).dirichlet([1, 1, 1], 1500)
    rows = thin(losses * SENSES, 300, keep=[5, 6])
    assert len(rows) == 300 and {5, 6, *losses.argmin(axis=0)} <= set(rows)
    kept, by_chance = (moocore.hypervolume(losses[r], ref=[1.1] * 3) for r in (rows, slice(300)))
    assert kept > max(by_chance, 0.98 * moocore.hypervolume(losses, ref=[1.1] * 3))
