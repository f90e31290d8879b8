"""A study as parts of the report, the deck and the workbook, or as a document of its own."""

from dataclasses import replace
from typing import TYPE_CHECKING

from coldroute.decide.strategies import STRATEGIES
from coldroute.model.errors import InputError
from coldroute.report import text
from coldroute.report.document.content import Section
from coldroute.report.studies import tables
from coldroute.report.studies.charts import fronts_chart, study_fronts, sweep_chart
from coldroute.report.studies.labels import CO2, COST, OBJECTIVES, OPERATIONS, SATISFACTION
from coldroute.report.studies.sentences import at_level, basis, recommendation
from coldroute.studies.sweep.view import View
from coldroute.travel.lines import distance_note

if TYPE_CHECKING:
    from coldroute.report.document.page import HtmlPage
    from coldroute.report.document.sheets import Workbook
    from coldroute.report.document.slides import Deck


def study_sections(view: View, *, every_strategy: bool = False) -> list[Section]:
    """With `every_strategy`, the table of points is given for each one, which suits a workbook."""
    if not view.study.points:
        return []
    found = recommendation(view)
    fronts, where = study_fronts(view), at_level(view)
    strategies = STRATEGIES if every_strategy else (view.strategy,)
    points = [tables.points_table(replace(view, strategy=name)) for name in strategies]
    sections = [
        Section(
            "What if: the answer",
            found.lead,
            [*found.lines, *found.warnings],
            tables=[t for t in (tables.steps_table(view), tables.best_by_level_table(view)) if t],
            note=basis(view),
        ),
        Section(
            "What if: by strategy",
            charts=[sweep_chart(view, measure) for measure in (*OBJECTIVES, OPERATIONS[0])],
            note=f"Each strategy's plan for one day{where}.",
        ),
        Section(
            "What if: the trade-offs",
            charts=[fronts_chart(fronts, COST, y, view.currency) for y in (CO2, SATISFACTION)],
            note=f"Each line joins the best plans at one {view.along.about.noun}{where}. "
            "The CO₂ chart shows only plans that reach the service floor.",
        ),
    ]
    if view.across:
        maps = [tables.heat_table(view, view.across, measure) for measure in OBJECTIVES]
        sections.append(Section("What if: heat maps", tables=maps))
    noise = tables.noise_table(view)
    return [*sections, Section("What if: every point", tables=[*points, *filter(None, [noise])])]


def study_document(view: View, suffix: str) -> bytes:
    """The study alone, as ``.html``, ``.pptx``, ``.xlsx`` or ``.csv``."""
    sweep = view.study.sweep
    if not view.study.points:
        raise InputError("The study has no finished point yet. Resume it first.")
    if suffix == ".csv":
        return tables.summary_csv(view.study, charge_idle=view.charge_idle)
    title = f"What if: {' and '.join(axis.about.noun for axis in sweep.axes)}"
    customers = text.count(len(sweep.scenario.customers), "customer")
    subtitle = [", ".join(filter(None, [sweep.scenario.name, customers])), basis(view)]
    footer = distance_note(sweep.scenario)
    document = _blank(suffix, title, subtitle, footer)
    for section in study_sections(view, every_strategy=suffix == ".xlsx"):
        document.add_section(section)
    return document.render()


def _blank(
    suffix: str, title: str, subtitle: list[str], footer: str
) -> "HtmlPage | Deck | Workbook":
    if suffix == ".html":
        from coldroute.report.document.page import HtmlPage

        return HtmlPage(title, subtitle, footer=footer)
    if suffix == ".pptx":
        from coldroute.report.document.slides import Deck

        return Deck(title, subtitle, footer=footer)
    if suffix == ".xlsx":
        from coldroute.report.document.sheets import Workbook

        return Workbook(title, footer=footer)
    raise InputError(f"A study cannot be written as {suffix}. Use .html, .pptx, .xlsx or .csv.")
