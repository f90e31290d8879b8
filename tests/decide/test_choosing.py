"""Limits, the two trade-off rates and the decision matrix."""

import pytest
from pytest import approx

from coldroute.decide.limits import Limits, choose
from coldroute.decide.matrix import decision_matrix
from coldroute.decide.rates import carbon_curve, service_curve
from coldroute.evaluation.pricing import price_plan
from coldroute.model.errors import InputError
from coldroute.model.result import Result
from coldroute.report.sentences import decision_text
from tests.decide.fronts import front
from tests.model.by_hand import PLAN, SCENARIO

FRONT = front(
    (900, 0.50, 450),  # below the service floor
    (1000, 0.85, 500),
    (1010, 0.85, 400),
    (1030, 0.85, 390),  # above the line from its neighbours
    (1050, 0.85, 300),
    (1250, 0.85, 280),
    (1020, 0.95, 520),
    (1220, 1.00, 510),
)


@pytest.mark.parametrize(
    ("limits", "best", "within"),
    [
        ({}, 1, [1, 2, 3, 4, 5, 6, 7]),
        ({"min_satisfaction": 0}, 0, [0, 1, 2, 3, 4, 5, 6, 7]),
        ({"min_satisfaction": 0.95}, 6, [6, 7]),
        ({"goal": "co2", "cost_margin": 0.05}, 4, [1, 2, 3, 4, 6]),
        ({"goal": "satisfaction", "cost_margin": 0.05}, 6, [1, 2, 3, 4, 6]),
        ({"max_co2_kg": 390}, 3, [3, 4, 5]),
        # The first 100 kg cost 100 a tonne and the next 100 kg cost 400 a tonne.
        ({"carbon_price_per_t": 99}, 1, [1, 2, 3, 4, 5, 6, 7]),
        ({"carbon_price_per_t": 101}, 2, [1, 2, 3, 4, 5, 6, 7]),
        ({"carbon_price_per_t": 401}, 4, [1, 2, 3, 4, 5, 6, 7]),
    ],
)
def test_limits_choose_the_best_plan_that_keeps_them(limits, best, within):
    choice = choose(FRONT, Limits(**limits))
    assert (choice.best, choice.within.nonzero()[0].tolist()) == (best, within)


def test_limits_out_of_reach_say_what_is_reachable():
    capped = choose(FRONT, Limits(max_co2_kg=290, cost_margin=0.05))
    assert capped.best is None
    assert "the cleanest emits 300.0 kg" in decision_text.choice_sentence(FRONT, capped)
    modest = front((1000, 0.9, 500))
    demanding = choose(modest, Limits(min_satisfaction=0.95))
    assert "the best has 90.00%" in decision_text.choice_sentence(modest, demanding)


def test_a_tonne_avoided_is_priced_from_the_cost_first_plan():
    curve = carbon_curve(FRONT)
    assert [step.rate for step in curve.steps] == approx([100, 400, 10_000])
    assert (curve.knee, curve.gentle.rate, curve.steep.rate) == approx((4, 250, 10_000))
    gentle, steep = decision_text.carbon_sentences(FRONT)
    assert "200 kg a day (40.0%) costs €250 a tonne, or €50 more a day." in gentle
    assert "Below 300 kg a day it costs much more" in steep


def test_a_point_of_satisfaction_has_a_price_and_an_effect_on_co2():
    assert service_curve(FRONT).knee == 6
    gentle, steep = decision_text.service_sentences(FRONT)
    assert "85.0% to 95.0% satisfaction, each point costs €2.00 a day and adds 2.0 kg" in gentle
    assert "each point costs €40 a day and saves 2.0 kg" in steep


def test_a_cut_in_co2_owns_up_to_the_satisfaction_that_it_loses():
    result = front((1000, 0.9, 500), (1010, 0.81, 400))
    assert "satisfaction from 90.0% to 81.0%" in decision_text.carbon_sentences(result)[0]


def test_an_even_curve_has_no_steep_point():
    result = front((1000, 0.9, 500), (1010, 0.9, 400), (1021, 0.9, 300))
    assert carbon_curve(result).knee is None


def test_a_single_plan_has_no_rates_and_says_when_it_misses_the_floor():
    result = front((1000, 0.6, 500))
    assert carbon_curve(result).steps == service_curve(result).steps == ()
    assert "no plan reaches the 80% service floor" in decision_text.recommendation(result)


def test_the_matrix_has_the_figures_worked_out_on_paper():
    matrix = decision_matrix(Result(scenario=SCENARIO, plans=[PLAN]), working_days=300)
    assert {row.label: row.values[0] for row in matrix.rows} == approx(
        {
            "Cost per day": PLAN.cost,
            "Cost per year": PLAN.cost * 300,
            "CO₂ per day": 142.735,
            "CO₂ per year": 42.8205,
            "Satisfaction": 0.5625,
            "On time": 0.5,
            "Worst lateness": 30,
            "Distance per day": 280,
            "Electric share of km": 160 / 280,
            "Trucks used": 2,
            "Trucks: diesel": 1,
            "Trucks: electric": 1,
        }
    )


def test_differences_are_from_today_unless_another_column_is_named(town_result):
    assert decision_matrix(town_result).columns[0].name == "today"
    assert decision_matrix(town_result).baseline == 0
    matrix = decision_matrix(town_result, baseline="cost-first")
    cheapest = price_plan(town_result.scenario, town_result.plans[town_result.picks["cost-first"]])
    expected = [column.detail.cost - cheapest.cost for column in matrix.columns]
    assert matrix.rows[0].differences == approx(expected)


@pytest.mark.parametrize("days", [0, 367])
def test_impossible_working_days_are_refused(days):
    with pytest.raises(InputError, match="from 1 to 366"):
        decision_matrix(FRONT, days)
