"""The what-ifs beyond the three controls, each as a rewrite of a scenario."""

from coldroute.edits.apportion import electric_trucks, one_by_one
from coldroute.model.scenario import Scenario


def with_fleet_size(scenario: Scenario, trucks: float, ev_share: float) -> Scenario:
    """`trucks` in all, in the fleet's proportions. A larger fleet contains every smaller one."""
    electric = electric_trucks(ev_share, trucks)
    counts: dict[str, int] = {}
    for is_electric, total in ((True, electric), (False, round(trucks) - electric)):
        kinds = [kind for kind in scenario.vehicle_types if kind.electric == is_electric]
        shares = one_by_one(total, [kind.count for kind in kinds])
        counts |= {kind.id: share for kind, share in zip(kinds, shares, strict=True)}
    fleet = [kind.replace(count=counts[kind.id]) for kind in scenario.vehicle_types]
    return scenario.replace(vehicle_types=fleet)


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
