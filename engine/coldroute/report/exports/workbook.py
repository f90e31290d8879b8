"""The Excel workbook. Route costs are formulas over the rates, so that they can be audited."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from coldroute.decide.matrix import strategy_picks
from coldroute.model.cautions import cautions_of
from coldroute.model.fleet import VehicleType
from coldroute.report import text
from coldroute.report.allocation import allocate
from coldroute.report.document.content import (
    CENTS,
    TENTHS,
    WHOLE,
    Column,
    Columns,
    Format,
    Section,
    Table,
    Value,
)
from coldroute.report.document.sheets import Placed, Sheet, Workbook
from coldroute.report.exports import rate_tables, sections
from coldroute.report.exports.basis import assumption_lines
from coldroute.report.exports.customer_tables import customer_table, group_table
from coldroute.report.exports.driver_days import DriverDay, driver_days
from coldroute.report.exports.plan_tables import route_table, stop_table, trip_table, unserved_table
from coldroute.report.exports.stops import StopRecord
from coldroute.report.exports.subject import Subject
from coldroute.report.figures.details import COST_PART_LABELS
from coldroute.report.sentences import decision_text
from coldroute.report.sentences.what_if_text import pinned_table

_DRIVER_COLUMNS = (
    *("number", "kind", "id", "name", "address", "start", "leave", "window_start"),
    *("window_end", "product", "demand_kg", "demand_units", "pickup_kg", "pickup_units"),
    "charge_kwh",
)


def workbook(subject: Subject, added: Sequence[Section] = ()) -> bytes:
    scenario = subject.result.scenario
    book = Workbook(subject.title, footer=subject.footer, warning=subject.warning)
    _summary(book.sheet("Summary", subject.title, landscape=False), subject)
    book.sheet("All plans").table(_plan_table(subject), listing=True)
    routes = book.sheet("Routes", f"Routes of the {subject.label.lower()}")
    book.sheet("Trips").table(replace(trip_table(scenario, subject.detail), title=""), listing=True)
    stops = book.sheet("Stops", f"Stops of the {subject.label.lower()}")
    stops.table(stop_table(subject.stops, "", subject.currency), listing=True)
    _by_customer(book, subject)
    if subject.detail.unserved:
        table = unserved_table(subject.stops)
        book.sheet("Not served", table.title).table(replace(table, title=""), listing=True)
    if subject.pinned:
        table = pinned_table(subject.pinned)
        book.sheet(table.title).table(replace(table, title=""))
    for section in added:
        book.add_section(section)
    fleet, energy = _assumptions(book.sheet("Assumptions"), subject)
    routes.table(_with_formulas(subject, fleet, energy), listing=True)
    days = driver_days(scenario, subject.detail)
    for truck, its_stops in groupby(subject.stops, lambda stop: stop.truck):
        if truck is not None:
            day = days[truck - 1]
            _driver(book.sheet(f"Truck {truck}", day.truck), subject, day, list(its_stops))
    return book.render()


def _summary(sheet: Sheet, subject: Subject) -> None:
    sheet.lines([subject.headline()], bold=True)
    for line in (*subject.detail.faults, *cautions_of(subject.result.scenario)):
        sheet.warn(line)
    sheet.table(sections.matrix_table(subject))
    sheet.table(sections.difference_table(subject))
    result = subject.result
    lists = {
        "What less CO₂ costs": decision_text.carbon_sentences(result),
        "What punctuality costs": decision_text.service_sentences(result),
        **sections.today_lists(subject),
    }
    if subject.choice:
        lists["Limits"] = decision_text.limits_sentences(result, subject.choice)
    for heading, lines in lists.items():
        sheet.heading(heading)
        sheet.lines(lines)


def _plan_table(subject: Subject) -> Table:
    plans, picks = subject.result.plans, strategy_picks(subject.result)
    electric = {kind.id for kind in subject.result.scenario.vehicle_types if kind.electric}
    cost = Column(text.cost_title(subject.currency), CENTS, formula="SUM({fixed}:{penalty})")
    cells: Columns = {
        Column("Plan", WHOLE): range(1, len(plans) + 1),
        Column("Strategy"): [
            ", ".join(text.strategy_label(name) for name in picks if picks[name] == index)
            for index in range(len(plans))
        ],
        cost: [plan.cost for plan in plans],
        Column("Satisfaction", Format("share", 2)): [plan.satisfaction for plan in plans],
        Column("CO₂ (kg)", TENTHS): [plan.co2_kg for plan in plans],
        Column("Trucks", WHOLE): [len(plan.routes) for plan in plans],
        Column("Electric trucks", WHOLE): [
            sum(route.vehicle_type in electric for route in plan.routes) for plan in plans
        ],
    }
    for part, label in COST_PART_LABELS.items():
        column = Column(text.cost_title(subject.currency, label), CENTS, key=part)
        cells[column] = [getattr(plan.cost_parts, part) for plan in plans]
    return Table.of("", cells, "Figures are for one day.", marked_row=subject.index)


def _assumptions(sheet: Sheet, subject: Subject) -> tuple[Placed, Placed]:
    """Write the sheet, and say where the fleet's and the energy's rates are."""
    scenario = subject.result.scenario
    sheet.lines(f"{topic}: {statement}" for topic, statement in subject.basis.items())
    sheet.heading("Assumed, and how the figures are defined")
    sheet.lines(assumption_lines(subject.result))
    fleet = sheet.table(rate_tables.fleet_table(scenario))
    energy = sheet.table(rate_tables.energy_table(scenario))
    for build in (
        rate_tables.rules_table,
        rate_tables.product_table,
        rate_tables.service_table,
        rate_tables.charger_table,
    ):
        if (table := build(scenario)).rows:
            sheet.table(table)
    return fleet, energy


def _with_formulas(subject: Subject, fleet: Placed, energy: Placed) -> Table:
    scenario = subject.result.scenario
    table, rows = route_table(scenario, subject.detail), []
    for route, cells in zip(subject.detail.routes, table.rows, strict=True):
        kind, source = scenario.vehicle_types.index(route.vehicle), int(route.vehicle.electric)
        price = energy.cell(source, "price")
        formulas = {
            "fixed": fleet.cell(kind, "fixed_cost"),
            "variable": f"{{km}}*{fleet.cell(kind, 'cost_per_km')}"
            f"+{_pay(fleet, kind, route.vehicle)}+{{traction}}*{price}+{{premium}}",
            "refrigeration": f"{{cooling}}*{price}",
            "cost": "SUM({fixed}:{penalty})",
            "co2": f"({{traction}}+{{cooling}})*{energy.cell(source, 'co2_kg')}",
        }
        rows.append(
            [
                Value(column.value(cell).content, formula=formulas.get(column.key, ""))
                for column, cell in zip(table.columns, cells, strict=True)
            ]
        )
    note = (
        "Fixed, driving and cooling costs and CO₂ are formulas over the rates on the Assumptions "
        "sheet. Changing a rate prices these same routes again, on this sheet only."
    )
    return Table("", table.columns, rows, note)


def _pay(fleet: Placed, row: int, kind: VehicleType) -> str:
    minutes = "{hours}*60"
    paid = f"MAX({minutes},{fleet.cell(row, 'min_paid_min')})" if kind.min_paid_min else minutes
    pay = f"{paid}*{fleet.cell(row, 'cost_per_min')}"
    if kind.overtime_after_min is None:
        return pay
    after, rate = (fleet.cell(row, key) for key in ("overtime_after_min", "overtime_per_min"))
    return f"{pay}+MAX(0,{minutes}-{after})*{rate}"


def _by_customer(book: Workbook, subject: Subject) -> None:
    shares = allocate(subject.result.scenario, subject.detail)
    for build, name in ((customer_table, "customer"), (group_table, "group")):
        if (table := build(shares, subject.currency)).rows:
            sheet = book.sheet(table.title, f"Cost and CO₂ a day, by {name}")
            sheet.table(replace(table, title=""), listing=True)


def _driver(sheet: Sheet, subject: Subject, day: DriverDay, stops: list[StopRecord]) -> None:
    """A printed page a trip."""
    for fault in day.faults:
        sheet.warn(fault)
    table = stop_table(stops, "").only(*_DRIVER_COLUMNS)
    notes = any(stop.note and not stop.rest for stop in stops)
    columns = [*table.columns, *[Column("Instructions")] * notes, Column("Temperature, signature")]
    for number, trip in enumerate(day.trips, 1):
        if number > 1:
            sheet.new_page()
        sheet.heading(" · ".join(filter(None, [trip.title, day.truck, day.truck_type, day.date])))
        sheet.lines([" · ".join(f"{name}: {fact}" for name, fact in trip.facts.items())], bold=True)
        if order := "; ".join(name for _, name, _ in trip.loading):
            sheet.lines([f"Load in this order: {order}."])
        rows = [
            [*row, *[None if stop.rest else stop.note] * notes, None]
            for row, stop in zip(table.rows, stops, strict=True)
            if stop.trip == number
        ]
        sheet.table(Table("", columns, rows, subject.basis["Distances"]))
