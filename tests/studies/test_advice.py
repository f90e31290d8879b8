"""The recommendation, on figures small enough to work out by hand."""

import pytest

from coldroute.diagnose.unserved import explain_unserved
from coldroute.edits.prices import with_boundary
from coldroute.evaluation.pricing import Pricer
from coldroute.model.errors import InputError
from coldroute.model.result import Result
from coldroute.report.sentences import decision_text
from coldroute.report.studies.labels import COST
from coldroute.report.studies.sentences import recommendation
from coldroute.report.studies.tables import best_by_level_table, heat_table, steps_table
from coldroute.studies.sweep.advice import advise
from coldroute.studies.sweep.view import View
from tests.studies.made_up import day, outcome, study_of

SHARES = ["ev-share=0,0.25,0.5,0.75,1"]


def u_shaped():
    """The first electric truck saves 50. The next cost 20, 45 and 200, and each cuts 60 kg."""
    costs = (1000, 950, 970, 1015, 1215)
    return study_of(SHARES, [outcome(n, cost, 320 - 60 * n) for n, cost in enumerate(costs)])


def test_the_cheapest_mix_is_named():
    assert recommendation(View(u_shaped())).lead == "25% electric is the cheapest, at €950 a day."


def test_each_further_truck_has_a_cost_per_tonne_and_two_break_evens():
    steps = advise(View(u_shaped())).steps
    assert [s.cost_per_tonne for s in steps] == pytest.approx([-833.3, 333.3, 750, 3333.3], abs=0.1)
    # The second truck costs 20 more and saves 25 litres: 1.80 + 20 / 25, or 130 - 20.
    assert steps[1].break_even_diesel_price == pytest.approx(2.60)
    assert steps[1].break_even_fixed_cost == pytest.approx(110)
    words = " ".join(recommendation(View(u_shaped())).lines)
    assert "Going from 1 to 2 electric trucks costs €20 a day" in words
    assert "diesel at €2.60 a litre (now €1.80)" in words
    assert "fixed cost is €110 a day (now €130)" in words


@pytest.mark.parametrize(
    ("costs", "said"),
    [
        ((1000, 950, 952, 1015, 1215), "Going from 1 to 3 electric trucks costs €65"),
        ((1000, 950, 900, 901, 902), "Going from 0 to 2 electric trucks saves €100"),
    ],
)
def test_a_break_even_starts_or_ends_at_the_recommended_mix(costs, said):
    study = study_of(SHARES, [outcome(n, cost, 320 - 60 * n) for n, cost in enumerate(costs)])
    assert said in " ".join(recommendation(View(study)).lines)


def test_a_break_even_below_zero_is_put_in_words():
    first, *_, last = steps_table(View(u_shaped())).rows
    assert (first[-2], last[-1]) == ("pays at any", "never pays")


@pytest.mark.parametrize(("price", "end", "next_rate"), [(100, None, 333.3), (800, 0.75, 3333.3)])
def test_the_cheap_range_ends_where_the_next_cut_is_over_the_carbon_price(price, end, next_rate):
    advice = advise(View(u_shaped(), carbon_price_per_t=price))
    assert (advice.green and advice.green.end.values["ev-share"]) == end
    assert advice.beyond.cost_per_tonne == pytest.approx(next_rate, abs=0.1)


@pytest.mark.parametrize("flaw", [{"unserved": 2}, {"reaches_floor": False}])
def test_dropping_orders_or_service_is_marked_and_never_a_saving(flaw):
    outcomes = [outcome(0, 1000, 320), outcome(2, 1100, 200), outcome(4, 600, 50, **flaw)]
    view = View(study_of(["ev-share=0,0.5,1"], outcomes), carbon_price_per_t=1e6)
    found = recommendation(view)
    assert found.lead.startswith("0% electric is the cheapest")
    assert not any("100% electric" in line for line in found.lines)
    assert "100% electric" in found.warnings[0]
    assert len(advise(view).steps) == 1


def test_no_answer_when_every_point_drops_orders():
    outcomes = [outcome(n, 1000 - 100 * n, 300, unserved=1) for n in range(5)]
    assert "No clear answer: every point" in recommendation(View(study_of(SHARES, outcomes))).lead


def test_no_answer_when_costs_are_flat_and_the_share_does_not_bind():
    outcomes = [outcome(n, 1000 + n, 300, used=0) for n in range(5)]
    found = recommendation(View(study_of(SHARES, outcomes)))
    assert found.lead.startswith("No clear answer on cost")
    assert any("stay in the yard" in line for line in found.lines)
    assert not any("breaks even" in line for line in found.lines)


@pytest.mark.parametrize(("spread", "clear"), [(10, True), (80, False)])
def test_repeats_decide_whether_a_difference_is_real(spread, clear):
    best = [outcome(0, 1000, 300), outcome(4, 1050, 100)]
    runs = [[best[0], outcome(0, 1000 + spread, 300)], [best[1], best[1]]]
    view = View(study_of(["ev-share=0,1"], best, runs))
    assert view.band(view.study.points[0], "cost") == (1000, 1000 + spread)
    assert recommendation(view).lead.startswith("0% electric is the cheapest") == clear


def test_a_price_is_never_recommended_as_if_it_could_be_chosen():
    outcomes = [outcome(2, 900, 300, used=0), outcome(2, 1000, 200), outcome(2, 1100, 200)]
    found = recommendation(View(study_of(["diesel-price=1,2,3"], outcomes)))
    assert "cheapest" not in found.lead
    assert "€900 to €1,100" in found.lead
    assert "first changes at diesel price €2.00 per litre" in found.lines[1]


def test_with_a_price_as_second_factor_the_answer_is_at_todays_price():
    costs = {(0, 0): 800, (0, 1): 1000, (0, 2): 1300, (4, 0): 1100, (4, 1): 1100, (4, 2): 1100}
    outcomes = [outcome(n, cost, 320 - 60 * n) for (n, _), cost in costs.items()]
    study = study_of(["ev-share=0,1", "diesel-price=1,1.8,3"], outcomes)
    assert advise(View(study)).cheapest.values == {"ev-share": 0, "diesel-price": 1.8}
    assert advise(View(study, held=3.0)).cheapest.values == {"ev-share": 1, "diesel-price": 3}
    assert [row[1] for row in best_by_level_table(View(study)).rows] == ["0%", "0%", "100%"]


def test_two_choices_are_searched_together_and_the_heat_map_marks_dropped_orders():
    outcomes = [
        outcome(0, 500, 300, unserved=3),
        outcome(0, 1000, 300),
        outcome(4, 1200, 90),
        outcome(4, 900, 80),
    ]
    view = View(study_of(["ev-share=0,1", "capacity-kg=1000,9000"], outcomes))
    assert advise(view).cheapest.values == {"ev-share": 1, "capacity-kg": 9000}
    assert heat_table(view, view.across, COST).rows[0][1] == "500 (3 unserved)"


def test_a_cut_is_named_by_the_smallest_fleet_and_parked_trucks_are_credited_with_nothing():
    figures = ((0, 1000, 320), (1, 1200, 310), (2, 1300, 150), (2, 1310, 100), (2, 1320, 90))
    outcomes = [outcome(n, cost, kg, used=used) for n, (used, cost, kg) in enumerate(figures)]
    view = View(study_of(SHARES, outcomes))
    assert (
        "The cheapest cut is 50% electric (it needs 2 diesel trucks and 2 electric trucks)"
        in recommendation(view).lines[1]
    )
    assert steps_table(view).rows[2] == ["2 to 3", "no more", 10, None, None, None, None]


def test_shares_that_round_to_one_fleet_are_one_option():
    outcomes = [outcome(1, 900, 300), outcome(1, 900, 300), outcome(4, 1200, 100)]
    found = recommendation(View(study_of(["ev-share=0.1,0.2,1"], outcomes)))
    assert found.lead.startswith("10% electric is the cheapest")


def test_a_hypothetical_price_is_not_called_now():
    outcomes = [outcome(n, 1000 + 20 * n, 320 - 60 * n).replace(diesel_price=3) for n in (0, 4)]
    words = " ".join(
        recommendation(View(study_of(["ev-share=0,1", "diesel-price=3"], outcomes))).lines
    )
    assert "(€3.00 in this case, now €1.80)" in words


def test_the_grids_factor_is_not_varied_where_only_the_tailpipe_counts():
    with pytest.raises(InputError, match="well-to-wheel"):
        study_of(
            ["grid-factor=0,0.5"], [outcome(0, 1, 1)], scenario=with_boundary(day(), "tailpipe")
        )


def test_a_plan_that_serves_nobody_is_not_recommended():
    nobody = Pricer(day()).plan((), explain_unserved(day(), ())).as_plan()
    told = decision_text.recommendation(Result(scenario=day(), plans=[nobody]))
    assert told.startswith("There is no plan to run")


def test_a_buyer_is_told_of_a_smaller_fleet_than_the_one_that_is_paid_for():
    trimmed = outcome(0, 800, 300).idle_free
    outcomes = [outcome(0, 1000, 280).replace(idle_free=trimmed), outcome(4, 1200, 100)]
    study = study_of(["ev-share=0,1"], outcomes)
    paid, free = (" ".join(recommendation(View(study, charge_idle=b)).lines) for b in (True, False))
    assert "the cheapest fleet is 4 diesel trucks, at €800" in paid
    assert "the cheapest fleet" not in free
