"""Rewriting a fleet so that a given share of its trucks is electric."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from coldroute.edits.apportion import by_largest_remainder, electric_trucks
from coldroute.edits.twins import free_id, of_one_size, preset_twin, with_type, working_rules
from coldroute.model.fleet import Power, VehicleType
from coldroute.model.scenario import Scenario

_MOST_NAMES_TOLD = 6


class Replacement(NamedTuple):
    """So many trucks of one type that give way to another. `names` are their registrations."""

    old: VehicleType
    new: VehicleType
    trucks: int
    names: tuple[str, ...] = ()

    def __str__(self) -> str:
        named = f" ({', '.join(self.names)})" if 0 < len(self.names) <= _MOST_NAMES_TOLD else ""
        return (
            f"{self.trucks:,} × {self.old.id}{named} by {self.new.id} "
            f"({self.new.capacity_kg:,.0f} kg for {self.old.capacity_kg:,.0f} kg)"
        )


def ev_share_of(scenario: Scenario) -> float:
    """The share of the available trucks that is electric."""
    return scenario.electric_trucks / max(1, scenario.trucks)


def with_ev_share(scenario: Scenario, share: float) -> Scenario:
    """Keep the number of trucks at each depot, and make `share` of all of them electric."""
    scenario, swaps = _replace(scenario, share)
    change: Counter[str] = Counter()
    for swap in swaps:
        change.update({swap.old.id: -swap.trucks, swap.new.id: swap.trucks})
    fleet = []
    for kind in scenario.vehicle_types:
        count = kind.count + change[kind.id]
        fleet.append(kind.replace(count=count, names=kind.names[:count]))
    return scenario.replace(vehicle_types=fleet)


def describe_replacements(scenario: Scenario, share: float | None) -> str:
    """Which trucks `with_ev_share` replaces, and by what; empty if the fleet stays as it is."""
    swaps = [] if share is None else _replace(scenario, share)[1]
    return f"Replaced: {'; '.join(map(str, swaps))}." if swaps else ""


def _replace(scenario: Scenario, share: float) -> tuple[Scenario, list[Replacement]]:
    """The scenario with any types that it needs added, as yet with no trucks, and the swaps."""
    swaps: list[Replacement] = []
    for group, power, trucks in _shortfalls(scenario, share):
        others = [kind for kind in group if kind.power != power]
        kept = by_largest_remainder(_total(others) - trucks, [kind.count for kind in others])
        leaving: dict[tuple[VehicleType, ...], list[tuple[VehicleType, int]]] = {}
        for old, count in zip(others, kept, strict=True):
            if count < old.count:
                if not (successors := _own_successors(old, group)):
                    scenario = _with_successor(scenario, old, power)
                    successors = scenario.vehicle_types[-1:]
                leaving.setdefault(successors, []).append((old, old.count - count))
        for successors, olds in leaving.items():
            swaps += _paired(olds, successors)
    return scenario, swaps


def _shortfalls(scenario: Scenario, share: float) -> Iterator[tuple[list[VehicleType], Power, int]]:
    """Each depot's types, the power that it has too little of, and by how many trucks."""
    by_depot: dict[str | None, list[VehicleType]] = {}
    for kind in scenario.vehicle_types:
        by_depot.setdefault(kind.depot if len(scenario.depots) > 1 else None, []).append(kind)
    # A tie for an electric truck goes to the depot that has more of them already.
    groups = sorted(by_depot.values(), key=lambda g: -sum(k.count for k in g if k.electric))
    sizes = [_total(group) for group in groups]
    wanted = by_largest_remainder(electric_trucks(share, sum(sizes)), sizes)
    for group, electric in zip(groups, wanted, strict=True):
        if more := electric - _total([kind for kind in group if kind.electric]):
            yield group, "electric" if more > 0 else "diesel", abs(more)


def _own_successors(old: VehicleType, group: Sequence[VehicleType]) -> tuple[VehicleType, ...]:
    """The depot's types of the other power that work as `old` does, if one is of its size."""
    alike = [k for k in group if k.power != old.power and working_rules(k) == working_rules(old)]
    fitting = [kind for kind in alike if of_one_size(kind, old)]
    # A type with no trucks has no proportion, so it stands in only for trucks of its size.
    return tuple(alike if _total(fitting) else fitting)


def _with_successor(scenario: Scenario, old: VehicleType, power: Power) -> Scenario:
    """Add a model of `old`'s size that the fleet runs elsewhere or otherwise, or else a twin."""
    owned = [k for k in scenario.vehicle_types if k.power == power and k.count]
    if fitting := [kind for kind in owned if of_one_size(kind, old)]:
        admitted_as = max(fitting, key=lambda kind: kind.count)
        added = admitted_as.replace(depot=old.depot, names=None, **working_rules(old))
    else:
        admitted_as, added = old, preset_twin(old, power, scenario)
    name = free_id(added.id, {kind.id for kind in scenario.vehicle_types})
    return with_type(scenario, added.replace(id=name, count=0), [admitted_as.id])


def _paired(
    leaving: Sequence[tuple[VehicleType, int]], successors: Sequence[VehicleType]
) -> Iterator[Replacement]:
    """The successors share the trucks in proportion; the largest take over from the largest."""
    total = sum(trucks for _, trucks in leaving)
    shares = by_largest_remainder(total, [kind.count for kind in successors])
    room = dict(zip(successors, shares, strict=True))
    for old, trucks in sorted(leaving, key=lambda each: -each[0].capacity_kg):
        first = old.count - trucks  # the trucks listed last are the ones to go
        for new in sorted(successors, key=lambda kind: -kind.capacity_kg):
            if taken := min(old.count - first, room[new]):
                yield Replacement(old, new, taken, old.names[first : first + taken])
                room[new] -= taken
                first += taken


def _total(kinds: Sequence[VehicleType]) -> int:
    return sum(kind.count for kind in kinds)
