"""The scenario's own rates, as tables. The workbook's formulas read them by their keys."""

import math

from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.report.document.content import CENTS, CLOCK, WHOLE, Column, Format, Table
from coldroute.report.text import cost_title

RATE = Format(decimals=3)
_FINE = Format(decimals=4)


def fleet_table(scenario: Scenario) -> Table:
    currency = scenario.currency
    columns = [
        Column("Truck type", key="id"),
        Column("Power", key="power"),
        Column("Available", WHOLE, key="count"),
        Column("Payload (kg)", WHOLE, key="capacity_kg"),
        Column(cost_title(currency, "Fixed per day"), CENTS, key="fixed_cost"),
        Column(cost_title(currency, "Per km"), RATE, key="cost_per_km"),
        Column(cost_title(currency, "Driver per min"), RATE, key="cost_per_min"),
        Column("Energy per km, empty", RATE, key="energy_empty_per_km"),
        Column("Energy per km, full", RATE, key="energy_laden_per_km"),
        Column("Cooling per h, doors shut", RATE, key="cooling_closed_per_h"),
        Column("Cooling per h, doors open", RATE, key="cooling_open_per_h"),
        Column("Cooling per customer", RATE, key="cooling_per_door"),
        Column("Battery (kWh)", WHOLE, key="battery_kwh"),
        Column("Battery reserve", Format("share"), key="reserve"),
        Column("Fastest charge (kW)", WHOLE, key="max_charge_kw"),
        Column("Longest shift (min)", WHOLE, key="max_shift_min"),
        Column("Home depot", key="depot"),
        Column("Least paid (min)", WHOLE, key="min_paid_min"),
        Column("Overtime after (min)", WHOLE, key="overtime_after_min"),
        Column(cost_title(currency, "Overtime per min, on top"), RATE, key="overtime_per_min"),
    ]
    rows = [[getattr(kind, column.key) for column in columns] for kind in scenario.vehicle_types]
    note = "Energy and cooling are in litres for diesel trucks and in kWh for electric ones."
    return Table("Fleet", columns, rows, note)


def brief_fleet_table(scenario: Scenario) -> Table:
    """The columns that fit a slide or an upright page."""
    return fleet_table(scenario).only(
        *("id", "power", "count", "capacity_kg", "fixed_cost", "cost_per_km", "cost_per_min"),
        *("energy_empty_per_km", "energy_laden_per_km", "cooling_closed_per_h", "battery_kwh"),
    )


def rules_table(scenario: Scenario) -> Table:
    """The working rules that any truck has; no rows if there are none."""
    worded = [_rules_of(kind) for kind in scenario.vehicle_types]
    used = [rule for rule in worded[0] if any(each[rule] for each in worded)]
    rows = [
        [kind.id, *(its[rule] or "–" for rule in used)]
        for kind, its in zip(scenario.vehicle_types, worded, strict=True)
    ]
    return Table("Working rules", list(map(Column, ["Truck type", *used])), rows if used else [])


def _rules_of(kind: VehicleType) -> dict[str, str]:
    def hours(minutes: float | None, words: str) -> str:
        return words.format(f"{text.amount(minutes / 60)} h") if minutes else ""

    breaks, shift = "", ""
    if rest := kind.breaks:
        due = [hours(rest.after_driving_min, "{} driving"), hours(rest.after_work_min, "{} work")]
        breaks = f"{rest.minutes:g} min after {' or '.join(filter(None, due)) or 'no set time'}"
    if kind.shift_start or kind.shift_end:
        shift = text.span(kind.shift_start or 0, kind.shift_end or math.inf)
    pay = [
        hours(kind.min_paid_min, "at least {}"),
        hours(kind.overtime_after_min, "overtime after {}"),
    ]
    trips = f"up to {kind.max_trips}, {kind.reload_min:g} min to reload"
    return {
        "Room": text.measures(kind.capacity_units),
        "Trips": trips if kind.max_trips > 1 else "",
        "Breaks": breaks,
        "Driving a day": hours(kind.max_driving_min, "at most {}"),
        "Shifts": shift,
        "Pay": ", ".join(filter(None, pay)),
        "Goods carried": "" if kind.products is None else ", ".join(kind.products) or "nothing",
    }


def energy_table(scenario: Scenario) -> Table:
    """Diesel in the first row and electricity in the second."""
    columns = [
        Column("Energy"),
        Column("Unit"),
        Column(cost_title(scenario.currency, "Price"), RATE, key="price"),
        Column("CO₂ (kg)", RATE, key="co2_kg"),
    ]
    diesel, electric = scenario.energy.diesel, scenario.energy.electric
    rows: list[list[str | float]] = [
        ["Diesel", "litre", diesel.price, diesel.co2_kg],
        ["Electricity", "kWh", electric.price, electric.co2_kg],
    ]
    return Table("Energy", columns, rows)


def product_table(scenario: Scenario) -> Table:
    columns = [
        Column("Product"),
        Column(cost_title(scenario.currency, "Value per kg"), CENTS),
        Column("Decay per h, doors shut", _FINE),
        Column("Decay per h, doors open", _FINE),
        Column("Cooling factor", CENTS),
    ]
    rows = [
        (name, p.value_per_kg, p.decay_closed_per_h, p.decay_open_per_h, p.cooling_factor)
        for name, p in scenario.products.items()
    ]
    note = "Spoilage is value × kg × (1 − exp(−decay × hours))."
    return Table("Products", columns, rows, note)


def service_table(scenario: Scenario) -> Table:
    service = scenario.service
    per_min = cost_title(scenario.currency, "Penalty per min")
    columns = [
        Column("Unloading starts"),
        Column(per_min, RATE),
        Column("Satisfaction exponent", CENTS),
    ]
    rows = [
        ("Before the preferred window", service.early_per_min, service.alpha),
        ("After the preferred window", service.late_per_min, service.beta),
        ("Before the acceptable window, on top", service.too_early_per_min, None),
        ("After the acceptable window, on top", service.too_late_per_min, None),
    ]
    return Table("Early and late deliveries", columns, rows)


def charger_table(scenario: Scenario) -> Table:
    columns = [
        Column("Place"),
        Column("Kind"),
        Column("Opens", CLOCK),
        Column("Closes", CLOCK),
        Column("Charger (kW)", WHOLE),
        Column("Plugging in (min)", WHOLE),
        Column(cost_title(scenario.currency, "Price per kWh"), RATE),
    ]
    rows = [
        (
            site.label,
            kind,
            *(site.hours if kind == "depot" else (None, None)),
            site.charge_kw,
            site.setup_min,
            scenario.energy.electric.price if site.price_per_kwh is None else site.price_per_kwh,
        )
        for kind, sites in (("depot", scenario.depots), ("station", scenario.stations))
        for site in sites
    ]
    return Table("Depots and charging stations", columns, rows)
