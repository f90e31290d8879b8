"""What the front and the map hold, before any browser draws them."""

import re

import numpy as np
import pytest

from coldroute.evaluation.pricing import Pricer, price_plan
from coldroute.model.errors import InputError
from coldroute.model.plan import Charge, Route, Unserved, Visit
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.report.figures.front import VIEWS, front_figure, search_spec
from coldroute.report.maps import route_map
from coldroute.report.maps.features import plan_content
from coldroute.report.sentences import plan_text


def traces(figure):
    return {trace.name: trace for trace in figure.data}


@pytest.mark.parametrize("view", VIEWS)
def test_every_point_lies_at_its_plans_figures(town_result, view):
    objectives = town_result.objectives()
    within = np.arange(len(objectives)) % 2 == 0
    drawn = traces(front_figure(town_result, 1, view=view, within=within))
    assert list(drawn["Plans"].customdata) == np.flatnonzero(within).tolist()
    assert list(drawn["Outside the limits"].customdata) == np.flatnonzero(~within).tolist()
    assert drawn["Outside the limits"].marker.opacity < drawn["Plans"].marker.opacity
    assert drawn["Selected"].customdata == (1,)
    for trace in (trace for trace in drawn.values() if trace.customdata):
        for axis, column in zip("xyz", VIEWS[view], strict=False):
            assert list(trace[axis]) == objectives[list(trace.customdata), column].tolist()


def test_picks_of_one_plan_share_a_label_and_today_is_in_view_but_selects_nothing(town_result):
    result = town_result.replace(picks={"cost-first": 0, "balanced": 0, "green-first": 1})
    today = Pricer(result.scenario).plan([])
    figure = front_figure(result, today=today)
    labels = [label.text for label in figure.layout.scene.annotations]
    far_off = "Today, off the scale:<br>€0, 0 kg, 0.0%"
    assert labels == ["Cost-first<br>Balanced", "Green-first", far_off]
    assert traces(figure)["Today"].customdata == (None,)
    low, high = figure.layout.scene.xaxis.range
    assert low < traces(figure)["Today"].x[0] < result.objectives()[:, 0].min()
    assert np.ptp(result.objectives()[:, 0]) > 0.6 * (high - low), "the plans are squeezed"


def test_a_flat_satisfaction_axis_reaches_down_and_not_past_full_marks():
    figure = search_spec(np.array([[900, 1.0, 70], [950, 1.0, 60]]), "EUR")
    low, high = figure["layout"]["scene"]["zaxis"]["range"]
    assert low < 0.97 and 1 < high < 1.005


def small_result(name="Shop"):
    """At 60 km/h on a plane: an electric truck that charges and is late, and a diesel one."""
    wanted = {"demand_kg": 100, "window_start": 480, "window_end": 490, "latest": 600}
    scenario = Scenario.parse(
        {
            "currency": "EUR",
            "depots": [{"id": "D", "x": 0, "y": 0}],
            "stations": [{"id": "S", "x": 10, "y": 10, "charge_kw": 60}],
            "customers": [
                {"id": "a", "name": name, "x": 10, "y": 0, **wanted},
                {"id": "b", "x": 0, "y": 10, **wanted},
                {"id": "c", "x": -10, "y": 0, **wanted},
                {"id": "d", "x": 0, "y": -10, **wanted},
            ],
            "vehicle_types": [
                {"id": "e", "power": "electric", "count": 2, "capacity_kg": 500, "battery_kwh": 50}
                | {"energy_empty_per_km": 1},
                {"id": "f", "power": "diesel", "count": 1, "capacity_kg": 500},
            ],
            "travel": {"speed_kmh": 60},
        }
    )
    routes = (
        Route("e", "D", "D", 470, (Visit("a", 480), Charge("S", 490, 5), Visit("b", 505))),
        Route("f", "D", "D", 460, (Visit("c", 480),)),
    )
    detail = Pricer(scenario).plan(routes, [Unserved("d", "Too far.")])
    return Result(scenario=scenario, plans=(detail.as_plan(),)), detail


def test_the_map_holds_routes_stops_charges_and_the_late_and_unserved():
    content = plan_content(*small_result())
    electric, diesel = content.lines
    assert (electric.electric, diesel.electric) == (True, False)
    assert electric.colour != diesel.colour
    assert list(dict.fromkeys(electric.points)) == [(0, 0), (0, 10), (10, 10), (10, 0)]
    assert electric.points[-1] == (0, 0)
    assert [(p.kind, p.label, p.truck, p.hover[-1]) for p in content.places[2:]] == [
        ("stop", "1", 0, "Served 08:00, on time"),
        ("late", "2", 0, "Served 08:25, 15 min late"),
        ("charge", "", 0, "Truck 1 charges 5.0 kWh, 08:10–08:15"),
        ("stop", "1", 1, "Arrives 07:50 and waits. Served 08:00, on time"),
        ("unserved", "", None, "Wanted 08:00–08:10"),
    ]
    assert "Not served. Too far." in content.places[-1].hover
    assert content.planar and "straight" in content.note and "estimates" in content.note


def test_fleet_use_sets_used_beside_available():
    assert plan_text.fleet_use(*small_result()).startswith(
        "Uses 1 of 1 diesel and 1 of 2 electric trucks. Drives 60 km, 67% of it electric. "
        "50% of customers are served on time. This plan needs only 1 diesel truck and 1 electric"
    )


def test_a_map_document_names_no_outside_address(town_result):
    detail = price_plan(town_result.scenario, town_result.plans[0])
    assert not re.findall(r"https?://", route_map.map_document(town_result, detail))


@pytest.mark.parametrize(
    ("setting", "host"),
    [("", "tile.openstreetmap.org"), ("off", None), ("http://127.0.0.1/{z}/{x}/{y}", "127.0.0.1")],
)
def test_the_tile_setting_decides_the_only_outside_address(monkeypatch, setting, host):
    monkeypatch.setenv("COLDROUTE_TILES", setting)
    page = route_map.base_map(False, route_map.configured_tiles()).get_root().render()
    credit = "https://www.openstreetmap.org/copyright"  # a link, which loads nothing
    assert (credit in page) == bool(host)
    assert re.findall(r"https?://([^/]+)", page.replace(credit, "")) == ([host] if host else [])


def test_a_wrong_tile_setting_is_named(monkeypatch):
    monkeypatch.setenv("COLDROUTE_TILES", "satellite")
    with pytest.raises(InputError, match="COLDROUTE_TILES must be off, or"):
        route_map.configured_tiles()


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (text.money(-1234.4, "EUR", signed=True), "−€1,234"),
        (text.money(2.5, "CNY", signed=True), "+2.50 CNY"),
        (text.money(-0.001, "EUR", signed=True), "€0"),
        (text.duration(119.7), "2 h 00 min"),
        (text.points(0.012), "+1.2 points"),
        (text.escape_plotly("<b>%{x}$"), "&lt;b&gt;&#37;{x}&#36;"),
        (text.escape_markdown("**x**"), r"\*\*x\*\*"),
    ],
)
def test_text(shown, expected):
    assert shown == expected
