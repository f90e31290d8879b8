"""Results side by side: the inputs that differ, the strategies' figures, and the fronts."""

from collections.abc import Mapping
from typing import Any

from coldroute.model.clock import clock_text
from coldroute.model.fields import FIELDS, Description
from coldroute.model.fleet import Breaks, Product, Tariff, VehicleType
from coldroute.model.record import Record
from coldroute.model.result import Result
from coldroute.model.scenario import Service
from coldroute.model.sites import Customer, Depot, Station
from coldroute.report import palette, text
from coldroute.report.document.content import Column, Format, Table
from coldroute.report.studies.charts import Front
from coldroute.report.studies.labels import (
    CO2,
    COST,
    OBJECTIVES,
    OPERATIONS,
    Measure,
    sentence_case,
)
from coldroute.studies.sweep.differences import Difference, differences
from coldroute.studies.sweep.outcome import outcome_of

Named = Mapping[str, Result]

_WORDS = {
    "controls": "control",
    "ev_share": "electric share",
    "capacity_kg": "payload (kg)",
    "tolerance_min": "window tolerance (min)",
    "vehicle_types": "truck",
    "count": "number",
    "co2_boundary": "CO₂ boundary",
    "goods_kg": "goods (kg)",
    "speed_kmh": "speed (km/h)",
    "matrices": "road distances (checksum)",
    "run": "search",
    "only": "single objective",
}
_SHARES = ("ev_share", "service_floor")
_RECORDS: dict[str, type[Record]] = {
    "vehicle_types": VehicleType,
    "customers": Customer,
    "depots": Depot,
    "stations": Station,
    "products": Product,
    "energy": Tariff,
    "service": Service,
}


def inputs_table(results: Named) -> Table:
    found = differences(list(results.values()))
    rows = [[_label(each), *(_shown(each, value) for value in each.values)] for each in found]
    return Table("Inputs that differ", [Column("Input"), *map(Column, results)], rows)


def _label(difference: Difference) -> str:
    head, *rest = difference.path
    # The middle of a path is the user's own name for a truck or a product.
    words = [_word(head), *rest[:-1]]
    if not rest:
        return sentence_case(words[0])
    last = "added or removed" if difference.counts and rest[-1] == "id" else _word(rest[-1])
    if field := _description(difference):
        heading = field.label if difference.counts else field.heading()
        last = heading if heading.startswith("CO₂") else heading[0].lower() + heading[1:]
    return f"{sentence_case(' '.join(words))}: {last}"


def _description(difference: Difference) -> Description | None:
    head, name = difference.path[0], difference.path[-1]
    if difference.path[-2:-1] == ("breaks",):
        return FIELDS[Breaks].get(name)
    return FIELDS[_RECORDS[head]].get(name) if head in _RECORDS and name != "id" else None


def _word(field: str) -> str:
    return _WORDS.get(field, field.replace("_", " "))


def _shown(difference: Difference, value: Any) -> str:
    if difference.counts:
        return f"{value:,} differ{'s' * (value == 1)}" if value else "–"
    if value is None:
        return "none" if difference.path[0] == "vehicle_types" else "not set"
    if difference.path[-1] in _SHARES:
        return f"{100 * value:.4g}%"
    if (field := _description(difference)) and isinstance(value, float):
        return clock_text(value) if field.kind == "clock" else f"{value * field.scale:,.8g}"
    return f"{value:,.8g}" if isinstance(value, float) else str(value)


def figures_table(results: Named, strategy: str) -> Table:
    """A strategy's plan in each result, with the change from the first."""
    outcomes = [outcome_of(result) for result in results.values()]
    currencies = [result.scenario.currency for result in results.values()]
    rows = []
    for measure in (*OBJECTIVES, *OPERATIONS):
        values = [getattr(o.idle_free.strategies[strategy], measure.field) for o in outcomes]
        cells = [
            _with_change(measure, value, values[0] if number else None, currency, currencies[0])
            for number, (value, currency) in enumerate(zip(values, currencies, strict=True))
        ]
        rows.append([measure.label, *cells])
    for label, field in (
        ("Trucks available", "trucks_available"),
        ("Electric trucks available", "electric_available"),
        ("Customers unserved", "unserved"),
    ):
        rows.append([label, *(f"{getattr(outcome, field):,}" for outcome in outcomes)])
    return Table(text.strategy_label(strategy), [Column("Figure"), *map(Column, results)], rows)


def _with_change(
    measure: Measure, value: float | None, first: float | None, currency: str, first_currency: str
) -> str:
    if value is None:
        return "–"
    shown = text.money(value, currency) if measure is COST else measure.format.text(value)
    if first is None or (measure is COST and currency != first_currency):
        return shown
    if measure.format.kind == "share":
        change = text.points(value - first)
    elif measure in (COST, CO2) and first:
        change = text.percent(value / first - 1, signed=True)
    else:
        change = Format(signed=True).text(value - first)
    return f"{shown} ({change})"


def cautions(results: Named) -> list[str]:
    """Why the figures may not be like for like."""
    scenarios = [result.scenario for result in results.values()]
    found = [f"{name}: {text.unserved_note(r)}" for name, r in results.items() if r.unserved]
    if len({scenario.currency for scenario in scenarios}) > 1:
        found.append("The currencies differ, and costs are not converted.")
    if len({frozenset((c.id, c.goods_kg) for c in s.customers) for s in scenarios}) > 1:
        found.append("The orders differ, so a lower cost or CO₂ need not be a saving.")
    elif len({frozenset((c.id, c.windows) for c in s.customers) for s in scenarios}) > 1:
        found.append(
            "The time windows differ, and a wider one scores the same delay higher. "
            "Compare the on-time share as well as satisfaction."
        )
    if len({scenario.co2_boundary for scenario in scenarios} - {None}) > 1:
        found.append("Some results count tailpipe CO₂ and others well-to-wheel.")
    if len({result.service_floor for result in results.values()}) > 1:
        found.append("The service floors differ, so the strategies pick by different rules.")
    return found


def result_fronts(results: Named) -> list[Front]:
    return [
        Front(name, result.objectives(), result.service_floor, colour)
        for (name, result), colour in zip(results.items(), palette.SERIES, strict=False)
    ]
