"""Where a figure comes from. One that equals its default is told by that default's source."""

import math
from collections.abc import Mapping
from typing import Any

from coldroute.defaults import presets
from coldroute.defaults.currencies import rough_rate
from coldroute.defaults.drivers_hours import RULES, rule_of
from coldroute.defaults.weather import product_in, truck_in
from coldroute.model.fields import FIELDS, fields_with
from coldroute.model.fleet import Power, VehicleType
from coldroute.model.record import Record
from coldroute.model.scenario import Boundary, Scenario

ASSUMED = "Assumption"
OWN = "Your figure"
DEFRA = "DEFRA 2025"
PAPER = "Guan et al. 2026"

_FROM_THE_PAPER = (
    "capacity_kg",
    "fixed_cost",
    "cost_per_min",
    "energy_empty_per_km",
    "battery_kwh",
)
_BOUNDARIES = {
    "well-to-wheel": "Well-to-wheel: CO₂ counts making and burning the diesel, and generating "
    "the electricity.",
    "tailpipe": "Tailpipe: CO₂ counts only what leaves the truck, not making the diesel or "
    "generating the electricity.",
    None: "The scenario gives its own CO₂ factors and does not name their boundary.",
}


def boundary_of(scenario: Scenario) -> Boundary | None:
    """The boundary that the scenario names, or else the one that its factors belong to."""
    if scenario.co2_boundary:
        return scenario.co2_boundary
    diesel, electric = scenario.energy.diesel.co2_kg, scenario.energy.electric.co2_kg
    if diesel == presets.DIESEL_CO2_KG_PER_L["tailpipe"] and not electric:
        return "tailpipe"
    if diesel == presets.DIESEL_CO2_KG_PER_L["well-to-wheel"] and electric:
        return "well-to-wheel"
    return None


def boundary_text(scenario: Scenario) -> str:
    return _BOUNDARIES[boundary_of(scenario)]


def grid_of(scenario: Scenario) -> str | None:
    """The country or region whose grid has the scenario's factor."""
    factor = scenario.energy.electric.co2_kg
    return next((name for name, kg in presets.GRID_CO2_KG_PER_KWH.items() if kg == factor), None)


def truck_sources(scenario: Scenario, kind: VehicleType) -> dict[str, str]:
    """A source for each figure that a vehicle type sets, and for ``capacity_units.NAME``."""
    fields = [
        name
        for name in fields_with(VehicleType, kind="number")
        if getattr(kind, name) != VehicleType.model_fields[name].default
    ]
    alike = {size: _like_preset(scenario, kind, size, fields) for size in presets.SIZES}
    named = {size: presets.TRUCKS[size, kind.power].id == kind.id for size in alike}
    size = max(alike, key=lambda size: (named[size], len(alike[size])))
    sources = dict.fromkeys(fields, OWN)
    # A few equal figures in a truck of another name are chance.
    if named[size] or len(alike[size]) > len(fields) / 2:
        sources |= alike[size]
    if "max_driving_min" in sources and (rule := rule_of(kind)):
        sources["max_driving_min"] = f"{RULES[rule].label} rules"
    usual = presets.room_in(size, kind.capacity_units)
    for name, room in kind.capacity_units.items():
        sources[f"capacity_units.{name}"] = ASSUMED if usual.get(name) == room else OWN
    return sources


def _like_preset(
    scenario: Scenario, kind: VehicleType, size: str, fields: list[str]
) -> dict[str, str]:
    """The sources of those figures that are this preset's."""
    preset = presets.TRUCKS[size, kind.power]
    today, sources = truck_in(scenario.weather, preset), {}
    for name in fields:
        value, source = getattr(kind, name), _preset_source(size, kind.power, name)
        if FIELDS[VehicleType][name].money:
            source = _priced(
                source, value, getattr(today, name), scenario, presets.currency_of(size)
            )
        elif not _same(value, getattr(today, name)):
            source = OWN
        elif not _same(value, getattr(preset, name)):
            source += f", adjusted for {scenario.weather.replace('-', ' ')}"
        if source != OWN:
            sources[name] = source
    return sources


def product_sources(scenario: Scenario, name: str) -> dict[str, str]:
    product, preset = scenario.products[name], presets.PRODUCTS.get(name)
    given = [field for field, value in product if value is not None]
    if not preset:
        return dict.fromkeys(given, OWN)
    usual = dict(product_in(scenario.weather, preset))
    return _assumed(scenario, product, {field: usual[field] for field in given})


def tariff_sources(scenario: Scenario, power: Power) -> dict[str, str]:
    tariff = scenario.energy.of(power)
    price = _priced(ASSUMED, tariff.price, presets.ENERGY.of(power).price, scenario)
    sources = {"price": price, "co2_kg": OWN}
    if tariff.price == presets.PAPER_ENERGY.of(power).price and scenario.currency == "CNY":
        sources["price"] = PAPER
    if power == "diesel":
        for boundary, kg in presets.DIESEL_CO2_KG_PER_L.items():
            if tariff.co2_kg == kg:
                sources["co2_kg"] = f"{DEFRA}, {boundary}"
    elif grid := grid_of(scenario):
        sources["co2_kg"] = f"Ember 2024, {grid} (life cycle, CO₂e)"
    elif not tariff.co2_kg and boundary_of(scenario) == "tailpipe":
        sources["co2_kg"] = "Nothing leaves an electric truck"
    return sources


def service_sources(scenario: Scenario) -> dict[str, str]:
    return _assumed(scenario, scenario.service, dict(presets.SERVICE))


def base_sources(scenario: Scenario, number: int) -> dict[str, str]:
    """A source for each figure of a depot or station, by its number in matrix order."""
    default = presets.DEPOT if number < len(scenario.depots) else presets.STATION
    return _assumed(scenario, scenario.sites[number], default)


def _assumed(scenario: Scenario, part: Record, usual: Mapping[str, Any]) -> dict[str, str]:
    """The source of each figure that has an assumed default in `usual`."""
    sources = {}
    for name, default in usual.items():
        if FIELDS[type(part)][name].money:
            sources[name] = _priced(ASSUMED, getattr(part, name), default, scenario)
        else:
            sources[name] = ASSUMED if _same(getattr(part, name), default) else OWN
    return sources


def _preset_source(size: str, power: Power, field: str) -> str:
    if size == "paper":
        return PAPER if field in _FROM_THE_PAPER else ASSUMED
    if field == "cost_per_km":
        return "PSI carculator_truck"
    if field in ("battery_kwh", "max_charge_kw"):
        # Makers offer 82 to 150 kWh in this class.
        return ASSUMED if (size, field) == ("7.5t", "battery_kwh") else "Makers' figures"
    if power == "diesel" and field.startswith("energy_"):
        return ASSUMED if size == "van" else DEFRA
    return ASSUMED


def _priced(
    source: str, value: float | None, usual: float, scenario: Scenario, currency: str = "EUR"
) -> str:
    """`source` if `value` is the `usual` price in `currency`, as it is or at the rough rate."""
    if _same(value, usual):
        unconverted = scenario.currency not in ("", currency)
        return f"{source}, in {currency} and not converted" if unconverted else source
    rate = rough_rate(currency, scenario.currency)
    return f"{source}, from {currency}" if rate and _same(value, usual * rate) else OWN


def _same(a: float | None, b: float | None) -> bool:
    return a == b if a is None or b is None else math.isclose(a, b, rel_tol=1e-9)
