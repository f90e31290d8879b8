"""The working rules in a row of a fleet list: drivers' hours, shift, trips and goods carried."""

import re
from collections.abc import Mapping
from typing import Any

from coldroute.defaults import presets
from coldroute.defaults.drivers_hours import RULES, rule_of, under_rule
from coldroute.inputs.build.fleet.remarks import Remarks
from coldroute.inputs.cells import hours, marks, tiers
from coldroute.inputs.cells.words import key_of, keys_of, meanings, quoted
from coldroute.inputs.findings import some
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.model.fleet import Product, VehicleType

_RULE_WORDS = meanings(
    eu="eu, eu rules, ec, 561/2006, eu 561, eu 561/2006, aetr, assimilated, tachograph, ue",
    gb="gb, gb domestic, domestic, uk domestic, gb rules",
    us="us, usa, fmcsa, hos, dot, us rules",
    none="none, no, exempt, n/a, keine, aucun, geen",
)
_BREAK = {"break": "minutes", "break_driving": "after_driving_min", "break_work": "after_work_min"}
_EVERYTHING = keys_of("all, any, every, multi, multi-temp, multi temperature, dual, reefer")


def with_working_rules(
    preset: VehicleType,
    given: dict[str, Any],
    row: SheetRow,
    products: Mapping[str, Product],
    told: Remarks,
) -> VehicleType:
    """The preset under the row's rules, with the `given` fields in place of both's."""
    values, name = row.values, given["id"]
    given = _shift(row) | given
    if "shift_start" in given and "shift_end" in given:
        preset = preset.replace(max_shift_min=None)  # the preset's would cut a stated shift short
    written = values.get("hours_rule")
    rule = _RULE_WORDS.get(key_of(written)) if written else rule_of(preset)
    if rule is None:
        remedy = f"Write one of: {some(each.label for each in RULES.values())}."
        row.refuse("hours_rule", f"{quoted(written or '')} names no drivers' hours.", remedy)
    truck = under_rule(preset, rule or "none").replace(**given)
    if stated := {field: values[column] for column, field in _BREAK.items() if column in values}:
        usual = dict(truck.breaks or RULES["eu"].breaks or {})
        truck = truck.replace(breaks=usual | stated if stated.get("minutes") != 0 else None)
    elif truck.breaks and not written:
        told.note("Drivers' hours are not given, so the EU's apply above 3.5 t", name)
    if truck.max_trips > 1 and "reload_min" not in given:
        told.note(f"Reloading is taken to last {presets.RELOAD_MIN:g} min for", name)
        truck = truck.replace(reload_min=presets.RELOAD_MIN)
    return truck.replace(products=_carried(row, products))


def _shift(row: SheetRow) -> dict[str, float]:
    """Both ends, where one cell has them."""
    if not (written := row.values.get("shift_span")):
        return {}
    try:
        ((start, end),) = hours.parse_windows(written)
    except ValueError:
        start = end = None
    if not (start and end) or start == end or max(start.value, end.value) > MINUTES_PER_DAY:
        row.refuse("shift_span", f"{quoted(written)} is not a shift.", "Write it as 05:00-15:00.")
        return {}
    first, last = (time.value * (60 if time.bare else 1) for time in (start, end))
    return {"shift_start": first, "shift_end": last + MINUTES_PER_DAY * (last <= first)}


def _carried(row: SheetRow, products: Mapping[str, Product]) -> list[str] | None:
    """None for every product."""
    carried = list(products)
    if (fridge := row.values.get("refrigerated")) and key_of(fridge) not in _EVERYTHING:
        flag = marks.parse_flag(fridge)
        coldest = tiers.tier_of(fridge) if flag is None else "frozen" if flag else "ambient"
        if coldest is None:
            cause = f"{quoted(fridge)} does not say how cold the truck is."
            row.refuse("refrigerated", cause, "Write yes, no, frozen, chilled or ambient.")
        elif coldest != "frozen":
            most = presets.PRODUCTS[coldest].cooling_factor
            carried = [name for name in carried if products[name].cooling_factor <= most]
    if (written := row.values.get("products")) and key_of(written) not in _EVERYTHING:
        by_key = {key_of(name): name for name in products}
        parts = [written] if key_of(written) in by_key else re.split(r"[,;/|+&]| and ", written)
        listed = {p: by_key.get(key_of(p)) or tiers.tier_of(p) for p in parts if key_of(p)}
        if unknown := [part.strip() for part, name in listed.items() if name not in products]:
            remedy = f"Use any of: {some(products)}."
            row.refuse("products", f"There is no product {quoted(unknown[0])}.", remedy, "column")
        carried = [name for name in carried if name in listed.values()]
    return None if carried == list(products) else carried
