"""Checked rows as customers, depots and chargers."""

import math
import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from coldroute.defaults import presets
from coldroute.inputs.build.orders import unused_id
from coldroute.inputs.cells.words import key_of, quoted
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix
from coldroute.inputs.tables.rows import Row
from coldroute.model.clock import clock_text
from coldroute.model.fleet import VehicleType
from coldroute.model.record import Record
from coldroute.model.sites import Customer, Depot, Station
from coldroute.travel.straight import km_between

NO_TRUCK = "none"
USUAL_STOP_MIN = 10.0

_PLACE = ("lat", "lon", "x", "y")
# A column fills the field of its own name, except for these.
_FILLS = {
    "demand": "demand_kg",
    "pickup": "pickup_kg",
    "service": "service_min",
    "priority": "weight",
    "allowed": "vehicle_types",
    "setup": "setup_min",
}
_FILLS_OF_DEPOT = _FILLS | {"window_start": "open", "window_end": "close"}


def check_ids(rows: list[Row], fixes: Collection[Fix]) -> None:
    """Customers have ids of their own; depots and chargers share theirs."""
    first: dict[tuple[bool, str], Row] = {}
    taken = {row.label for row in rows}
    for row in rows:
        other = first.setdefault((row.kind == "customer", row.label), row)
        if other is row:
            continue
        same_place = all(row.values.get(name) == other.values.get(name) for name in _PLACE)
        mergeable = same_place and row.kind == "customer"
        if mergeable and Fix.MERGE in fixes:
            row.values["id"] = unused_id(row.label, taken)
            taken.add(row.label)
        else:
            cause = f"This is a duplicate id: row {other.number} has it too."
            row.refuse("id", cause, "Give each its own id.", *[Fix.MERGE] * mergeable)


def settle_allowed(rows: list[Row], trucks: Sequence[VehicleType]) -> None:
    """Turn each list of allowed trucks into type ids. A power source stands for all its types."""
    known = {p: [t.id for t in trucks if t.power == p] for p in ("diesel", "electric")}
    known |= {"ev": known["electric"], NO_TRUCK: []} | {key_of(t.id): [t.id] for t in trucks}
    for row in rows:
        written = row.values.pop("allowed", "")
        if key_of(written) in ("", "all", "any"):
            continue
        whole = key_of(written) in known
        names = [written] if whole else list(filter(key_of, re.split("[,;|]", written)))
        if unknown := [name.strip() for name in names if key_of(name) not in known]:
            remedy = f"Use diesel, electric or one of: {some(truck.id for truck in trucks)}."
            row.refuse("allowed", f"There is no truck type {quoted(unknown[0])}.", remedy)
        else:
            row.values["allowed"] = list(dict.fromkeys(i for n in names for i in known[key_of(n)]))


def make_customers(
    rows: list[Row], tolerance_min: float | None, findings: Findings
) -> list[Customer]:
    """With a tolerance, each acceptable window lies that far either side of the preferred one."""
    weighted = any("priority" in row.values for row in rows)
    customers = []
    for row in rows:
        given = _given(row, Customer)
        if tolerance_min is not None and "window_start" in given:
            given.setdefault("earliest", max(0.0, given["window_start"] - tolerance_min))
        if tolerance_min is not None and "window_end" in given:
            given.setdefault("latest", given["window_end"] + tolerance_min)
        if not row.table.column("service"):
            given["service_min"] = USUAL_STOP_MIN
        if weighted:  # a blank would otherwise count as its kilograms, and outweigh the rest
            given.setdefault("weight", 1.0)
        customers.append(Customer.parse(given))
    if empty := [r.label for r in rows if not {"demand", "pickup"} & r.values.keys()]:
        whom = "any customer" if len(empty) == len(rows) else some(empty)
        findings.note(f"No delivery is given for {whom}: planned as a visit with 0 kg.", "column")
    if weighted:
        findings.note("Satisfaction is weighted by priority: a higher number counts for more.")
    return customers


def make_station(row: Row) -> Station:
    return Station.parse(presets.STATION | _given(row, Station))


def depot_fields(row: Row) -> dict[str, Any]:
    return _given(row, Depot)


def depot_at(place: tuple[float, float], planar: bool) -> dict[str, Any]:
    return dict(zip(("x", "y") if planar else ("lat", "lon"), place, strict=True))


def make_depot(
    given: dict[str, Any], customers: Sequence[Customer], min_per_km: float, findings: Findings
) -> Depot:
    """Hours that are not given are the usual ones, widened to reach every window."""
    depot = Depot.parse(presets.DEPOT | given | {"open": 0, "close": None})
    points = np.array([customer.point for customer in customers])
    drives = km_between(np.array([depot.point]), points, depot.planar)[0] * min_per_km
    opens, closes = presets.DEPOT["open"], presets.DEPOT["close"]
    for customer, drive_min in zip(customers, drives, strict=True):
        _, start, end, _ = customer.windows
        if end < math.inf:
            opens = min(opens, (start or end) - drive_min)
        last = end if end < math.inf else start
        closes = max(closes, last + customer.service_min + drive_min)
    opens = given.get("open", min(max(0, opens // 30 * 30), given.get("close", math.inf)))
    closes = given.get("close", max(math.ceil(closes / 30) * 30, opens))
    if not {"open", "close"} <= given.keys():
        hours = f"{clock_text(opens)} to {clock_text(closes)}"
        findings.note(f"Depot hours that were not given are set to fit the windows: {hours}.")
    return depot.replace(open=opens, close=closes)


def _given(row: Row, record: type[Record]) -> dict[str, Any]:
    fills = _FILLS_OF_DEPOT if record is Depot else _FILLS
    values = {fills.get(name, name): value for name, value in row.values.items()}
    return {name: value for name, value in values.items() if name in record.model_fields}
