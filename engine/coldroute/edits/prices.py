"""Restating a scenario's money in another currency, and its CO2 under another boundary."""

from coldroute.defaults import presets
from coldroute.defaults.sources import boundary_of
from coldroute.model.fields import Part, scaled
from coldroute.model.fleet import Power
from coldroute.model.scenario import Boundary, Scenario

_POWERS: tuple[Power, ...] = ("diesel", "electric")


def at_rate(part: Part, rate: float) -> Part:
    """A truck, product, charger, tariff or set of penalties with its money times `rate`."""
    return scaled(part, rate, money=True)


def with_currency(scenario: Scenario, currency: str, rate: float = 1.0) -> Scenario:
    """Every price in `currency`, of which `rate` buy one unit of the present one."""
    energy = scenario.energy
    return scenario.replace(
        currency=currency,
        depots=[at_rate(depot, rate) for depot in scenario.depots],
        stations=[at_rate(station, rate) for station in scenario.stations],
        vehicle_types=[at_rate(kind, rate) for kind in scenario.vehicle_types],
        products={name: at_rate(product, rate) for name, product in scenario.products.items()},
        energy=energy.replace(**{power: at_rate(energy.of(power), rate) for power in _POWERS}),
        service=at_rate(scenario.service, rate),
    )


def with_tariff(scenario: Scenario, power: Power, **changes: float | None) -> Scenario:
    energy = scenario.energy.replace(**{power: scenario.energy.of(power).replace(**changes)})
    # Noted now, since a changed factor no longer shows which boundary it belongs to.
    boundary = boundary_of(scenario) if "co2_kg" in changes else scenario.co2_boundary
    return scenario.replace(energy=energy, co2_boundary=boundary)


def with_boundary(scenario: Scenario, boundary: Boundary) -> Scenario:
    """Switch both power sources to `boundary`, keeping the present factors to go back to.

    Factors that belong to no named boundary are taken to be the user's figures for this one.
    """
    was, energy = boundary_of(scenario), scenario.energy
    present = {power: energy.of(power).co2_kg for power in _POWERS}
    if was == boundary or (was is None and any(present.values())):
        return scenario.replace(co2_boundary=boundary)
    factors = {power: presets.ENERGY.of(power).co2_kg for power in _POWERS}
    if boundary == "tailpipe":
        factors = dict(presets.TAILPIPE_CO2_KG)
    factors |= scenario.other_boundary_co2_kg or {}
    return scenario.replace(
        energy={power: energy.of(power).replace(co2_kg=kg) for power, kg in factors.items()},
        co2_boundary=boundary,
        other_boundary_co2_kg=present if was else None,
    )
