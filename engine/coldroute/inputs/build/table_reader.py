"""A planner's table or workbook as one day or several, with every problem found in one pass."""

from collections import defaultdict
from dataclasses import replace

from coldroute.defaults.queries import queries
from coldroute.inputs.build.kept import Kept, replacements, with_customer_rules
from coldroute.inputs.build.orders import customer_rows, measures
from coldroute.inputs.build.orders.lines import Visit, gather_visits, report_lines
from coldroute.inputs.build.orders.merge_and_split import settle_orders
from coldroute.inputs.build.orders.products import settle_products
from coldroute.inputs.build.orders.today_rows import read_today
from coldroute.inputs.build.places import address_rows, known_places
from coldroute.inputs.build.places.place_checks import check_places
from coldroute.inputs.build.reading import Reading
from coldroute.inputs.build.setup import Setup
from coldroute.inputs.build.times import days
from coldroute.inputs.build.times.opening_hours import settle_hours
from coldroute.inputs.build.times.windows import settle_windows
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.files.sheet import collector_paused
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.inputs.tables import column_checks
from coldroute.inputs.tables.row_kinds import (
    depot_in_first_row,
    query_first_row,
    sort_rows,
    without_hidden,
)
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.sheets import FLEET_LIST, Sheets, sort_sheets
from coldroute.inputs.tables.table import SheetTable
from coldroute.inputs.tables.values import read_rows
from coldroute.model.cautions import with_cautions
from coldroute.model.errors import InputError
from coldroute.model.period import Period
from coldroute.model.scenario import MOST_CUSTOMERS, Scenario

_MIXED_PLACES = (
    "Some sites have latitude and longitude, and others X and Y. Use one kind for all of them."
)


def read_tables(
    grids: list[Grid],
    name: str,
    options: ReadOptions,
    kept: Kept | None = None,
    *,
    every_day: bool = False,
) -> Reading:
    """Depots, chargers, trucks and prices that the grids lack come from `kept`, or are defaults.

    Of several days, the options must pick one unless `every_day` is asked for. Each day has
    straight lines, even if `kept` has roads.
    """
    findings = Findings()
    with collector_paused():
        sheets = sort_sheets(grids, options, findings)
        reading = Reading(None, findings, sheets.tables)
        try:
            _Builder(sheets, options, kept, reading).build(name, every_day)
        except InputError as error:
            findings.refuse(str(error), "")
    findings.accept(options.accepted)
    return reading


def rows_of(table: SheetTable, options: ReadOptions, findings: Findings) -> list[SheetRow] | None:
    """The table's rows of data, each with its kind; None if its columns will not do."""
    column_checks.drop_idle_columns(table)
    if not column_checks.check_columns(table, options, findings):
        return None
    rows = read_rows(table, options, findings)
    if table.role in ("fleet", "products"):
        if table.grid.role == FLEET_LIST and not rows:
            findings.refuse(f"{table.grid.name} lists no trucks.", "Give each a row of its own.")
            return None
        rows = without_hidden(table, rows, options, findings)
        for row in rows:
            row.kind = "truck" if table.role == "fleet" else "product"
    else:
        rows = sort_rows(table, rows, options, findings)
        column_checks.check_plane(table, rows, findings)
    column_checks.report_columns(table, rows, findings)
    return rows


class _Builder:
    def __init__(
        self, sheets: Sheets, options: ReadOptions, kept: Kept | None, reading: Reading
    ) -> None:
        self.sheets, self.options, self.reading = sheets, options, reading
        self.findings, self.table = reading.findings, sheets.tables[0]
        self.kept = kept
        self.rows: dict[str, list[SheetRow]] = defaultdict(list)

    def build(self, name: str, every_day: bool) -> None:
        findings, rows = self.findings, self.rows
        if not self._read_tables() or not (by_day := self._days(every_day)):
            return
        rows["truck"] = days.trucks_of_day(rows["truck"], by_day, findings)
        of_days = {label: Findings() if len(by_day) > 1 else findings for label in by_day}
        self._place([row for lines in by_day.values() for row in lines])
        measures.share_floor(
            [*rows["customer"], *rows["truck"]], self.options.share_floor, findings
        )
        bases = [*rows["depot"], *rows["charger"]]
        settle_windows(bases, findings)
        settle_hours(bases, next(iter(by_day)) if len(by_day) == 1 else "", findings)
        setup = Setup(name, self.sheets, rows, self.options, self.kept, findings)
        check_places(
            [*bases, *rows["customer"]], setup.outside, setup.trusted, self.options.fixes, findings
        )
        setup.settle()
        settle_products(rows["customer"], setup.parts["products"], findings)
        customer_rows.settle_allowed(rows["customer"], setup.trucks)
        customer_rows.settle_depots(rows["customer"], setup.depot_names, findings)
        visits = {label: self._visits(by_day[label], label, of_days[label]) for label in by_day}
        self._gather_problems()
        visits = {label: some_visits for label, some_visits in visits.items() if some_visits}
        if not visits and not findings.problems:
            findings.refuse("No customer is left to plan for.", "Add or correct the rows.")
        if not findings.problems:
            every = [visit for of_day in visits.values() for visit in of_day]
            report_lines(every, self.options.fixes, findings)
            self._finish(setup, self._scenarios(setup, visits, of_days), of_days)

    def _read_tables(self) -> bool:
        readable = True
        for table in self.sheets.tables:
            if (rows := rows_of(table, self.options, self.findings)) is None:
                readable = False
                continue
            of_sites = table.role not in ("fleet", "products")
            if readable and of_sites and table.planar != self.table.planar:
                raise InputError(_MIXED_PLACES)
            if table is self.table:
                rows += known_places.depots_beside_orders(table, rows, self.findings)
                if not self._depot_elsewhere(rows):
                    depot_in_first_row(rows, self.findings)
                query_first_row(rows, self.findings)
            for row in rows:
                self.rows[row.kind].append(row)
        return readable

    def _depot_elsewhere(self, rows: list[SheetRow]) -> bool:
        on_a_sheet = any(table.role == "depots" for table in self.sheets.tables)
        in_a_row = any(row.kind == "depot" for row in rows)
        described = self.kept and self.kept.parts
        return bool(self.options.depot or described or on_a_sheet or in_a_row)

    def _days(self, every_day: bool) -> dict[str, list[SheetRow]]:
        """The days to read, by label. Rows that name none are in each, to be refused there."""
        by_day, wanted = days.rows_by_day(self.rows["customer"]), self.options.date
        labels = list(filter(None, by_day))
        if not labels:
            label = days.label_of(wanted) if wanted else ""
            for row in by_day[""]:
                row.day = label
            return {label: by_day[""]}
        self.reading.day_rows = {label: [row.number for row in by_day[label]] for label in labels}
        chosen = days.day_named(wanted, labels) if wanted else None
        if every_day or (len(labels) == 1 and not wanted):
            self.reading.day = chosen or ""
        elif chosen:
            labels = [chosen]
        else:
            days.ask_for_day(labels, wanted, self.findings)
            return {}
        picked = {label: by_day[label] for label in labels}
        picked[labels[0]] = [*picked[labels[0]], *by_day.get("", ())]
        return picked

    def _place(self, wanted: list[SheetRow]) -> None:
        """Keep the rows of the days to read, which may learn their places from any other."""
        self.reading.located = address_rows.locate_rows(
            [*self.rows["depot"], *self.rows["charger"], *wanted],
            self.rows["customer"],
            self.kept.scenario if self.kept else None,
            self.options,
            self.findings,
        )
        self.rows["customer"] = wanted
        days.warn_of_mixed_days(self.table, wanted, self.findings)

    def _visits(self, rows: list[SheetRow], label: str, findings: Findings) -> list[Visit]:
        settle_windows(rows, findings)
        settle_hours(rows, label, findings)
        visits = gather_visits([row for row in rows if not row.problems], findings)
        if len(visits) > MOST_CUSTOMERS:
            raise InputError(
                f"{label or 'The table'} has {len(visits):,} customers, over the limit of "
                f"{MOST_CUSTOMERS:,} a day. Split it by area, or say which column names the day."
            )
        return visits

    def _gather_problems(self) -> None:
        """Only a customer's row may be left out: without a depot or a truck, nothing is right."""
        customers = self.rows["customer"]
        bad = sorted((row for row in customers if row.problems), key=lambda row: row.number)
        if bad:
            bad_kg, all_kg = (sum(r.values.get("demand", 0) for r in s) for s in (bad, customers))
            self.reading.bad_share = max(len(bad) / len(customers), bad_kg / (all_kg or 1))
        if bad and Fix.SKIP in self.options.fixes:
            listed = some(f"{row.label} (row {row.number})" for row in bad)
            self.findings.caution(f"Left out, and in no plan: {len(bad):,} of the rows: {listed}.")
            bad = []
        for kind, rows in (self.rows | {"customer": bad}).items():
            skip = (Fix.SKIP,) if kind == "customer" else ()
            self.findings.problems += [
                replace(problem, id=row.label, settled_by=(*problem.settled_by, *skip))
                for row in rows
                for problem in row.problems
            ]

    def _scenarios(
        self, setup: Setup, visits: dict[str, list[Visit]], of_days: dict[str, Findings]
    ) -> dict[str, Scenario]:
        tolerance_min = setup.parts.get("assumed_tolerance_min")
        maker = customer_rows.CustomerMaker(
            self.rows["customer"], setup.parts["products"], tolerance_min
        )
        customers = {label: list(map(maker.make, of_day)) for label, of_day in visits.items()}
        every = [customer for of_day in customers.values() for customer in of_day]
        customer_rows.report_assumed(self.table, every, maker, self.findings)
        shared = setup.shared_by(maker.distinct)
        depot_ids = [depot.id for depot in shared["depots"]]
        scenarios = {}
        for label, of_day in visits.items():
            findings = of_days[label]
            own: dict[str, object] = {
                "date": label if days.weekday_of(label) else "",
                "customers": customers[label],
                "today": read_today(of_day, setup.trucks, depot_ids, findings),
            }
            if len(self.reading.day_rows) > 1:
                own["name"] = f"{shared['name']}, {label}"
            scenario = Scenario.parse(shared | own)
            if self.kept:
                scenario = with_customer_rules(scenario, self.kept, self.table, findings)
            scenarios[label] = settle_orders(scenario, self.options, findings)
        return setup.with_fleet_sized(scenarios)

    def _finish(
        self, setup: Setup, scenarios: dict[str, Scenario], of_days: dict[str, Findings]
    ) -> None:
        reading, findings = self.reading, self.findings
        if self.kept:
            first = next(iter(scenarios.values()))
            reading.replacements = replacements(self.kept.scenario, first, setup.to_ask_about)
        if reading.replacements:
            findings.problems += [each.question for each in reading.replacements]
            return
        findings.accept(self.options.accepted)
        for label, scenario in scenarios.items():
            own = of_days[label]
            measures.measure_caution(scenario, own)
            for caution in address_rows.guess_cautions(scenario.customers):
                own.caution(caution)
            own.accept(self.options.accepted)
            scenarios[label] = with_cautions(scenario, [*findings.cautions, *own.cautions])
            if own is not findings:
                reading.day_notes[label] = own.notes
        if self.sheets.tables[1:] or self.sheets.settings:
            for query in queries(next(iter(scenarios.values()))):
                findings.note(f"Is this right? {query}")
        if len(scenarios) > 1:
            reading.period = Period.of_days(setup.parts["name"], list(scenarios.items()))
        reading.day = reading.day if reading.day in scenarios else next(iter(scenarios))
        reading.own_prices = bool(self.sheets.settings or self.rows["product"])
        reading.scenario, reading.own_fleet = scenarios[reading.day], setup.own_fleet
