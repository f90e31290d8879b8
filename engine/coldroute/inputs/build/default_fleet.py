"""A fleet that serves a list of orders with a little to spare."""

import statistics
from collections import Counter
from collections.abc import Mapping, Sequence

from coldroute.defaults import presets
from coldroute.edits.apportion import claim
from coldroute.inputs.build.trial_rounds import TrialRounds
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario

SPARE = 0.15
ELECTRIC_SHARE = 0.4

# A size is chosen if it carries this many average orders.
_ORDERS_ABOARD = {"van": 15, "7.5t": 4, "18t": 0}


def default_types(loads: Sequence[float]) -> list[VehicleType]:
    """A diesel and an electric type for orders of these kg, then any larger one that some need."""
    diesels = {size: presets.TRUCKS[size, "diesel"] for size in _ORDERS_ABOARD}
    usual_kg = min(statistics.mean(loads), 2 * statistics.median(loads))
    size = next(s for s, n in _ORDERS_ABOARD.items() if diesels[s].capacity_kg >= n * usual_kg)
    kinds = [diesels[size], presets.TRUCKS[size, "electric"]]
    heaviest_kg = max((kg for kg in loads if kg <= diesels["18t"].capacity_kg), default=0)
    if heaviest_kg > kinds[0].capacity_kg:
        kinds.append(next(truck for truck in diesels.values() if truck.capacity_kg >= heaviest_kg))
    return kinds


def size_default_fleet(scenario: Scenario, electric_share: float = ELECTRIC_SHARE) -> Scenario:
    """Count out the types that `default_types` gave."""
    diesel, electric, *_ = scenario.vehicle_types
    return size_fleet(scenario, {diesel.id: 1 - electric_share, electric.id: electric_share})


def size_fleet(scenario: Scenario, shares: Mapping[str, float] | None = None) -> Scenario:
    """The scenario with as many trucks as its orders need, and about 15% more.

    The types keep their present proportions, or take these `shares`, as far as the orders allow.
    Orders that no type can serve are not counted.
    """
    kinds = scenario.vehicle_types
    owned = any(kind.count for kind in kinds)
    wanted = shares or {kind.id: kind.count if owned else 1 for kind in kinds}
    counts: Counter[str] = Counter()

    def most_wanted_first() -> list[VehicleType]:
        return sorted(kinds, key=lambda k: -claim(wanted.get(k.id, 0), counts[k.id]))

    rounds = TrialRounds(scenario)
    for seed in rounds.seeds(max(kind.capacity_kg for kind in kinds if wanted.get(kind.id))):
        if kind := rounds.drive(seed, most_wanted_first()):
            counts[kind.id] += 1
    for _ in range(max(1, round(SPARE * counts.total()))):
        counts[most_wanted_first()[0].id] += 1
    return scenario.replace(vehicle_types=[kind.replace(count=counts[kind.id]) for kind in kinds])
