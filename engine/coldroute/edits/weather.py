"""Winter and heat waves, as a rewrite of the trucks' consumption and the goods' spoilage."""

from typing import NamedTuple, TypeVar

from coldroute.model.fleet import Product, VehicleType
from coldroute.model.scenario import Scenario, Weather


class Effects(NamedTuple):
    """Factors on a mild day's figures. All are assumptions."""

    electric_driving: float = 1.0
    diesel_driving: float = 1.0
    fridge: float = 1.0
    spoilage: float = 1.0


EFFECTS: dict[Weather, Effects] = {
    "mild": Effects(),
    # A fifth less distance per kWh. The fridge saves nothing: chilled goods must not freeze.
    "winter": Effects(electric_driving=1.25, diesel_driving=1.05),
    "heat-wave": Effects(electric_driving=1.05, diesel_driving=1.02, fridge=1.4, spoilage=1.5),
}

_DRIVING = ("energy_empty_per_km", "energy_full_per_km")
_FRIDGE = ("cooling_closed_per_h", "cooling_open_per_h", "cooling_per_door")
_SPOILAGE = ("decay_closed_per_h", "decay_open_per_h")

_Part = TypeVar("_Part", VehicleType, Product)


def with_weather(scenario: Scenario, weather: Weather) -> Scenario:
    """The same day in other weather.

    The scenario's present weather is undone first, so settings never compound, and going back
    restores every figure that has at most 13 significant digits exactly.
    """
    was = scenario.weather
    labelled = scenario.replace(weather=weather)
    if labelled.weather == was:
        return scenario
    weather = labelled.weather
    return labelled.replace(
        vehicle_types=[truck_in(weather, kind, was) for kind in scenario.vehicle_types],
        products={name: product_in(weather, p, was) for name, p in scenario.products.items()},
    )


def describe_weather(weather: Weather) -> str:
    """What a setting changes, in a sentence; empty for a mild day."""
    names = ("electric driving energy", "diesel driving energy", "fridge energy", "spoilage")
    changes = [
        f"{name} +{factor - 1:.0%}"
        for name, factor in zip(names, EFFECTS[weather], strict=True)
        if factor != 1
    ]
    label = weather.replace("-", " ").capitalize()
    return f"{label} is in the figures (assumption): {', '.join(changes)}." if changes else ""


def truck_in(weather: Weather, kind: VehicleType, was: Weather = "mild") -> VehicleType:
    """A vehicle type's figures in `weather`, given those that it has in `was`."""
    old, new = EFFECTS[was], EFFECTS[weather]
    if kind.electric:
        kind = _rescaled(kind, _DRIVING, old.electric_driving, new.electric_driving)
    else:
        kind = _rescaled(kind, _DRIVING, old.diesel_driving, new.diesel_driving)
    return _rescaled(kind, _FRIDGE, old.fridge, new.fridge)


def product_in(weather: Weather, product: Product, was: Weather = "mild") -> Product:
    return _rescaled(product, _SPOILAGE, EFFECTS[was].spoilage, EFFECTS[weather].spoilage)


def _rescaled(part: _Part, fields: tuple[str, ...], old: float, new: float) -> _Part:
    if old == new:
        return part
    changes = {}
    for name in fields:
        if (value := getattr(part, name)) is not None:
            # The rounding removes the last-bit error that a factor and its inverse leave.
            changes[name] = (value if old == 1 else float(f"{value / old:.13g}")) * new
    return part.replace(**changes)
