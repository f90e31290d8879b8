"""The PowerPoint deck: the recommendation first, the evidence next, the assumptions last."""

from collections.abc import Sequence
from itertools import islice

from coldroute.report import text
from coldroute.report.document.content import Section
from coldroute.report.document.slides import Deck
from coldroute.report.exports import charts, sections
from coldroute.report.exports.basis import assumption_lines
from coldroute.report.exports.plan_tables import brief_route_table, unserved_table
from coldroute.report.exports.rate_tables import brief_fleet_table
from coldroute.report.exports.subject import Subject
from coldroute.report.maps.route_picture import route_picture
from coldroute.report.sentences import decision_text

# Nobody presents more rows than this; the report and the workbook have them all.
_MOST_ROWS = 30
_NAMES_A_LINE = 12


def deck(subject: Subject, added: Sequence[Section] = ()) -> bytes:
    slides = Deck(subject.title, subject.subtitle, footer=subject.footer, warning=subject.warning)
    _recommendation(slides, subject)
    _list(slides, "Rules that this plan breaks", subject.detail.faults)
    slides.chart_slide("How the strategies compare", *charts.strategy_charts(subject))
    slides.table_slides(sections.matrix_table(subject))
    slides.table_slides(sections.difference_table(subject))
    for build in (sections.front_section, sections.carbon_section, sections.service_section):
        if (section := build(subject)).charts:  # the first slide says why a rate has no curve
            slides.add_section(section)
    _routes(slides, subject)
    slides.add_section(sections.parts_section(subject))
    for extra in added:
        slides.add_section(extra)
    for heading, lines in sections.today_lists(subject).items():
        _list(slides, heading, lines)
    _unserved(slides, subject)
    slides.table_slides(sections.basis_table(subject))
    slides.bullet_slides("Assumptions", assumption_lines(subject.result))
    slides.table_slides(brief_fleet_table(subject.result.scenario), "Fleet and rates")
    return slides.render()


def _recommendation(slides: Deck, subject: Subject) -> None:
    slide = slides.slide("The edited plan" if subject.detail.faults else "Recommendation")
    sentence, figures, reasons = slide.body.rows(1, 1.35, 1.9)
    slide.text([subject.headline], sentence, 21, bold=True)
    slide.tiles(sections.tiles(subject), figures)
    slide.text(sections.key_points(subject), reasons, 15)


def _routes(slides: Deck, subject: Subject) -> None:
    detail, scenario = subject.detail, subject.result.scenario
    served = sum(len(route.visits) for route in detail.routes)
    slide = slides.slide(
        f"The routes: {text.count(len(detail.routes), 'truck')}, "
        f"{text.count(served, 'customer')}, {text.km(detail.distance_km)}"
    )
    slide.note(subject.map_note)
    picture, beside = slide.body.columns(2.8, 1)
    png = route_picture(subject.result, subject.plan, picture.width, picture.height)
    slide.picture(png, picture, f"The routes of the {subject.label.lower()}")
    charging = sum(route.charges for route in detail.routes)
    remarks = [
        f"{text.percent(detail.electric_km_share, 0)} of the kilometres are electric.",
        *([f"Trucks that charge on the way: {charging}."] if charging else []),
        decision_text.hours_sentence(detail),
    ]
    if len(detail.routes) > _MOST_ROWS:
        remarks.append("The workbook lists every route.")
    elif detail.routes:
        slides.table_slides(brief_route_table(scenario, detail), "Each truck's day")
    slide.text(remarks, beside)


def _unserved(slides: Deck, subject: Subject) -> None:
    table = unserved_table(subject.stops)
    if len(table.rows) > _MOST_ROWS:
        ids = (entry.customer for entry in subject.detail.unserved)
        lines = list(iter(lambda: ", ".join(islice(ids, _NAMES_A_LINE)), ""))
        slides.bullet_slides(table.title, ["The workbook gives each one's reason.", *lines], 12)
    elif table.rows:
        slides.table_slides(table)


def _list(slides: Deck, title: str, lines: Sequence[str]) -> None:
    shown = list(lines[:_MOST_ROWS])
    if len(lines) > _MOST_ROWS:
        shown.append(f"And {len(lines) - _MOST_ROWS:,} more, which the workbook lists.")
    if shown:
        slides.bullet_slides(title, shown, 16 if len(shown) <= 10 else 14)
