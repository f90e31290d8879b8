"""One description of each field: what to call it, and how each rewrite of a scenario treats it.

Forms, readers, controls and exports ask here, so a new field needs a line and no list elsewhere.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from coldroute.model.fleet import Breaks, Product, Tariff, VehicleType
from coldroute.model.record import Record
from coldroute.model.scenario import Service
from coldroute.model.sites import Customer, Depot, Station

Part = TypeVar("Part", bound=Record)
Merge = Literal["first", "same", "sum", "max", "min", "every", "text", "window", "coldest"]


@dataclass(frozen=True)
class Description:
    """People see the stored value times `scale`, in `unit`.

    In a unit, ``{money}`` stands for the currency and ``{energy}`` for litres or kWh.
    """

    label: str
    unit: str = ""
    scale: float = 1.0
    kind: Literal["number", "whole", "clock", "text", "other"] = "number"
    # What a missing value means, if it may be missing.
    blank: str | None = None
    # A load grows in step with payload or order volume; an outlay by the capacity exponent.
    size: Literal["load", "outlay"] | None = None
    # A twin of the other power keeps a truck's own value, takes its preset's, or scales that.
    twin: Literal["own", "preset", "scaled"] = "own"
    # Part of the job that a truck does, which whatever replaces it takes over.
    duty: bool = False
    weather: Literal["driving", "fridge", "spoilage"] | None = None
    # How orders become one visit. Those that differ in a "same" field stay apart, and a split
    # order shares out each "sum".
    merge: Merge = "first"

    @property
    def money(self) -> bool:
        return "{money}" in self.unit

    def heading(self, money: str = "money", energy: str = "L or kWh") -> str:
        unit = self.unit.format(money=money, energy=energy)
        return f"{self.label} ({unit})" if unit else self.label


_D = Description
_DRIVING: dict[str, Any] = {"size": "outlay", "twin": "preset", "weather": "driving"}
_FRIDGE: dict[str, Any] = _DRIVING | {"weather": "fridge"}

_TRUCK = {
    "id": _D("Name", kind="text", twin="preset"),
    "power": _D("Power", kind="other", twin="preset"),
    "count": _D("Trucks available", kind="whole"),
    "capacity_kg": _D("Payload", "kg", size="load", twin="scaled"),
    "depot": _D("Starts from", kind="other", blank="Any depot"),
    "fixed_cost": _D("Fixed cost", "{money}/day", size="outlay", twin="scaled"),
    "cost_per_km": _D("Upkeep", "{money}/km", size="outlay", twin="scaled"),
    "cost_per_min": _D("Driver", "{money}/h", 60),
    "energy_empty_per_km": _D("Uses, empty", "{energy}/100 km", 100, **_DRIVING),
    "energy_full_per_km": _D("Uses, full", "{energy}/100 km", 100, blank="As empty", **_DRIVING),
    "cooling_closed_per_h": _D("Fridge, doors shut", "{energy}/h", **_FRIDGE),
    "cooling_open_per_h": _D("Fridge, doors open", "{energy}/h", **_FRIDGE),
    "cooling_per_door": _D("Each door opening", "{energy}", **_FRIDGE),
    "max_shift_min": _D("Longest shift", "h", 1 / 60, blank="No limit"),
    "battery_kwh": _D("Battery", "kWh", size="outlay", twin="preset"),
    "reserve": _D("Battery reserve", "%", 100, twin="preset"),
    "max_charge_kw": _D("Charges at up to", "kW", blank="No limit", twin="preset"),
    "capacity_units": _D("Room for", kind="other", blank="No limit", size="load"),
    "max_trips": _D("Most trips a day", kind="whole", duty=True),
    "reload_min": _D("Reloading", "min"),
    "breaks": _D("Breaks", kind="other", blank="None", duty=True),
    "max_driving_min": _D("Most driving a day", "h", 1 / 60, blank="No limit", duty=True),
    "shift_start": _D("Shift starts", kind="clock", blank="As the depot", duty=True),
    "shift_end": _D("Shift ends", kind="clock", blank="As the depot", duty=True),
    "min_paid_min": _D("Paid for at least", "h", 1 / 60),
    "overtime_after_min": _D("Overtime after", "h", 1 / 60, blank="Never"),
    "overtime_per_min": _D("Overtime, on top", "{money}/h", 60),
    "products": _D("Carries only", kind="other", blank="Every product", duty=True),
    "names": _D("Registrations", kind="other", blank="None", twin="preset"),
    "year": _D("Year built", kind="other", blank="Unknown", twin="preset"),
    "book_value": _D("Book value", "{money}", kind="other", blank="Unknown", twin="preset"),
}
_BREAKS = {
    "minutes": _D("Break", "min"),
    "after_driving_min": _D("Break after driving", "h", 1 / 60, blank="No limit"),
    "after_work_min": _D("Break after working", "h", 1 / 60, blank="No limit"),
}
_SITE = {
    "id": _D("Id", kind="text"),
    "name": _D("Name", kind="text", blank="None"),
    "lat": _D("Latitude", merge="same"),
    "lon": _D("Longitude", merge="same"),
    "x": _D("x", "km", merge="same"),
    "y": _D("y", "km", merge="same"),
}
_STATION = _SITE | {
    "charge_kw": _D("Charger", "kW"),
    "setup_min": _D("Plugging in", "min"),
    "price_per_kwh": _D("Price", "{money}/kWh", blank="Your electricity price"),
}
_DEPOT = _STATION | {
    "open": _D("Opens", kind="clock"),
    "close": _D("Closes", kind="clock", blank="Never"),
}
_CUSTOMER = _SITE | {
    "demand_kg": _D("Delivery", "kg", size="load", merge="sum"),
    "pickup_kg": _D("Pickup", "kg", size="load", merge="sum"),
    "service_min": _D("Time at stop", "min", merge="max"),
    "window_start": _D("Preferred from", kind="clock", blank="Any time", merge="window"),
    "window_end": _D("Preferred to", kind="clock", blank="Any time", merge="window"),
    "earliest": _D("Acceptable from", kind="clock", blank="As preferred", merge="window"),
    "latest": _D("Acceptable to", kind="clock", blank="As preferred", merge="window"),
    "weight": _D("Priority", blank="By kilograms", merge="sum"),
    "priority": _D("Priority set aside", blank="None", merge="sum"),
    "product": _D("Temperature", kind="other", blank="None", merge="coldest"),
    "vehicle_types": _D("Allowed trucks", kind="other", blank="All", merge="same"),
    "demand_units": _D("Delivery in other measures", kind="other", size="load", merge="sum"),
    "pickup_units": _D("Pickup in other measures", kind="other", size="load", merge="sum"),
    "ready": _D("Goods ready", kind="clock", blank="Any time", merge="max"),
    "closed": _D("Closed", kind="other", blank="Never", merge="every"),
    "max_aboard_min": _D("Most time aboard", "h", 1 / 60, blank="No limit", merge="min"),
    "electric_only": _D("Zero-emission zone", kind="other", merge="max"),
    "depot": _D("From depot", kind="other", blank="Any depot", merge="same"),
    "address": _D("Address", kind="text", blank="None"),
    "group": _D("Group", kind="text", blank="None"),
    "note": _D("Instructions", kind="text", blank="None", merge="text"),
    "precision": _D("Located to", kind="other", blank="As given"),
}
_PRODUCT = {
    "value_per_kg": _D("Value", "{money}/kg"),
    "decay_closed_per_h": _D("Spoils, doors shut", "%/h", 100, weather="spoilage"),
    "decay_open_per_h": _D("Spoils, doors open", "%/h", 100, weather="spoilage"),
    "cooling_factor": _D("Fridge effort"),
    "max_aboard_min": _D("Most time aboard", "h", 1 / 60, blank="No limit"),
}
_TARIFF = {"price": _D("Price", "{money}/{energy}"), "co2_kg": _D("CO₂", "kg/{energy}")}
_SERVICE = {
    "alpha": _D("Fall in score when early"),
    "beta": _D("Fall in score when late"),
    "early_per_min": _D("Early", "{money}/min"),
    "late_per_min": _D("Late", "{money}/min"),
    "too_early_per_min": _D("Too early", "{money}/min"),
    "too_late_per_min": _D("Too late", "{money}/min"),
}

FIELDS: dict[type[Record], dict[str, Description]] = {
    VehicleType: _TRUCK,
    Breaks: _BREAKS,
    Station: _STATION,
    Depot: _DEPOT,
    Customer: _CUSTOMER,
    Product: _PRODUCT,
    Tariff: _TARIFF,
    Service: _SERVICE,
}


# The inputs among the fields of the remaining records, whose names do not recur.
_SETTINGS = {
    "ev_share": _D("Electric share", "%", 100, blank="As loaded"),
    "capacity_kg": _D("Largest payload", "kg", blank="As loaded"),
    "tolerance_min": _D("Window tolerance", "min", blank="As loaded"),
    "service_floor": _D("Service floor", "%", 100),
    "currency": _D("Currency", kind="text"),
    "date": _D("Date", kind="text"),
    "co2_boundary": _D("CO₂ counted", kind="other"),
    "weather": _D("Weather", kind="other"),
    "capacity_exponent": _D("Cost of size"),
    "windows": _D("Windows", kind="other"),
    "return_to": _D("Trucks return to", kind="other"),
    "departure": _D("Departure", kind="other"),
    "speed_kmh": _D("Speed", "km/h"),
    "detour": _D("Detour factor"),
    "algorithm": _D("Algorithm", kind="other"),
    "seed": _D("Seed", kind="whole"),
    "generations": _D("Generations", kind="whole"),
    "only": _D("Single objective", kind="other", blank="None"),
}


def describe(record: type[Record], name: str) -> Description | None:
    return FIELDS.get(record, _SETTINGS).get(name)


def fields_with(record: type[Record], **traits: Any) -> list[str]:
    """The fields whose description has these traits, such as ``money=True``."""
    return [
        name
        for name, description in FIELDS[record].items()
        if all(getattr(description, trait) == value for trait, value in traits.items())
    ]


def mapped(part: Part, change: Callable[[float], float], **traits: Any) -> Part:
    """A copy in which each figure with these traits has gone through `change`."""
    changes: dict[str, Any] = {}
    for name in fields_with(type(part), **traits):
        if isinstance(value := getattr(part, name), dict):
            changes[name] = {measure: change(amount) for measure, amount in value.items()}
        elif value:
            changes[name] = change(value)
    return part.replace(**changes)


def scaled(part: Part, factor: float, **traits: Any) -> Part:
    return mapped(part, lambda value: value * factor, **traits)
