"""A day that is already read, given another fleet, or the whole setup of another day."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from coldroute.defaults.currencies import euro_rate
from coldroute.inputs.build.fleet import fleet_rows
from coldroute.inputs.build.kept import Kept, with_customer_rules
from coldroute.inputs.build.orders import measures
from coldroute.inputs.build.table_reader import rows_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Part, ReadOptions
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.cautions import cautions_of, with_cautions
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.travel.refresh import change_sites

_OF_THE_DAY = ("name", "date", "customers", "today", "travel", "format")
_PART_OF = {"depots": Part.DEPOTS, "stations": Part.DEPOTS, "vehicle_types": Part.FLEET}


def read_fleet_list(
    table: SheetTable, scenario: Scenario, options: ReadOptions, findings: Findings
) -> list[VehicleType]:
    """The types in a fleet list for this scenario; none if it has problems."""
    rows = rows_of(table, options, findings) or []
    measures.share_floor(rows, options.share_floor, findings)
    depots, rate = [depot.id for depot in scenario.depots], euro_rate(scenario.currency)
    trucks = fleet_rows.read_trucks(rows, depots, scenario.products, rate, findings)
    findings.problems += [replace(p, id=row.label) for row in rows for p in row.problems]
    return [] if findings.problems else trucks


def with_fleet(day: Scenario, trucks: Sequence[VehicleType], findings: Findings) -> Scenario:
    return _cautioned(_fitted(day, {"vehicle_types": trucks}, findings), day, findings)


def with_setup_of(day: Scenario, kept: Kept) -> Scenario:
    """The day's customers with the kept parts of another day, its bans and its weighting."""
    findings, loaded = Findings(), kept.scenario
    shared = {
        name: value
        for name, value in loaded
        if name not in _OF_THE_DAY and _PART_OF.get(name, Part.PRICES) in kept.parts
    }
    if Part.PRICES in kept.parts and day.travel.estimated and loaded.travel.estimated:
        shared["travel"] = loaded.travel
    fitted = with_customer_rules(_fitted(day, shared, findings), kept, None, findings)
    return _cautioned(fitted, day, findings)


def _cautioned(fitted: Scenario, day: Scenario, findings: Findings) -> Scenario:
    still_true = measures.cautions_now(cautions_of(day), day, fitted)
    return with_cautions(fitted, [*still_true, *findings.cautions])


def _fitted(day: Scenario, shared: dict[str, Any], findings: Findings) -> Scenario:
    """`day.replace`, with whatever names a truck type, depot or product that is gone let go."""
    types = {kind.id for kind in shared.get("vehicle_types", day.vehicle_types)}
    depots = {None, *(depot.id for depot in shared.get("depots", day.depots))}
    products = {None, *shared.get("products", day.products)}
    customers, freed = [], []
    for customer in day.customers:
        gone = {
            "vehicle_types": not types.issuperset(customer.vehicle_types or ()),
            "depot": customer.depot not in depots,
            "product": customer.product not in products,
        }
        if unset := {name: None for name, is_gone in gone.items() if is_gone}:
            freed.append(customer.label)
        customers.append(customer.replace(**unset) if unset else customer)
    if freed:
        said = (
            "These customers named a truck type, depot or product that is gone, and now name none"
        )
        findings.caution(f"{said}: {some(freed)}.")
    today = [
        trip.replace(
            vehicle_type=trip.vehicle_type if trip.vehicle_type in types else None,
            depot=trip.depot if trip.depot in depots else None,
        )
        for trip in day.today
    ]
    return change_sites(day, **shared, customers=customers, today=today)
