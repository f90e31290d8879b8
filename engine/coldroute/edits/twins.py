"""A truck's counterpart with the other power source."""

from collections.abc import Collection
from itertools import count
from typing import Any

from coldroute.defaults import presets
from coldroute.defaults.weather import truck_in
from coldroute.model.fields import fields_with
from coldroute.model.fleet import Energy, Power, Tariff, VehicleType
from coldroute.model.scenario import Scenario

# An electric truck's payload over a diesel's. Batteries take some; the next size differs by more.
_ONE_SIZE = (0.5, 1.5)
_WORKING_RULES = fields_with(VehicleType, duty=True)


def of_one_size(one: VehicleType, other: VehicleType) -> bool:
    """Whether a diesel and an electric type, in either order, are trucks of the same class."""
    electric, diesel = (one, other) if one.electric else (other, one)
    return _ONE_SIZE[0] <= electric.capacity_kg / diesel.capacity_kg <= _ONE_SIZE[1]


def working_rules(kind: VehicleType) -> dict[str, Any]:
    return {name: getattr(kind, name) for name in _WORKING_RULES}


def preset_twin(own: VehicleType, power: Power, scenario: Scenario) -> VehicleType:
    """The nearest preset's twin, with money and payload in step with the fleet's own figures."""
    size = presets.nearest_size(own.power, own.capacity_kg, paper=scenario.currency == "CNY")
    like_own, twin = presets.TRUCKS[size, own.power], presets.TRUCKS[size, power]
    scaled = {
        # The ratio is a guess, so more digits would only pretend to be exact.
        name: float(f"{getattr(twin, name) * getattr(own, name) / getattr(like_own, name):.3g}")
        for name in fields_with(VehicleType, twin="scaled")
    }
    kept = {name: getattr(own, name) for name in fields_with(VehicleType, twin="own")}
    name = _renamed(own, power)
    return truck_in(scenario.weather, twin.replace(id=name, **scaled, **kept))


def _renamed(own: VehicleType, power: Power) -> str:
    for spell in (str.lower, str.capitalize, str.upper):
        if spell(own.power) in own.id:
            return own.id.replace(spell(own.power), spell(power))
    return f"{own.id} ({power})"


def with_type(scenario: Scenario, added: VehicleType, like: Collection[str] = ()) -> Scenario:
    """A further type, listed last. Customers who admit one of the types in `like` admit it too."""
    customers = [
        customer.replace(vehicle_types=(*admitted, added.id))
        if (admitted := customer.vehicle_types) and any(name in like for name in admitted)
        else customer
        for customer in scenario.customers
    ]
    fleet, energy = (*scenario.vehicle_types, added), energy_with(scenario, added.power)
    return scenario.replace(vehicle_types=fleet, customers=customers, energy=energy)


def energy_with(scenario: Scenario, power: Power) -> Energy:
    """The tariffs for a fleet that gains `power`, which would run free if left at zero."""
    energy = scenario.energy
    if energy.of(power) != Tariff() or any(kind.power == power for kind in scenario.vehicle_types):
        return energy
    owned = scenario.vehicle_types[0].power
    defaults = presets.PAPER_ENERGY if scenario.currency == "CNY" else presets.ENERGY
    tariff, paid = defaults.of(power), energy.of(owned).price
    if paid and scenario.currency not in ("EUR", "CNY"):
        # The price that the fleet does pay stands in for an exchange rate.
        tariff = tariff.replace(price=tariff.price * paid / defaults.of(owned).price)
    if scenario.co2_boundary == "tailpipe":
        tariff = tariff.replace(co2_kg=presets.TAILPIPE_CO2_KG[power])
    return energy.replace(**{power: tariff})


def free_id(name: str, taken: Collection[str], form: str = "{}-{}") -> str:
    numbered = (form.format(name, number) if number > 1 else name for number in count(1))
    return next(candidate for candidate in numbered if candidate not in taken)
