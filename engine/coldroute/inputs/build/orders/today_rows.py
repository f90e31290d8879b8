"""Today's plan, from the columns that say which truck serves each customer, and in what order."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

from coldroute.inputs.build.fleet.fleet_rows import power_named
from coldroute.inputs.build.orders.lines import Visit
from coldroute.inputs.cells.words import key_of, keys_of
from coldroute.inputs.findings import Findings, some
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import TodayStop, TodayTrip

_NOBODY = keys_of("none, n/a, unassigned, not assigned, tbd")


def read_today(
    visits: list[Visit], trucks: Sequence[VehicleType], depots: Collection[str], findings: Findings
) -> list[TodayTrip]:
    """A truck's trips are told apart by their numbers, or by the routes that it drives."""
    by_vehicle: dict[str, dict[str, list[Visit]]] = defaultdict(lambda: defaultdict(list))
    for visit in visits if visits[0].lines[0].table.column("vehicle") else ():
        vehicle = _first([visit], "vehicle") or ""
        if key_of(vehicle) and key_of(vehicle) not in _NOBODY:
            run = _first([visit], "trip") or _first([visit], "route") or ""
            by_vehicle[vehicle.casefold()][run].append(visit)
    trips = []
    unknown: dict[str, Any] = {}
    for runs in by_vehicle.values():
        for number, run in enumerate(sorted(runs, key=lambda run: _turn(run, runs[run])), 1):
            stops = runs[run]
            for name in ("arrival", "sequence"):  # a stable sort, so the file's order breaks ties
                stops.sort(key=partial(_rank, name))
            vehicle, written = _first(stops, "vehicle"), _first(stops, "vehicle_type")
            home = _first(stops, "start_depot") or _first(stops, "depot")
            trip = TodayTrip(
                vehicle=vehicle,
                stops=tuple(TodayStop(customer=v.id, start=_first([v], "arrival")) for v in stops),
                vehicle_type=_truck_type(written or vehicle, trucks)
                or _truck_type(vehicle, trucks),
                depot=home if home in depots else None,
                depart=_first(stops, "departure"),
                trip=number if len(runs) > 1 else None,
            )
            read = ((written, trip.vehicle_type), (home, trip.depot))
            unknown |= {name: None for name, known in read if name and not known}
            trips.append(trip)
    if trips:
        _explain(visits, trips, list(unknown), findings)
    return trips


def _turn(run: str, stops: list[Visit]) -> tuple[float, int, str]:
    """Trips go by their first arrivals, or else by their labels, in which 2 comes before 10."""
    return min(_rank("arrival", stop) for stop in stops), len(run), run


def _rank(name: str, visit: Visit) -> float:
    value = _first([visit], name)
    return math.inf if value is None else value


def _explain(
    visits: list[Visit], trips: list[TodayTrip], unknown: list[str], findings: Findings
) -> None:
    table, planned = visits[0].lines[0].table, sum(len(trip.stops) for trip in trips)
    ordered = table.column("sequence") or table.column("arrival")
    trucks = len({trip.vehicle.casefold() for trip in trips})
    findings.note(
        f"Today's plan was read, to compare with: {planned:,} of {len(visits):,} customers on "
        f"{trucks:,} of today's trucks{'' if ordered else ', in the order of the rows'}."
    )
    if unknown:
        findings.note(f"Unknown truck types or depots in today's plan, not used: {some(unknown)}.")


def _first(visits: list[Visit], name: str) -> Any:
    return next((r.values[name] for v in visits for r in v.lines if name in r.values), None)


def _truck_type(written: str, trucks: Sequence[VehicleType]) -> str | None:
    named = [truck for truck in trucks if key_of(written) in map(key_of, (truck.id, *truck.names))]
    fitting = named or [truck for truck in trucks if truck.power == power_named(written)]
    return fitting[0].id if len(fitting) == 1 else None
