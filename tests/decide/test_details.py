"""What the detail charts and tables draw adds up to the plan's totals."""

from collections import Counter

import pytest
from pytest import approx

from coldroute.evaluation.pricing import price_plan
from coldroute.report.exports.plan_tables import route_table, stop_table
from coldroute.report.exports.stops import stop_records
from coldroute.report.figures import details
from coldroute.report.figures.timeline import ACTIVITY_COLOURS, timeline_figure
from tests.model.by_hand import ELECTRIC_BATTERY_KWH, PLAN, SCENARIO

ON_PAPER = price_plan(SCENARIO, PLAN)


@pytest.fixture(params=["on paper", "cost-first", "green-first", "service-first"])
def case(request):
    if request.param == "on paper":
        return SCENARIO, PLAN, ON_PAPER
    result = request.getfixturevalue("town_result")
    plan = result.plans[result.picks[request.param]]
    return result.scenario, plan, price_plan(result.scenario, plan)


def minutes_by_activity(figure):
    return Counter(
        {
            trace.name: sum(trace.x[1::3]) - sum(trace.x[0::3])
            for trace in figure.data
            if trace.name in ACTIVITY_COLOURS
        }
    )


def totals(table):
    return dict(zip((column.key for column in table.columns), table.totals(), strict=True))


def test_the_bars_add_up_over_parts_and_over_trucks(case):
    _, plan, detail = case
    for trucks in ([None], range(len(plan.routes))):
        cost = sum(sum(details.cost_figure(detail, "", t).data[0].x) for t in trucks)
        co2_kg = sum(sum(details.co2_figure(detail, t).data[0].x) for t in trucks)
        assert (cost, co2_kg) == approx((plan.cost, plan.co2_kg))


def test_the_timeline_fills_the_drivers_hours(case):
    _, _, detail = case
    hours = sum(details.hours_figure(detail).data[0].y)
    assert minutes_by_activity(timeline_figure(detail)).total() == approx(60 * hours, abs=0.01)


def test_the_tables_add_up(case):
    scenario, plan, detail = case
    routes, stops = totals(route_table(scenario, detail)), stop_records(scenario, detail)
    figures = (routes["cost"], routes["co2"], routes["satisfaction"], routes["damage"])
    assert figures == approx((plan.cost, plan.co2_kg, plan.satisfaction, plan.cost_parts.damage))
    assert totals(stop_table(stops))["leg_km"] == approx(routes["km"])
    shares = dict(zip(scenario.customers, scenario.satisfaction_shares(), strict=True))
    served = [stop for stop in stops if stop.kind == "customer"]
    assert sum(shares[s.site] * s.satisfaction for s in served) == approx(plan.satisfaction)


def test_the_timeline_battery_and_load_are_those_on_paper():
    assert minutes_by_activity(timeline_figure(ON_PAPER)) == approx(
        {"Driving": 280, "Waiting": 15, "Unloading": 75, "Charging": 45}
    )
    levels = [70, *(kwh for pair in ELECTRIC_BATTERY_KWH for kwh in pair)]
    assert details.battery_figure(ON_PAPER, 1).data[0].y[:-1] == approx(levels)
    assert details.battery_figure(ON_PAPER, 0) is None
    loads = details.load_figure(ON_PAPER, 0).data[0].y[:-1]
    assert loads == (600, 600, 200, 200, 100, 100, 100)
