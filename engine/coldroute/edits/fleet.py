"""Adding, changing and removing trucks and products.

Each edit returns a new scenario in which whatever named the old thing follows it, or raises an
`InputError` and leaves the old scenario to be used as it was.
"""

import math
import re
from collections.abc import Collection, Iterable
from typing import Any

from coldroute.defaults import presets
from coldroute.defaults.weather import product_in, truck_in
from coldroute.edits.prices import at_rate
from coldroute.edits.twins import energy_with, free_id, preset_twin, with_type
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.model.errors import InputError
from coldroute.model.fleet import Power, Product, VehicleType
from coldroute.model.scenario import Scenario, TodayTrip
from coldroute.model.sites import Customer


def add_truck(scenario: Scenario, size: str, power: Power, rate: float = 1.0) -> Scenario:
    """Add one truck of a preset, its prices times `rate`, as the last vehicle type."""
    preset = at_rate(truck_in(scenario.weather, presets.TRUCKS[size, power]), rate)
    added = preset.replace(
        id=free_id(preset.id, {kind.id for kind in scenario.vehicle_types}),
        capacity_units=presets.room_in(size, scenario.measures),
    )
    return with_type(scenario, added)


def change_truck(scenario: Scenario, name: str, /, **changes: Any) -> Scenario:
    """Change a type's fields. Another `power` brings the figures of its preset twin.

    A shift that ends before it starts ends the next day, and each registration is a truck.
    """
    kind = next((kind for kind in scenario.vehicle_types if kind.id == name), None)
    if kind is None:
        raise InputError("This type has been renamed or removed meanwhile.")
    power = changes.get("power", kind.power)
    if power != kind.power:
        kind = _switched(scenario, kind, power)
    if (end := changes.get("shift_end")) is not None and end <= (kind.shift_start or 0):
        changes["shift_end"] = end + MINUTES_PER_DAY
    if (changes.get("shift_start") or 0) > (kind.shift_end or math.inf):
        raise InputError("That is after the shift ends. Move its end first.")
    if names := changes.get("names"):
        others = {n for other in scenario.vehicle_types if other.id != name for n in other.names}
        if twice := others.intersection(names):
            raise InputError(f"{min(twice)} is a truck of another type. Take it out there first.")
        if names != kind.names:
            changes["count"] = max(kind.count, len(names))
    kind = kind.replace(**changes)
    require_free(name, kind.id, (other.id for other in scenario.vehicle_types))
    return scenario.replace(
        vehicle_types=[kind if old.id == name else old for old in scenario.vehicle_types],
        energy=energy_with(scenario, power),
        **_truck_renamed(scenario, name, kind.id),
    )


def names_in(text: str) -> tuple[str, ...]:
    """The registrations in a typed list."""
    return tuple(dict.fromkeys(filter(None, map(str.strip, re.split(r"[,;\n]", text)))))


def _switched(scenario: Scenario, kind: VehicleType, power: Power) -> VehicleType:
    """The same trucks with the other power. A payload that the user gave stays as it is."""
    twin = preset_twin(kind, power, scenario)
    taken = {other.id for other in scenario.vehicle_types if other is not kind}
    usual = {truck.capacity_kg for truck in presets.TRUCKS.values() if truck.power == kind.power}
    return twin.replace(
        id=free_id(twin.id, taken) if kind.power in kind.id.lower() else kind.id,
        capacity_kg=twin.capacity_kg if kind.capacity_kg in usual else kind.capacity_kg,
        names=kind.names,
    )


def remove_truck(scenario: Scenario, name: str) -> Scenario:
    kept = [kind for kind in scenario.vehicle_types if kind.id != name]
    if not kept:
        raise InputError("This is the only truck type. Add another before you remove it.")
    return scenario.replace(vehicle_types=kept, **_truck_renamed(scenario, name, None))


def bar_truck(scenario: Scenario, name: str, barred: Collection[str]) -> Scenario:
    """Keep a type away from the `barred` customers, and admit it at all others."""
    types, barred = [kind.id for kind in scenario.vehicle_types], set(barred)

    def changed(customer: Customer) -> Customer:
        admit = customer.id not in barred
        if customer.admits(name) == admit:
            return customer
        admitted = [kind for kind in types if (admit if kind == name else customer.admits(kind))]
        return customer.replace(vehicle_types=None if admitted == types else admitted)

    return scenario.replace(customers=list(map(changed, scenario.customers)))


def add_product(scenario: Scenario, preset: str, rate: float = 1.0) -> Scenario:
    added = at_rate(product_in(scenario.weather, presets.PRODUCTS[preset]), rate)
    return scenario.replace(
        products=scenario.products | {free_id(preset, scenario.products): added}
    )


def change_product(scenario: Scenario, old: str, /, **changes: Any) -> Scenario:
    """Change a product's figures, or with `id` its name."""
    name = changes.pop("id", old)
    if not name:
        raise InputError("The name is empty. Type one.")
    require_free(old, name, scenario.products)
    products: dict[str, Product] = {
        name if key == old else key: product.replace(**changes) if key == old else product
        for key, product in scenario.products.items()
    }
    customers = [
        customer.replace(product=name) if customer.product == old != name else customer
        for customer in scenario.customers
    ]
    fleet = _carrying(scenario, old, name)
    return scenario.replace(products=products, customers=customers, vehicle_types=fleet)


def remove_product(scenario: Scenario, name: str) -> Scenario:
    if orders := sum(customer.product == name for customer in scenario.customers):
        raise InputError(
            f"This is the product of {orders:,} of your customers. "
            "Give them another on the Customers page first."
        )
    products = {key: product for key, product in scenario.products.items() if key != name}
    return scenario.replace(products=products, vehicle_types=_carrying(scenario, name, None))


def _carrying(scenario: Scenario, old: str, new: str | None) -> list[VehicleType]:
    """The fleet once a product is called `new`, or is gone if that is None."""
    return [
        kind.replace(products=_with_name(kind.products, old, new)) if kind.products else kind
        for kind in scenario.vehicle_types
    ]


def _with_name(names: Iterable[str], old: str, new: str | None) -> list[str]:
    return [name for name in (new if name == old else name for name in names) if name]


def _truck_renamed(scenario: Scenario, old: str, new: str | None) -> dict[str, Any]:
    """The parts that name a type, once it is called `new`, or is gone if that is None."""
    if old == new:
        return {}
    customers = [
        customer.replace(vehicle_types=_with_name(admitted, old, new))
        if old in (admitted := customer.vehicle_types or ())
        else customer
        for customer in scenario.customers
    ]
    return {"customers": customers, "today": today_with(scenario, "vehicle_type", old, new)}


def today_with(scenario: Scenario, field: str, old: str, new: str | None) -> list[TodayTrip]:
    return [
        trip.replace(**{field: new}) if getattr(trip, field) == old else trip
        for trip in scenario.today
    ]


def require_free(old: str, new: str, taken: Iterable[str]) -> None:
    if new != old and new in taken:
        raise InputError(f"“{new}” is already in use. Choose another.")
