"""The slide on the settings that were pinned in a meeting."""

from collections.abc import Sequence
from dataclasses import replace

from coldroute.decide.pinned import Pinned
from coldroute.report.document.content import Section
from coldroute.report.document.story import Finding
from coldroute.report.sentences.what_if_text import pinned_table, pinned_title

TOPIC = "Settings compared"
_MOST_ROWS = 7
_ON_THE_SLIDE = ("setting", "electric", "used", "cost", "cost_change", "co2", "co2_change")


def pinned_finding(pins: Sequence[Pinned]) -> Finding:
    table = pinned_table(pins).only(*_ON_THE_SLIDE, "satisfaction", "on_time", "unserved")
    note = "Buying trucks, chargers and grid power is not priced."
    note += " The appendix has the rest." * (len(pins) > _MOST_ROWS)
    table = replace(table, title="", rows=table.rows[:_MOST_ROWS])
    return Finding(TOPIC, _title(pins), table=table, note=note)


def pinned_appendix(pins: Sequence[Pinned]) -> list[Section]:
    if len(pins) <= _MOST_ROWS:
        return []
    return [Section(TOPIC, _title(pins), tables=[pinned_table(pins)], vital=True)]


def _title(pins: Sequence[Pinned]) -> str:
    if len(pins) == 1:
        return f"One setting was kept for comparison: “{pinned_title(pins[0])}”"
    left_out = {frozenset(entry.customer for entry in pin.picked.unserved) for pin in pins}
    if len(left_out) > 1 or any(pin.earlier_inputs for pin in pins):
        return f"The {len(pins)} settings differ in inputs or in who is served, so none is ranked"
    cheapest = min(pins, key=lambda pin: (pin.picked.cost, pin.picked.co2_kg))
    cleanest = min(pins, key=lambda pin: (pin.picked.co2_kg, pin.picked.cost))
    also = "" if cheapest is cleanest else f"“{pinned_title(cleanest)}” "
    return f"Of {len(pins)} settings, “{pinned_title(cheapest)}” is cheapest and {also}cleanest"
