"""Trucks, products and settings from the rows and sheets that describe them."""

from collections.abc import Collection
from typing import Any

from coldroute.defaults import presets
from coldroute.inputs.cells.numbers import decimal_mark, parse_number
from coldroute.inputs.cells.words import folded, key_of, meanings, quoted, text_of
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.findings import Finding, Findings, some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.errors import InputError
from coldroute.model.fleet import Power, Product, VehicleType

_POWERS: dict[str, Any] = meanings(
    diesel="diesel, ice, fuel, combustion, gazole, gasoil, gasóleo, 柴油, 燃油, 燃油车, 柴油车",
    electric="electric, ev, bev, battery, elektro, elektrisch, électrique, eléctrico, 电动, 纯电,"
    "电动车, 新能源",
)
_RENAMED = {"capacity": "capacity_kg", "max_shift": "max_shift_min"}

# Each setting's label, and where it goes in a scenario.
SETTINGS = {
    "Name": "name",
    "Currency": "currency",
    "Diesel price per litre": "energy.diesel.price",
    "Diesel CO2 (kg per litre)": "energy.diesel.co2_kg",
    "Electricity price per kWh": "energy.electric.price",
    "Electricity CO2 (kg per kWh)": "energy.electric.co2_kg",
    "Speed (km/h)": "travel.speed_kmh",
    "Detour factor": "travel.detour",
    "Early penalty per minute": "service.early_per_min",
    "Late penalty per minute": "service.late_per_min",
    "Windows (hard or soft)": "rules.windows",
    "Return to (origin or nearest)": "rules.return_to",
    "Departure (free or fixed)": "rules.departure",
}
_PATHS = {
    key_of(name): path
    for label, path in SETTINGS.items()
    for name in (label, label.split("(")[0], label.split(" per ")[0], path)
}


def power_named(text: str) -> Power | None:
    words = (text, *text.replace("-", " ").replace("_", " ").split())
    return next((_POWERS[key] for key in map(key_of, words) if key in _POWERS), None)


def read_trucks(
    rows: list[SheetRow], depots: Collection[str], findings: Findings
) -> list[VehicleType]:
    """What a row leaves out comes from the preset that is nearest in payload."""
    trucks, filled_in = [], []
    for row in rows:
        values = {_RENAMED.get(name, name): value for name, value in row.values.items()}
        given = {name: value for name, value in values.items() if name in VehicleType.model_fields}
        if not (power := _power(row)) or not _is_complete(row, depots):
            continue
        preset = min(
            (v for (size, p), v in presets.TRUCKS.items() if p == power and size != "paper"),
            key=lambda truck: abs(truck.capacity_kg / values["capacity_kg"] - 1),
        )
        if "energy_empty_per_km" in given:
            laden = preset.energy_laden_per_km / preset.energy_empty_per_km
            given.setdefault("energy_full_per_km", round(given["energy_empty_per_km"] * laden, 4))
        try:
            trucks.append(preset.replace(**{"id": row.label} | given | {"power": power}))
        except InputError as error:
            row.refuse("", f"{error}.", "Correct it.")
        if not {"fixed_cost", "cost_per_km", "energy_empty_per_km"} <= given.keys():
            filled_in.append(f"{row.label} from {preset.id}")
    if filled_in:
        findings.note(
            f"Costs (EUR) and consumption not given come from presets: {some(filled_in)}."
        )
    return trucks


def _power(row: SheetRow) -> Power | None:
    written = row.values.get("power")
    if power := power_named(written or row.label):
        return power
    if written:
        row.refuse(
            "power", f"{quoted(written)} is not a power source.", "Write diesel or electric."
        )
        return None
    return "electric" if row.values.get("battery_kwh") else "diesel"


def _is_complete(row: SheetRow, depots: Collection[str]) -> bool:
    if row.values.get("capacity", 0) < 1e-6 and "capacity" not in row.faulty:
        row.refuse("capacity", "The truck has no payload.", "Give it under Payload (kg).")
    if (home := row.values.get("depot")) and home not in depots:
        row.refuse("depot", f"There is no depot {quoted(home)}.", f"Use one of: {some(depots)}.")
    return not row.problems


def read_products(rows: list[SheetRow]) -> dict[str, Product]:
    products = dict(presets.PRODUCTS)
    for row in rows:
        name = key_of(row.label) if key_of(row.label) in products else row.label
        given = {field: value for field, value in row.values.items() if field != "id"}
        products[name] = products.get(name, presets.PRODUCTS["chilled"]).replace(**given)
    return products


def apply_settings(grid: Grid, parts: dict[str, Any], findings: Findings) -> None:
    """Write a sheet of labels and values into a scenario's `parts`, which are plain data."""
    decimal = decimal_mark(cell for row in grid.rows for cell in row)
    unknown = []
    for number, row in enumerate(grid.rows, 1):
        label, value, *_ = [cell for cell in row if text_of(cell)] + ["", ""]
        if (path := _PATHS.get(key_of(text_of(label)))) is None:
            if value != "" and key_of(text_of(label)) != "setting":
                unknown.append(text_of(label))
        elif value != "":
            *outer, name = path.split(".")
            part = parts
            for step in outer:
                part = part[step]
            try:
                worded = folded(value) if outer else text_of(value)
                part[name] = worded if outer in ([], ["rules"]) else parse_number(value, decimal)
            except ValueError as error:
                cause = f"{quoted(value)} {error}."
                where: dict[str, Any] = {"sheet": grid.name, "column": text_of(label)}
                findings.problems.append(
                    Finding(cause, "Type the number alone.", (), row=number, **where)
                )
    if unknown:
        findings.note(f"Settings not known, and not used: {some(unknown)}.")
