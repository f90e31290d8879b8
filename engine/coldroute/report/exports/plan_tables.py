"""One plan as tables: its routes, its stops and the customers that it leaves out."""

import math
from collections.abc import Sequence

from coldroute.evaluation.detail import PlanDetail, RouteDetail, TripDetail
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.report.document.content import (
    CENTS,
    CLOCK,
    SHARE,
    TENTHS,
    WHOLE,
    Cell,
    Column,
    Columns,
    Format,
    Table,
)
from coldroute.report.exports.stops import StopRecord
from coldroute.report.text import cost_title
from coldroute.report.trucks import registrations, truck_names

_KINDS = {
    "depart": "Depart",
    "customer": "Customer",
    "charge": "Charge",
    "reload": "Reload",
    "break": "Break",
    "return": "Return",
    "unserved": "Not served",
}
_STOP_COLUMNS = (
    Column("Truck", WHOLE, key="truck"),
    Column("Name", key="registration"),
    Column("Trip", WHOLE, key="trip"),
    Column("Stop", WHOLE, key="number"),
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
    Column("Address", key="address"),
    Column("CO₂ (kg)", CENTS, total=True, key="co2_kg"),
)
_OPTIONAL = frozenset(
    {"registration", "trip", "address", "product", "pickup_kg", "charge_kwh", "battery_kwh"}
    | {"window_start", "window_end"}
)
_MEASURED = {"demand_kg": "demand_units", "pickup_kg": "pickup_units", "load_kg": "load_units"}


def stop_table(stops: Sequence[StopRecord], title: str = "Stops", currency: str = "") -> Table:
    """The stops that trucks make, without the columns that none of them has a value for.

    A further measure's columns follow those in kg, with keys such as ``demand_units.cages``.
    """
    made = [stop for stop in stops if stop.truck is not None]
    measures = sorted({name for stop in made for name in stop.load_units})
    filled: Columns = {}
    for column in (*_STOP_COLUMNS, Column(cost_title(currency), CENTS, total=True, key="cost")):
        key = column.key
        cells = [_KINDS[stop.kind] if key == "kind" else getattr(stop, key) for stop in made]
        if key not in _OPTIONAL or any(cell and (key, cell) != ("trip", 1) for cell in cells):
            filled[column] = cells
        for name in measures if key in _MEASURED else ():
            amounts = [getattr(stop, _MEASURED[key]).get(name) for stop in made]
            heading = column.heading.replace("(kg)", f"({name})")
            if any(amounts):
                its = Column(heading, _amounts(amounts), column.total, f"{_MEASURED[key]}.{name}")
                filled[its] = amounts
    return Table.of(title, filled)


def _amounts(cells: Sequence[float | None]) -> Format:
    whole = all(abs(cell - round(cell)) < 0.005 for cell in cells if cell is not None)
    return WHOLE if whole else CENTS


def route_table(scenario: Scenario, detail: PlanDetail, own_names: Sequence[str] = ()) -> Table:
    """A row per truck, from its kilometres and energy to its cost and CO2."""

    def money(heading: str, key: str) -> Column:
        return Column(cost_title(scenario.currency, heading), CENTS, total=True, key=key)

    routes, depots = detail.routes, {depot.id: depot.label for depot in scenario.depots}
    premiums = [_charging_premium(scenario, route) for route in routes]
    cells: Columns = {
        Column("Truck", key="truck"): range(1, len(routes) + 1),
        Column("Type", key="type"): [r.vehicle.id for r in routes],
        Column("From", key="from"): [depots[r.route.start_depot] for r in routes],
        Column("To", key="to"): [depots[r.route.end_depot] for r in routes],
        Column("Leaves", CLOCK, key="depart"): [r.route.depart for r in routes],
        Column("Returns", CLOCK, key="back"): [r.stops[-1].arrival for r in routes],
        Column("Hours", TENTHS, total=True, key="hours"): [r.shift_min / 60 for r in routes],
        Column("Customers", WHOLE, total=True, key="customers"): [len(r.visits) for r in routes],
        Column("Peak load (kg)", WHOLE, key="load"): [r.peak_load_kg for r in routes],
        Column("Distance (km)", TENTHS, total=True, key="km"): [r.distance_km for r in routes],
        Column("Energy unit"): ["kWh" if r.vehicle.electric else "litres" for r in routes],
        Column("Driving energy", CENTS, key="traction"): [r.traction_energy for r in routes],
        Column("Cooling energy", CENTS, key="cooling"): [r.cooling_energy for r in routes],
        money("Charging above the base price", "premium"): premiums,
        money("Fixed", "fixed"): [r.cost_parts.fixed for r in routes],
        money("Driving and driver", "variable"): [r.cost_parts.variable for r in routes],
        money("Cooling", "refrigeration"): [r.cost_parts.refrigeration for r in routes],
        money("Spoilage", "damage"): [r.cost_parts.damage for r in routes],
        money("Penalties", "penalty"): [r.cost_parts.penalty for r in routes],
        money("Cost", "cost"): [r.cost for r in routes],
        Column("CO₂ (kg)", TENTHS, total=True, key="co2"): [r.co2_kg for r in routes],
        Column("Part of satisfaction", SHARE, total=True, key="satisfaction"): [
            r.satisfaction for r in routes
        ],
    }
    if any(names := own_names or registrations(detail)):
        cells[Column("Name", key="registration")] = names
    if any(len(route.trips) > 1 for route in routes):
        cells[Column("Trips", WHOLE, total=True, key="trips")] = [len(r.trips) for r in routes]
    if any(route.breaks for route in routes):
        cells[Column("Breaks", WHOLE, total=True, key="breaks")] = [len(r.breaks) for r in routes]
    for name in scenario.measures:
        peaks = [route.peak_load_units[name] for route in routes]
        cells[Column(f"Peak load ({name})", _amounts(peaks), key=f"load_units.{name}")] = peaks
    return Table.of("Routes", cells)


def _charging_premium(scenario: Scenario, route: RouteDetail) -> float:
    base_price = scenario.energy.electric.price
    return sum(
        stop.charge_kwh * max(0.0, (getattr(stop.site, "price_per_kwh", None) or 0.0) - base_price)
        for stop in route.stops
    )


def brief_route_table(
    scenario: Scenario, detail: PlanDetail, own_names: Sequence[str] = ()
) -> Table:
    """The columns that fit a slide or an upright page."""
    which = ("registration",) if own_names else ("truck", "registration")
    depot = ("from",) if len(scenario.depots) > 1 else ()
    day = ("depart", "back", "hours", "trips", "breaks", "customers", "load", "load_units")
    table = route_table(scenario, detail, own_names)
    return table.only(*which, "type", *depot, *day, "km", "cost", "co2")


def trip_table(scenario: Scenario, detail: PlanDetail, own_names: Sequence[str] = ()) -> Table:
    """A row per trip, with how full it is by each measure."""
    names, measures = truck_names(detail, own_names), scenario.measures
    columns = [Column("Truck"), Column("Trip", WHOLE), Column("Leaves", CLOCK)]
    columns += [Column("Returns", CLOCK), Column("Customers", WHOLE, total=True)]
    columns += [Column(f"Peak load ({name})", WHOLE) for name in ("kg", *measures)]
    columns += [Column("Distance (km)", TENTHS, total=True), Column("Breaks", key="rest")]

    def filled(load: float, room: float | None) -> str:
        return text.amount(load) + (f" of {text.amount(room)}" if room is not None else "")

    def row(name: str, route: RouteDetail, trip: TripDetail) -> list[Cell]:
        kind, units = route.vehicle, trip.peak_load_units
        since = route.trips[trip.number - 1].back if trip.number else -math.inf
        rests = [rest for rest in route.breaks if since <= rest.start < trip.back]
        return [
            *(name, trip.number + 1, trip.depart, trip.back, len(trip.visits)),
            filled(round(trip.peak_load_kg), round(kind.capacity_kg)),
            *(filled(units[measure], kind.capacity_units.get(measure)) for measure in measures),
            trip.distance_km,
            ", ".join(text.span(rest.start, rest.end) for rest in rests),
        ]

    pairs = zip(names, detail.routes, strict=True)
    table = Table("Trips", columns, [row(n, r, trip) for n, r in pairs for trip in r.trips])
    return table if any(route.breaks for route in detail.routes) else table.without("rest")


def unserved_table(stops: Sequence[StopRecord]) -> Table:
    columns = [Column("Id"), Column("Customer"), Column("Goods (kg)", WHOLE), Column("Why")]
    rows: list[list[Cell]] = [
        [stop.id, stop.name, (stop.demand_kg or 0) + (stop.pickup_kg or 0), stop.reason]
        for stop in stops
        if stop.truck is None
    ]
    return Table("Customers not served", columns, rows)
