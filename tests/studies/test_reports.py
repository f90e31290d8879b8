"""Studies in charts, documents and comparisons."""

import io
import zipfile

import pytest
from pptx import Presentation
from python_calamine import CalamineWorkbook

from coldroute.edits.controls import apply_controls, rewritten_parts
from coldroute.edits.prices import with_boundary, with_currency
from coldroute.edits.weather import with_weather
from coldroute.report.studies import study_comparison as comparison
from coldroute.report.studies.charts import UNSERVED, sweep_chart
from coldroute.report.studies.figures import heat_figure, sweep_figure
from coldroute.report.studies.labels import COST
from coldroute.report.studies.sections import study_document
from coldroute.report.studies.sentences import recommendation
from coldroute.storage.files import to_json
from coldroute.studies.sweep.study import load_study
from coldroute.studies.sweep.view import View
from tests.exports.reading import all_text
from tests.studies.made_up import FORMAT_1, day, outcome, study_of


@pytest.fixture(scope="module")
def study():
    return load_study(FORMAT_1)


def words_in(path):
    if path.suffix == ".html":
        return path.read_text("utf-8")
    with zipfile.ZipFile(path) as archive:
        return "".join(archive.read(n).decode() for n in archive.namelist() if n.endswith(".xml"))


@pytest.mark.parametrize("suffix", [".html", ".pptx", ".xlsx"])
def test_the_answer_is_in_the_studys_own_export_and_in_a_results(study, run_cli, tmp_path, suffix):
    result, out = tmp_path / "result.json", tmp_path / f"out{suffix}"
    result.write_bytes(to_json(study.result(study.points[1])))
    for words in ([FORMAT_1], [result, "--study", FORMAT_1]):
        ran = run_cli("report", *words, "--out", out)
        assert ran.code == 0, ran.err
        assert recommendation(View(study)).lead.removesuffix(".") in words_in(out)
        if suffix != ".pptx":  # a deck keeps its appendix short
            assert "Each further electric truck" in words_in(out)
        out.unlink()


def test_the_deck_charts_and_the_workbook_hold_the_studys_numbers(study):
    view = View(study)
    costs = pytest.approx([view.figures(point).cost for point in study.points])
    slides = Presentation(io.BytesIO(study_document(view, ".pptx"))).slides
    chart = next(shape.chart for shape in slides[3].shapes if shape.has_chart)
    assert [thousands * 1000 / 250 for thousands in chart.plots[0].series[0].values] == costs
    book = CalamineWorkbook.from_filelike(io.BytesIO(study_document(view, ".xlsx")))
    rows = book.get_sheet_by_name(book.sheet_names[-1], load_merged_cells=False).to_python()
    assert [row[1] for row in rows if isinstance(row[1], float)][:3] == costs


def test_a_users_text_stays_text_in_a_study_of_two_factors(study, monkeypatch):
    solved = study.result(study.points[0])
    monkeypatch.setattr(type(study), "result", lambda *_: solved)
    scenario = day().replace(name="<script>x</script>", currency="<b>")
    outcomes = [outcome(n, 1000 + 50 * n, 300 - 50 * n) for n in (0, 0, 4, 4)]
    view = View(study_of(["ev-share=0,1", "diesel-price=1,2"], outcomes, scenario=scenario))
    page = study_document(view, ".html").decode()
    assert "<script>x" not in page
    assert "(<b>" not in page
    assert "&lt;b&gt;" in heat_figure(view, view.across, COST).layout.yaxis.title.text


def test_points_that_drop_orders_are_marked_on_every_chart():
    outcomes = [outcome(0, 1000, 300), outcome(4, 600, 50, unserved=3)]
    crosses = sweep_chart(View(study_of(["ev-share=0,1"], outcomes)), COST).series[-1]
    assert (crosses.name, set(crosses.x), set(crosses.y)) == (UNSERVED, {1}, {600})
    named = sweep_chart(View(study_of(["weather=mild,winter"], outcomes)), COST)
    assert named.categories == ["mild", "winter (3 unserved)"]
    view = View(study_of(["ev-share=0,1", "weather=mild"], outcomes))
    assert list(heat_figure(view, view.across, COST).data[0].z[0]) == [1000, None]


def test_repeats_show_as_a_band():
    best = [outcome(0, 1000, 300), outcome(4, 1100, 100)]
    runs = [[best[0], outcome(0, 1030, 300)], [outcome(4, 1110, 100), outcome(4, 1150, 100)]]
    figure = sweep_figure(View(study_of(["ev-share=0,1"], best, runs)), COST)
    assert {trace.y for trace in figure.data if trace.fill} == {(1000, 1100, 1150, 1030)}


def rows_between(first, second):
    tables = comparison.inputs_tables({"a": first, "b": second})
    return tuple({row[0]: row[1:] for row in table.rows} for table in tables)


@pytest.mark.parametrize(
    ("change", "controls", "named"),
    [
        (lambda day: with_weather(day, "heat-wave"), {}, ["Weather"]),
        (lambda day: with_boundary(day, "tailpipe"), {}, ["CO₂ counted"]),
        (lambda day: with_currency(day, "SEK", 11), {}, ["Currency"]),
        (lambda day: day, {"capacity_kg": 5000}, ["Largest payload (kg)"]),
        (lambda day: day, {"tolerance_min": 5}, ["Window tolerance (min)"]),
    ],
)
def test_what_only_follows_from_a_change_is_listed_apart(study, change, controls, named):
    first = study.result(study.points[0])
    original, controls = change(first.original_scenario()), first.controls.replace(**controls)
    solved = apply_controls(original, controls)
    parts = rewritten_parts(original, solved)
    rows, derived = rows_between(
        first, first.replace(scenario=solved, controls=controls, original=parts)
    )
    assert list(rows) == named and derived


def test_a_comparison_names_the_inputs_that_differ_and_no_others(study):
    first = study.result(study.points[0])
    scenario = first.scenario
    energy = scenario.energy.replace(diesel=scenario.energy.diesel.replace(price=2.25))
    customers = [scenario.customers[0].replace(demand_kg=1), *scenario.customers[1:]]
    second = first.replace(scenario=scenario.replace(energy=energy, customers=customers))
    assert rows_between(first, first) == ({}, {})
    rows, derived = rows_between(first, second)
    assert rows.pop("Diesel · Price (EUR/L)") == ["1.8", "2.25"]
    assert rows.pop("Customers · Delivery") == ["–", "1 differs"]
    assert (list(rows), derived) == (["Customers · Goods (kg)"], {})
    assert "orders differ" in comparison.cautions({"a": first, "b": second})[0]


def test_a_comparison_gives_each_figure_against_the_first_result(study):
    first, second = (study.result(point) for point in study.points[:2])
    before, after = (r.plans[r.picks["green-first"]].cost for r in (first, second))
    cost_row = comparison.figures_table({"a": first, "b": second}, "green-first").rows[0]
    assert cost_row == ["Cost", f"€{before:,.0f}", f"€{after:,.0f} ({after / before - 1:+.1%})"]


@pytest.mark.parametrize("suffix", [".html", ".pptx", ".xlsx"])
def test_a_stopped_study_viewed_at_an_unsolved_level_is_exported(study, monkeypatch, suffix):
    solved = study.result(study.points[0])
    monkeypatch.setattr(type(study), "result", lambda *_: solved)
    stopped = study_of(
        ["diesel-price=1,2", "ev-share=0,1"], [outcome(0, 1000, 300), outcome(4, 900, 100)]
    )
    shown = all_text(study_document(View(stopped, held=2), suffix), suffix)
    assert "unfinished: 2 of 4" in shown and "100% electric" in shown
    assert "leaves customers unserved" not in shown
    assert recommendation(View(stopped, held=2)).lead.endswith("has finished yet.")
