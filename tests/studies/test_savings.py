"""What a change of fleet or windows is credited with, against today and against idle trucks."""

from dataclasses import replace

import pytest
from pytest import approx

from coldroute.edits.controls import apply_controls, rewritten_parts
from coldroute.evaluation.pricing import price_plan
from coldroute.manual.today import price_today
from coldroute.model.result import Controls, Result
from coldroute.report.sentences.what_if_text import fleet_advice, split_sentence
from coldroute.studies.savings import split_saving
from tests.model.by_hand import PLAN, SCENARIO, changed

TRIPS = [{"vehicle": name, "stops": [{"customer": name}]} for name in "ABCD"]
DAY = SCENARIO.replace(today=TRIPS)


def solved(cost, co2_kg, **controls):
    scenario = apply_controls(DAY, Controls(**controls))
    return Result(
        scenario=scenario,
        controls=controls,
        original=rewritten_parts(DAY, scenario),
        plans=[replace(PLAN, cost=cost, co2_kg=co2_kg)],
    )


@pytest.mark.parametrize(
    ("controls", "what"),
    [({"ev_share": 1}, "fleet"), ({"tolerance_min": 0}, "windows")],
)
def test_a_change_that_costs_more_is_not_credited_with_better_routing(controls, what):
    unchanged, moved = solved(600, 140), solved(666, 100, **controls)
    split = split_saving(moved, moved.plans[0], "balanced", unchanged)
    assert split.routing == price_today(unchanged).saving(unchanged.plans[0])
    assert (split.change.cost, split.change.co2_kg) == approx((-66, 40))
    assert split.routing.cost_share + split.change.cost_share == approx(split.total.cost_share)
    told = split_sentence(split, "EUR")
    assert told.endswith(f"The change of {what} then adds €66 a day but cuts 40 kg of CO₂.")


def test_a_control_that_changes_nothing_leaves_nothing_to_split():
    same = solved(600, 140, ev_share=0.5)
    assert split_saving(same, same.plans[0]) is None


def test_without_the_unchanged_plans_they_are_searched_for():
    moved = solved(666, 100, ev_share=1)
    assert split_saving(moved, moved.plans[0]).routing.cost > 0


@pytest.mark.parametrize(("diesels", "slack"), [(1, False), (2, True)])
def test_the_share_is_no_limit_only_with_a_truck_of_each_power_idle(diesels, slack):
    day = changed(diesel={"count": diesels}, electric={"count": 3})
    told = fleet_advice(day, price_plan(day, PLAN))
    assert told.startswith("This plan needs only 1 diesel truck and 1 electric truck.")
    assert f"leaves out €{300 + 100 * (diesels - 1)} a day" in told
    assert ("not a limit" in told) == slack
