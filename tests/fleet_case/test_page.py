"""The Fleet case page, driven without a browser."""

import pytest

from coldroute.jobs import JOBS
from coldroute.storage import workspace
from coldroute.studies.fleet_case.searching import design
from tests.fleet_case.periods import DIESEL, day, on_paper
from tests.studies.clusters import wait_until

TOPICS = ("Charging", "One for one", "What would change it", "Other fleets", "Basis")


def words(app):
    assert not app.exception
    kinds = (app.markdown, app.caption, app.text, app.warning, app.error, app.info, app.subheader)
    return " ".join(element.value for kind in kinds for element in kind).replace("\\", "")


def finish(app):
    wait_until(lambda: not JOBS.open_jobs(), seconds=600)
    return app.run()


@pytest.fixture
def app(open_page, monkeypatch):
    monkeypatch.setitem(design.EFFORT_GENERATIONS, "full", 1)
    scenario = on_paper(day(customers=[(10, 0, 500)])).days[0].scenario
    kinds = [scenario.vehicle_types[0].replace(**DIESEL)]
    return open_page("invest", scenario=scenario.replace(vehicle_types=kinds))


def test_one_press_gives_an_answer_that_follows_the_money_and_is_saved_with_it(app, open_page):
    assert "a single day" in words(app)
    assert "guess" in app.text_input("figure-trucks.old.value").label
    finish(app.button("run").click().run())
    assert "Keep today's fleet" in words(app)

    app.button_group("fleet-case-figures").set_value("Rates").run()
    app.text_input("figure-energy.diesel.price").set_value("19,5").run()
    assert "buy 1 electric truck: it saves" in words(app)
    assert not JOBS.open_jobs()
    for topic in TOPICS:
        assert words(app.button_group("fleet-case-topic").set_value(topic).run())

    (entry,) = workspace.entries("study")
    other = open_page("invest").selectbox("study-name").select(entry.name).run()
    assert "buy 1 electric truck: it saves" in words(other)
    assert "for other orders" in words(other)

    app.button("undo").click().run()
    assert "Keep today's fleet" in words(app)


def test_an_unfinished_case_resumes_and_its_day_opens_as_a_plan(app):
    finish(app.button("run").click().run())
    (entry,) = workspace.entries("study")
    max(entry.path.glob("rounds/*.zip")).unlink()
    assert "stopped early" in words(app.run())
    assert "stopped early" not in words(finish(app.button("resume").click().run()))

    app.button("strategy-green-first").click().run()
    app.button_group("fleet-case-topic").set_value("Each day's plan").run()
    work = app.button("open-day").click().run().session_state["work"]
    assert "electric" in work.result.plans[0].routes[0].vehicle_type
    assert "for other orders" not in words(app.switch_page("pages/invest_page.py").run())


def test_every_preset_on_the_list_can_be_put_on_offer(app):
    app.button_group("fleet-case-figures").set_value("Trucks on offer").run()
    listed = [tuple(title.split(", ")) for title in app.selectbox("offer-like").options]
    for number, preset in enumerate(listed):
        app.text_input("offer-name").set_value(f"Quote {number}")
        app.selectbox("offer-like").set_value(preset)
        app.button("add-offer").click().run()
    offers = app.session_state["work"].fleet_terms.offers
    assert [(offer.size, offer.power) for offer in offers] == listed and len(listed) == 6
