"""The statement on Plan details, for a period."""

from streamlit.testing.v1 import AppTest

from coldroute.jobs import JOBS
from coldroute.model.period import Period
from pages.common.plans import statements
from tests.studies.clusters import wait_until


def page(period, result):
    from coldroute.report.exports.statement import PlannedDay
    from coldroute.working import actions
    from pages.common.plans.statements import statement_form
    from pages.common.session import decision, state

    if state.result() is None:
        state.do(actions.load_scenario, result.scenario, period=period, day="Mon")
        state.do(actions.start_search, actions.Search("found"))
        state.do(actions.finish_search, "found", result, result.scenario)
    statement_form(PlannedDay(result.scenario, decision.shown_detail()))


def test_all_days_are_stated_only_once_the_others_are_planned(town_result, monkeypatch):
    offered = []
    monkeypatch.setitem(statements.EFFORT_GENERATIONS, "quick", 1)
    monkeypatch.setattr(statements, "_downloads", lambda days, _: offered.append(days))
    monday = town_result.scenario
    tuesday = monday.replace(customers=monday.customers[:5], today=())
    period = Period.of_days("Week", [("Mon", monday), ("Tue", tuesday)])
    app = AppTest.from_function(page, args=(period, town_result), default_timeout=120).run()
    app.selectbox(key="statement-span").select("All 2 days").run()
    assert list(map(len, offered)) == [1]
    app.button(key="plan-other-days").click().run()
    wait_until(lambda: not JOBS.open_jobs(), seconds=600)
    assert not app.run().exception
    assert [sum(len(r.visits) for r in day.detail.routes) for day in offered[-1]] == [36, 5]


def test_a_test_day_is_no_other_day_to_state(town_result):
    monday = town_result.scenario
    period = Period.of_days("Week", [("Mon", monday), ("Winter", monday)])
    period = period.replace(days=[period.days[0], period.days[1].replace(days_a_year=0)])
    app = AppTest.from_function(page, args=(period, town_result), default_timeout=120).run()
    assert [box.key for box in app.selectbox] == ["statement-party"]
