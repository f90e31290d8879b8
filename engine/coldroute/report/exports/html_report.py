"""The HTML report: interactive on screen, and flat where paper needs it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from coldroute.decide.matrix import EDITED, TODAY
from coldroute.report import text
from coldroute.report.document.content import Section
from coldroute.report.document.page import HtmlPage
from coldroute.report.exports import charts, rate_tables, sections
from coldroute.report.exports.basis import assumption_lines
from coldroute.report.exports.plan_tables import brief_route_table, stop_table, unserved_table
from coldroute.report.exports.subject import Subject
from coldroute.report.figures.front import front_figure
from coldroute.report.figures.timeline import timeline_figure
from coldroute.report.maps.route_map import map_document
from coldroute.report.maps.route_picture import route_picture
from coldroute.report.sentences import decision_text

_STOP_COLUMNS = (
    *("sequence", "kind", "name", "arrival", "wait_min", "start", "leave", "window_start"),
    *("window_end", "satisfaction", "aboard_h", "load_kg", "leg_km", "battery_kwh"),
)
_PRINTED_PAGE_PX = 1250


def html_report(subject: Subject, added: Sequence[Section] = ()) -> bytes:
    page = HtmlPage(subject.title, subject.subtitle, footer=subject.footer, warning=subject.warning)
    page.lead(subject.headline)
    page.bullets(subject.detail.faults, "Rules that this plan breaks", warn=True)
    page.tiles(sections.tiles(subject))
    page.bullets(sections.key_points(subject))
    page.section("Strategies")
    page.table(sections.matrix_table(subject))
    page.table(sections.difference_table(subject))
    _trade_offs(page, subject)
    if lists := sections.today_lists(subject):
        page.section("Today's plan")
        for heading, lines in lists.items():
            page.bullets(lines, heading)
    _routes(page, subject)
    for section in added:
        page.add_section(section)
    _assumptions(page, subject)
    _stops(page, subject)
    return page.render()


def _trade_offs(page: HtmlPage, subject: Subject) -> None:
    result, front = subject.result, sections.front_section(subject)
    shown = {column.name: column.detail for column in subject.matrix.columns}
    page.section("Trade-offs")
    page.paragraph(f"{front.lead}.")
    figure = front_figure(
        result,
        subject.index,
        within=subject.choice.within if subject.choice else None,
        today=shown.get(TODAY),
        edited=shown.get(EDITED),
    )
    page.figure(figure, "Every plan: drag to turn it", height_px=520, printed=False)
    page.chart(*front.charts)
    rates = (sections.carbon_section(subject), sections.service_section(subject))
    if curves := [replace(chart, title=rate.title) for rate in rates for chart in rate.charts]:
        page.chart(*curves, height_px=340)
    page.bullets([" ".join(rate.lines) for rate in rates])


def _routes(page: HtmlPage, subject: Subject) -> None:
    result, detail = subject.result, subject.detail
    page.section("Routes")
    page.frame(
        map_document(result, detail),
        f"The routes of the {subject.label.lower()}",
        printed_png=route_picture(result, subject.plan, 690, 400),
    )
    page.note(subject.map_note)
    if detail.routes:
        table = brief_route_table(result.scenario, detail)
        page.table(replace(table, title="", note=decision_text.hours_sentence(detail)))
        page.chart(*charts.part_charts(subject), height_px=220)
        timeline = timeline_figure(detail, most_px=_PRINTED_PAGE_PX)
        page.figure(timeline, "Each truck's day", height_px=timeline.layout.height)
    if detail.unserved:
        page.table(unserved_table(subject.stops))


def _assumptions(page: HtmlPage, subject: Subject) -> None:
    scenario = subject.result.scenario
    page.section("Assumptions")
    page.table(sections.basis_table(subject))
    page.bullets(assumption_lines(subject.result), "Assumed, and how the figures are defined")
    for build in (
        rate_tables.brief_fleet_table,
        rate_tables.product_table,
        rate_tables.service_table,
    ):
        if (table := build(scenario)).rows:
            page.table(table)


def _stops(page: HtmlPage, subject: Subject) -> None:
    if subject.detail.routes:
        page.section("Stops")
    for truck, stops in groupby(subject.stops, lambda stop: stop.truck):
        if truck is not None:
            route = subject.detail.routes[truck - 1]
            customers = text.count(len(route.visits), "customer")
            table = stop_table(list(stops), f"Truck {truck}: {route.vehicle.id}, {customers}")
            page.table(table.only(*_STOP_COLUMNS), folded=True)
