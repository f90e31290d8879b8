"""Truck types from a fleet list, which has a row for each type or for each truck."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from statistics import fmean
from typing import Any

from coldroute.defaults import presets
from coldroute.defaults.drivers_hours import RULES, rule_of
from coldroute.edits.fleet import names_in
from coldroute.edits.prices import at_rate
from coldroute.edits.twins import free_id
from coldroute.inputs.build.fleet.remarks import Remarks
from coldroute.inputs.build.fleet.truck_rules import with_working_rules
from coldroute.inputs.cells.words import key_of, keys_of, meanings, quoted
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.model.errors import InputError
from coldroute.model.fleet import Power, Product, VehicleType

_POWERS: dict[str, Any] = meanings(
    diesel="diesel, ice, fuel, combustion, gazole, gasoil, gasóleo, gasolio, 柴油, 燃油, 燃油车,"
    "柴油车",
    electric="electric, ev, bev, battery, elektro, elektrisch, électrique, eléctrico, elétrico,"
    "elettrico, strom, 电动, 纯电, 电动车, 新能源",
)
_OTHER_FUELS = keys_of("petrol, gasoline, benzin, essence, hvo, cng, lng, lpg, biodiesel, hybrid")
_ELECTRIC_MODEL = re.compile(r"\be-?[A-Z][a-z]{3}|\bE-(?:Tech|Transit)")  # eSprinter, e-Canter
_VAN = re.compile(r"(?i)\b(van|transporter|fourgon|furgoneta|furgone|bestelwagen|bestelbus)\b")
_TONNES = re.compile(r"(?i)(\d+(?:[.,]\d)?) ?-?(?:t|tons?|tonnes?|tonner)\b")
_YEAR = re.compile(r"(?<!\d)(19[5-9]|20\d)\d(?!\d)")  # alone, or in a date
_GROSS_KG = {"van": 3500, "7.5t": 7500, "18t": 18_000}
_LONGEST_ELECTRIC_KM = 450
_RENAMED = {
    "capacity": "capacity_kg",
    "max_shift": "max_shift_min",
    "max_driving": "max_driving_min",
    "reload": "reload_min",
    "min_paid": "min_paid_min",
    "overtime_after": "overtime_after_min",
}
_AS_GIVEN = VehicleType.model_fields.keys() - {"id", "power", "products", "year"}


def power_named(text: str) -> Power | None:
    words = (text, *re.split(r"[\W_]+", text))
    return next((_POWERS[key] for key in map(key_of, words) if key in _POWERS), None)


def read_trucks(
    rows: list[SheetRow],
    depots: Collection[str],
    products: Mapping[str, Product],
    rate: float,
    findings: Findings,
) -> list[VehicleType]:
    """Rows that are alike but for their registration, year and book value make one type.

    What a row leaves out comes from the preset that is nearest in payload, at `rate` for a euro.
    """
    told = Remarks()
    alike: dict[VehicleType, list[VehicleType]] = defaultdict(list)
    _settle_names(rows)
    for row in rows:
        if truck := _truck(row, depots, products, rate, told):
            alike[truck.replace(count=1, names=(), year=None, book_value=None)].append(truck)
    trucks = _named_apart(list(map(_as_one_type, alike.values())))
    if len(trucks) < sum(map(len, alike.values())):
        listed = some(f"{kind.count:,} × {kind.id}" for kind in trucks)
        findings.note(f"Trucks with the same figures make one type: {listed}.")
    told.report(findings)
    return trucks


def _as_one_type(trucks: list[VehicleType]) -> VehicleType:
    """The newest come first, since it is the last that are sold or replaced."""
    means = {}
    for name in ("year", "book_value"):
        if known := [truck for truck in trucks if getattr(truck, name) is not None]:
            weights = [truck.count or 1 for truck in known]
            means[name] = round(fmean([getattr(truck, name) for truck in known], weights), 2)
    trucks = sorted(trucks, key=lambda truck: -(truck.year or means.get("year", 0)))
    names = [name for truck in trucks for name in truck.names]
    return trucks[0].replace(count=sum(truck.count for truck in trucks), names=names, **means)


def _settle_names(rows: list[SheetRow]) -> None:
    """Leave the type's name, if there is one, under ``model``, and its trucks' under ``names``."""
    first: dict[tuple[str, str], SheetRow] = {}
    times = Counter(row.values.get("id") for row in rows)
    for row in rows:
        values = row.values
        own = values.get("id") or values.get("name")
        values["names"] = names_in(values.get("registration") or values.get("vehicle", ""))
        is_truck = "count" not in values and times[own] == 1
        if own and is_truck and "model" in values:
            values["names"] = values["names"] or (own,)
        elif own and not (is_truck and len(values["names"]) == 1):
            values["model"] = own
        values["id"] = own or next(iter(values["names"]), None) or values.get("model")
        unique = [("registration", key_of(name)) for name in values["names"]]
        if own and "count" in values:
            unique.append(("id", own))
        for what, name in unique:
            if (other := first.setdefault((what, name), row)) is not row:
                cause = f"This is a duplicate {what}: row {other.number} has it too."
                row.refuse(what, cause, f"Give each its own {what}.")


def _truck(
    row: SheetRow,
    depots: Collection[str],
    products: Mapping[str, Product],
    rate: float,
    told: Remarks,
) -> VehicleType | None:
    values = {_RENAMED.get(name, name): value for name, value in row.values.items()}
    given = {name: value for name, value in values.items() if name in _AS_GIVEN}
    power = _power(row, told)
    size = _size(row, power)
    if (home := values.get("depot")) and home not in depots:
        row.refuse("depot", f"There is no depot {quoted(home)}.", f"Use one of: {some(depots)}.")
    if row.problems or not size:
        return None
    preset = at_rate(presets.TRUCKS[size, power], rate)
    name = values.get("model") or (preset.id if given["names"] else row.label)
    if "capacity_kg" not in given:
        told.caution("No payload is given, so a usual one is assumed for", name)
    if "energy_empty_per_km" in given:
        laden = preset.energy_laden_per_km / preset.energy_empty_per_km
        given.setdefault("energy_full_per_km", round(given["energy_empty_per_km"] * laden, 4))
    if not {"fixed_cost", "cost_per_km", "energy_empty_per_km"} <= given.keys():
        told.note("Costs and consumption not given come from presets", f"{name} from {preset.id}")
    if year := _YEAR.search(values.get("year", "")):
        given["year"] = int(year[0])
    elif values.get("year"):
        told.note("The year is not one of four digits, so it is not used for", name)
    given.setdefault("count", max(1, len(given["names"])))
    if given.get("shift_end", math.inf) <= given.get("shift_start", 0):
        given["shift_end"] += MINUTES_PER_DAY
    try:
        truck = with_working_rules(preset, given | {"id": name}, row, products, told)
        return None if row.problems else _with_range(truck, row, told)
    except InputError as error:
        row.refuse("", f"{error}.", "Correct it.")
        return None


def _power(row: SheetRow, told: Remarks) -> Power:
    values = row.values
    written, name = values.get("power", ""), values.get("model") or row.label
    if _OTHER_FUELS.intersection(map(key_of, re.split(r"\W+", written))):
        told.caution("Planned with the price, use and CO₂ of diesel", f"{name} ({written})")
        return "diesel"
    if power := power_named(written or name):
        return power
    if written:
        cause = f"{quoted(written)} is not a power source."
        row.refuse("power", cause, "Write diesel or electric.")
    short = 0 < values.get("range", 0) <= _LONGEST_ELECTRIC_KM
    electric = values.get("battery_kwh") or short or _ELECTRIC_MODEL.search(name)
    power = "electric" if electric else "diesel"
    told.note(f"No power source is given, so these are taken to be {power}", name)
    return power


def _size(row: SheetRow, power: Power) -> str | None:
    """The nearest preset: by payload, or else by the gross weight, which a name may state."""
    values, name = row.values, row.values.get("model", "")
    if values.get("capacity", 0) >= 1e-6:
        return presets.nearest_size(power, values["capacity"])
    stated = _TONNES.search(name)
    gross_kg = values.get("gross_weight") or (stated and 1000 * float(stated[1].replace(",", ".")))
    gross_kg = gross_kg or (_GROSS_KG["van"] if _VAN.search(name) else 0)
    fitting = [size for size, kg in _GROSS_KG.items() if abs(gross_kg / kg - 1) < 0.1]
    if fitting and "capacity" not in values:
        return fitting[0]
    if "capacity" not in row.faulty:
        row.refuse("capacity", "The truck has no payload.", "Give it under Payload (kg).")
    return None


def _with_range(truck: VehicleType, row: SheetRow, told: Remarks) -> VehicleType:
    """A range is taken as half laden, from full to the reserve, without the fridge."""
    if not (range_km := row.values.get("range")):
        return truck
    if not truck.electric or {"battery_kwh", "energy_empty_per_km"} <= row.values.keys():
        told.note("The range is not used: it follows from the other figures of", truck.id)
        return truck
    ratio = (
        range_km * (truck.energy_empty_per_km + truck.energy_laden_per_km) / 2 / truck.usable_kwh
    )
    if "battery_kwh" not in row.values:
        told.note("The battery is sized to reach the range half laden, fridge apart", truck.id)
        return truck.replace(battery_kwh=round((truck.battery_kwh or 0) * ratio, 1))
    told.note("Consumption is set to reach the range half laden, fridge apart", truck.id)
    return truck.replace(
        energy_empty_per_km=round(truck.energy_empty_per_km / ratio, 4),
        energy_full_per_km=round(truck.energy_laden_per_km / ratio, 4),
    )


def _named_apart(trucks: list[VehicleType]) -> list[VehicleType]:
    """Types of one name get what tells them apart added to it."""
    named: list[VehicleType] = []
    namesakes = defaultdict(list)
    for kind in trucks:
        namesakes[kind.id].append(_marks(kind))
    taken = {name for name, marks in namesakes.items() if len(marks) == 1}
    for kind in trucks:
        if len(others := namesakes[kind.id]) > 1:
            differing = [
                mark
                for mark, *rest in zip(_marks(kind), *others, strict=True)
                if len(set(rest)) > 1
            ]
            marks = ", ".join(filter(None, differing[:2]))
            kind = kind.replace(id=free_id(f"{kind.id} ({marks})" if marks else kind.id, taken))
            taken.add(kind.id)
        named.append(kind)
    return named


def _marks(kind: VehicleType) -> tuple[str, ...]:
    rule = rule_of(kind)
    return (
        kind.power,
        f"{kind.capacity_kg:,.0f} kg",
        kind.depot or "",
        " and ".join(kind.products or ()),
        " ".join(f"{room:g} {name}" for name, room in kind.capacity_units.items()),
        RULES[rule].label if rule else "",
    )
