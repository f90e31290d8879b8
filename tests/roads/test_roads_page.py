"""The Roads page, for a planner on their own machine and for a visitor to a shared one."""

import pytest
from streamlit.testing.v1 import AppTest

from coldroute.inputs.distances.roads import with_roads
from pages.common.session import state
from tests.roads.places import A, B, C, result_of, scenario_at

ABC = scenario_at({"a": A, "b": B, "c": C})


@pytest.fixture
def own_machine(monkeypatch):
    monkeypatch.setattr(state, "operator_only", lambda: False)


@pytest.fixture
def open_form(open_page):
    def open_(kind, scenario=ABC):
        app = open_page("roads", scenario=scenario)
        return labelled(app.radio, "Take distances from").set_value(kind).run()

    return open_


def labelled(widgets, start):
    return next(widget for widget in widgets if widget.label.startswith(start))


def submit(app, label):
    labelled(app.button, label).click().run()
    assert not app.exception
    return app.session_state["work"].scenario.travel


def said(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def test_a_server_and_back_to_straight_lines(own_machine, open_form, server):
    app = open_form("osrm")
    labelled(app.text_input, "Server address").set_value(server.url)
    labelled(app.text_input, "Truck speed").set_value("50,0")
    assert submit(app, "Measure").source.speed_factor == 0.5
    assert labelled(app.metric, "Typical speed").value == "18 km/h"
    assert "OpenStreetMap contributors" in said(app.markdown)

    labelled(app.radio, "Take").set_value("straight").run()
    labelled(app.text_input, "Road km").set_value("1,5")
    travel = submit(app, "Use straight lines")
    assert (travel.estimated, travel.detour, travel.speed_kmh) == (True, 1.5, 40)


def test_a_failure_leaves_the_distances_as_they_were(own_machine, open_form, server):
    before = with_roads(ABC, osrm=server.url)
    app = open_form("osrm", before)
    server.go_down()
    labelled(app.text_input, "Server address").set_value(server.url)
    assert submit(app, "Measure") == before.travel
    assert "cannot be reached" in said(app.error)


def test_uploaded_tables(open_form):
    app = open_form("own", scenario_at({"a": A}))
    assert submit(app, "Use these").estimated and "Add the file" in said(app.error)
    app.file_uploader[0].set_value(("table.csv", b",D,a\nD,0,1500\na,2000,0\n", "text/csv"))
    labelled(app.selectbox, "Distances are in").set_value("m")
    assert submit(app, "Use these").distance_km.tolist() == [[0, 1.5], [2, 0]]


@pytest.mark.parametrize("kind", ["osrm", "osm"])
def test_a_visitor_sets_no_address_or_path(open_form, monkeypatch, kind):
    monkeypatch.setenv("COLDROUTE_SHARED", "1")
    app = open_form(kind)
    assert not app.main.text_input and "only the person who runs it" in said(app.info)


def test_a_visitor_may_use_the_operators_server(open_form, monkeypatch, server):
    monkeypatch.setenv("COLDROUTE_SHARED", "1")
    monkeypatch.setenv("COLDROUTE_OSRM", server.url)
    app = open_form("osrm")
    assert "Server address" not in [box.label for box in app.text_input] and not server.requests
    assert submit(app, "Measure").source.name == server.name


def test_a_source_that_failed_is_asked_again_only_on_request(server):
    def page(result):
        import streamlit as st

        from pages.common.roads.road_work import draw_roads

        shown = st.session_state.setdefault("result", result)
        draw_roads(shown, shown.plans[0].routes)

    result = result_of(with_roads(ABC, osrm=server.url), "abc")
    server.fault = lambda request: request.reply(404, b"")
    app = AppTest.from_function(page, args=(result,), default_timeout=60).run()
    server.fault = None
    assert "drawn as straight lines" in said(app.run().warning)
    assert not app.button[0].click().run().warning
    assert len(app.session_state["result"].lines) == 4
