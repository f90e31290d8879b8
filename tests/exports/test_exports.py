"""Each export, read back."""

import json
import re

import pytest
from pytest import approx

from coldroute.decide.limits import Limits
from coldroute.defaults.sources import boundary_text
from coldroute.manual.editing import move_stop
from coldroute.manual.routes import Rounds
from coldroute.manual.today import price_today
from coldroute.model.plan import CostParts, Plan, Unserved
from coldroute.model.result import Result
from coldroute.report.document.content import WHOLE, Chart, Column, Section, Series, Table
from coldroute.report.document.sheets import Workbook
from coldroute.report.document.story import Story, write_story
from coldroute.report.exports.export import KINDS, export
from coldroute.travel.lines import distance_note
from tests.exports import reading
from tests.exports.awkward import ASSUMPTION, NAMES, REASON, TITLE, TRUCK
from tests.model.by_hand import PLAN, SCENARIO

ON_PAPER = Result(scenario=SCENARIO, plans=[PLAN])
STUDY = Section(
    "What if",
    "Half electric is cheapest",
    ["It saves a little."],
    [Chart("By share", "column", [Series("=5+5", [3, 2])], ["=6+6", "50%"])],
    [Table("Points", [Column("Share"), Column("Cost", WHOLE)], [["Half", 4321]])],
)


@pytest.fixture(scope="module")
def made(awkward):
    limits = Limits(min_satisfaction=0.9)
    return {suffix: export(awkward, suffix, limits=limits) for suffix in KINDS}


@pytest.mark.parametrize("suffix", KINDS)
def test_every_export_says_what_its_figures_rest_on(made, awkward, suffix):
    text = reading.all_text(made[suffix], suffix)
    scenario, run = awkward.scenario, awkward.run
    stamp = f"ColdRoute {run.version}, seed {run.seed}"
    for fact in (ASSUMPTION, boundary_text(scenario), distance_note(scenario), stamp, "-far-"):
        assert fact in text
    assert REASON in text


@pytest.mark.parametrize("suffix", KINDS)
def test_users_text_stays_as_typed(made, suffix):
    text = reading.all_text(made[suffix], suffix)
    for typed in (TITLE, TRUCK, *(() if suffix == ".pptx" else NAMES)):
        assert typed in text


@pytest.mark.parametrize("suffix", [".html", ".pptx", ".xlsx"])
def test_documents_carry_the_limits_and_the_saving(made, suffix):
    text = reading.all_text(made[suffix], suffix)
    for said in ("at least 90% satisfaction", "Savings against today"):
        assert said in text


def test_the_report_loads_nothing_and_gains_no_tag_from_a_name(made):
    tags = reading.parsed_html(made[".html"]).tags
    links = [value for _, given in tags for key, value in given.items() if key in ("src", "href")]
    assert all(link.startswith(("data:", "#")) for link in links)
    names = [name for name, _ in tags]
    assert (names.count("script"), names.count("img")) == (3, 1)
    assert not {"b", "i", "u", "em"} & set(names)


def test_the_deck_has_native_charts_of_the_results_own_figures(made, awkward):
    shapes = reading.shapes(made[".pptx"])
    charts = [shape.chart for shape in shapes if shape.has_chart]
    saved = awkward.plans[awkward.picks["balanced"]].cost - price_today(awkward).detail.cost
    change = next(c for c in charts if c.has_title and "Change" in c.chart_title.text_frame.text)
    assert change.plots[0].series[0].values[-1] == approx(saved * 250 / 1000)
    assert sum(shape.shape_type.name == "PICTURE" for shape in shapes) == 1
    for chart in charts:
        assert reading.formulas(chart.part.chart_workbook.xlsx_part.blob) == []
    assert all(s.top + s.height <= 540 * 12700 and s.left + s.width <= 960 * 12700 for s in shapes)


def test_a_slide_charts_series_are_of_one_length_so_that_libreoffice_draws_them_all(made):
    charts = [shape.chart for shape in reading.shapes(made[".pptx"]) if shape.has_chart]
    for chart in charts:
        assert len({len(tuple(series.values)) for series in chart.plots[0].series}) == 1


def test_the_workbook_lists_every_plan_and_gives_each_driver_a_sheet(made, awkward):
    sheets, plan = reading.sheets(made[".xlsx"]), awkward.plans[awkward.picks["balanced"]]
    listed = reading.records(sheets["All plans"], "Plan")[: len(awkward.plans)]
    assert [row["CO₂ (kg)"] for row in listed] == approx([p.co2_kg for p in awkward.plans])
    for number, route in enumerate(plan.routes, 1):
        stops = reading.records(sheets[f"Truck {number}"], "Stop")
        assert tuple(s["Id"] for s in stops if s["Kind"] == "Customer") == route.customers
    assert not any(re.search(r"(\d)\+\1$|SUM\(A1\)", f) for f in reading.formulas(made[".xlsx"]))


def test_the_routes_formulas_give_the_figures_on_paper():
    worked = reading.worked_formulas(export(ON_PAPER, ".xlsx"))
    assert worked == approx([100, 188.2, 11.85, 102.075, 150, 163.48, 2.85, 40.66])


def test_the_csv_has_a_row_per_stop_and_no_live_formula(made):
    rows = reading.csv_rows(export(ON_PAPER, ".csv"))
    assert [row["id"] for row in rows] == list("WABWWCSDE")
    wanted = {"arrival": "07:30", "wait_min": "15.0", "start": "07:45", "satisfaction": "0.5625"}
    assert wanted.items() <= rows[1].items()
    assert float(rows[0]["plan_cost"]) == approx(PLAN.cost)
    names = {row["name"] for row in reading.csv_rows(made[".csv"])}
    assert {"'=1+1", "'@SUM(A1)", "007", "冷链"} <= names


def test_geojson_is_longitude_first_and_adds_up(made, awkward):
    collection, plan = json.loads(made[".geojson"]), awkward.plans[awkward.picks["balanced"]]
    lines = [f for f in collection["features"] if f["geometry"]["type"] == "LineString"]
    depot = next(d for d in awkward.scenario.depots if d.id == plan.routes[0].start_depot)
    assert lines[0]["geometry"]["coordinates"][0] == [depot.lon, depot.lat]
    assert sum(line["properties"]["cost"] for line in lines) == approx(plan.cost, abs=0.01)
    assert "crs" not in collection
    assert "kilometre" in json.dumps(json.loads(export(ON_PAPER, ".geojson"))["crs"])


@pytest.mark.parametrize("suffix", KINDS)
def test_an_edited_plan_is_exported_with_the_rules_that_it_breaks(suffix):
    edited = move_stop(Rounds(SCENARIO), PLAN, "D", 0, 0).as_plan()
    text = reading.all_text(export(ON_PAPER.replace(edited=edited), suffix, "edited"), suffix)
    assert "Truck 1 serves B at" in text
    assert "Run the edited plan" not in text


@pytest.mark.parametrize("suffix", KINDS)
def test_a_plan_that_serves_nobody_can_be_exported(suffix):
    left_out = tuple(Unserved(name, "No truck can take it.") for name in "ABCD")
    nothing = Plan(0, 0, 0, CostParts(0, 0, 0, 0, 0), (), left_out)
    text = reading.all_text(export(ON_PAPER.replace(plans=[nothing]), suffix), suffix)
    assert "4 of 4 customers are not served" in text


def test_a_sections_text_stays_text_in_each_writer():
    story, book = Story("Title", "Subject", "name", [], [STUDY]), Workbook("Title")
    book.add_section(STUDY)
    files = {suffix: write_story(story, suffix) for suffix in (".html", ".pptx")}
    files[".xlsx"] = book.render()
    for suffix, content in files.items():
        shown = reading.all_text(content, suffix)
        assert STUDY.lead in shown and "Half\n" in shown
    (chart,) = (shape.chart for shape in reading.shapes(files[".pptx"]) if shape.has_chart)
    assert reading.formulas(chart.part.chart_workbook.xlsx_part.blob) == []
    assert reading.formulas(files[".xlsx"]) == []
