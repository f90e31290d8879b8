"""Following the controls on the page, and what it shows of the change. The search is a stand-in."""

from dataclasses import replace

import pytest

from coldroute.jobs import JOBS
from coldroute.model.result import Controls
from coldroute.report import text
from coldroute.search.settings import EFFORT_GENERATIONS, Settings
from coldroute.working import following
from pages.common.session import solving
from pages.common.session.solving import polish_next
from tests.dashboard.driving import collect, go_to, open_job, progress_text, wait_until, words, work


@pytest.fixture
def app(open_page, town_result, held, monkeypatch):
    """Plans on show, which any move makes 10% dearer."""
    monkeypatch.setattr(solving, "_PATIENCE_S", 0)
    dearer = [replace(plan, cost=1.1 * plan.cost) for plan in town_result.plans]
    held.result = town_result.replace(plans=dearer)
    return open_page(result=town_result)


def move(app, held, percent):
    held.release.set()
    return collect(app.slider(key="ev-share").set_value(percent).run())


def test_a_move_plans_by_itself_says_what_it_did_and_is_one_undo(app, held, town_result):
    said = words(move(app, held, 100))
    ((_, controls, _, earlier),) = held.calls
    assert controls == Controls(ev_share=1) and tuple(earlier) == town_result.plans
    assert "the balanced plan costs" in said and "(+10.0%)" in said and "than today" not in said
    cheapest = town_result.plans[town_result.picks["cost-first"]]
    assert text.money(0.1 * cheapest.cost, "EUR", signed=True) in said
    assert "Replaced: " in said and "better routing alone" in said
    app.button(key="undo").click().run()
    assert (work(app).controls, work(app).result.plans) == (Controls(), town_result.plans)


def test_a_newer_move_cancels_the_older_and_going_back_needs_no_search(app, held, town_result):
    older = open_job(app.slider(key="ev-share").set_value(100).run())
    wait_until(lambda: held.calls)
    app.slider(key="ev-share").set_value(0).run()
    wait_until(lambda: older.finished)
    held.release.set()
    assert [each.controls.ev_share for each in work(collect(app)).tried] == [None, 0]
    app.button(key="tried-1").click().run()
    assert work(app).result.plans == town_result.plans and len(held.calls) == 2


def test_a_move_that_must_wait_shows_its_place_and_stop_does_not_start_it_again(app, held):
    ahead = JOBS.submit(lambda _: held.release.wait(), owner="another user")
    app.slider(key="ev-share").set_value(100).run()
    assert progress_text(app).startswith("Waiting for your turn: 1 job ahead")
    app.button(key="stop-search").click().run()
    assert JOBS.open_jobs() == [ahead] and "out of date" in words(app)


def test_a_polish_gives_way_to_another_users_standard_search(
    open_page, town_result, held, monkeypatch
):
    monkeypatch.setattr(solving, "polish_next", polish_next)
    monkeypatch.setattr(following, "next_to_polish", lambda _: Controls())
    app = open_page(result=town_result)
    polish = open_job(app)
    assert work(app).search.kind == "polish"
    standard = Settings(generations=EFFORT_GENERATIONS["standard"])
    expected_s = standard.expected_seconds(len(town_result.scenario.customers))
    other = JOBS.submit(lambda _: None, owner="another user", expected_s=expected_s)
    assert other.status != "waiting" and not polish.finished


def test_with_the_switch_off_a_move_waits_for_the_button(app, held):
    app.toggle(key="follow").set_value(False).run()
    assert "out of date" in words(move(app, held, 100)) and not held.calls
    assert "(+10.0%)" in words(collect(app.button(key="find-plans").click().run()))


def test_a_real_truck_size_sets_its_payload(app):
    app.toggle(key="follow").set_value(False)
    app.segmented_control(key="truck-size").set_value(5500).run()
    assert work(app).controls.capacity_kg == 5500 and app.text_input(key="capacity").value == "5500"


def test_pinned_settings_keep_their_names_as_text_wherever_they_are_compared(app, held):
    name = "<b>All</b> *electric*"
    move(app, held, 100).button(key="pin-1").click().run()
    app.button(key="pin-2").click().run()
    app.text_input(key="name-2").set_value(name).run()
    move(app, held, 0).button(key="compare-settings").click().run()
    for page in ("plan", "present"):
        (table,) = (e.proto.body for e in go_to(app, page).get("html") if "<thead>" in e.proto.body)
        assert table.count('scope="col"') == 2 and text.escape_html(name) in table
