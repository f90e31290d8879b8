"""A VRPLIB instance's vehicles, alike ones as one type, and the customers that admit each."""

from collections import Counter
from typing import Any

from coldroute.inputs.findings import Findings
from coldroute.inputs.instances.vrplib_text import Instance
from coldroute.model.errors import InputError

_MOST_VEHICLES = 1_000_000
_MOST_TRIPS = 1000
_FIGURES = {
    "capacity_kg": "CAPACITY",
    "fixed_cost": "VEHICLES_FIXED_COST",
    "cost_per_km": "VEHICLES_UNIT_DISTANCE_COST",
    "cost_per_min": "VEHICLES_UNIT_DURATION_COST",
    "max_shift_min": "VEHICLES_MAX_DURATION",
    "max_driving_min": "VEHICLES_MAX_DISTANCE",  # a unit of distance is a minute
    "depot": "VEHICLES_DEPOT",
    "max_trips": "VEHICLES_MAX_RELOADS",
}
_RELOADS, _CLIENTS = "VEHICLES_RELOAD_DEPOT", "VEHICLES_ALLOWED_CLIENTS"


def read_fleet(
    instance: Instance, depots: list[str], customers: list[dict[str, Any]], findings: Findings
) -> list[dict[str, Any]]:
    """The types' fields. A customer that some type may not visit is given those that may."""
    listed = [
        name for name in (*_FIGURES.values(), _RELOADS, _CLIENTS) if name in instance.sections
    ]
    tour = instance.text("TYPE").upper() in ("TSP", "ATSP", "TSPTW")
    stated = instance.text("VEHICLES") or instance.text("SALESMEN")
    count = int(stated) if stated else 1 if tour else len(customers)
    numbers = [row[0] for row in instance.rows(listed[0])] if listed else ["1"]
    if len(numbers) > _MOST_VEHICLES or (listed and stated and len(numbers) != count):
        raise InputError(f"VEHICLES is {count:,}, but {len(numbers):,} are listed. Correct one.")
    if not instance.has("CAPACITY") and any(c["demand_kg"] or c["pickup_kg"] for c in customers):
        raise InputError("The instance has no CAPACITY. Add it.")
    figures = [instance.first_of_each(name, numbers) for name in _FIGURES.values()]
    lists: list[list[Any]] = [
        instance.of_each(name, numbers) or [None] * len(numbers) for name in (_RELOADS, _CLIENTS)
    ]
    sets = [
        [None if own is None else frozenset(f"{n:.0f}" for n in own) for own in each]
        for each in lists
    ]
    fleet = Counter(zip(*figures, *sets, strict=True))
    kinds, visits = [], {}
    for number, ((*own, reloads, clients), alike) in enumerate(fleet.items(), 1):
        kind: dict[str, Any] = {"capacity_kg": 1, "cost_per_km": 1} | _route_limit(instance)
        kind |= {
            name: value for name, value in zip(_FIGURES, own, strict=True) if value is not None
        }
        kind |= {"id": f"vehicle-{number}" if len(fleet) > 1 else "vehicle", "power": "diesel"}
        kind |= {"count": alike if listed else count}
        if "depot" in kind:
            kind["depot"] = f"{kind['depot']:.0f}"
        most = kind.pop("max_trips", len(customers) - 1)
        if reloads:
            kind["max_trips"] = max(1, min(int(most) + 1, _MOST_TRIPS))
            if reloads != {kind.get("depot", depots[0])}:
                findings.caution("Reloading away from a route's own depot is not supported.")
        kinds.append(kind)
        visits[kind["id"]] = clients
    for customer in customers if instance.has(_CLIENTS) else ():
        admitted = [name for name, own in visits.items() if own is None or customer["id"] in own]
        customer["vehicle_types"] = admitted if len(admitted) < len(kinds) else None
    return kinds


def _route_limit(instance: Instance) -> dict[str, float]:
    """CVRPLIB's DISTANCE counts service too, but never waiting."""
    if not (limit := float(instance.text("DISTANCE") or 0)):
        return {}
    return {"max_driving_min" if instance.has("TIME_WINDOW") else "max_shift_min": limit}
