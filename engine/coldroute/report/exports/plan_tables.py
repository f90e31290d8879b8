"""One plan as tables: its routes, its stops and the customers that it leaves out."""

from collections.abc import Sequence
from dataclasses import astuple

from coldroute.evaluation.detail import PlanDetail, RouteDetail
from coldroute.model.scenario import Scenario
from coldroute.report.document.content import (
    CENTS,
    CLOCK,
    TENTHS,
    WHOLE,
    Cell,
    Column,
    Format,
    Table,
)
from coldroute.report.exports.stops import StopRecord
from coldroute.report.text import cost_title

_KINDS = {
    "depart": "Depart",
    "customer": "Customer",
    "charge": "Charge",
    "return": "Return",
    "unserved": "Not served",
}
_STOP_COLUMNS = (
    Column("Truck", WHOLE, key="truck"),
    Column("Stop", WHOLE, key="sequence"),
    Column("Kind", key="kind"),
    Column("Id", key="id"),
    Column("Place", key="name"),
    Column("Arrival", CLOCK, key="arrival"),
    Column("Wait (min)", WHOLE, total=True, key="wait_min"),
    Column("Start", CLOCK, key="start"),
    Column("Leave", CLOCK, key="leave"),
    Column("Window from", CLOCK, key="window_start"),
    Column("Window to", CLOCK, key="window_end"),
    Column("Early (min)", WHOLE, key="early_min"),
    Column("Late (min)", WHOLE, key="late_min"),
    Column("Satisfaction", Format("share"), key="satisfaction"),
    Column("Hours aboard", TENTHS, key="aboard_h"),
    Column("Product", key="product"),
    Column("Deliver (kg)", WHOLE, total=True, key="demand_kg"),
    Column("Collect (kg)", WHOLE, total=True, key="pickup_kg"),
    Column("Load after (kg)", WHOLE, key="load_kg"),
    Column("Leg (km)", TENTHS, total=True, key="leg_km"),
    Column("Charge (kWh)", TENTHS, total=True, key="charge_kwh"),
    Column("Battery after (kWh)", TENTHS, key="battery_kwh"),
)


def stop_table(stops: Sequence[StopRecord], title: str = "Stops") -> Table:
    """The stops that trucks make, without the columns that none of them has a value for."""
    made = [stop for stop in stops if stop.truck is not None]
    optional = {"product", "pickup_kg", "charge_kwh", "battery_kwh", "window_start", "window_end"}
    columns = [
        column
        for column in _STOP_COLUMNS
        if column.key not in optional or any(getattr(stop, column.key) for stop in made)
    ]
    rows = [
        [_KINDS[stop.kind] if c.key == "kind" else getattr(stop, c.key) for c in columns]
        for stop in made
    ]
    return Table(title, columns, rows)


def route_table(scenario: Scenario, detail: PlanDetail) -> Table:
    """A row per truck, from its kilometres and energy to its cost and CO2."""

    def money(heading: str, key: str) -> Column:
        return Column(cost_title(scenario.currency, heading), CENTS, total=True, key=key)

    columns = [
        Column("Truck", key="truck"),
        Column("Type", key="type"),
        Column("From", key="from"),
        Column("To", key="to"),
        Column("Leaves", CLOCK, key="depart"),
        Column("Returns", CLOCK, key="back"),
        Column("Hours", TENTHS, total=True, key="hours"),
        Column("Customers", WHOLE, total=True, key="customers"),
        Column("Peak load (kg)", WHOLE, key="load"),
        Column("Distance (km)", TENTHS, total=True, key="km"),
        Column("Energy unit", key="unit"),
        Column("Driving energy", CENTS, key="traction"),
        Column("Cooling energy", CENTS, key="cooling"),
        money("Charging above the base price", "premium"),
        money("Fixed", "fixed"),
        money("Driving and driver", "variable"),
        money("Cooling", "refrigeration"),
        money("Spoilage", "damage"),
        money("Penalties", "penalty"),
        money("Cost", "cost"),
        Column("CO₂ (kg)", TENTHS, total=True, key="co2"),
        Column("Part of satisfaction", Format("share", 1), total=True, key="satisfaction"),
    ]
    rows = [_route_row(scenario, truck, route) for truck, route in enumerate(detail.routes, 1)]
    return Table("Routes", columns, rows)


def brief_route_table(scenario: Scenario, detail: PlanDetail) -> Table:
    """The columns that fit a slide or an upright page."""
    depot = ("from",) if len(scenario.depots) > 1 else ()
    figures = ("depart", "back", "hours", "customers", "load", "km", "cost", "co2")
    return route_table(scenario, detail).only("truck", "type", *depot, *figures)


def unserved_table(stops: Sequence[StopRecord]) -> Table:
    columns = [Column("Id"), Column("Customer"), Column("Goods (kg)", WHOLE), Column("Why")]
    rows: list[list[Cell]] = [
        [stop.id, stop.name, (stop.demand_kg or 0) + (stop.pickup_kg or 0), stop.reason]
        for stop in stops
        if stop.truck is None
    ]
    return Table("Customers not served", columns, rows)


def _route_row(scenario: Scenario, truck: int, route: RouteDetail) -> list[Cell]:
    depots = {depot.id: depot.label for depot in scenario.depots}
    base_price = scenario.energy.electric.price
    premium = sum(
        stop.charge_kwh * max(0.0, (getattr(stop.site, "price_per_kwh", None) or 0.0) - base_price)
        for stop in route.stops
    )
    return [
        truck,
        route.vehicle.id,
        depots[route.route.start_depot],
        depots[route.route.end_depot],
        route.route.depart,
        route.stops[-1].arrival,
        route.shift_min / 60,
        len(route.visits),
        route.peak_load_kg,
        route.distance_km,
        "kWh" if route.vehicle.electric else "litres",
        route.traction_energy,
        route.cooling_energy,
        premium,
        *astuple(route.cost_parts),
        route.cost,
        route.co2_kg,
        route.satisfaction,
    ]
