"""The first page, with no browser: controls, strategies, and a search from queue to result."""

from dataclasses import replace

import numpy as np
import pytest
from streamlit import config

from coldroute.model.result import Controls
from coldroute.search.settings import EFFORT_GENERATIONS, Progress
from tests.dashboard.driving import collect, open_job, progress_text, visit, wait_until, work


def test_opens_with_a_sample_one_primary_button_and_no_control_set(open_page, town):
    app = open_page()
    assert work(app).scenario == town and work(app).controls == Controls()
    assert [b.label for b in app.button if b.proto.type == "primary"] == ["Find plans"]


def test_the_controls_reach_a_real_solve(open_page, monkeypatch):
    monkeypatch.setitem(EFFORT_GENERATIONS, "standard", 2)
    app = open_page()
    app.slider(key="ev-share").set_value(100).run()
    app.text_input(key="capacity").set_value("4,000").run()
    app.selectbox(key="strictness").set_value(90.0).run()
    result = work(collect(app.button(key="find-plans").click().run())).result
    assert result.controls == Controls(ev_share=1, capacity_kg=4000, tolerance_min=90)
    assert all(kind.electric for kind in result.scenario.vehicle_types if kind.count)
    assert max(kind.capacity_kg for kind in result.scenario.vehicle_types) == pytest.approx(4000)
    windows = [c.windows for c in result.scenario.customers if c.window_end]
    assert {round(w.latest - w.end) for w in windows} == {90}


def test_a_changed_input_marks_the_plans_out_of_date_until_it_is_reset(open_page, town_result):
    def marked(app):
        return any("out of date" in warning.value for warning in app.warning)

    app = open_page(result=town_result)
    assert not marked(app.toggle(key="follow").set_value(False).run())
    assert marked(app.slider(key="ev-share").set_value(0).run())
    assert not marked(app.button(key="reset-controls").click().run())


def test_strategies_and_the_floor_pick_again_without_solving(open_page, town_result, held):
    app = open_page(result=town_result)
    app.button(key="strategy-green-first").click().run()
    assert work(app).selected == town_result.picks["green-first"]
    app.button(key="strategy-cost-first").click().run()
    cost, satisfaction, _ = town_result.objectives().T
    app.slider(key="service-floor").set_value(0).run()
    assert work(app).selected == cost.argmin()
    floor = int(100 * satisfaction.max())
    app.slider(key="service-floor").set_value(floor).run()
    assert satisfaction[work(app).selected] >= floor / 100 > satisfaction[cost.argmin()]
    assert not held.calls


def test_says_when_no_plan_reaches_the_floor(open_page, town_result):
    worst = min(town_result.plans, key=lambda plan: plan.satisfaction)
    alone = town_result.replace(plans=[worst], picks={}, service_floor=1)
    assert any("No plan reaches 100%" in w.value for w in open_page(result=alone).warning)


def test_search_longer_starts_from_the_plans_on_show(open_page, town_result, held):
    held.release.set()
    app = collect(open_page(result=town_result).button(key="search-longer").click().run())
    collect(app.button(key="find-plans").click().run())
    (_, _, longer, carried), (_, _, fresh, none) = held.calls
    assert carried == town_result.plans and none == ()
    assert longer.seed != fresh.seed == town_result.run.seed


def test_stop_keeps_what_was_found(open_page, town_result, held):
    app = open_page().button(key="find-plans").click().run()
    wait_until(lambda: open_job(app).progress)
    assert "2 plans so far" in progress_text(app.run())
    open_job(app).report(Progress("searching", 0.5, 1.0, 1, np.ones((1078, 3))))
    assert "300 plans so far" in progress_text(app.run()), "a result keeps no more"
    collect(app.button(key="stop-search").click().run())
    assert work(app).result.plans == town_result.plans


def test_a_reload_finds_the_search_and_its_inputs(open_page, held):
    app = open_page().selectbox(key="strictness").set_value(90.0).run()
    app.button(key="find-plans").click().run()
    reloaded = visit(app.session_state["work-key"])
    assert reloaded.selectbox(key="strictness").value == 90 and open_job(reloaded) is open_job(app)
    held.release.set()
    assert work(collect(reloaded)).result.controls.tolerance_min == 90
    assert not any("out of date" in warning.value for warning in reloaded.warning)


def test_a_second_user_sees_a_place_in_the_queue_and_nothing_else(open_page, town, held):
    first = open_page(scenario=town.replace(name="Private")).button(key="find-plans").click().run()
    second = open_page()
    assert open_job(second) is None and work(second).scenario.name == town.name
    second.button(key="find-plans").click().run()
    assert progress_text(second).startswith("Waiting for your turn: 1 job ahead of yours")
    collect(second.button(key="stop-search").click().run())
    assert work(second).result is None and open_job(first).status == "running"


def test_an_unknown_key_opens_the_sample_and_says_so(town):
    app = visit("not-a-key")
    assert work(app).scenario == town and "no longer on the server" in app.warning[0].value
    assert "work" not in app.query_params


def test_a_fault_in_a_search_is_told_and_loses_nothing(open_page, town_result, held):
    held.error = ZeroDivisionError("internal")
    app = open_page(result=town_result).button(key="find-plans").click().run()
    held.release.set()
    collect(app)
    assert not app.exception and "a fault of its own" in app.error[0].value
    assert work(app).result.plans == town_result.plans
    held.error = None
    assert not collect(app.button(key="find-plans").click().run()).error


def test_a_fault_in_a_page_shows_no_traceback(open_page, monkeypatch, caplog):
    app = open_page()
    config.set_option("client.showErrorDetails", "none")
    monkeypatch.setattr("coldroute.report.sentences.plan_text.day_line", lambda _: 1 / 0)
    app.run()
    assert not app.exception and "a fault of its own" in app.error[0].value
    assert "ZeroDivisionError" in caplog.text


def test_a_card_leaves_out_a_difference_that_rounds_to_zero(open_page, town_result):
    plan = town_result.plans[0]
    cleaner = replace(plan, cost=plan.cost + 50, co2_kg=plan.co2_kg - 20)
    picks = dict.fromkeys(town_result.picks, 0) | {"green-first": 1}
    app = open_page(result=town_result.replace(plans=[plan, cleaner], picks=picks))
    cards = "".join(element.proto.body for element in app.get("html"))
    assert "20 kg" in cards and "pts" not in cards
