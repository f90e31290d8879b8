"""The money, against a case worked out on paper.

At 10%, a payment a year is worth 3.169865 over 4 years and 5.334926 over 8.

Today, a year: (40,000 - 10,000 / 1.1^4) / 3.169865 = 10,464.12 for the truck, 2,000 of insurance,
and 250 days x 60 L x 2 = 30,000 of diesel: 42,464.12.

The electric truck takes 200 kWh / 0.8 = 250 kWh in the 20 hours that it is parked. That is 12.5 kW,
so it needs the 22 kW charger and 2.5 kW more grid. A year: (80,000 - 10,000 / 1.1^8) / 5.334926 =
14,121.08 for the truck, 9,000 / 5.334926 = 1,687.00 for charger and grid, 3,000 of insurance, 1,250
of demand charge and 12,500 of power: 32,558.08.
"""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import coldroute
from coldroute.model.period import Asset
from coldroute.model.plan import Unserved
from coldroute.report.fleet_case import evidence, words
from coldroute.report.fleet_case.export import subject_of
from coldroute.studies.fleet_case import money
from coldroute.studies.fleet_case.charging import Draw, Needs
from tests.fleet_case.periods import on_paper


def test_the_fleet_its_charger_and_its_yearly_cost(paper_case):
    found = coldroute.appraise(paper_case)
    assert [(m.kind.id, m.sold_names, m.buy) for m in found.moves] == [
        ("old", ("AB-123",), 0),
        ("new", (), 1),
    ]
    assert (found.option.charger_kw, found.option.grid_kw) == ({"new": 22}, {"D": approx(12.5)})
    assert paper_case.baseline.yearly_cost == approx(42_464.12, abs=0.02)
    assert found.option.yearly_cost == approx(32_558.08, abs=0.02)


def test_cash_flow_payback_and_net_present_value(paper_case):
    found = coldroute.appraise(paper_case)
    assert found.up_front == approx(80_000 + 8000 + 1000 - 40_000)
    # Running costs fall from 32,000 to 16,750. In year 4 the diesel need not be replaced, which
    # saves 40,000 - 10,000. In year 8 either truck would sell for 10,000.
    flows = [-49_000, *[15_250] * 3, 45_250, *[15_250] * 4]
    assert [year.net for year in found.cash_flow] == approx(flows)
    assert found.payback_years == approx(49_000 / 15_250)
    assert found.net_present_value == approx(-49_000 + 15_250 * 5.334926 + 30_000 / 1.4641)
    assert found.co2_saved_kg == approx(250 * (60 * 3 - 250 * 0.4))
    assert found.cost_per_tonne == approx(-9906.04 / 20, abs=0.01)


def test_what_assets_are_worth_at_the_end_pays_nothing_back():
    rows = money.cash_flow([(Asset(value=100, life_years=2, residual=90), 1)], 100, 20, 0, 2)
    assert (sum(row.net for row in rows), money.payback_years(rows)) == (30, None)


def test_as_many_day_chargers_are_bought_as_are_ever_in_use_at_once(paper_case):
    account = coldroute.appraise(paper_case).chosen
    draws = (Draw(600, 660, 50), Draw(630, 690, 50), Draw(700, 720, 50))
    usage = replace(account.days[0], charging=Needs((), {"D": draws}))
    grid = account.period.grid["D"].replace(day_charger={"value": 9000, "life_years": 8})
    charging = replace(account, period=account.period.replace(grid={"D": grid}), days=[usage])
    assert charging.up_front - account.up_front == approx(2 * 9000)
    assert charging.yearly_cost - account.yearly_cost == approx(2 * 9000 / 5.334926)


def test_what_would_change_the_advice(paper_case):
    subject = subject_of(paper_case)
    assert subject.break_even.ratio == approx(1.52848, abs=1e-5)  # the price plus the 52,848 gained
    moved = {s.factor: s.high.saving - s.now.saving for s in subject.swings}
    assert list(moved)[:2] == ["diesel", "trucks"]
    assert moved["diesel"] == approx(30_000 / 4)
    assert moved["power"] == approx(-12_500 / 4)
    assert moved["trucks"] == approx(-20_000 / 5.334926)
    assert moved["owned"] == approx(8000 / 3.169865)
    assert moved["carbon"] == approx(20 * 100)
    # At 13% the payments are worth 2.974471 and 4.798770.
    at_13 = 15_250 + (40_000 - 10_000 / 1.13**4) / 2.974471 - (89_000 - 10_000 / 1.13**8) / 4.79877
    assert moved["rate"] == approx(at_13 - 9906.04, abs=0.05)


def test_no_break_even_is_given_against_a_fleet_that_serves_fewer(paper_case):
    today = paper_case.baseline
    first, *others = today.days
    plan = replace(first.plan, unserved=(Unserved("far", ""),))
    days = (first.model_copy(update={"plan": plan}), *others)
    fewer = {"baseline": today.model_copy(update={"days": days}), "without_buying": None}
    fewer["options"] = (coldroute.appraise(paper_case).option,)
    assert subject_of(paper_case.model_copy(update=fewer)).break_even is None


def test_never_paying_back_is_an_answer():
    case = coldroute.invest(on_paper(), figures={"trucks.new.value": 260_000}, generations=1)
    assert words.headline(subject_of(case)).startswith("Keep today's fleet")
    assert "€153,000 for new" in evidence.break_even_lines(subject_of(case))[0]
    green = subject_of(case, "green-first")
    assert green.appraisal.payback_years is None
    assert words.tiles(green)[2].remark == "It never pays back"

    # Three trucks need a smaller cut in price to break even, but one is the cheaper purchase.
    dearer = {"fleet": {"new": 3}, "yearly_cost": green.option.yearly_cost + 5000}
    case = case.model_copy(
        update={"options": (*case.options, green.option.model_copy(update=dearer))}
    )
    assert subject_of(case).electrified.option is green.option


assets = st.builds(
    Asset,
    value=st.floats(0, 3e5),
    subsidy=st.floats(0, 5e4),
    life_years=st.floats(0.5, 20),
    residual=st.floats(0, 5e4),
)


@pytest.mark.parametrize("rate", [0, 0.09])
@given(st.lists(st.tuples(assets, st.integers(-3, 3)), max_size=4), st.integers(1, 15))
def test_the_cash_flow_agrees_with_the_yearly_saving_whatever_the_lives(rate, changes, years):
    up_front = sum(count * asset.outlay for asset, count in changes)
    saving = 7000 - sum(count * money.capital_cost(asset, rate) for asset, count in changes)
    rows = money.cash_flow(changes, up_front, 7000, rate, years)
    worth = sum(row.present_value for row in rows)
    assert worth == approx(saving * money.annuity(rate, years), abs=0.01)
