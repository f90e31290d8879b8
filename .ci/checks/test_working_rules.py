"""The search under the working rules, judged by the reference data's independent checker."""

import json
import os
import subprocess
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest

from benchmarks.data import Data
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.search.jit.compiling import warm_up
from coldroute.search.runtime.encoding import encode
from coldroute.search.runtime.thread_pool import SearchTask, ThreadPool
from coldroute.search.runtime.tours import loose_tour, placed
from coldroute.search.settings import Settings
from coldroute.solver import solve
from coldroute.storage.files import to_json
from tests.search.random_days import random_day
from tests.search.test_kernels import check_against_the_plain_evaluator

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
CASES = ("countryside-50", "wholesale-60", "wholesale-150")


def checked(day, all_served, **settings):
    result = solve(day, Controls(), Settings(**settings))
    check = Data(SHARED).tool("check_result").check
    assert check(json.loads(to_json(result)), all_served=all_served)[1] == []
    return result


def case(path):
    return Scenario.parse(json.loads((SHARED / path).read_bytes()))


@pytest.mark.parametrize("name", CASES)
def test_each_case_is_served_in_full_and_well_below_its_examples_cost(name):
    result = checked(case(f"operations/{name}.json"), True, generations=6)
    example = json.loads((SHARED / f"operations/examples/{name}.json").read_bytes())
    assert result.plans[0].cost < 0.95 * example["plans"][0]["cost"]


@pytest.mark.parametrize("algorithm", ["insga3-paper", "nsga3", "nsga2", "moead", "ga"])
def test_the_other_algorithms_keep_the_rules(algorithm):
    checked(case("operations/wholesale-60.json"), True, generations=2, algorithm=algorithm)


def test_a_warm_start_from_a_day_without_breaks_keeps_them():
    day = case("operations/wholesale-60.json")
    loose = day.replace(vehicle_types=[kind.replace(breaks=None) for kind in day.vehicle_types])
    earlier = solve(loose, Controls(), Settings(generations=2))
    result = solve(day, Controls(), Settings(generations=1), earlier=earlier.plans)
    check_against_the_plain_evaluator(result)
    assert result.plans[0].unserved == ()


def test_customers_who_can_only_be_served_together_are():
    checked(case("awkward/only-together.json"), True, generations=2)


def test_a_multi_trip_instance_is_solved_near_its_best():
    data = Data(SHARED)
    instance = data.instances("multi_trip")[0]
    assert instance.gap_pct(data.cheapest(instance, Settings(generations=10))[1]) < 3


def agree_on_random_days():
    met = Counter()
    for seed in range(160):
        day = random_day(seed, most_customers=9 if seed % 4 else 30)
        result = checked(day, False, generations=1, threads=1)
        check_against_the_plain_evaluator(result)
        for route in (route for plan in result.plans for route in plan.routes):
            met["break"] += len(route.breaks)
            met.update((stop.kind, getattr(stop, "charge_kwh", 0) > 0) for stop in route.stops)
    assert all(met[key] for key in ("break", ("reload", True), ("reload", False), ("charge", True)))


def test_both_evaluators_and_the_checker_agree_on_random_days_with_bounds_checked():
    script = f"import runpy; runpy.run_path({__file__!r})['agree_on_random_days']()"
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    ended = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert ended.returncode == 0, ended.stderr


@pytest.mark.parametrize("name", CASES[:2])
def test_a_plan_is_written_out_at_the_price_that_the_search_saw(name):
    """A timing that depended on the search's bound once let a dominated plan into a result."""
    warm_up()
    problem, weights = encode(case(f"operations/{name}.json")), (1.0, 1000.0, 0.3)
    everyone = loose_tour(range(problem.rules.first_customer, len(problem.sites)))
    with closing(ThreadPool(problem, threads=1)) as pool:
        for seed in range(40):
            found = pool.search(SearchTask(everyone, weights, seed, 4_000_000, (5.0, 5.0))).last
            bills, _ = pool.write_out(placed(found.tour), weights)
            written = [bills[figure].sum() for figure in ("cost", "loss", "co2_kg")]
            assert written == pytest.approx(found.point, rel=1e-9, abs=1e-9)
