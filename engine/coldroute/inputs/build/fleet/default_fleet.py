"""A fleet that serves a list of orders with a little to spare."""

import statistics
from collections import Counter
from collections.abc import Mapping, Sequence

from coldroute.defaults import presets
from coldroute.edits.apportion import claim
from coldroute.evaluation.rules import load
from coldroute.inputs.build.fleet.trial_rounds import TrialRounds
from coldroute.model.fleet import Power, VehicleType
from coldroute.model.scenario import Scenario

SPARE = 0.15
ELECTRIC_SHARE = 0.4

# A size is chosen if it carries this many average orders.
_ORDERS_ABOARD = {"van": 15, "7.5t": 4, "18t": 0}


def default_types(
    loads: Sequence[float], units: Sequence[Mapping[str, float]] = ()
) -> list[VehicleType]:
    """A diesel and an electric type for these orders, then any larger one that some need.

    `loads` are the orders' kg, and `units` their further measures, in the same order.
    """
    measures = sorted({name for order in units for name in order})
    amounts: dict[load.Measure, Sequence[float]] = {load.KG: loads}
    amounts |= {name: [order.get(name, 0.0) for order in units] for name in measures}

    def truck(size: str, power: Power = "diesel") -> VehicleType:
        return presets.TRUCKS[size, power].replace(capacity_units=presets.room_in(size, measures))

    def holds(size: str, goods: Mapping[load.Measure, float], times: int = 1) -> bool:
        return all(times * goods[m] <= load.limit(truck(size), m) for m in goods)

    usual = {m: min(statistics.fmean(a), 2 * statistics.median(a)) for m, a in amounts.items()}
    most = {m: load.limit(truck("18t"), m) for m in amounts}
    largest = {m: max((x for x in amounts[m] if x <= most[m]), default=0) for m in amounts}
    size = next(size for size, orders in _ORDERS_ABOARD.items() if holds(size, usual, orders))
    kinds = [truck(size), truck(size, "electric")]
    if not holds(size, largest):
        kinds.append(truck(next(size for size in _ORDERS_ABOARD if holds(size, largest))))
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

    rounds, counts, able = TrialRounds(scenario), Counter[str](), list(kinds)

    def claim_of(kind: VehicleType) -> float:
        return claim(wanted.get(kind.id, 0), counts[kind.id])

    while able:
        kind = max(able, key=claim_of)
        if rounds.send(kind):
            counts[kind.id] += 1
        else:
            able.remove(kind)
    for _ in range(max(1, round(SPARE * counts.total()))):
        counts[max(kinds, key=claim_of).id] += 1
    return scenario.replace(vehicle_types=[kind.replace(count=counts[kind.id]) for kind in kinds])
