"""The slide on the settings that were pinned."""

from collections.abc import Sequence
from dataclasses import replace

from coldroute.decide.pinned import Pinned
from coldroute.report import text
from coldroute.report.document.content import Section
from coldroute.report.document.story import Finding
from coldroute.report.exports.pinned_tables import comparable, pin_name, pinned_table

TOPIC = "Settings compared"
_MOST_ROWS = 7


def pinned_finding(pins: Sequence[Pinned], working_days: int) -> Finding:
    table = pinned_table(pins, working_days)
    cost, currency = [column.key for column in table.columns].index("cost"), _currency(pins)
    columns, rows = list(table.columns), [list(row) for row in table.rows[:_MOST_ROWS]]
    columns[cost] = replace(columns[cost], heading="Cost a year")
    for row, pin in zip(rows, pins, strict=False):
        row[cost] = text.round_money(pin.picked.cost * working_days, _currency([pin]), 3)
    shown = ["name", *["controls"] * any(pin.name for pin in pins)]
    shown += ["rule"] * (len({pin.rule for pin in pins}) > 1)
    shown += ["cost", "cost_change", "co2", "co2_change", "on_time", "trucks"]
    shown += ["unserved"] * any(pin.picked.unserved for pin in pins)
    note = "The appendix has the rest." if len(pins) > _MOST_ROWS else ""
    table = replace(table, title="", columns=columns, rows=rows).only(*shown)
    return Finding(TOPIC, _title(pins, working_days, currency), table=table, note=note)


def pinned_appendix(pins: Sequence[Pinned], working_days: int) -> list[Section]:
    if len(pins) <= _MOST_ROWS:
        return []
    return [Section(TOPIC, tables=[pinned_table(pins, working_days)])]


def _currency(pins: Sequence[Pinned]) -> str:
    return pins[0].result.scenario.currency


def _title(pins: Sequence[Pinned], working_days: int, currency: str) -> str:
    cheapest = min(pins, key=lambda pin: (pin.picked.cost, pin.picked.co2_kg))
    cleanest = min(pins, key=lambda pin: (pin.picked.co2_kg, pin.picked.cost))
    if len(pins) == 1:
        cost = text.round_money(cheapest.picked.cost * working_days, currency)
        return f"“{pin_name(cheapest)}” costs {cost} a year"
    if not comparable(pins):
        return f"The {len(pins)} settings differ in inputs or in who is served, so none is ranked"
    of = f"Of the {len(pins)} settings compared, “{pin_name(cheapest)}” is the cheapest and"
    return (
        f"{of} the cleanest"
        if cheapest is cleanest
        else f"{of} “{pin_name(cleanest)}” the cleanest"
    )
