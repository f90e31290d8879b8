"""A study as sheets of a workbook, or as a document of its own."""

from dataclasses import replace

from coldroute.decide.matrix import WORKING_DAYS
from coldroute.decide.strategies import STRATEGIES
from coldroute.model.errors import InputError
from coldroute.report.document.content import Section
from coldroute.report.document.story import Cover, file_name, write_story
from coldroute.report.studies import tables
from coldroute.report.studies.charts import fronts_chart, study_fronts, sweep_chart
from coldroute.report.studies.labels import CO2, COST, OBJECTIVES, OPERATIONS, SATISFACTION
from coldroute.report.studies.sentences import at_a_solved_level, at_level, basis, recommendation
from coldroute.studies.sweep.view import View
from coldroute.travel.lines import distance_note


def study_sections(view: View) -> list[Section]:
    """The sheets of a workbook."""
    view = at_a_solved_level(view)
    found = recommendation(view)
    points = [tables.points_table(replace(view, strategy=name)) for name in STRATEGIES]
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
            note=f"Each strategy's plan for one day{at_level(view)}.",
        ),
        trade_offs(view, "What if: the trade-offs"),
    ]
    if view.across:
        maps = [tables.heat_table(view, view.across, measure) for measure in OBJECTIVES]
        sections.append(Section("What if: heat maps", tables=maps))
    noise = tables.noise_table(view)
    return [*sections, Section("What if: every point", tables=[*points, *filter(None, [noise])])]


def trade_offs(view: View, title: str) -> Section:
    fronts = study_fronts(view)
    return Section(
        title,
        "Each case has its own trade-off between cost, CO₂ and timeliness",
        charts=[fronts_chart(fronts, COST, y, view.currency) for y in (CO2, SATISFACTION)],
        note=f"Each line joins one day's best plans at one {view.along.about.noun}"
        f"{at_level(view)}. The CO₂ chart has only plans at the service floor.",
    )


def study_document(
    view: View, suffix: str, cover: Cover | None = None, working_days: int = WORKING_DAYS
) -> bytes:
    """The study alone, as ``.html``, ``.pptx``, ``.xlsx`` or ``.csv``."""
    if not view.study.points:
        raise InputError("The study has no finished point yet. Resume it first.")
    if suffix == ".csv":
        return tables.summary_csv(view.study, charge_idle=view.charge_idle)
    if suffix in (".html", ".pptx"):
        from coldroute.report.stories.what_if import what_if_story

        return write_story(what_if_story(view, working_days), suffix, cover)
    if suffix != ".xlsx":
        raise InputError(f"A study cannot be written as {suffix}. Use .html, .pptx, .xlsx or .csv.")
    from coldroute.report.document.sheets import Workbook

    book = Workbook(_title(view), footer=distance_note(view.study.sweep.scenario))
    for section in study_sections(view):
        book.add_section(section)
    return book.render()


def study_file_name(view: View, suffix: str) -> str:
    return file_name(view.study.sweep.scenario.name, _title(view), suffix=suffix)


def _title(view: View) -> str:
    return f"What if: {' and '.join(axis.about.noun for axis in view.study.sweep.axes)}"
