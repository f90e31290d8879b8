"""The Trade-offs, Plan details and Present pages, driven by their widgets."""

import html

import pytest

from coldroute.decide.limits import Limits, choose
from coldroute.manual.routes import Rounds
from coldroute.model.plan import CostParts, Plan, Unserved
from coldroute.model.result import Result
from coldroute.report import text
from tests.model import two_trips
from tests.model.by_hand import PLAN, SCENARIO, changed

PAGES = ("decide", "details", "present")
TABS = ("Timeline", "Stops", "Cost and CO₂", "Load and battery", "Trucks and hours")


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def press(app, label):
    labelled(app.button, label).click().run()
    assert not app.exception and not app.error


def drawn_html(app):
    return html.unescape(" ".join(element.proto.body for element in app.get("html")))


def work(app):
    return app.session_state["work"]


@pytest.mark.parametrize("page", PAGES)
def test_a_page_with_no_plans_says_what_to_do(open_page, page):
    assert labelled(open_page(page).button, "Go to the plan")


@pytest.mark.parametrize("page", PAGES)
def test_a_plan_that_serves_nobody_is_shown(open_page, page):
    left_out = tuple(Unserved(name, "No truck can take it.") for name in "ABCD")
    nothing = Plan(0, 0, 0, CostParts(0, 0, 0, 0, 0), (), left_out)
    app = open_page(page, result=Result(scenario=SCENARIO, plans=[nothing]))
    assert not app.error
    said = drawn_html(app) + " ".join(warning.value for warning in app.warning)
    assert "4 customers unserved" in said or "4 customers are not served" in said


def test_limits_select_a_plan_and_last_across_pages(open_page, town_result):
    app = open_page("decide", result=town_result)
    app.text_input(key="limit_min_satisfaction").set_value("95,0").run()
    assert work(app).selected == choose(town_result, Limits(min_satisfaction=0.95)).best
    app.switch_page("pages/details_page.py").run()
    app.switch_page("pages/decide_page.py").run()
    assert app.text_input(key="limit_min_satisfaction").value == "95"
    app.text_input(key="limit_max_co2_kg").set_value("1").run()
    assert any("Raise the cap" in warning.value for warning in app.warning)
    press(app, "Clear")
    assert app.text_input(key="limit_max_co2_kg").value == ""


def test_working_days_set_the_yearly_figures(open_page):
    app = open_page("decide", result=Result(scenario=SCENARIO, plans=[PLAN]))
    app.text_input(key="working_days").set_value("25,5").run()
    assert "whole number" in app.error[0].value
    app.text_input(key="working_days").set_value("300").run()
    assert text.money(300 * PLAN.cost, "EUR") in drawn_html(app)


def test_a_move_shows_its_figures_and_broken_rules_and_can_be_undone(open_page):
    app = open_page("details", result=Result(scenario=SCENARIO, plans=[PLAN]))
    before = app.metric[0].value
    labelled(app.selectbox, "Stop").set_value("C").run()
    labelled(app.selectbox, "To truck").set_value(0).run()
    labelled(app.selectbox, "Position").set_value(2).run()
    press(app, "Move")
    assert work(app).result.edited.routes[0].customers == ("A", "B", "C")
    assert app.metric[0].value != before
    assert any("not admitted at C" in warning.value for warning in app.warning)

    app.switch_page("pages/present_page.py").run()
    assert "The edited plan breaks" in drawn_html(app)
    app.switch_page("pages/details_page.py").run()
    press(app, "Discard edits")
    press(app, "Undo")
    assert work(app).result.edited is not None
    press(app, "Undo")
    assert (work(app).result.edited, app.metric[0].value) == (None, before)


def test_a_stop_moves_to_another_trip_and_to_a_new_one(open_page):
    day = changed(two_trips.DAY, van={"power": "diesel"})
    rounds = Rounds(day)
    plan = rounds.pricer.plan([rounds.cheapest([["P"], ["Q"]], "van", "W").route]).as_plan()
    app = open_page("details", result=Result(scenario=day, plans=[plan]))
    for option, trips in (("Trip 1", [{"P", "Q"}]), ("A new trip, before", [{"Q"}, {"P"}])):
        labelled(app.selectbox, "Stop").set_value("Q").run()
        box = labelled(app.selectbox, "Trip")
        box.set_value([label.startswith(option) for label in box.options].index(True)).run()
        press(app, "Move")
        assert list(map(set, work(app).result.edited.routes[0].trips)) == trips


@pytest.mark.parametrize(("plan", "truck"), [("green-first", -1), ("today", 1)])
def test_every_tab_draws(open_page, town_result, plan, truck):
    app = open_page("details", result=town_result)
    app.segmented_control(key="shown_plan").set_value(plan).run()
    app.selectbox(key="truck").set_value(truck)
    for tab in TABS:
        app.session_state["detail_tab"] = tab
        app.run()
        assert not app.exception and not app.error
        assert len(app.get("plotly_chart")) + len(app.dataframe) > 0
