"""Every stop of a plan as one flat record, which the tables, the CSV and the GeoJSON share."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from coldroute.evaluation.detail import BreakDetail, PlanDetail, RouteDetail, StopDetail
from coldroute.model.network import Network
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Site
from coldroute.report.allocation import allocate
from coldroute.report.trucks import break_place, registrations


@dataclass(frozen=True)
class StopRecord:
    """A departure, customer, charge, reload, break, return or unserved customer.

    Times are in minutes, and trucks and trips count from 1. Load and battery are as the truck
    leaves; the leg is the one that leads to the stop. A break's site is the stop that it is taken
    at or on the way to. Cost and CO2 are the order's shares. `sequence` counts a truck's
    records through the day, and `number` a trip's customers, as the map and the sheets do.
    """

    kind: str
    site: Site
    truck: int | None = None
    truck_type: str | None = None
    sequence: int | None = None
    arrival: float | None = None
    wait_min: float | None = None
    start: float | None = None
    leave: float | None = None
    window_start: float | None = None
    window_end: float | None = None
    early_min: float | None = None
    late_min: float | None = None
    satisfaction: float | None = None
    service_min: float | None = None
    aboard_h: float | None = None
    product: str | None = None
    demand_kg: float | None = None
    pickup_kg: float | None = None
    load_kg: float | None = None
    leg_km: float | None = None
    charge_kwh: float | None = None
    battery_kwh: float | None = None
    reason: str | None = None
    co2_kg: float | None = None
    cost: float | None = None
    trip: int | None = None
    registration: str | None = None
    address: str | None = None
    group: str | None = None
    note: str | None = None
    demand_units: Mapping[str, float] = field(default_factory=dict)
    pickup_units: Mapping[str, float] = field(default_factory=dict)
    load_units: Mapping[str, float] = field(default_factory=dict)
    rest: BreakDetail | None = None
    number: int | None = None

    @property
    def id(self) -> str:
        return "" if self.rest else self.site.id

    @property
    def name(self) -> str:
        return (self.note or "") if self.rest else self.site.label


def stop_records(
    scenario: Scenario, detail: PlanDetail, own_names: Sequence[str] = ()
) -> list[StopRecord]:
    """Each truck's stops in order, then the unserved customers. Today's trucks have own names."""
    network, names = Network(scenario), own_names or registrations(detail)
    shares, records = iter(allocate(scenario, detail)), []
    for truck, route in enumerate(detail.routes, 1):
        kind, name = route.vehicle.id, names[truck - 1] or None
        visits: Counter[int | None] = Counter()
        for sequence, record in enumerate(_along(network, route)):
            if record.kind == "customer":
                share = next(shares)
                visits[record.trip] += 1
                number = visits[record.trip]
                record = replace(record, number=number, co2_kg=share.co2_kg, cost=share.cost)
            records.append(
                replace(record, truck=truck, truck_type=kind, registration=name, sequence=sequence)
            )
    return records + [
        _with_order(StopRecord("unserved", network.customers[entry.customer], reason=entry.reason))
        for entry in detail.unserved
    ]


def _along(network: Network, route: RouteDetail) -> Iterator[StopRecord]:
    yield StopRecord(
        "depart",
        network.chargers[route.route.start_depot],
        leave=route.route.depart,
        load_kg=route.start_load_kg,
        battery_kwh=route.vehicle.battery_kwh if route.vehicle.electric else None,
        trip=1,
        load_units=route.start_load_units,
    )
    for stop in route.stops:
        before = [rest for rest in stop.breaks if rest.during in ("leg", "wait")]
        # The way back to a reload is still the trip before it.
        yield from (_break(route, rest, stop.trip + (stop.kind != "reload")) for rest in before)
        yield _record(stop)
        yield from (_break(route, r, stop.trip + 1) for r in stop.breaks if r not in before)


def _break(route: RouteDetail, rest: BreakDetail, trip: int) -> StopRecord:
    place = break_place(route, rest)
    site, note = route.stops[rest.stop].site, place[0].upper() + place[1:]
    return StopRecord(
        "break", site, start=rest.start, leave=rest.end, trip=trip, note=note, rest=rest
    )


def _record(stop: StopDetail) -> StopRecord:
    record = StopRecord(
        stop.kind,
        stop.site,
        arrival=stop.arrival,
        load_kg=max(0.0, stop.load_kg),
        leg_km=stop.leg_km,
        battery_kwh=stop.battery_kwh,
        trip=stop.trip + 1,
        load_units=stop.load_units,
    )
    if stop.kind == "return":
        return record
    record = replace(record, wait_min=stop.wait_min, start=stop.start, leave=stop.leave)
    if stop.kind != "customer":
        charges = stop.kind == "charge" or stop.charge_kwh > 0
        return replace(record, charge_kwh=stop.charge_kwh if charges else None)
    return replace(
        _with_order(record),
        early_min=stop.early_min,
        late_min=stop.late_min,
        satisfaction=stop.satisfaction,
        service_min=stop.leave - stop.start,
        aboard_h=stop.aboard_h,
    )


def _with_order(record: StopRecord) -> StopRecord:
    customer = record.site
    assert isinstance(customer, Customer)
    windows = customer.windows
    ends = math.isfinite(windows.end)
    return replace(
        record,
        window_start=windows.start if windows.start or ends else None,
        window_end=windows.end if ends else None,
        product=customer.product,
        demand_kg=customer.demand_kg,
        pickup_kg=customer.pickup_kg,
        address=customer.address or None,
        group=customer.group or None,
        note=customer.note or None,
        demand_units=customer.demand_units,
        pickup_units=customer.pickup_units,
    )
