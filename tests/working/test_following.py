"""Following the controls with the real search: answers improve, agree, and are remembered."""

from itertools import pairwise

import pytest

from coldroute import solver
from coldroute.evaluation import pricing
from coldroute.model.cautions import with_cautions
from coldroute.model.result import Controls
from coldroute.report.sentences.what_if_text import pinned_table
from coldroute.search.settings import Settings
from coldroute.studies.sweep.route_bounds import Sketcher
from coldroute.working import actions, comparing, days, following
from coldroute.working.tried import MOST_TRIED
from coldroute.working.work import Search, Work
from tests.working.test_state_machine import DAYS, solved

ROWS = [(100, 0.9, 5), (110, 0.97, 4)]


def never():
    return False


def answered(work, controls, result):
    work = actions.start_search(actions.set_controls(work, controls), Search("id", "move"))
    return actions.finish_move(work, "id", result, work.scenario)


def move(work, **controls):
    moved = actions.set_controls(work, Controls(**controls))
    if not following.is_behind(moved):
        return moved
    return answered(work, moved.controls, following.first_answer(moved, never))


def polished(work):
    while (controls := following.next_to_polish(work)) is not None:
        work = actions.start_search(work, Search("id", "polish", controls))
        results = following.polish(work, controls, never)
        work = actions.finish_polish(work, "id", results, work.scenario)
    return work


def made_up(*minutes):
    work = actions.open_result(Work(DAYS[0]), solved(DAYS[0], Controls(), ROWS))
    for controls in (Controls(tolerance_min=each) for each in minutes):
        work = answered(work, controls, solved(DAYS[0], controls, ROWS))
    return work


@pytest.fixture
def start(town, town_result, monkeypatch):
    brief = Settings(generations=1, threads=1)
    monkeypatch.setattr(following, "first_settings", lambda _: brief)
    monkeypatch.setattr(following, "polish_settings", lambda _: brief.replace(seed=2))
    return actions.open_result(Work(town), town_result)


def test_wider_windows_never_come_out_dearer_and_going_back_is_never_worse(start):
    work = move(start, tolerance_min=180)
    first = work.result.objectives()
    for minutes in (0, 15, 60):
        work = move(work, tolerance_min=minutes)
    work = polished(work)
    by_margin = sorted(work.tried[1:], key=lambda each: each.controls.tolerance_min)
    losses = [(len(t.result.unserved), t.result.objectives()[:, 0].min()) for t in by_margin]
    assert all(wider <= (out, cost + 1e-6) for (out, cost), wider in pairwise(losses))
    again = move(work, tolerance_min=180).result.objectives()
    assert (again[:, [0, 2]].min(axis=0) <= first[:, [0, 2]].min(axis=0) + 1e-6).all()


def test_a_polish_works_each_setting_out_once_and_gives_way_at_every_route(start, monkeypatch):
    work = start
    for minutes in (0, 15, 90):
        work = move(work, tolerance_min=minutes)
    events, draw, price = [], Sketcher.draw, pricing.price_route

    def drawn(sketcher, route):
        events.append((sketcher.scenario.model_dump_json(), route))
        return draw(sketcher, route)

    monkeypatch.setattr(following, "_solve", lambda *_: work.result)
    monkeypatch.setattr(Sketcher, "draw", drawn)
    monkeypatch.setattr(pricing, "price_route", lambda *a: events.append("priced") or price(*a))
    following.polish(work, work.controls, lambda: bool(events.append("asked")))
    sketches = [event for event in events if isinstance(event, tuple)]
    assert len(set(sketches)) == len(sketches) > 0
    assert {before for before, event in pairwise(events) if event == "priced"} == {"asked"}


def test_a_share_that_gives_a_fleet_already_seen_is_not_searched(start, monkeypatch):
    work = move(start, ev_share=1)
    monkeypatch.setattr(solver, "solve", None)
    assert move(work, ev_share=0.95).result.plans == work.result.plans


def test_a_payload_that_differs_from_its_settings_name_is_explained(start):
    def is_explained(work):
        return "payload in a setting's name" in pinned_table(comparing.compared(work)).note

    larger = move(start, capacity_kg=5500)
    assert not is_explained(larger) and is_explained(move(larger, capacity_kg=5500, ev_share=1))


def test_the_day_as_loaded_is_planned_so_that_a_saving_can_be_split(start, town):
    electric = move(start, ev_share=1).result
    opened = actions.open_result(Work(town), electric)
    assert opened.unchanged is None
    work = polished(opened)
    assert work.unchanged.scenario == town and work.result.plans == electric.plans


def test_a_worse_search_by_the_button_is_shown_but_the_better_answer_is_remembered(start):
    worse = start.result.replace(plans=start.result.plans[-1:], picks={})
    kept = following.with_earlier_answer(start, worse)
    work = actions.start_search(start, Search("id"))
    work = actions.finish_search(work, "id", worse, work.scenario, kept)
    assert work.result.plans == worse.plans
    assert work.setting.result.objectives()[:, 0].min() == start.result.objectives()[:, 0].min()


def test_a_large_day_waits_for_the_button(monkeypatch):
    moved = actions.set_controls(made_up(), Controls(ev_share=1))
    assert following.is_behind(moved)
    monkeypatch.setattr(following, "MOST_CUSTOMERS", len(moved.scenario.customers) - 1)
    assert not following.is_behind(moved) and moved.out_of_date


def test_the_oldest_settings_leave_the_strip_but_no_pin_does():
    work = actions.pin(made_up(1), 2, True)
    for controls in (Controls(tolerance_min=minutes) for minutes in range(2, 12)):
        work = answered(work, controls, solved(DAYS[0], controls, ROWS))
    kept = [each.controls.tolerance_min for each in work.tried]
    assert kept == [None, 1, *range(14 - MOST_TRIED, 12)]


def test_a_pin_outlasts_a_fleet_edit_and_is_marked():
    work = actions.edit_scenario(actions.pin(made_up(30, 60), 2, True), DAYS[1])
    work = answered(work, Controls(), solved(DAYS[1], Controls(), ROWS))
    assert [each.earlier_inputs for each in comparing.compared(work)] == [True, False]
    assert work.ghost is None


def test_accepting_a_caution_keeps_the_strip():
    day = with_cautions(DAYS[0], ["A guess."])
    work = actions.open_result(Work(day), solved(day, Controls(), ROWS))
    work = days.accept_caution(work, "A guess.")
    assert work.setting is not None and not work.out_of_date
