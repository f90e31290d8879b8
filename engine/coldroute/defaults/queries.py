"""Figures that are allowed, but so far from the usual that they are probably a slip of the hand."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from coldroute.defaults import presets
from coldroute.defaults.currencies import rough_rate
from coldroute.model.fields import FIELDS, fields_with
from coldroute.model.fleet import Power, VehicleType
from coldroute.model.record import Record
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Depot, Station

# A misplaced decimal mark is a factor of ten. Honest figures seldom differ by this much.
FAR_FACTOR = 7.0
_PAYLOADS_KG = (50, 50_000)
_FAR_DEGREES = 9.0  # about 1,000 km
SWAPPED = "Its latitude and longitude look swapped."
_UNITS: dict[Power, str] = {"diesel": "L", "electric": "kWh"}
# Any figure of these is some operator's choice.
_NO_USUAL = ("capacity_kg", "reserve", "charge_kw", "max_charge_kw", "cooling_per_door")
_STEEP_PENALTIES = presets.SERVICE.replace(
    early_per_min=1, late_per_min=2, too_early_per_min=20, too_late_per_min=20
)


class Query(NamedTuple):
    """`part` is the truck type, site, product, tariff or penalties that has the `field`."""

    part: Record
    field: str
    owner: str
    doubt: str

    def __str__(self) -> str:
        return f"{self.owner}: {self.doubt}"


def queries(scenario: Scenario) -> list[Query]:
    """Everything but the customers, whose rows the reader checks."""
    found: list[Query] = []
    for kind in scenario.vehicle_types:
        found += _truck_queries(scenario, kind)
    for base in (*scenario.depots, *scenario.stations):
        usual = Station.parse(presets.STATION | {"id": base.id, "x": 0, "y": 0})
        found += _far_figures(scenario, base, usual, base.unique_label)
    found += _misplaced(scenario)
    found += _far_figures(scenario, scenario.service, _STEEP_PENALTIES, "Penalties", only_high=True)
    for name, product in scenario.products.items():
        # Goods differ too much in value and keeping for a low figure to mean anything.
        usual_product = presets.PRODUCTS["chilled"].replace(
            value_per_kg=20, decay_closed_per_h=0.01, decay_open_per_h=0.02
        )
        found += _far_figures(scenario, product, usual_product, name, only_high=True)
    for power, unit in _UNITS.items():
        tariff, usual_tariff = scenario.energy.of(power), presets.ENERGY.of(power)
        if tariff.co2_kg < usual_tariff.co2_kg:  # green power and biodiesel are that low
            usual_tariff = usual_tariff.replace(co2_kg=0)
        found += _far_figures(scenario, tariff, usual_tariff, power.capitalize(), unit)
    return found


def _truck_queries(scenario: Scenario, kind: VehicleType) -> Iterator[Query]:
    least, most = _PAYLOADS_KG
    if not scenario.planar and not least <= kind.capacity_kg <= most:
        doubt = f"A payload of {kind.capacity_kg:,.6g} kg is no truck's. Is it in kilograms?"
        yield Query(kind, "capacity_kg", kind.id, doubt)
    size = presets.nearest_size(kind.power, kind.capacity_kg)
    usual = presets.TRUCKS[size, kind.power].replace(
        cost_per_km=0.2,  # often includes tolls and tyres
        overtime_per_min=presets.DRIVER_EUR_PER_MIN / 2,
        overtime_after_min=480,
        max_driving_min=540,
        reload_min=presets.RELOAD_MIN,
    )
    yield from _far_figures(scenario, kind, usual, kind.id, _UNITS[kind.power])


def _far_figures(
    scenario: Scenario,
    part: Record,
    usual: Record,
    owner: str,
    energy: str = "",
    only_high: bool = False,
) -> Iterator[Query]:
    """Zero is never queried: it switches a cost off, which is seldom done by accident."""
    rate = rough_rate("EUR", scenario.currency) or 0.0
    for name in fields_with(type(usual), kind="number"):
        field, value, expected = FIELDS[type(part)][name], getattr(part, name), getattr(usual, name)
        if name in _NO_USUAL or not value or not expected or (field.money and not rate):
            continue
        expected *= rate if field.money else 1
        if value > expected * FAR_FACTOR or (value < expected / FAR_FACTOR and not only_high):
            heading = field.heading(scenario.currency, energy)
            shown, about = value * field.scale, float(f"{expected * field.scale:.2g}")
            usually = "Few are above" if only_high else "A usual figure is about"
            doubt = f"{heading} is {shown:,.6g}. {usually} {about:,.6g}."
            yield Query(part, name, owner, doubt)


def _misplaced(scenario: Scenario) -> Iterator[Query]:
    if scenario.planar:
        return
    middle = np.median([customer.point for customer in scenario.customers], axis=0)
    for base in (*scenario.depots, *scenario.stations):
        if doubt := _place_doubt(base, middle):
            yield Query(base, "lat", base.unique_label, doubt)


def _place_doubt(base: Station, middle: np.ndarray) -> str:
    def degrees_away(lat: float, lon: float) -> float:
        east = (lon - middle[1] + 180) % 360 - 180
        return float(np.hypot(lat - middle[0], east * np.cos(np.radians(middle[0]))))

    away = degrees_away(*base.point)
    what = "depot" if isinstance(base, Depot) else "charger"
    if away > 1 and degrees_away(*base.point[::-1]) < away / 3:
        return f"This {what} is far from the customers. {SWAPPED}"
    return f"This {what} is over 1,000 km from the customers." if away > _FAR_DEGREES else ""
