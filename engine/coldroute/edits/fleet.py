"""Adding, changing and removing trucks and products.

Each edit returns a new scenario in which whatever named the old thing follows it, or raises an
`InputError` and leaves the old scenario to be used as it was.
"""

from collections.abc import Collection, Iterable
from itertools import count
from typing import Any

from coldroute.defaults import presets
from coldroute.defaults.weather import product_in, truck_in
from coldroute.edits.ev_share import energy_with, preset_twin
from coldroute.edits.prices import at_rate
from coldroute.model.errors import InputError
from coldroute.model.fleet import Power, Product
from coldroute.model.scenario import Scenario, TodayTrip
from coldroute.model.sites import Customer


def add_truck(scenario: Scenario, size: str, power: Power, rate: float = 1.0) -> Scenario:
    """Add one truck of a preset, its prices times `rate`, as the last vehicle type."""
    preset = at_rate(truck_in(scenario.weather, presets.TRUCKS[size, power]), rate)
    added = preset.replace(id=_free_id(preset.id, {kind.id for kind in scenario.vehicle_types}))
    return scenario.replace(
        vehicle_types=(*scenario.vehicle_types, added), energy=energy_with(scenario, power)
    )


def change_truck(scenario: Scenario, name: str, /, **changes: Any) -> Scenario:
    """Change a type's fields. Another `power` brings the figures of its preset twin."""
    kind = next(kind for kind in scenario.vehicle_types if kind.id == name)
    power = changes.get("power", kind.power)
    if power != kind.power:
        twin = preset_twin(kind, power, scenario)
        taken = {other.id for other in scenario.vehicle_types if other is not kind}
        renamed = _free_id(name.replace(kind.power, power), taken)
        kind = twin.replace(id=renamed, count=kind.count)
    kind = kind.replace(**changes)
    require_free(name, kind.id, (other.id for other in scenario.vehicle_types))
    return scenario.replace(
        vehicle_types=[kind if old.id == name else old for old in scenario.vehicle_types],
        energy=energy_with(scenario, power),
        **_truck_renamed(scenario, name, kind.id),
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
        products=scenario.products | {_free_id(preset, scenario.products): added}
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
    return scenario.replace(products=products, customers=customers)


def remove_product(scenario: Scenario, name: str) -> Scenario:
    if orders := sum(customer.product == name for customer in scenario.customers):
        raise InputError(
            f"This is the product of {orders:,} of your customers. "
            "Give them another on the Customers page first."
        )
    return scenario.replace(products={k: v for k, v in scenario.products.items() if k != name})


def _truck_renamed(scenario: Scenario, old: str, new: str | None) -> dict[str, Any]:
    """The parts that name a type, once it is called `new`, or is gone if that is None."""
    if old == new:
        return {}
    customers = [
        customer.replace(
            vehicle_types=[new if k == old else k for k in admitted if new or k != old]
        )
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


def _free_id(name: str, taken: Collection[str]) -> str:
    numbered = (f"{name}-{number}" if number > 1 else name for number in count(1))
    return next(candidate for candidate in numbered if candidate not in taken)
