"""The roads that the user chose hold for the next upload and for every day of a period."""

import pytest

from coldroute.inputs.distances.roads import with_roads
from coldroute.travel.refresh import with_straight_lines
from coldroute.working import actions
from tests.dashboard.driving import work
from tests.inputs.reading import as_text
from tests.inputs.test_next_day import elsewhere, upload
from tests.roads.places import DEPOT, A, B, C, point

DAYS = ("2027-03-15", "2027-03-16")


def orders(*days):
    rows = [["Type", "Date", "Name", "Lat", "Lon", "Weight"], ["Depot", "", "D", *point(DEPOT), ""]]
    for day, places in zip(DAYS, days, strict=False):
        rows += [["Delivery", day, f"Shop {p[0]}", *point(p), 100] for p in places]
    return as_text(rows)


def on_roads(open_page, content, source):
    app = open_page("data")
    upload(app, content)
    elsewhere(app, actions.edit_scenario, with_roads(work(app).scenario, **source))
    return app


def assert_measured(app, source):
    day = work(app).scenario
    assert not day.travel.estimated
    afresh = with_roads(with_straight_lines(day), **source).travel
    assert day.travel.distance_km == pytest.approx(afresh.distance_km)
    assert day.travel.duration_min == pytest.approx(afresh.duration_min)


def assert_carried_over(open_page, source):
    app = on_roads(open_page, orders([A]), source)
    upload(app, orders([B, A], [C, B]))
    assert len(work(app).scenario.customers) == 2
    assert_measured(app, source)
    app.selectbox("day").select(DAYS[1]).run()
    assert work(app).scenario.date == DAYS[1]
    assert_measured(app, source)


def test_roads_carry_over_to_a_new_upload_and_to_its_other_days(open_page, server):
    assert_carried_over(open_page, {"osrm": server.url})


def test_a_day_seen_before_follows_a_later_choice_of_roads(open_page, server):
    app = on_roads(open_page, orders([A, B], [C, B]), {"osrm": server.url})
    app.selectbox("day").select(DAYS[1]).run()
    slower = {"osrm": server.url, "speed_factor": 0.5}
    elsewhere(app, actions.edit_scenario, with_roads(work(app).scenario, **slower))
    app.selectbox("day").select(DAYS[0]).run()
    assert_measured(app, slower)
    elsewhere(app, actions.edit_scenario, with_straight_lines(work(app).scenario))
    app.selectbox("day").select(DAYS[1]).run()
    assert (work(app).scenario.date, work(app).scenario.travel.estimated) == (DAYS[1], True)
