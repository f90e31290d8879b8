"""On a large day, one deep search comes before the population."""

import numpy as np
import pytest

from coldroute.inputs.samples import load_sample
from coldroute.search.evolution import route_search, trunk
from tests.search.test_kernels import check_against_the_plain_evaluator
from tests.search.test_runs import run


@pytest.fixture
def day(monkeypatch):
    """A day with reloads, which counts as large and is searched in short generations."""
    monkeypatch.setattr(trunk, "_LEAST_WITH_RELOADS", 10)
    monkeypatch.setattr("coldroute.search.runtime.context._GENERATION_WORK", 10e6)
    return load_sample("wholesaler")


def searching(day, stop_at=99, **asked):
    seen = []
    result = run(
        day,
        on_progress=lambda step: step.phase == "searching" and seen.append(step),
        should_stop=lambda: bool(seen) and seen[-1].generation >= stop_at,
        **asked,
    )
    return result, seen


def test_a_trunk_keeps_the_rules_and_the_generations_on_any_number_of_threads(day):
    one, three = (run(day, generations=12, threads=threads) for threads in (1, 3))
    assert one.plans == three.plans and one.run.generations == 12
    assert one.run.evaluations > 0  # children were bred after it
    check_against_the_plain_evaluator(one)


def test_a_search_stopped_in_its_trunk_has_a_better_front_that_is_still_wide(day):
    result, seen = searching(day, stop_at=9, generations=17)
    assert (result.run.stopped_early, result.run.evaluations) == (True, 0)
    first, last = [step.front for step in seen if step.generation < 2][-1], result.objectives()
    assert last[:, 0].min() < 0.98 * first[:, 0].min()
    assert np.ptp(last[:, 1]) > 0.1  # satisfaction; 0.08 if the twigs keep the trunk's weights


@pytest.mark.parametrize(
    ("sample", "least", "generations", "work_to_cool", "grown"),
    [
        ("wholesaler", 10, 12, 1, True),
        ("wholesaler", 10, 9, 1, False),
        ("wholesaler", 99, 12, 1e12, False),
        ("town", 10, 12, 1e12, True),
        ("town", 10, 12, 1, False),
        ("town", 99, 12, 1e12, False),
    ],
)
def test_only_a_large_day_with_reloads_or_little_time_grows_a_trunk(
    sample, least, generations, work_to_cool, grown, monkeypatch
):
    calls = []
    name = "_LEAST_WITH_RELOADS" if sample == "wholesaler" else "_LEAST_CUSTOMERS"
    monkeypatch.setattr(trunk, name, least)
    monkeypatch.setattr(route_search, "_WORK_TO_COOL", work_to_cool)
    monkeypatch.setattr(route_search, "grow_trunk", lambda *_: calls.append(1))
    searching(load_sample(sample), stop_at=2, generations=generations)
    assert bool(calls) == grown


@pytest.fixture
def raced(day, monkeypatch):
    monkeypatch.setattr(trunk, "_WORK_TO_RACE", 1)
    return day


def test_a_raced_trunk_gives_the_same_plans_on_any_number_of_threads(raced):
    one, three = (run(raced, generations=30, threads=threads) for threads in (1, 3))
    assert one.plans == three.plans and one.run.generations == 30
    check_against_the_plain_evaluator(one)


def test_the_race_improves_the_plan_and_then_the_boughs_improve_the_front(raced, monkeypatch):
    scores, archived = [], set()

    def watch(name):
        stage = getattr(trunk, name)

        def watched(context, *rest):
            aims = np.array([context.weights(genes) for genes in trunk._BOUGH_GENES])
            before = (context.archive.points @ aims.T).min(axis=0)
            stage(context, *rest)
            scores.append((before, (context.archive.points @ aims.T).min(axis=0)))
            archived.update({plan.weights for plan in context.archive.plans} & {*map(tuple, aims)})

        monkeypatch.setattr(trunk, name, watched)

    watch("_race")
    watch("_branch")
    monkeypatch.setattr(trunk, "_TWIG_HEATS", (1e6, 1e6))  # so that only rivals improve the plan
    run(raced, generations=30)
    (start, won), (_, branched) = scores
    assert won[0] < start[0]
    assert (branched < won).sum() >= 5  # of the six sets of weights
    assert len(archived) >= 5


def test_a_search_stopped_in_its_race_has_a_wide_front(raced):
    result, _ = searching(raced, stop_at=5, generations=30)
    assert (result.run.stopped_early, result.run.evaluations) == (True, 0)
    assert np.ptp(result.objectives()[:, 1]) > 0.1
    check_against_the_plain_evaluator(result)


@pytest.mark.parametrize(
    ("sample", "work_to_race", "is_raced"),
    [("wholesaler", 1, True), ("wholesaler", 1e12, False), ("town", 1, False)],
)
def test_only_a_day_with_reloads_and_the_time_is_raced(
    day, sample, work_to_race, is_raced, monkeypatch
):
    calls = []
    monkeypatch.setattr(trunk, "_LEAST_CUSTOMERS", 10)
    monkeypatch.setattr(route_search, "_WORK_TO_COOL", 1e12)
    monkeypatch.setattr(trunk, "_WORK_TO_RACE", work_to_race)
    monkeypatch.setattr(trunk, "_race", lambda *_: calls.append(1))
    searching(load_sample(sample), stop_at=2, generations=12)
    assert bool(calls) == is_raced
