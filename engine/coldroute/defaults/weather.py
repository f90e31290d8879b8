"""What winter and heat waves do to the trucks' consumption and the goods' spoilage."""

from typing import NamedTuple

from coldroute.model.fields import Part, mapped
from coldroute.model.fleet import Product, VehicleType
from coldroute.model.scenario import Weather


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
    driving = "electric_driving" if kind.electric else "diesel_driving"
    kind = _rescaled(kind, "driving", getattr(old, driving), getattr(new, driving))
    return _rescaled(kind, "fridge", old.fridge, new.fridge)


def product_in(weather: Weather, product: Product, was: Weather = "mild") -> Product:
    return _rescaled(product, "spoilage", EFFECTS[was].spoilage, EFFECTS[weather].spoilage)


def _rescaled(part: Part, effect: str, old: float, new: float) -> Part:
    def change(value: float) -> float:
        # The rounding removes the last-bit error that a factor and its inverse leave.
        return (value if old == 1 else float(f"{value / old:.13g}")) * new

    return part if old == new else mapped(part, change, weather=effect)
