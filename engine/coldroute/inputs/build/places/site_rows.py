"""Checked rows as depots and chargers, and the record's field that each column fills."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from coldroute.defaults import presets
from coldroute.inputs.findings import Findings
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.clock import clock_text
from coldroute.model.record import Record
from coldroute.model.sites import Customer, Depot, Station
from coldroute.travel.straight import km_between

# A column fills the field of its own name, except for these.
_FILLS = {
    "demand": "demand_kg",
    "pickup": "pickup_kg",
    "service": "service_min",
    "priority": "weight",
    "allowed": "vehicle_types",
    "max_aboard": "max_aboard_min",
    "setup": "setup_min",
}
_FILLS_OF_DEPOT = _FILLS | {"window_start": "open", "window_end": "close"}


def check_ids(rows: list[SheetRow]) -> None:
    first: dict[str, SheetRow] = {}
    for row in rows:
        if (other := first.setdefault(row.label, row)) is not row:
            cause = f"This is a duplicate id: row {other.number} has it too."
            row.refuse("id", cause, "Give each its own id.")


def loads_of(rows: list[SheetRow]) -> tuple[list[float], list[dict[str, float]]]:
    """Roughly what each visit loads, in kg and in other measures, before lines are gathered."""
    kg: dict[object, float] = {}
    units: dict[object, dict[str, float]] = {}
    for row in rows:
        values = row.values
        who = row.day, values.get("id") or values.get("name") or row.number
        kg[who] = kg.get(who, 0.0) + max(values.get("demand", 0), values.get("pickup", 0))
        more = values.get("demand_units") or values.get("pickup_units", {})
        own = units.get(who)
        units[who] = own | {n: own.get(n, 0.0) + more[n] for n in more} if own else more
    return list(kg.values()) or [0.0], list(units.values())


def make_station(row: SheetRow, per_euro: float) -> Station:
    usual = presets.STATION | {"price_per_kwh": presets.PUBLIC_EUR_PER_KWH * per_euro}
    return Station.parse(usual | given_fields(row, Station) | {"id": row.label})


def depot_fields(row: SheetRow) -> dict[str, Any]:
    return given_fields(row, Depot) | {"id": row.label}


def depot_at(place: tuple[float, float], planar: bool) -> dict[str, Any]:
    return dict(zip(("x", "y") if planar else ("lat", "lon"), place, strict=True))


def make_depot(
    given: dict[str, Any], customers: Sequence[Customer], min_per_km: float, findings: Findings
) -> Depot:
    """Hours that are not given are the usual ones, widened to reach every window."""
    if {"open", "close"} <= given.keys():
        return Depot.parse(presets.DEPOT | given)
    depot = Depot.parse(presets.DEPOT | given | {"open": 0, "close": None})
    points = np.array([customer.point for customer in customers])
    drives = km_between(np.array([depot.point]), points, depot.planar)[0] * min_per_km
    opens, closes = presets.DEPOT["open"], presets.DEPOT["close"]
    for customer, drive_min in zip(customers, drives.tolist(), strict=True):
        _, start, end, _ = customer.windows
        if end < math.inf:
            opens = min(opens, (start or end) - drive_min)
        last = end if end < math.inf else start
        closes = max(closes, last + customer.service_min + drive_min)
    opens = given.get("open", min(max(0, opens // 30 * 30), given.get("close", math.inf)))
    closes = given.get("close", max(math.ceil(closes / 30) * 30, opens))
    hours = f"{clock_text(opens)} to {clock_text(closes)}"
    findings.note(f"Depot hours that were not given are set to fit the windows: {hours}.")
    return depot.replace(open=opens, close=closes)


def given_fields(row: SheetRow, record: type[Record]) -> dict[str, Any]:
    fills = fills_of(record)
    return {fills[name]: value for name, value in row.values.items() if name in fills}


@cache
def fills_of(record: type[Record]) -> dict[str, str]:
    fills = {name: name for name in record.model_fields}
    fills |= _FILLS_OF_DEPOT if record is Depot else _FILLS
    return {column: name for column, name in fills.items() if name in record.model_fields}
