"""The what-ifs beyond the three controls, each as a rewrite of a scenario."""

import heapq
import math
from collections.abc import Sequence

from coldroute.model.fleet import Power
from coldroute.model.scenario import Scenario


def fleet_size(scenario: Scenario) -> int:
    return sum(kind.count for kind in scenario.vehicle_types)


def with_fleet_size(scenario: Scenario, trucks: float, ev_share: float) -> Scenario:
    """`trucks` in all, in the fleet's proportions. A larger fleet contains every smaller one."""
    electric = math.floor(ev_share * trucks + 0.5 + 1e-9)
    counts: dict[str, int] = {}
    for is_electric, total in ((True, electric), (False, round(trucks) - electric)):
        kinds = [kind for kind in scenario.vehicle_types if kind.electric == is_electric]
        shares = _dealt(total, [kind.count for kind in kinds])
        counts |= {kind.id: share for kind, share in zip(kinds, shares, strict=True)}
    fleet = [kind.replace(count=counts[kind.id]) for kind in scenario.vehicle_types]
    return scenario.replace(vehicle_types=fleet)


def _dealt(total: int, weights: Sequence[int]) -> list[int]:
    """Sainte-Laguë's method. Largest remainder can take a truck from a type as the total grows."""
    counts = [0] * len(weights)
    claims = [(-float(weight), index) for index, weight in enumerate(weights)]
    heapq.heapify(claims)
    for _ in range(total if claims else 0):
        index = claims[0][1]
        counts[index] += 1
        heapq.heapreplace(claims, (-weights[index] / (2 * counts[index] + 1), index))
    return counts


def largest_electric(scenario: Scenario, field: str) -> float:
    return max((getattr(v, field) for v in scenario.vehicle_types if v.electric), default=0.0)


def with_largest_electric(scenario: Scenario, value: float, field: str) -> Scenario:
    """Set the largest `field` among the electric types; the others keep their ratio to it."""
    largest = largest_electric(scenario, field)
    fleet = [
        kind.replace(**{field: value * (getattr(kind, field) / largest if largest else 1)})
        if kind.electric
        else kind
        for kind in scenario.vehicle_types
    ]
    return scenario.replace(vehicle_types=fleet)


def fastest_charger_kw(scenario: Scenario) -> float:
    return max(site.charge_kw for site in (*scenario.depots, *scenario.stations))


def with_charger_kw(scenario: Scenario, power_kw: float) -> Scenario:
    """Every charger at this power. A site that does not charge stays so."""
    depots, stations = (
        [site.replace(charge_kw=power_kw) if site.charge_kw else site for site in sites]
        for sites in (scenario.depots, scenario.stations)
    )
    return scenario.replace(depots=depots, stations=stations)


def with_tariff(scenario: Scenario, value: float, power: Power, field: str) -> Scenario:
    tariff = scenario.energy.of(power).replace(**{field: value})
    return scenario.replace(energy=scenario.energy.replace(**{power: tariff}))


def with_order_volume(scenario: Scenario, ratio: float) -> Scenario:
    """The same customers and service times, each ordering and returning `ratio` times as much."""
    customers = [
        c.replace(demand_kg=c.demand_kg * ratio, pickup_kg=c.pickup_kg * ratio)
        for c in scenario.customers
    ]
    return scenario.replace(customers=customers)
