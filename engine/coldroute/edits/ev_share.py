"""Rewriting a fleet so that a given share of its trucks is electric."""

import math
from collections.abc import Sequence

from coldroute.defaults import presets
from coldroute.defaults.weather import truck_in
from coldroute.edits.apportion import by_largest_remainder, electric_trucks
from coldroute.model.fields import fields_with
from coldroute.model.fleet import Energy, Power, Tariff, VehicleType
from coldroute.model.scenario import Scenario


def ev_share_of(scenario: Scenario) -> float:
    """The share of the available trucks that is electric."""
    total = sum(kind.count for kind in scenario.vehicle_types)
    return sum(kind.count for kind in scenario.vehicle_types if kind.electric) / max(1, total)


def with_ev_share(scenario: Scenario, share: float) -> Scenario:
    """Keep the number of trucks at each depot, and make `share` of all of them electric."""
    by_depot: dict[str | None, list[VehicleType]] = {}
    for kind in scenario.vehicle_types:
        by_depot.setdefault(kind.depot if len(scenario.depots) > 1 else None, []).append(kind)
    # A tie for an electric truck goes to the depot that has more of them already.
    groups = sorted(by_depot.values(), key=lambda g: -sum(k.count for k in g if k.electric))
    sizes = [sum(kind.count for kind in group) for group in groups]
    electric = by_largest_remainder(electric_trucks(share, sum(sizes)), sizes)

    counts: dict[str, int] = {}
    for group, size, electric_here in zip(groups, sizes, electric, strict=True):
        wanted: dict[Power, int] = {"electric": electric_here, "diesel": size - electric_here}
        for power, count in wanted.items():
            kinds = [kind for kind in group if kind.power == power]
            if count and not kinds:
                scenario = _with_missing_power(scenario, _commonest(group), power)
                kinds = [scenario.vehicle_types[-1]]
            shares = by_largest_remainder(count, [kind.count for kind in kinds])
            counts |= {kind.id: number for kind, number in zip(kinds, shares, strict=True)}
    fleet = [kind.replace(count=counts[kind.id]) for kind in scenario.vehicle_types]
    return scenario.replace(vehicle_types=fleet)


def _with_missing_power(scenario: Scenario, local: VehicleType, power: Power) -> Scenario:
    """Add a type of `power` at `local`'s depot: one that the fleet has elsewhere, or a twin."""
    elsewhere = [kind for kind in scenario.vehicle_types if kind.power == power]
    model = _commonest(elsewhere) if elsewhere else local
    added = model.replace(depot=local.depot) if elsewhere else preset_twin(local, power, scenario)
    taken = {kind.id for kind in scenario.vehicle_types}
    name = added.id
    while name in taken:
        name += f"-{local.depot or 'twin'}"
    customers = [
        customer.replace(vehicle_types=(*customer.vehicle_types, name))
        if customer.vehicle_types and model.id in customer.vehicle_types
        else customer
        for customer in scenario.customers
    ]
    energy = energy_with(scenario, power)
    fleet = (*scenario.vehicle_types, added.replace(id=name, count=0))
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


def preset_twin(own: VehicleType, power: Power, scenario: Scenario) -> VehicleType:
    """The nearest preset's twin, with money and payload in step with the fleet's own figures."""
    sizes = ["van", "7.5t", "18t", *(["paper"] if scenario.currency == "CNY" else [])]
    size = min(
        sizes,
        key=lambda s: abs(math.log(presets.TRUCKS[s, own.power].capacity_kg / own.capacity_kg)),
    )
    like_own, twin = presets.TRUCKS[size, own.power], presets.TRUCKS[size, power]
    scaled = {
        name: getattr(twin, name) * (getattr(own, name) / getattr(like_own, name))
        for name in fields_with(VehicleType, twin="scaled")
    }
    kept = {name: getattr(own, name) for name in fields_with(VehicleType, twin="own")}
    return truck_in(scenario.weather, twin.replace(**scaled, **kept))


def _commonest(kinds: Sequence[VehicleType]) -> VehicleType:
    return max(kinds, key=lambda kind: kind.count)
