"""The search for fleets: its days, its messages, stopping and resuming, and choosing again."""

from dataclasses import astuple

import pytest
from pytest import approx

import coldroute
from coldroute.evaluation.pricing import price_plan
from coldroute.inputs.loading import load_period
from coldroute.model.errors import InputError
from coldroute.model.fleet_case import Aims, Terms
from coldroute.model.period import Period
from coldroute.report.fleet_case import evidence, words
from coldroute.report.fleet_case.export import subject_of
from coldroute.report.fleet_case.tables import fleets_table, moves_table, replanning_table
from coldroute.search.settings import Settings
from coldroute.studies.fleet_case.charging import Draw, Needs, Night, peak_load, schedules
from coldroute.studies.fleet_case.choosing.shortfalls import ONE_DAY
from coldroute.studies.fleet_case.judging.appraisal import TruckMove
from coldroute.studies.fleet_case.searching import run
from coldroute.studies.fleet_case.searching.design import EFFORT_GENERATIONS, Design
from coldroute.studies.fleet_case.searching.rounds import Rounds
from coldroute.studies.fleet_case.setup.terms import prepare, with_figures
from tests.fleet_case.periods import DIESEL, ELECTRIC, day, on_paper, with_peak


def invest(period, **options):
    return coldroute.invest(period, generations=1, threads=1, **options)


def unpriced(*days):
    return Period.parse({"days": days})


def test_a_single_day_is_warned_of_and_a_rare_peak_is_hired_for(paper_case):
    assert paper_case.warnings == (ONE_DAY,)
    case = invest(with_peak())
    option = coldroute.appraise(case).option
    assert not case.warnings
    assert option.fleet == {"old": 0, "new": 1}
    assert [done.hired for done in option.days] == [{}, {"old": 1}]


def test_limits_on_money_and_co2_choose_the_fleet(tmp_path):
    def bought(**limits):
        return coldroute.appraise(invest(on_paper(), folder=tmp_path, **limits)).electric_bought

    dear = {"trucks.new.value": 200_000}
    assert (bought(max_up_front=49_000), bought(max_up_front=48_900)) == (1, 0)
    assert (bought(figures=dear), bought(figures=dear, max_yearly_co2_kg=30_000)) == (0, 1)
    assert bought(figures=dear, carbon_price_per_t=500) == 1


def test_other_money_is_chosen_from_the_plans_found_and_other_work_is_refused(
    tmp_path, monkeypatch
):
    before = invest(on_paper(), folder=tmp_path)
    monkeypatch.setattr(run, "run_tasks", None)
    worn = on_paper(day(kinds=(DIESEL | {"cost_per_km": 0.1}, ELECTRIC)))
    after = invest(worn, folder=tmp_path, figures={"energy.diesel.price": 3})
    assert after.baseline.yearly_cost - before.baseline.yearly_cost == approx(250 * (60 + 20))
    assert coldroute.load_case(tmp_path) == after
    assert after.baseline.days[0].plan.cost == approx(999 + 200 * 0.1 + 60 * 3)
    with pytest.raises(InputError, match="another study"):
        invest(on_paper(day(customers=[(90, 0, 500)])), folder=tmp_path)


def test_plans_chosen_again_have_the_figures_that_the_evaluator_gives(tmp_path):
    def period(wage):
        paid = {"cost_per_min": wage, "overtime_after_min": 60, "overtime_per_min": wage / 2}
        paid |= {"cooling_closed_per_h": 2, "fixed_cost": 100 * wage, "min_paid_min": 30}
        return on_paper(day(kinds=(DIESEL | paid, ELECTRIC | paid)))

    invest(period(0.4), folder=tmp_path)
    figures = {"energy.diesel.price": 1.1, "energy.electric.price": 0.7}
    case = invest(period(0.6), folder=tmp_path, figures=figures)
    assert len({tuple(option.fleet.values()) for option in case.options}) == 2
    for plan in (option.days[0].plan for option in case.options):
        exact = price_plan(case.period.days[0].scenario, plan).as_plan()
        assert (plan.cost, plan.co2_kg) == approx((exact.cost, exact.co2_kg))
        assert astuple(plan.cost_parts) == approx(astuple(exact.cost_parts))


def test_a_stronger_charger_is_used_to_lower_the_peak():
    """One truck must charge from 18:00 to 06:00; the other can do it all before or after."""
    nights = (Night(0, "a", "D", 1080, 1800, 120, 50), Night(1, "a", "D", 720, 1800, 120, 50))
    found = schedules(Needs(nights, {}), {"a": 11}, [11, 22, 50])
    assert [night.peak_kw["D"] for night in found] == approx([(240 - 66) / 12, 240 / 18])
    assert [night.charger_kw["a"] for night in found] == [11, 22]


def test_spells_that_overlap_by_a_rounding_error_make_no_peak():
    assert peak_load([Draw(0, 60 + 1e-10, 11), Draw(60, 120, 9)]) == 11


def test_a_fleet_list_gives_values_and_years_left_and_the_oldest_is_sold(tmp_path):
    (tmp_path / "orders.csv").write_text("Name,Lat,Lon,Kg,Date\nShop,51.1,3.7,100,2027-03-04\n")
    (tmp_path / "fleet.csv").write_text(
        "Registration,Type,Year,Payload (kg),Book value\n"
        "OLD-1,Van,2019,1000,10000\nNEW-2,Van,01/06/2025,1000,40000\nBIG-3,18 t,2001,9000,\n"
    )
    days = load_period(tmp_path / "orders.csv", depot=(51, 3.7), fleet=tmp_path / "fleet.csv")
    period = prepare(days, Terms())
    van, big = period.trucks["Van"], period.trucks["18 t"]
    assert (van.value, van.life_years, big.life_years) == (25_000, 7, 1)
    assert big.value == big.residual > 0
    assert [path for path in period.guesses if path.endswith(("Van.value", "18 t.value"))] == [
        "trucks.18 t.value",
        "trucks.new Van.value",
        "trucks.new 18 t.value",
    ]
    assert TruckMove(period.vehicle_types[0], 1).sold_names == ("OLD-1",)


def test_a_search_that_was_cut_off_resumes_to_the_same_case(tmp_path):
    whole = invest(with_peak())

    def saved():
        return sorted(tmp_path.glob("rounds/*.zip"))

    cut = invest(with_peak(), folder=tmp_path, should_stop=lambda: len(saved()) >= 10)
    assert cut.run.stopped_early
    saved()[3].write_bytes(b"cut short")
    kept = saved()[0].stat().st_mtime_ns
    resumed = invest(with_peak(), folder=tmp_path)
    assert (resumed.options, resumed.run.stopped_early) == (whole.options, False)
    assert saved()[0].stat().st_mtime_ns == kept


def test_a_short_search_ends_by_trying_its_fleet_without_a_purchase_that_seldom_goes_out(tmp_path):
    figures = {"trucks.new.buy_at_most": 2, "trucks.old.hire_per_day": 9e3}
    period = with_figures(with_peak(), figures)
    design = Design.of(period, Aims(), Settings(generations=EFFORT_GENERATIONS["short"]))
    assert design.rounds()[-1][0] == "trimming"

    case = invest(period, folder=tmp_path, figures={"trucks.old.yearly_cost": 9e4})
    assert coldroute.appraise(case).option.fleet == {"old": 0, "new": 2}
    assert "one new on about 10 days" in " ".join(words.decision_lines(subject_of(case)))
    rounds = Rounds(case.period, Aims(), 1, run.Search.load(tmp_path).pool)
    assert rounds.trimming()[0].fleet == {"old": 0, "new": 1}


def test_few_days_stand_for_many_and_the_peak_is_one():
    kgs = [200] * 10 + [600] * 9 + [950]
    days = [day(f"Day {n}", 12.5, [(50, 0, kg)]) for n, kg in enumerate(kgs)]
    period = prepare(unpriced(*days), Terms(most_days=3))
    weights = {d.scenario.customers[0].demand_kg: d.days_a_year for d in period.days}
    assert weights == {200: 125, 600: 112.5, 950: 12.5}
    assert "Day 19 is the peak" in period.notes[0]


def test_defaults_make_an_offer_and_stay_marked_until_they_are_set():
    days = unpriced(day(kinds=[DIESEL]))
    period = prepare(days, Terms())
    assert [(k.power, k.count) for k in period.vehicle_types[1:]] == [
        ("electric", 0),
        ("diesel", 0),
    ]
    assert "what today's trucks are worth" in words.guessed(period)
    own = prepare(days, Terms(figures={"trucks.old.value": 9000, "trucks.old.life_years": 3}))
    assert "what today's trucks are worth" not in words.guessed(own)
    assert "new trucks' prices" in words.guessed(own)


def test_the_winter_test_rules_out_a_truck_that_only_just_gets_round():
    case = invest(on_paper(), winter_test=True)
    assert [d.days_a_year for d in case.period.days] == [250, 0]
    assert all(option.fleet["old"] == 1 for option in case.options)


def test_a_zone_needs_an_electric_truck_and_says_what_today_leaves_out():
    case = invest(on_paper(), zone=(100, 0, 1), figures={"trucks.new.value": 900_000})
    assert all(option.fleet["new"] == 1 for option in case.options)
    assert case.baseline.days[0].plan.unserved[0].reason
    assert "today's fleet leaves out 1 customer" in case.warnings[1]
    with pytest.raises(InputError, match="No customer lies in"):
        invest(on_paper(), zone=(0, 50, 1))


def test_what_today_leaves_out_on_many_days_is_said_once_and_in_the_headline():
    period = on_paper(day(times=125), day("Tuesday", 125, [(100, 0, 400), (100, 0, 400)]))
    case = invest(period, zone=(100, 0, 1))
    (warning,) = case.warnings
    assert warning.startswith("On every day, today's fleet leaves out 1 to 2 customers")
    assert "to serve more orders" in words.headline(subject_of(case))


def test_a_fleet_is_not_called_cheaper_for_the_orders_that_it_leaves_out():
    period = on_paper(day(customers=[(100, 0, 400), (0, 3, 400)]))
    subject = subject_of(invest(period, zone=(0, 3, 1)))
    assert evidence.replanning_title(subject).endswith("would still leave out 1 order")
    assert ("Orders not served", "1", "0") in replanning_table(subject).rows
    assert fleets_table(subject).rows[0][0] == "Today: 1 × old (1 order not served)"
    assert "It serves 1 more order than today's fleet" in evidence.cash_lines(subject)[1]


def test_a_new_truck_beside_an_owned_one_of_its_name_is_called_new():
    kinds = [
        DIESEL | {"id": "Diesel van", "count": 2},
        ELECTRIC | {"id": "Electric van", "count": 1},
    ]
    period = prepare(unpriced(day(kinds=kinds)), Terms())
    assert [k.id for k in period.vehicle_types[2:]] == ["new Electric van", "new Diesel van"]


@pytest.mark.parametrize(("owned", "said"), [(0, "to buy"), (1, "in place")])
def test_only_a_new_truck_has_a_charger_to_buy(owned, said):
    case = invest(on_paper(day(kinds=(DIESEL, ELECTRIC | {"count": owned}))))
    assert moves_table(subject_of(case, "green-first")).rows[-1][-1] == f"1 × 22 kW {said}"


def test_a_day_that_no_fleet_can_serve_is_named():
    case = invest(on_paper(day(), day("Feast", 5, [(100, 0, 500), (10, 0, 5000)])))
    assert "No fleet on offer was found to serve all of Feast" in case.warnings[0]
    assert "5,000 kg" in case.warnings[0]


def test_a_grid_too_small_is_named_with_the_power_needed():
    case = invest(on_paper(grid={"D": {"kw": 10}}))
    assert [option.fleet["new"] for option in case.options] == [0]
    assert "at D is too small: it gives 10 kW" in case.warnings[1]
    assert "13 kW" in case.warnings[1]


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"trucks.new.value": None}, "new is on offer but has no price"),
        ({"chargers.22.value": None}, "22 kW charger has no price"),
        ({"trucks.nwe.value": 1}, "no figure trucks.nwe.value. The nearest are: trucks.new.value"),
    ],
)
def test_a_missing_price_is_named(figures, message):
    with pytest.raises(InputError, match=message):
        invest(on_paper(), figures=figures)


def test_one_for_one_keeps_the_route_that_planning_anew_would_split():
    """One diesel loop of 341 km is beyond the battery. Two electric trucks can go out and back."""
    period = on_paper(day(customers=[(100, 0, 400), (0, 100, 400)]))
    case = invest(period, figures={"trucks.new.buy_at_most": 2})
    subject = subject_of(case, "green-first")
    anew, swapped = subject.electrified, subject.one_for_one
    assert (anew.option.fleet, anew.chosen.electric_km_share) == ({"old": 0, "new": 2}, 1)
    assert (swapped.option.fleet, swapped.chosen.electric_km_share) == ({"old": 1, "new": 0}, 0)


def test_one_for_one_is_the_same_where_there_is_nothing_to_plan_anew(paper_case):
    assert subject_of(paper_case).one_for_one.yearly_saving == approx(9906.04, abs=0.02)


def test_fleets_within_the_noise_are_called_a_tie(paper_case):
    def line(noise):
        return words.noise_line(subject_of(paper_case.replace(search_noise=noise)))

    assert "1 × old" in line(10_000)
    assert not line(9800)
