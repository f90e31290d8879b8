"""Which inputs set results apart."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from coldroute.model.record import Record
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario

# Shown through the figures that they stand for, or not inputs to the plans at all.
_NOT_COMPARED = {"format", "name", "assumptions", "today", "assumed_tolerance_min"}
_LISTS = ("depots", "stations", "customers")

Path = tuple[str, ...]


@dataclass(frozen=True)
class Difference:
    """An input, such as ``("energy", "diesel", "price")``, and its value in each result.

    None is a value that is not set. Sites are too many to list, so for them `counts` is set and
    each value is the number of sites in which that field differs from the first result.
    """

    path: Path
    values: tuple[Any, ...]
    counts: bool = False


def differences(results: Sequence[Result]) -> list[Difference]:
    inputs = [_inputs(result) for result in results]
    found = []
    for path in dict.fromkeys(path for each in inputs for path in each):
        values = tuple(each.get(path) for each in inputs)
        if len(set(values)) > 1 and not _part_of_missing_type(path, inputs):
            found.append(Difference(path, values))
    scenarios = [result.scenario for result in results]
    return found + [each for name in _LISTS for each in _site_differences(name, scenarios)]


def _inputs(result: Result) -> dict[Path, Any]:
    scenario, run = result.scenario, result.run
    inputs = _flat(("controls",), result.controls) | {("service_floor",): result.service_floor}
    for name, part in scenario:
        if name in _LISTS:
            inputs[name, "count"] = len(part)
        elif name == "vehicle_types":
            for kind in part:
                inputs |= _flat((name, kind.id), kind)
        elif name not in {*_NOT_COMPARED, "travel"}:
            inputs |= _flat((name,), part)
    inputs["customers", "goods_kg"] = round(sum(c.goods_kg for c in scenario.customers), 3)
    travel = scenario.travel
    if travel.distance_km is None or travel.duration_min is None:
        inputs |= {("travel", "speed_kmh"): travel.speed_kmh, ("travel", "detour"): travel.detour}
    else:
        digest = hashlib.sha256(travel.distance_km.data)
        digest.update(travel.duration_min.data)
        inputs["travel", "matrices"] = digest.hexdigest()[:6]
    return inputs | {
        ("run", n): getattr(run, n) for n in ("algorithm", "seed", "generations", "only")
    }


def _flat(path: Path, part: Any) -> dict[Path, Any]:
    if not isinstance(part, Record | dict):
        return {path: part}
    fields = dict(part).items()
    return {p: v for name, each in fields for p, v in _flat((*path, name), each).items()}


def _part_of_missing_type(path: Path, inputs: list[dict[Path, Any]]) -> bool:
    """A type that only some results have differs in its count; the rest would be clutter."""
    if path[0] != "vehicle_types" or path[-1] == "count":
        return False
    return len({each[path] for each in inputs if path in each}) == 1


def _site_differences(name: str, scenarios: Sequence[Scenario]) -> list[Difference]:
    first, *_ = lists = [{site.id: site for site in getattr(s, name)} for s in scenarios]
    counts = {"id": [len(first.keys() ^ sites.keys()) for sites in lists]}
    for number, sites in enumerate(lists):
        for site in (site for site in sites.values() if first.get(site.id, site) != site):
            for field, value in site:
                if value != getattr(first[site.id], field):
                    counts.setdefault(field, [0] * len(lists))[number] += 1
    return [Difference((name, field), (*n,), True) for field, n in counts.items() if any(n)]
