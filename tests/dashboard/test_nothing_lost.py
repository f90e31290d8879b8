"""Work is not lost or swapped as the user goes between pages, searches and opens other work."""

import re
import shutil
import threading
from pathlib import Path

import pytest

from coldroute.decide.matrix import CHOSEN, EDITED
from coldroute.edits.weather import with_weather
from coldroute.jobs import JOBS
from coldroute.model.plan import CostParts, Plan
from coldroute.storage import workspace
from coldroute.working import actions
from coldroute.working.work import Search
from pages.common.session import state, study_state
from tests.conftest import APP
from tests.dashboard.driving import collect, go_to, visit, words, work
from tests.studies.made_up import FORMAT_1

NOBODY_SERVED = Plan(0, 0, 0, CostParts(0, 0, 0, 0, 0), ())


def do(app, action, *args):
    """As another tab with the same address would."""
    state.store().change(app.session_state["work-key"], lambda history: history.do(action, *args))
    return app.run()


def with_a_truck_more(scenario):
    first, *others = scenario.vehicle_types
    return scenario.replace(vehicle_types=[first.replace(count=first.count + 1), *others])


@pytest.fixture
def app(open_page, town_result):
    return open_page(result=town_result)


@pytest.fixture
def study(app):
    shutil.copytree(FORMAT_1, workspace.study_folder("Kept"))
    return go_to(app, "whatif").selectbox("study-name").select("Kept").run()


def test_a_search_that_ends_on_another_page_keeps_the_edited_plan(app, held, town_result):
    do(app, actions.edit_plan, town_result.plans[-1]).button(key="find-plans").click().run()
    go_to(app, "fleet")
    held.release.set()
    assert work(collect(app)).search is None and held.calls
    assert (work(app).shown, work(app).result.edited.routes) == (
        EDITED,
        town_result.plans[-1].routes,
    )


def test_an_edit_that_the_plans_cannot_hold_is_set_aside_and_comes_back(app, held, town):
    do(app, actions.edit_plan, work(app).result.plans[-1])
    held.release.set()
    for scenario in (town.replace(customers=town.customers[1:], today=()), town):
        held.result = work(app).result.model_copy(update={"plans": (NOBODY_SERVED,)})
        collect(do(app, actions.edit_scenario, scenario).button(key="find-plans").click().run())
        assert ("is set aside" in words(app)) == (scenario is not town)
    assert work(app).result.edited


def test_every_page_shows_the_edit_or_the_strategy_whichever_was_clicked_last(app, town_result):
    do(app, actions.edit_plan, town_result.plans[-1])
    assert "Run the edited plan" in words(app)
    app.button(key="strategy-balanced").click().run()
    said = words(go_to(app, "present"))
    assert "Run the balanced plan" in said and "Export the balanced plan" in said
    assert work(go_to(app, "plan").button(key="strategy-edited").click().run()).shown == EDITED


def test_a_chosen_plan_stays_on_offer_after_a_look_at_another(app, town_result):
    own = min(set(range(len(town_result.plans))) - set(town_result.picks.values()))
    do(app, actions.select_plan, own).button(key="strategy-cost-first").click().run()
    app.button(key="strategy-chosen").click().run()
    assert (work(app).shown, work(app).selected) == (CHOSEN, own)


def test_out_of_date_plans_are_marked_on_every_page_and_save_keeps_the_new_fleet(app, town):
    edited = with_a_truck_more(town)
    do(app, actions.edit_scenario, edited)
    for page in ("decide", "details", "present", "plan"):
        assert any("out of date" in warning.value for warning in go_to(app, page).warning), page
    app.button(key="save-plans-submit").click().run()
    assert "Saved the scenario" in words(app) and not workspace.entries("result")
    assert workspace.load_scenario(town.name) == edited


@pytest.mark.parametrize("button", ["study-inputs", "study-open"])
def test_undo_brings_back_the_day_that_a_study_replaced(study, button, town, town_result):
    assert work(study.button(button).click().run()).scenario != town
    study.button(key="undo").click().run()
    assert (work(study).scenario, work(study).result.plans) == (town, town_result.plans)


def test_another_days_study_is_left_out_of_the_exports_and_says_what_it_rests_on(study):
    (box,) = (box for box in go_to(study, "present").checkbox if "Kept" in box.label)
    assert not box.value and "It has other inputs than these plans. Rests on" in words(study)


def test_a_new_study_says_what_weather_it_inherits(open_page, town):
    assert "a heat wave" in words(open_page("whatif", scenario=with_weather(town, "heat-wave")))


def test_a_running_study_is_found_and_stopped_from_another_tab(study, open_page, monkeypatch):
    def run(*_, should_stop, **__):
        while not should_stop():
            threading.Event().wait(0.01)

    monkeypatch.setitem(vars(study_state.SWEEP), "run", run)
    (workspace.study_folder("Kept") / "solves" / "2_0.zip").unlink()
    study.run().button("resume").click().run()
    (job,) = JOBS.open_jobs()
    other = open_page("whatif").selectbox("study-name").select("Kept").run()
    assert "resume" not in [button.key for button in other.button]
    other.button("stop").click().run()
    assert job.stop_asked


def test_a_restart_during_a_search_says_so_and_keeps_the_inputs(app, town):
    key = do(app, actions.edit_scenario, with_a_truck_more(town)).session_state["work-key"]
    state.store().change(key, lambda history: history.do(actions.start_search, Search("gone")))
    state.store().flush()
    state._store_in.cache_clear()
    again = visit(key)
    assert "restarted" in words(again) and work(again).scenario == with_a_truck_more(town)


def test_no_widget_keeps_its_value_where_a_reload_would_lose_it():
    pages = Path(APP).parent / "pages"
    lost = [
        p.name for p in pages.rglob("*.py") if re.search(r"persist_state=", p.read_text("utf-8"))
    ]
    assert lost == []
