"""Solved sweeps: the points agree with each other, and their figures are the evaluator's."""

from itertools import pairwise

import numpy as np
import pytest

from coldroute.edits.controls import apply_controls
from coldroute.evaluation.pricing import Pricer
from coldroute.model.result import Controls
from coldroute.search.settings import Settings
from coldroute.studies.runner.journal import Journal
from coldroute.studies.sweep.agreement import Pool
from coldroute.studies.sweep.design import Axis, Sweep
from coldroute.studies.sweep.factors import FACTORS, varied
from coldroute.studies.sweep.outcome import unpack_result
from coldroute.studies.sweep.route_bounds import Sketcher
from coldroute.studies.sweep.run import run_sweep
from coldroute.studies.sweep.study import load_study, solve_key
from tests.model import two_trips
from tests.studies.made_up import FORMAT_1, day

LOSSES = np.array([1, -1, 1])

ELSEWHERE = {
    "ev-share": (0, 1),
    "capacity-kg": (900, 5000),
    "fleet-size": (2, 12),
    "tolerance-min": (5, 200),
    "battery-kwh": (30, 300),
    "charger-kw": (20, 300),
    "diesel-price": (0.5, 4),
    "electricity-price": (0.05, 0.9),
    "grid-factor": (0, 0.8),
    "electric-fixed-cost": (0, 400),
    "weather": ("winter", "heat-wave"),
    "order-volume": (0.5, 1.3),
}


def swept(folder, *vary, repeats=1, **controls):
    axes = [Axis.from_text(words) for words in vary]
    sweep = Sweep.of(day(), Controls(**controls), axes, Settings(generations=1), repeats)
    return run_sweep(sweep, folder, cores=1)


@pytest.fixture(scope="module")
def kept():
    study = load_study(FORMAT_1)
    return [study.result(point) for point in study.points]


@pytest.mark.parametrize(
    ("vary", "controls"),
    [
        ("tolerance-min=0,10,30,90", {}),
        ("battery-kwh=45,60,80,150", {"ev_share": 0.6}),
        ("fleet-size=4,5,6,9", {"ev_share": 0.5}),
    ],
)
def test_more_freedom_never_makes_the_best_cost_or_co2_worse(tmp_path, vary, controls):
    study = swept(tmp_path, vary, **controls)
    results = [study.result(point) for point in study.points]
    assert not any(result.unserved for result in results)
    for tighter, looser in pairwise(results):
        for column, strategy in ((0, "cost-first"), (2, "green-first")):
            before, after = (result.objectives()[:, column] for result in (tighter, looser))
            assert after.min() <= before.min() + 1e-6
            assert after[looser.picks[strategy]] <= before[tighter.picks[strategy]] + 1e-6


def test_no_point_keeps_a_plan_that_another_points_plan_beats(tmp_path):
    study = swept(tmp_path, "tolerance-min=10,60", "diesel-price=1,4", repeats=2)
    paths = [Journal(tmp_path).path(solve_key(p.place, n)) for p in study.points for n in (0, 1)]
    found = [plan for path in paths for plan in unpack_result(path, day().travel).plans]
    for point in study.points:
        result = study.result(point)
        pricer = Pricer(result.scenario)
        own = [pricer.plan(plan.routes, plan.unserved) for plan in result.plans]
        assert not any(detail.faults for detail in own)
        assert result.objectives() == pytest.approx(_objectives(own))
        rivals = [pricer.plan(plan.routes, plan.unserved) for plan in found]
        losses = _objectives([detail for detail in rivals if not detail.faults]) * LOSSES
        for plan in result.objectives() * LOSSES:
            assert not ((losses <= plan).all(axis=1) & (losses < plan - 1e-5).any(axis=1)).any()
        assert (result.objectives() * LOSSES).min(axis=0) == pytest.approx(losses.min(axis=0))
        assert len({run.idle_free.front for run in point.runs}) == 2


def _objectives(details):
    return np.array([(detail.cost, detail.satisfaction, detail.co2_kg) for detail in details])


@pytest.mark.parametrize("windows", ["hard", "soft"])
@pytest.mark.parametrize("name", FACTORS)
def test_the_quick_bound_never_turns_away_a_route_that_could_win(kept, name, windows):
    home = kept[-1].scenario.replace(rules=day().rules.replace(windows=windows))
    routes = {route for result in kept for plan in result.plans for route in plan.routes}
    sketcher = Sketcher(home)
    routes = [route for route in routes if sketcher.pricer.network.knows(route)]
    sketches = [sketcher.draw(route) for route in routes]
    assert any(sketch.charges for sketch in sketches)
    feasible = 0
    for value in ELSEWHERE[name]:
        there = Sketcher(apply_controls(*varied(home, Controls(), {name: value})))
        for sketch in sketches:
            if not (real := there.pricer.route(sketch.route)).faults:
                feasible += 1
                bound, exact = np.array(there.best_case(sketch)), _objectives([real])[0]
                assert (bound * LOSSES <= exact * LOSSES + 1e-7).all()
                assert bound == pytest.approx(exact, rel=0.1)  # or it would screen out nothing
    assert feasible


def test_a_point_takes_over_a_plan_that_serves_more_customers(kept):
    from coldroute.diagnose.unserved import explain_unserved

    whole = kept[0]
    routes = whole.plans[0].routes[1:]
    short = Pricer(whole.scenario).plan(routes, explain_unserved(whole.scenario, routes)).as_plan()
    poorer = whole.model_copy(update={"plans": (short,)})
    pool = Pool([poorer, whole])
    assert short.cost < min(plan.cost for plan in whole.plans)
    assert set(pool.improve(poorer).plans) == set(pool.improve(whole).plans) == set(whole.plans)


def test_idle_trucks_are_charged_their_fixed_cost_when_asked(tmp_path):
    study = swept(tmp_path, "fleet-size=6,12", ev_share=0.5)
    for point in study.points:
        result = study.result(point)
        owned = sum(kind.count * kind.fixed_cost for kind in result.scenario.vehicle_types)
        floor = [plan for plan in result.plans if plan.satisfaction >= result.service_floor]
        least = min(plan.cost - plan.cost_parts.fixed + owned for plan in floor)
        assert point.outcome.idle_charged.strategies["cost-first"].cost == pytest.approx(least)
    small, large = (point.outcome for point in study.points)
    assert large.idle_charged.strategies["cost-first"].idle_cost > 0
    assert large.idle_free.strategies["cost-first"].idle_cost == 0
    assert min(large.idle_charged.front)[0] > min(small.idle_charged.front)[0]


def test_shares_that_round_to_one_fleet_are_solved_once(tmp_path):
    study = swept(tmp_path, "ev-share=0.1,0.2")
    first, second = (study.result(point) for point in study.points)
    assert (first.controls.ev_share, second.controls.ev_share) == (0.1, 0.2)
    assert (first.run, first.plans) == (second.run, second.plans)
    assert first.original_scenario() == second.original_scenario() == day()


@pytest.mark.parametrize(
    "values",
    [{"charger-kw": 90}, {"weather": "winter"}, {"order-volume": 0.5}, {"diesel-price": 3}],
)
def test_the_quick_bound_knows_trips_breaks_and_pay(values):
    there = Sketcher(apply_controls(*varied(two_trips.DAY, Controls(), values)))
    bound = np.array(there.best_case(Sketcher(two_trips.DAY).draw(two_trips.ROUTE)))
    real = there.pricer.route(two_trips.ROUTE)
    assert bound == pytest.approx(_objectives([real])[0]) or (real.faults and bound[0] == np.inf)
