"""The files in the two format_2/ folders must open in every later release: never edit them."""

import json
from pathlib import Path

import pytest
from pytest import approx

from coldroute.edits.controls import apply_controls
from coldroute.evaluation.pricing import price_plan
from coldroute.manual.today import price_today
from coldroute.model.result import Controls
from coldroute.search.settings import Settings
from coldroute.storage import files
from coldroute.studies.algorithms.comparison import Comparison
from coldroute.studies.sweep.study import load_study
from tests.model.test_files import kept
from tests.model.two_trips import COST, ROUTE

FILES = Path(__file__).parent / "format_2"
STUDY = Path(__file__).parents[1] / "studies" / "format_2"


@pytest.mark.parametrize("name", ["scenario", "result"])
def test_every_field_is_read_and_written_again(name):
    stored = (FILES / f"{name}.json").read_bytes()
    written = json.loads(files.to_json(files.from_json(stored)))
    assert kept(json.loads(stored), written) and written["format"] == 2


def test_the_result_prices_as_on_paper():
    result = files.read_result(FILES / "result.json")
    (plan,) = result.plans
    priced = price_plan(result.scenario, plan)
    assert (plan.routes, priced.faults) == ((ROUTE,), ())
    assert plan.cost == approx(priced.cost) == approx(COST.total)
    original = files.from_json((FILES / "scenario.json").read_bytes())
    assert result.original_scenario() == original
    assert apply_controls(original, result.controls) == result.scenario
    assert [route.route.trips for route in price_today(result).detail.routes] == [ROUTE.trips]


def test_the_study_opens_whole_and_keeps_the_rules():
    study = load_study(STUDY)
    assert study.complete and study.sweep.format == 2
    for result in map(study.result, study.points):
        for plan in result.plans:
            priced = price_plan(result.scenario, plan)
            assert (priced.faults, priced.cost) == ((), approx(plan.cost))
            assert plan.routes[0].breaks and len(plan.routes[0].trips) == 2


@pytest.mark.parametrize("number", [1, 2])
def test_a_comparison_claims_the_format_of_its_scenario(number):
    scenario = load_study(STUDY.with_name(f"format_{number}")).sweep.scenario
    comparison = Comparison.of(scenario, Controls(), ["insga3"], 1, Settings())
    written = json.loads(files.to_json(comparison))
    assert written["format"] == number
    assert Comparison.parse(written | {"format": 1}) == comparison
