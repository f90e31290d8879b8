"""A planner's table or workbook as a scenario, with every problem found in one pass."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from coldroute.defaults import presets
from coldroute.inputs.build import fleet_rows, site_rows
from coldroute.inputs.build.default_fleet import default_types, size_default_fleet
from coldroute.inputs.build.orders import settle_orders
from coldroute.inputs.build.places import Point, check_places
from coldroute.inputs.build.products import settle_products
from coldroute.inputs.build.today_rows import read_today
from coldroute.inputs.build.windows import settle_windows
from coldroute.inputs.cells.words import key_of
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.inputs.tables import column_checks
from coldroute.inputs.tables.row_kinds import depot_in_first_row, sort_rows
from coldroute.inputs.tables.rows import SheetRow, read_rows
from coldroute.inputs.tables.sheets import Sheets, sort_sheets
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.errors import InputError
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import MOST_CUSTOMERS, Scenario
from coldroute.model.sites import Customer
from coldroute.model.travel import Travel
from coldroute.travel.refresh import USUAL_SPEED_KMH

_MIXED_PLACES = (
    "Some sites have latitude and longitude, and others X and Y. Use one kind for all of them."
)
_NOT_CARRIED_OVER = ("customers", "depots", "stations", "vehicle_types", "travel", "today")


@dataclass
class Reading:
    """`scenario` is None exactly if there are problems. `tables` starts with the customers."""

    scenario: Scenario | None
    findings: Findings
    tables: list[SheetTable] = field(default_factory=list)


def read_tables(
    grids: list[Grid], name: str, options: ReadOptions, base: Scenario | None = None
) -> Reading:
    """Depots, chargers, trucks and prices that the grids lack come from `base`, or are defaults.

    The scenario has straight lines, even if `base` has roads.
    """
    findings = Findings()
    sheets = sort_sheets(grids, options, findings)
    headings = {key_of(column.heading) for column in sheets.tables[0].columns}
    for heading in options.columns:
        if key_of(heading) not in headings:
            listed = some(column.heading for column in sheets.tables[0].columns)
            findings.refuse(
                f"There is no column {heading}.", f"The columns are: {listed}.", "column"
            )
    try:
        scenario = _Builder(sheets, options, base, findings).build(name)
    except InputError as error:
        findings.refuse(str(error), "")
        scenario = None
    return Reading(scenario, findings, sheets.tables)


class _Builder:
    def __init__(
        self, sheets: Sheets, options: ReadOptions, base: Scenario | None, findings: Findings
    ) -> None:
        self.sheets, self.options, self.base, self.findings = sheets, options, base, findings
        self.planar = sheets.tables[0].planar
        self.rows: dict[str, list[SheetRow]] = defaultdict(list)

    def build(self, name: str) -> Scenario | None:
        if not self._read_tables():
            return None
        parts = self._prices_and_rules(name)
        depots = self._check_sites()
        depot_ids = [depot["id"] for depot in depots]
        trucks = fleet_rows.read_trucks(self.rows["truck"], depot_ids, self.findings)
        if self.base and not self.rows["truck"]:
            trucks = list(self.base.vehicle_types)
        settle_products(self.rows["customer"], parts["products"], self.findings)
        kinds = trucks or self._default_types()
        site_rows.settle_allowed(self.rows["customer"], kinds)
        self._gather_problems()
        if self.findings.problems:
            return None
        scenario = self._assemble(parts, depots, kinds)
        scenario = settle_orders(scenario, self.options, self.findings)
        return scenario if trucks else self._with_default_fleet(scenario)

    def _read_tables(self) -> bool:
        readable = True
        for table in self.sheets.tables:
            column_checks.check_row_count(len(table.rows))
            column_checks.drop_idle_columns(table)
            if not column_checks.check_columns(table, self.findings):
                readable = False
                continue
            rows = read_rows(table, self.options, self.findings)
            if table.role in ("fleet", "products"):
                for row in rows:
                    row.kind = "truck" if table.role == "fleet" else "product"
            else:
                rows = sort_rows(table, rows, self.findings)
                column_checks.check_plane(table, rows, self.findings)
                if table.planar != self.planar and readable:
                    raise InputError(_MIXED_PLACES)
            if table.role == "customers" and not self._depot_elsewhere(rows):
                depot_in_first_row(rows, self.findings)
            column_checks.report_columns(table, rows, self.findings)
            for row in rows:
                self.rows[row.kind].append(row)
        column_checks.check_row_count(len(self.rows["customer"]), MOST_CUSTOMERS)
        if readable and self.base and self.base.planar != self.planar:
            raise InputError(_MIXED_PLACES)
        return readable

    def _depot_elsewhere(self, rows: list[SheetRow]) -> bool:
        on_a_sheet = any(table.role == "depots" for table in self.sheets.tables)
        in_a_row = any(row.kind == "depot" for row in rows)
        return bool(self.options.depot or self.base or on_a_sheet or in_a_row)

    def _prices_and_rules(self, name: str) -> dict[str, Any]:
        straight = {"speed_kmh": USUAL_SPEED_KMH, "detour": 1 if self.planar else presets.DETOUR}
        parts: dict[str, Any] = {
            "currency": "EUR",
            "energy": presets.ENERGY.model_dump(),
            "service": presets.SERVICE.model_dump(),
            "rules": {"return_to": "origin"},
            "co2_boundary": "well-to-wheel",
            "assumed_tolerance_min": presets.STRICT_MIN,
        }
        if self.base:
            parts = self.base.model_dump(exclude=set(_NOT_CARRIED_OVER))
            if self.base.travel.speed_kmh:
                straight = self.base.travel.model_dump(include={"speed_kmh", "detour"})
        parts |= {"name": name, "travel": straight}
        if self.base and not self.rows["product"]:
            parts["products"] = self.base.products
        else:
            parts["products"] = fleet_rows.read_products(self.rows["product"])
        for grid in self.sheets.settings:
            fleet_rows.apply_settings(grid, parts, self.findings)
        if any({"earliest", "latest"} & row.values.keys() for row in self.rows["customer"]):
            parts["assumed_tolerance_min"] = None
        return parts

    def _check_sites(self) -> list[dict[str, Any]]:
        """Check the rows of every site, and return the depots' fields."""
        rows, base, fixes = self.rows, self.base, self.options.fixes
        outside = self._depots_from_outside()
        sites = [*rows["depot"], *rows["charger"], *rows["customer"]]
        north, east = ("y", "x") if self.planar else ("lat", "lon")
        points: list[Point] = [(depot[north], depot[east]) for depot in outside]
        trusted = {site.point for site in base.sites} if base else set()
        check_places(sites, points, trusted, fixes, self.findings)
        site_rows.check_ids(sites, fixes)
        site_rows.check_ids(rows["truck"], ())
        settle_windows(sites, self.findings)
        if not outside and not rows["depot"]:
            remedy = "Give its place, or add a row with Depot under a Type heading."
            self.findings.refuse("The table has no depot.", remedy, "depot")
        return outside or [site_rows.depot_fields(row) for row in rows["depot"]]

    def _depots_from_outside(self) -> list[dict[str, Any]]:
        rows, place = self.rows["depot"], self.options.depot
        if place is None:
            return [dict(depot) for depot in self.base.depots] if self.base and not rows else []
        check_depot_option(place, self.planar, len(rows))
        own = {"id": "Depot"}
        if rows:
            settle_windows(rows, self.findings)
            own = site_rows.depot_fields(rows.pop())
            self.findings.note(f"The depot {own['id']} was moved to the place given.")
        return [own | site_rows.depot_at(place, self.planar)]

    def _default_types(self) -> list[VehicleType]:
        rows = [row.values for row in self.rows["customer"]] or [{}]
        return default_types([max(row.get("demand", 0), row.get("pickup", 0)) for row in rows])

    def _gather_problems(self) -> None:
        """Only a customer's row may be left out: without a depot or a truck, nothing is right."""
        if Fix.SKIP in self.options.fixes:
            bad = [row for row in self.rows["customer"] if row.problems]
            self.rows["customer"] = [row for row in self.rows["customer"] if not row.problems]
            if bad:
                listed = some(f"{row.label} (row {row.number})" for row in bad)
                self.findings.note(f"Left out, and in no plan: {len(bad):,} of the rows: {listed}.")
        for rows in self.rows.values():
            for row in rows:
                skip = (Fix.SKIP,) if row.kind == "customer" else ()
                self.findings.problems += [
                    replace(problem, id=row.label, settled_by=(*problem.settled_by, *skip))
                    for problem in row.problems
                ]
        if not self.rows["customer"]:
            self.findings.refuse("No customer is left to plan for.", "Add or correct the rows.")

    def _assemble(
        self, parts: dict[str, Any], depots: list[dict[str, Any]], trucks: list[VehicleType]
    ) -> Scenario:
        rows, base, findings = self.rows, self.base, self.findings
        tolerance_min = parts.get("assumed_tolerance_min")
        customers = site_rows.make_customers(rows["customer"], tolerance_min, findings)
        travel = Travel.parse(parts["travel"])
        min_per_km = 60 * travel.detour / (travel.speed_kmh or USUAL_SPEED_KMH)
        if base and not rows["depot"] and not self.options.depot:
            made = list(base.depots)
        else:
            made = [site_rows.make_depot(d, customers, min_per_km, findings) for d in depots]
        stations = [site_rows.make_station(row) for row in rows["charger"]]
        if not base:
            self._note_defaults(customers, tolerance_min)
        return Scenario.parse(
            parts
            | {
                "depots": made,
                "stations": stations or (base.stations if base else ()),
                "customers": customers,
                "vehicle_types": trucks,
                "today": read_today(rows["customer"], trucks, [d.id for d in made], findings),
            }
        )

    def _note_defaults(self, customers: list[Customer], tolerance_min: float | None) -> None:
        table, assumed = self.sheets.tables[0], []
        timed = any(c.window_start is not None or c.window_end is not None for c in customers)
        if not timed:
            assumed.append("customers take deliveries at any time")
        elif tolerance_min is not None:
            assumed.append(f"{tolerance_min:g} min either side of each window is acceptable")
        if not table.column("service"):
            assumed.append(f"a stop takes {site_rows.USUAL_STOP_MIN:g} min")
        if not table.column("product"):
            assumed.append("all goods are chilled")
        if assumed:
            self.findings.note(f"Assumed, as the table does not say: {'; '.join(assumed)}.")

    def _with_default_fleet(self, scenario: Scenario) -> Scenario:
        sized = size_default_fleet(scenario)
        listed = ", ".join(
            f"{kind.count:,} {kind.power} of {kind.capacity_kg:,.0f} kg"
            for kind in sized.vehicle_types
        )
        self.findings.note(f"No fleet was given, so one was sized to the orders: {listed}.")
        return sized


def check_depot_option(place: Point, planar: bool, depots_in_file: int) -> None:
    if depots_in_file > 1:
        raise InputError(
            f"A depot was given, but the file has {depots_in_file} of its own. Leave out --depot."
        )
    if not planar and (abs(place[0]) > 90 or abs(place[1]) > 180):
        raise InputError(
            "The depot {:g}, {:g} is not a place on Earth. Give its latitude first, then its "
            "longitude.".format(*place)
        )
