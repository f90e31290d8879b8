"""Which inputs set results apart: those that were set, and those that only follow from them."""

import hashlib
import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from coldroute.defaults.sources import boundary_of
from coldroute.edits.prices import with_boundary
from coldroute.edits.weather import with_weather
from coldroute.model.fields import FIELDS, Description, describe
from coldroute.model.fleet import VehicleType
from coldroute.model.record import Record
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Site
from coldroute.model.travel import Travel

Key = tuple[str, Description]  # whose field it is, such as a truck's name, and the field


@dataclass(frozen=True)
class Difference:
    """A field of some `owner`, and its value in each result. None is a value that is not set.

    Sites are too many to list, so for them `counts` is set and each value is the number of sites
    in which that field differs from the first result. A `derived` difference is the work of a
    control, the weather, the CO2 boundary or the currency.
    """

    owner: str
    field: Description
    values: tuple[Any, ...]
    counts: bool = False
    derived: bool = False


def differences(results: Sequence[Result]) -> list[Difference]:
    """What the user set comes first."""
    settings = _differing([dict(_settings(result)) for result in results])
    originals = [result.original_scenario() for result in results]
    plain = _between([_in_usual_conditions(scenario) for scenario in originals])
    if len({scenario.currency for scenario in originals}) > 1:
        plain = _without_conversions(plain)
    keys = {(each.owner, each.field) for each in plain}
    own = [each for each in _between(originals) if (each.owner, each.field) in keys]
    solved = _between([result.scenario for result in results])
    derived = [replace(d, derived=True) for d in solved if (d.owner, d.field) not in keys]
    searches = _differing([dict(_fields("Search", result.run)) for result in results])
    return [*settings, *own, *searches, *derived]


def _settings(result: Result) -> Iterator[tuple[Key, Any]]:
    named = result.scenario.model_copy(update={"co2_boundary": boundary_of(result.scenario)})
    for part in (result.controls, result, named):
        yield from _fields("", part)


def _in_usual_conditions(scenario: Scenario) -> Scenario:
    mild = with_weather(scenario, "mild")
    return with_boundary(mild, "well-to-wheel") if boundary_of(mild) == "tailpipe" else mild


def _without_conversions(found: list[Difference]) -> list[Difference]:
    """Less the prices that moved by the rate at which most did."""

    def rates(each: Difference) -> tuple[str, ...]:
        return tuple(f"{(value or 0) / each.values[0]:.4g}" for value in each.values)

    prices = [each for each in found if each.field.money and not each.counts and each.values[0]]
    usual = statistics.mode(map(rates, prices)) if prices else None
    kept = [each for each in prices if rates(each) != usual]
    return [each for each in found if not each.field.money or each in kept]


def _between(scenarios: Sequence[Scenario]) -> list[Difference]:
    found = _differing([dict(_inputs(scenario)) for scenario in scenarios])
    for name in ("depots", "stations", "customers"):
        found += _site_differences(name.capitalize(), [getattr(s, name) for s in scenarios])
    return found


def _inputs(scenario: Scenario) -> Iterator[tuple[Key, Any]]:
    parts: dict[str, Record] = {f"Truck {kind.id}": kind for kind in scenario.vehicle_types}
    parts |= {f"Product {name}": product for name, product in scenario.products.items()}
    parts |= {"Diesel": scenario.energy.diesel, "Electricity": scenario.energy.electric}
    parts |= {"Service": scenario.service, "Rules": scenario.rules, "Travel": scenario.travel}
    for owner, part in parts.items():
        yield from _fields(owner, part)
    goods_kg = math.fsum(customer.goods_kg for customer in scenario.customers)
    yield ("Customers", Description("Goods", "kg")), goods_kg
    yield ("Travel", Description("Road distances", "checksum")), _checksum(scenario.travel)


def _checksum(travel: Travel) -> str | None:
    if travel.distance_km is None or travel.duration_min is None:
        return None
    digest = hashlib.sha256(travel.distance_km.data)
    digest.update(travel.duration_min.data)
    return digest.hexdigest()[:6]


def _fields(owner: str, part: Record) -> Iterator[tuple[Key, Any]]:
    """Those that have a description: the others are no input, or are shown through their parts."""
    for name, value in part:
        if (field := describe(type(part), name)) is None or name == "id":
            continue
        if isinstance(value, Record):
            yield from _fields(owner, value)
        elif isinstance(value, dict):
            yield from (((owner, replace(field, unit=unit)), n) for unit, n in value.items())
        else:
            yield (owner, field), value


def _differing(inputs: list[dict[Any, Any]]) -> list[Difference]:
    owners = [{owner for owner, _ in each} for each in inputs]
    found = []
    for key in dict.fromkeys(key for each in inputs for key in each):
        owner, field = key
        # A truck type that only some results have differs in its count; the rest would be clutter.
        counted = field == FIELDS[VehicleType]["count"]
        among = [each for each, has in zip(inputs, owners, strict=True) if counted or owner in has]
        if len({_rounded(each.get(key)) for each in among}) > 1:
            found.append(Difference(owner, field, tuple(each.get(key) for each in inputs)))
    return found


def _rounded(value: Any) -> Any:
    return f"{value:.9g}" if isinstance(value, float) else value


def _site_differences(owner: str, lists: list[Sequence[Site]]) -> list[Difference]:
    first, *_ = by_id = [{site.id: site for site in sites} for sites in lists]
    counts = {Description("Added or removed"): [len(first.keys() ^ s.keys()) for s in by_id]}
    for number, sites in enumerate(lists):
        for site in (site for site in sites if first.get(site.id, site) != site):
            for name, value in site:
                if value != getattr(first[site.id], name) and (field := describe(type(site), name)):
                    counts.setdefault(field, [0] * len(lists))[number] += 1
    return [Difference(owner, field, (*n,), True) for field, n in counts.items() if any(n)]
