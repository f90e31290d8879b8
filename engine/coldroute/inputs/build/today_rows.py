"""Today's plan, from the columns that say which truck serves each customer, and in what order."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from coldroute.inputs.build.fleet_rows import power_named
from coldroute.inputs.cells.words import key_of, keys_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import TodayStop, TodayTrip

TODAY_FIELDS = ("vehicle", "sequence", "arrival", "departure", "vehicle_type", "depot")

_NOBODY = keys_of("none, n/a, unassigned, not assigned, tbd")


def read_today(
    rows: list[SheetRow], trucks: Sequence[VehicleType], depots: Collection[str], findings: Findings
) -> list[TodayTrip]:
    by_vehicle = defaultdict(list)
    for row in rows:
        key = key_of(row.values.get("vehicle", ""))
        if key and key not in _NOBODY:
            by_vehicle[row.values["vehicle"].casefold()].append(row)
    trips = []
    unknown: dict[str, Any] = {}
    for stops in by_vehicle.values():
        for name in ("arrival", "sequence"):  # a stable sort, so the file's order breaks ties
            stops.sort(key=lambda row, name=name: row.values.get(name, math.inf))  # type: ignore[misc]
        vehicle, written, home = (_first(stops, n) for n in ("vehicle", "vehicle_type", "depot"))
        trip = TodayTrip(
            vehicle=vehicle,
            stops=tuple(TodayStop(customer=r.label, start=r.values.get("arrival")) for r in stops),
            vehicle_type=_truck_type(written or vehicle, trucks),
            depot=home if home in depots else None,
            depart=_first(stops, "departure"),
        )
        unknown |= {
            w: 0 for w, read in ((written, trip.vehicle_type), (home, trip.depot)) if not read
        }
        trips.append(trip)
    if trips:
        _explain(rows, trips, [name for name in unknown if name], findings)
    return trips


def _explain(
    rows: list[SheetRow], trips: list[TodayTrip], unknown: list[str], findings: Findings
) -> None:
    table, planned = rows[0].table, sum(len(trip.stops) for trip in trips)
    ordered = table.column("sequence") or table.column("arrival")
    findings.note(
        f"Today's plan was read, to compare with: {planned:,} of {len(rows):,} customers on "
        f"{len(trips):,} of today's trucks{'' if ordered else ', in the order of the rows'}."
    )
    if unknown:
        findings.note(f"Unknown truck types or depots in today's plan, not used: {some(unknown)}.")


def _first(rows: list[SheetRow], name: str) -> Any:
    return next((row.values[name] for row in rows if name in row.values), None)


def _truck_type(written: str, trucks: Sequence[VehicleType]) -> str | None:
    named = [truck for truck in trucks if key_of(truck.id) == key_of(written)]
    fitting = named or [truck for truck in trucks if truck.power == power_named(written)]
    return fitting[0].id if len(fitting) == 1 else None
