"""What a driver is told about each trip, in words. The printed sheet and the phone's share it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from coldroute.evaluation.detail import PlanDetail, RouteDetail, TripDetail
from coldroute.model.clock import clock_text
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Site
from coldroute.report import text
from coldroute.report.exports.stops import StopRecord, stop_records
from coldroute.report.trucks import truck_names

_ROUGH = "The map point is only a guess: go by the address."


@dataclass(frozen=True)
class Step:
    """One line of a trip. Only a customer's has a `number`; `point` is (lat, lon) to drive to."""

    kind: str
    time: str
    title: str
    until: str = ""
    number: int | None = None
    address: str = ""
    goods: Sequence[str] = ()
    hours: Sequence[str] = ()
    note: str = ""
    point: tuple[float, float] | None = None


@dataclass(frozen=True)
class TripSheet:
    """`loading` is each stop's number, name and goods, the last to be delivered first."""

    title: str
    facts: dict[str, str]
    steps: list[Step]
    loading: list[tuple[int, str, str]]


@dataclass(frozen=True)
class DriverDay:
    truck: str
    truck_type: str
    date: str
    trips: list[TripSheet]
    faults: list[str] = field(default_factory=list)


def driver_days(
    scenario: Scenario, detail: PlanDetail, own_names: Sequence[str] = ()
) -> list[DriverDay]:
    """A day for each route, in order."""
    records = stop_records(scenario, detail)
    by_trip = {key: list(its) for key, its in groupby(records, lambda r: (r.truck, r.trip))}
    named = zip(truck_names(detail, own_names), detail.routes, strict=True)
    return [
        DriverDay(
            name,
            route.vehicle.id,
            text.day_text(scenario.date),
            [_trip(route, trip, by_trip[truck, trip.number + 1]) for trip in route.trips],
            [f"This truck {fault}." for fault in route.faults],
        )
        for truck, (name, route) in enumerate(named, 1)
    ]


def _trip(route: RouteDetail, trip: TripDetail, records: list[StopRecord]) -> TripSheet:
    steps, end = list(_steps(records, route.vehicle.battery_kwh)), route.stops[trip.unloaded_at]
    then = f", to load trip {trip.number + 2}" if end.kind == "reload" else ""
    aboard = trip.stops[-1] if trip.stops else None
    returns = text.goods(aboard.load_kg, aboard.load_units) if aboard else ""
    back = Step(
        "return",
        clock_text(end.arrival),
        f"Back at {end.site.label}{then}",
        goods=[f"Unload {returns}"] if returns else [],
        point=_point(end.site),
    )
    # A break in the wait for the dock comes after the return.
    waits = sum(rest.during == "wait" for rest in end.breaks)
    steps.insert(len(steps) - waits, back)
    facts = {
        "Leave": clock_text(trip.depart),
        "Back": clock_text(end.arrival),
        "Stops": str(len(trip.visits)),
        "Distance": text.km(trip.distance_km),
        "Load": text.goods(trip.load_kg, trip.load_units) or "Empty",
    }
    loading = [(r.number, r.name, goods) for r in records if r.number and (goods := _delivery(r))]
    return TripSheet(f"Trip {trip.number + 1} of {len(route.trips)}", facts, steps, loading[::-1])


def _steps(records: list[StopRecord], full_kwh: float | None) -> Iterator[Step]:
    for record in records:
        start, leave = clock_text(record.start or 0), clock_text(record.leave or 0)
        charge = f"Charge {text.kwh(record.charge_kwh)}" if record.charge_kwh else ""
        if charge and full_kwh:  # a truck shows its battery as a share, and less would not do
            charge += f", to {min(100, math.ceil(100 * (record.battery_kwh or 0) / full_kwh))}%"
        match record.kind:
            case "depart":
                full = [] if record.battery_kwh is None else ["With a full battery"]
                yield Step("depart", leave, f"Leave {record.name}", goods=full)
            case "reload":
                title = f"Reload at {record.name}, and leave at {leave}"
                yield Step("reload", start, title, leave, goods=[charge] if charge else [])
            case "charge":
                title, point = f"Charge at {record.name}", _point(record.site)
                yield Step("charge", start, title, leave, goods=[charge], point=point)
            case "break":
                length = text.duration((record.leave or 0) - (record.start or 0))
                place = record.name[0].lower() + record.name[1:]
                yield Step("break", start, f"Break of {length}, {place}", leave)
            case "customer":
                yield _visit(record)


def _visit(record: StopRecord) -> Step:
    customer = record.site
    assert isinstance(customer, Customer)
    collect = text.goods(customer.pickup_kg, customer.pickup_units)
    goods = {"Deliver": _delivery(record), "Collect": collect}
    hours = [f"Wanted {text.span(customer.windows.start, customer.windows.end)}"]
    hours += [f"Closed {text.span(*period)}" for period in customer.closed]
    rough = customer.precision in ("town", "doubtful")
    off = {"early": record.early_min, "late": record.late_min}
    hours += [f"Planned {text.duration(n)} {way}" for way, n in off.items() if n and n >= 1]
    if (record.wait_min or 0) >= 5:
        hours.append(f"Arrive {clock_text(record.arrival or 0)} and wait")
    return Step(
        "customer",
        clock_text(record.start or 0),
        customer.unique_label,
        clock_text(record.leave or 0),
        record.number,
        customer.address or _coordinates(customer),
        [f"{verb} {what}" for verb, what in goods.items() if what],
        hours,
        " ".join(filter(None, [customer.note, _ROUGH if rough else ""])),
        _point(customer),
    )


def _delivery(record: StopRecord) -> str:
    goods = text.goods(record.demand_kg or 0, record.demand_units)
    return f"{goods}, {record.product}" if goods and record.product else goods


def _point(site: Site) -> tuple[float, float] | None:
    return None if site.planar else site.point


def _coordinates(site: Site) -> str:
    return "" if site.planar else "{:.5f}, {:.5f}".format(*site.point)
