"""Every stop of a plan as one flat record, which the tables, the CSV and the GeoJSON share."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from coldroute.evaluation.detail import PlanDetail, RouteDetail, StopDetail
from coldroute.model.network import Network
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Site


@dataclass(frozen=True)
class StopRecord:
    """A departure, customer, charge, return or unserved customer. Times are in minutes.

    Load and battery are as the truck leaves; the leg is the one that leads to the stop.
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

    @property
    def id(self) -> str:
        return self.site.id

    @property
    def name(self) -> str:
        return self.site.label


def stop_records(scenario: Scenario, detail: PlanDetail) -> list[StopRecord]:
    """Each truck's stops in order, then the unserved customers."""
    network = Network(scenario)
    served = [
        replace(record, truck=truck, truck_type=route.vehicle.id, sequence=sequence)
        for truck, route in enumerate(detail.routes, 1)
        for sequence, record in enumerate(_along(network, route))
    ]
    return served + [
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
    )
    yield from map(_record, route.stops)


def _record(stop: StopDetail) -> StopRecord:
    record = StopRecord(
        stop.kind,
        stop.site,
        arrival=stop.arrival,
        load_kg=max(0.0, stop.load_kg),
        leg_km=stop.leg_km,
        battery_kwh=stop.battery_kwh,
    )
    if stop.kind == "return":
        return record
    record = replace(record, wait_min=stop.wait_min, start=stop.start, leave=stop.leave)
    if stop.kind == "charge":
        return replace(record, charge_kwh=stop.charge_kwh)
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
    )
