"""The settings that were pinned in a meeting, side by side."""

from collections.abc import Sequence

from coldroute.decide.pinned import Pinned
from coldroute.evaluation.pricing import price_plan
from coldroute.model.result import Controls
from coldroute.report import text
from coldroute.report.document.content import SHARE, TENTHS, WHOLE, Cell, Column, Format, Table


def controls_text(controls: Controls) -> str:
    """``50% electric, 45 min tolerance``."""
    moved = []
    if controls.ev_share is not None:
        moved.append(f"{text.percent(controls.ev_share, 0)} electric")
    if controls.capacity_kg is not None:
        moved.append(f"payload up to {text.kg(controls.capacity_kg)}")
    if controls.tolerance_min is not None:
        moved.append(f"{controls.tolerance_min:g} min tolerance")
    return ", ".join(moved) or "Fleet and windows as given"


def pin_name(pin: Pinned) -> str:
    return pin.name.strip() or controls_text(pin.result.controls)


def comparable(pins: Sequence[Pinned]) -> bool:
    """Whether they serve the same customers from the same inputs."""
    left_out = {frozenset(entry.customer for entry in pin.picked.unserved) for pin in pins}
    return len(left_out) == 1 and not any(pin.earlier_inputs for pin in pins)


def pinned_table(pins: Sequence[Pinned], working_days: int) -> Table:
    """A row each, with its difference from the first."""
    first, currency = pins[0].picked, pins[0].result.scenario.currency
    change = Format("share", 1, signed=True)
    columns = [
        Column("Setting", key="name"),
        Column("Controls", key="controls"),
        Column("Plan", key="rule"),
        Column(text.cost_title(currency, "Cost a year"), WHOLE, key="cost"),
        Column("Cost against the first", change, key="cost_change"),
        Column("CO₂ a year (t)", TENTHS, key="co2"),
        Column("CO₂ against the first", change, key="co2_change"),
        Column("On time", SHARE, key="on_time"),
        Column("Satisfaction", SHARE, key="satisfaction"),
        Column("Trucks", WHOLE, key="trucks"),
        Column("Not served", WHOLE, key="unserved"),
    ]

    def row(pin: Pinned) -> list[Cell]:
        plan, scenario = pin.picked, pin.result.scenario
        against = pin is not pins[0] and scenario.currency == currency
        return [
            pin_name(pin) + " *" * pin.earlier_inputs,
            controls_text(pin.result.controls),
            pin.rule,
            plan.cost * working_days if scenario.currency == currency else None,
            plan.cost / first.cost - 1 if against and first.cost else None,
            plan.co2_kg * working_days / 1000,
            plan.co2_kg / first.co2_kg - 1 if against and first.co2_kg else None,
            price_plan(scenario, plan).on_time_share,
            plan.satisfaction,
            len(plan.routes),
            len(plan.unserved),
        ]

    note = f"A year is the day × {working_days}, and idle trucks are free."
    if any(pin.earlier_inputs for pin in pins):
        note += " * Planned before the customers, fleet or prices last changed."
    if any(pin.picked.unserved for pin in pins):
        note += " Cost and CO₂ leave out the customers who are not served."
    return Table("Settings compared", columns, list(map(row, pins)), note)
