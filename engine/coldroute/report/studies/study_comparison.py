"""Results side by side: the inputs that differ, the strategies' figures, and the fronts."""

from collections.abc import Mapping
from typing import Any

from coldroute.model.clock import clock_text
from coldroute.model.result import Result
from coldroute.report import palette, text
from coldroute.report.document.content import Column, Format, Table
from coldroute.report.studies.charts import Front
from coldroute.report.studies.labels import (
    CO2,
    COST,
    OBJECTIVES,
    OPERATIONS,
    Measure,
)
from coldroute.studies.sweep.differences import Difference, differences
from coldroute.studies.sweep.outcome import outcome_of

Named = Mapping[str, Result]


def inputs_tables(results: Named) -> tuple[Table, Table]:
    """The inputs that were set differently, and those that differ only as a consequence."""
    found = differences(list(results.values()))
    money = " or ".join(dict.fromkeys(r.scenario.currency or "money" for r in results.values()))

    def table(title: str, derived: bool) -> Table:
        rows = [
            [_label(each, money), *(_shown(each, value) for value in each.values)]
            for each in found
            if each.derived == derived
        ]
        return Table(title, [Column("Input"), *map(Column, results)], rows)

    return table("Inputs that differ", False), table("What follows from them", True)


def _label(difference: Difference, money: str) -> str:
    owner, field = difference.owner, difference.field
    energy = {"Diesel": "L", "Electricity": "kWh"}.get(owner, "L or kWh")
    heading = field.label if difference.counts else field.heading(money, energy)
    return f"{owner} · {heading}" if owner else heading


def _shown(difference: Difference, value: Any) -> str:
    field = difference.field
    if difference.counts:
        return f"{value:,} differ{'s' * (value == 1)}" if value else "–"
    if value is None or value == ():
        return field.blank or "–"
    if isinstance(value, float):
        return clock_text(value) if field.kind == "clock" else f"{value * field.scale:,.6g}"
    return ", ".join(value) if isinstance(value, tuple) else str(value)


def same_result(one: Result, other: Result) -> bool:
    return one.plans == other.plans and not differences([one, other])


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
