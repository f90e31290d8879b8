"""What a new file takes over from the day that is loaded, and what it would replace there."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from coldroute.edits.weighting import weighting_of, with_weighting
from coldroute.inputs.findings import Finding, Findings, some
from coldroute.inputs.options import Part
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Station

EVERY_PART = frozenset(Part)

_PRICES = ("currency", "energy", "service", "rules", "products")


@dataclass(frozen=True)
class Kept:
    """The `parts` that the user has described are kept, and a file must ask to replace one.

    Otherwise the scenario lends only its places: the customers', and the depots' if there are none.
    """

    scenario: Scenario
    parts: frozenset[Part] = EVERY_PART


@dataclass(frozen=True)
class Replacement:
    part: Part
    loaded: str
    in_file: str

    @property
    def question(self) -> Finding:
        cause = f"The file would replace your {self.part}."
        return Finding(cause, "Say which to use.", ("replace",))


def replacements(old: Scenario, new: Scenario, parts: Iterable[Part]) -> list[Replacement]:
    """Those of the parts in which the two differ, each in a line of words."""
    found = []
    for part in parts:
        if part is Part.PRICES:
            before, after = _settings(old), _settings(new)
            changed = [name for name in before | after if before.get(name) != after.get(name)]
            sides = [
                some(f"{n} {side.get(n, 'none')}" for n in changed) for side in (before, after)
            ]
            found += [Replacement(part, *sides)] if changed else []
        elif part is Part.FLEET and old.vehicle_types != new.vehicle_types:
            found.append(Replacement(part, *(fleet_line(s.vehicle_types) for s in (old, new))))
        elif part is Part.DEPOTS and (old.depots, old.stations) != (new.depots, new.stations):
            found.append(Replacement(part, *(_bases((*s.depots, *s.stations)) for s in (old, new))))
    return found


def changed_parts(old: Scenario, new: Scenario) -> frozenset[Part]:
    """Where two versions of one day differ. Bans belong to the fleet, and weighting to prices."""
    parts = {each.part for each in replacements(old, new, Part)}
    if _bans(old) != _bans(new):
        parts.add(Part.FLEET)
    labels = ("weather", "capacity_exponent", "co2_boundary", "assumed_tolerance_min")
    if weighting_of(old) != weighting_of(new) or any(
        getattr(old, n) != getattr(new, n) for n in labels
    ):
        parts.add(Part.PRICES)
    return frozenset(parts)


def with_customer_rules(
    day: Scenario, kept: Kept, table: SheetTable | None, findings: Findings
) -> Scenario:
    """The loaded customers' truck bans and priorities, where the table has no such column."""
    loaded = kept.scenario
    stated = {column.field for column in table.columns} if table else set()
    names = []
    if Part.FLEET in kept.parts:
        names += ["vehicle_types"] * ("allowed" not in stated)
        names += ["electric_only"] * ("electric_only" not in stated)
    weighting = weighting_of(loaded) if Part.PRICES in kept.parts else None
    if weighting == "priority" and "priority" not in stated and weighting_of(day) != "priority":
        names.append("weight")
    if "weight" in names or (names and _bans(loaded)):
        day = _carried(day, loaded, names, findings)
    set_aside = any(customer.priority is not None for customer in loaded.customers)
    if weighting == "equal" or (weighting == "demand" and set_aside):
        return with_weighting(day, weighting)
    return day


def _carried(day: Scenario, loaded: Scenario, names: list[str], findings: Findings) -> Scenario:
    types = {kind.id for kind in day.vehicle_types}
    find, customers, lost = _Finder(loaded.customers), [], []
    for customer in day.customers:
        old = find(customer)
        own = {name: getattr(old, name) for name in names} if old else {}
        if not types.issuperset(own.get("vehicle_types") or ()):
            lost.append(customer.label)
            del own["vehicle_types"]
        if "weight" in names and own.get("weight") is None:
            own["weight"] = 1.0
        own = {name: v for name, v in own.items() if v != getattr(customer, name)}
        customers.append(customer.replace(**own) if own else customer)
    if lost:
        said = "Their truck bans named types that are gone, so every truck may now serve"
        findings.caution(f"{said}: {some(lost)}.")
    return day.replace(customers=customers)


class _Finder:
    """The same customer on another day, whose order may have another number."""

    def __init__(self, customers: Iterable[Customer]) -> None:
        self.at: dict[object, list[Customer]] = defaultdict(list)
        self.named: dict[object, Customer] = {}
        for customer in customers:
            self.at[customer.point].append(customer)
            self.named[customer.id, customer.name] = customer

    def __call__(self, new: Customer) -> Customer | None:
        here = self.at.get(new.point, [])
        same = [old for old in here if old.id == new.id]
        same += [old for old in here if old.name == new.name or None in (old.name, new.name)]
        return same[0] if same else self.named.get((new.id, new.name)) if new.name else None


def fleet_line(kinds: Sequence[VehicleType]) -> str:
    return some(f"{k.count:,} × {k.id} ({k.capacity_kg:,.0f} kg)" for k in kinds)


def _bans(scenario: Scenario) -> dict[str, object]:
    barring = (c for c in scenario.customers if c.vehicle_types is not None or c.electric_only)
    return {c.id: (c.vehicle_types, c.electric_only) for c in barring}


def _bases(sites: Sequence[Station]) -> str:
    return some("{} at {:.4g}, {:.4g}".format(site.label, *site.point) for site in sites)


def _settings(scenario: Scenario) -> dict[str, str]:
    travel = {"speed_kmh": scenario.travel.speed_kmh, "detour": scenario.travel.detour}
    straight = travel if scenario.travel.speed_kmh else {}
    return dict(_flat(scenario.model_dump(include=set(_PRICES)) | straight, ""))


def _flat(values: Mapping[str, Any], path: str) -> Iterable[tuple[str, str]]:
    for name, value in values.items():
        label = "" if name in _PRICES[1:] else name.replace("_", " ")
        if isinstance(value, dict):
            yield from _flat(value, f"{path}{label} ".lstrip())
        elif value is not None:
            yield path + label, f"{value:g}" if isinstance(value, float) else str(value)
