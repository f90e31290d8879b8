"""The detail behind a plan's story. The report has room for more of it than the deck."""

from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING

from coldroute.decide.matrix import EDITED, TODAY
from coldroute.manual.today import price_today
from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.document.content import Column, Section, Table
from coldroute.report.exports import plan_tables, rate_tables, sections
from coldroute.report.exports.basis import assumption_lines, stamp
from coldroute.report.exports.subject import Subject
from coldroute.report.sentences import decision_text
from coldroute.report.stories import pinned
from coldroute.report.stories.money import Year
from coldroute.report.trucks import truck_names

if TYPE_CHECKING:
    from coldroute.report.document.page import HtmlPage

MODELLED = "Cost, CO₂ and timeliness are modelled, not measured"

_STOP_COLUMNS = (
    *("trip", "number", "kind", "name", "arrival", "start", "leave", "window_start"),
    *("window_end", "satisfaction", "load_kg", "load_units", "leg_km", "battery_kwh", "co2_kg"),
)
_PRINTED_PAGE_PX = 1250


def appendix(subject: Subject) -> list[Section]:
    detail, scenario = subject.detail, subject.result.scenario
    parts = []
    if detail.faults:
        broken = f"This plan breaks {text.count(len(detail.faults), 'rule')}"
        parts.append(Section("Rules that this plan breaks", broken, detail.faults, vital=True))
    if detail.unserved:
        table = plan_tables.unserved_table(subject.stops)
        left_out = f"The plan leaves out {text.count(len(detail.unserved), 'customer')}"
        parts.append(Section("Not served", left_out, tables=[table], vital=True))
    if detail.routes:
        table = replace(plan_tables.brief_route_table(scenario, detail), title="")
        parts.append(Section("Trucks", decision_text.hours_sentence(detail), tables=[table]))
        parts.append(Section("Strategies", tables=[sections.matrix_table(subject)], minor=True))
        parts += sections.rate_sections(subject.result)
    if today := price_today(subject.result):
        saving = Year(subject.working_days, subject.currency).cost_change(
            detail.cost, today.detail.cost
        )
        leads = (
            f"Against today's plan, the {subject.label.lower()} {saving}",
            f"Today's plan breaks {text.count(len(today.detail.faults), 'rule')}",
        )
        lists = sections.today_lists(subject, every_strategy=False).items()
        parts += [Section(t, lead, lines) for (t, lines), lead in zip(lists, leads, strict=False)]
    return [
        *parts,
        *pinned.pinned_appendix(subject.pinned),
        method_section(subject.result, "What the figures rest on", subject.basis),
        *basis_sections(subject.result),
    ]


def method_section(result: Result, title: str, facts: dict[str, str]) -> Section:
    table = Table(title, [Column("Topic"), Column("Basis")], list(facts.items()))
    lead = f"The figures are one day's, from a search by {stamp(result)}"
    return Section("Method", lead, tables=[table], vital=True)


def basis_sections(result: Result) -> list[Section]:
    """The assumptions, and the fleet's rates and rules."""
    scenario = result.scenario
    fleet = replace(rate_tables.brief_fleet_table(scenario), title="")
    rules = rate_tables.rules_table(scenario)
    owned = text.trucks(scenario.trucks, scenario.electric_trucks)
    limits = text.listing([column.heading.lower() for column in rules.columns[1:]] or ["nothing"])
    tables = [fleet, rules.showing(f"The trucks work under rules on {limits}")]
    return [
        Section("Assumptions", MODELLED, assumption_lines(result), vital=True),
        Section("Fleet and rates", f"The fleet has {owned}", tables=tables),
    ]


def on_screen(page: "HtmlPage", subject: Subject) -> None:
    """The remaining rates, the front to turn by hand, the timeline and every stop."""
    from coldroute.report.figures.front import front_figure
    from coldroute.report.figures.timeline import timeline_figure

    result, detail = subject.result, subject.detail
    page.section("Other rates")
    for build in (rate_tables.product_table, rate_tables.service_table):
        if (table := build(result.scenario)).rows:
            page.table(table)
    if not detail.routes:
        return
    page.section("Each truck's day")
    timeline = timeline_figure(detail, most_px=_PRINTED_PAGE_PX)
    page.figure(timeline, height_px=timeline.layout.height)
    page.table(plan_tables.trip_table(result.scenario, detail))
    names = truck_names(detail)
    for truck, stops in groupby(subject.stops, lambda stop: stop.truck):
        if truck is not None:
            route = detail.routes[truck - 1]
            customers = text.count(len(route.visits), "customer")
            title = f"{names[truck - 1]}: {route.vehicle.id}, {customers}"
            table = plan_tables.stop_table(list(stops), title)
            page.table(table.only(*_STOP_COLUMNS), folded=True)
    shown = {option.name: option.detail for option in subject.matrix.columns}
    within = subject.choice.within if subject.choice else None
    figure = front_figure(
        result, subject.index, within=within, today=shown.get(TODAY), edited=shown.get(EDITED)
    )
    page.figure(figure, "Every plan: drag to turn it", height_px=520, printed=False)
