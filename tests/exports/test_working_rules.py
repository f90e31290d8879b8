"""Trips, breaks and further measures, on the drivers' sheets and wherever a plan is shown."""

import io
import json
import re
import zipfile
from collections import Counter

import pytest
from pytest import approx

from coldroute.evaluation.pricing import price_plan
from coldroute.report import text
from coldroute.report.exports.driver_days import driver_days
from coldroute.report.exports.driver_sheets import driver_sheets
from coldroute.report.exports.export import export
from coldroute.report.exports.plan_tables import stop_table
from coldroute.report.exports.stops import stop_records
from coldroute.report.figures.timeline import activities
from coldroute.report.maps.features import plan_content
from coldroute.report.trucks import truck_names
from coldroute.storage.files import to_json
from tests.exports import reading
from tests.exports.working_day import ADDRESS, DETAIL, NOTE, PLATE, RESULT, SCENARIO


def test_a_driver_is_told_each_trip_in_order_and_how_to_load_it():
    (day,) = driver_days(SCENARIO, DETAIL)
    first, second = day.trips
    assert (day.date, second.title) == ("Thursday 4 March 2027", "Trip 2 of 2")
    assert first.loading == [
        (2, "Pier Hotel", "1,000 kg, 6 cages, frozen"),
        (1, "Rival", "700 kg, frozen"),
    ]
    assert first.steps[-1].goods == ["Unload 100 kg, 3 cages"]
    assert [(step.time, step.title) for step in second.steps] == [
        ("08:00", "Reload at W, and leave at 08:40"),
        ("08:50", "Break of 30 min, on the way to Quay Deli"),
        ("09:50", "Quay Deli (Q)"),
        ("10:50", "Back at W"),
    ]
    assert re.fullmatch(r"Charge 30 kWh, to \d+%", second.steps[0].goods[0])


def test_a_stop_planned_outside_its_window_says_so():
    wanted = {"window_start": 600, "window_end": 660, "earliest": 0, "latest": 900}
    day = SCENARIO.replace(customers=[c.replace(**wanted) for c in SCENARIO.customers])
    (told,) = driver_days(day, price_plan(day, RESULT.plans[0]))
    assert " ".join(told.trips[1].steps[2].hours[-1].split()) == "Planned 10 min early"


def test_the_sheet_is_small_keeps_text_as_text_and_loads_nothing():
    content = driver_sheets(SCENARIO, DETAIL, notice="Out of date.")
    page, shown = reading.parsed_html(content), reading.all_text(content, ".html")
    assert all(typed in shown for typed in (ADDRESS, NOTE, PLATE, "Out of date."))
    tags = Counter(name for name, _ in page.tags)
    assert (tags["section"], tags["script"], tags["i"], tags["a"]) == (2, 0, 0, 0)
    assert len(content) < 15_000


def test_each_truck_gets_a_file_with_a_link_to_each_of_its_own_stops(
    run_cli, town_result, tmp_path
):
    (tmp_path / "day.json").write_bytes(to_json(town_result))
    out, scenario = tmp_path / "phones.zip", town_result.scenario
    assert run_cli("report", tmp_path / "day.json", "--drivers", "--out", out).code == 0
    detail = price_plan(scenario, town_result.plans[town_result.picks["balanced"]])
    with zipfile.ZipFile(io.BytesIO(out.read_bytes())) as archive:
        for name, route in zip(archive.namelist(), detail.routes, strict=True):
            links = [
                a["href"] for tag, a in reading.parsed_html(archive.read(name)).tags if tag == "a"
            ]
            places = [f"{stop.site.lat:.6f}%2C{stop.site.lon:.6f}" for stop in route.stops]
            assert [link.partition("destination=")[2] for link in links[::2]] == places
    wrong = run_cli("report", tmp_path / "day.json", "--truck", 99, "--out", tmp_path / "a.html")
    assert (wrong.code, "no truck 99" in wrong.err) == (2, True)


def test_todays_trucks_keep_their_own_names():
    assert truck_names(DETAIL, ["Truck 3"]) == ["Truck 3"]
    content = plan_content(RESULT, DETAIL, own_names=["Truck 3"])
    assert content.lines[0].label == "Truck 3"
    assert not any("Truck 1" in line for place in content.places for line in place.hover)


def test_the_timeline_accounts_for_every_minute_once():
    minutes = Counter()
    for name, _, since, until in activities(DETAIL.routes[0]):
        minutes[name] += until - since
    assert minutes == approx({"Driving": 140, "Unloading": 40, "Reloading": 40, "Break": 30})


def test_the_map_numbers_stops_by_trip_and_places_the_break_on_its_leg():
    places = plan_content(RESULT, DETAIL).places
    assert [place.label for place in places if place.label] == ["1.1", "1.2", "2.1"]
    marks = {place.kind: place for place in places}
    assert marks["break"].point == approx((10, 0))  # ten minutes north of the depot
    assert "500 kg, 4 cages" in marks["reload"].hover[1]


@pytest.mark.parametrize(
    ("cages", "said"),
    [(0.99, "1 cage"), (4.01, "4 cages"), (1.75, "1.75 cages"), (0.04, "0.04 cages")],
)
def test_goods_are_rounded_as_a_driver_counts_them(cages, said):
    assert text.goods(0, {"cages": cages}) == said


def test_the_table_numbers_stops_as_the_map_and_the_sheets_do():
    rows = stop_table(stop_records(SCENARIO, DETAIL)).only("trip", "number").rows
    assert [tuple(row) for row in rows if row[1]] == [(1, 1), (1, 2), (2, 1)]


def test_the_data_files_have_a_row_for_each_reload_and_break():
    rows = reading.csv_rows(export(RESULT, ".csv"))
    assert [(r["kind"], r["trip"], r["load_units.cages"]) for r in rows] == [
        *(("depart", "1", "6.0"), ("customer", "1", "6.0"), ("customer", "1", "3.0")),
        *(("reload", "2", "4.0"), ("break", "2", ""), ("customer", "2", "0.0")),
        ("return", "2", "0.0"),
    ]
    assert (rows[2]["note"], rows[2]["registration"]) == (f"'{NOTE}", f"'{PLATE}")
    line, *points = json.loads(export(RESULT, ".geojson"))["features"]
    assert (line["properties"]["trips"], line["properties"]["breaks"]) == (2, 1)
    assert points[4]["geometry"]["coordinates"] == approx([0, 10])


@pytest.mark.parametrize("suffix", [".html", ".pptx", ".xlsx"])
def test_documents_show_trips_breaks_and_measures(suffix):
    shown = reading.all_text(export(RESULT, suffix), suffix)
    for said in ("Trips", "Breaks", "Peak load (cages)", "30 min after", PLATE):
        assert said in shown


def test_the_workbooks_formula_counts_least_pay_and_overtime():
    variable = reading.worked_formulas(export(RESULT, ".xlsx"))[1]
    assert variable == approx(DETAIL.cost_parts.variable)
