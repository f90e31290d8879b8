"""A truck type's boxes for what it may carry, how often it reloads, and its drivers' hours."""

from dataclasses import replace
from typing import Any

import streamlit as st

from coldroute.defaults.drivers_hours import RULES, rule_of, under_rule
from coldroute.model.errors import InputError
from coldroute.model.fields import FIELDS
from coldroute.model.fleet import Breaks, VehicleType
from coldroute.model.scenario import MOST_MEASURES, Scenario
from coldroute.report.text import escape_markdown
from pages.common.fleet import fields
from pages.common.fleet.fields import Field, Form

_USUAL_MEASURES = ("roll cages", "pallets")
_HELP = {
    "max_trips": "Above 1, a truck may come back to its depot and load again.",
    "reload_min": "At the depot between trips. An electric truck may charge meanwhile.",
    "max_shift_min": "From departure to return, breaks included.",
    "shift_end": "Back at the depot by then. A time before the start is the next day's.",
    "minutes": "Taken whole: in a wait, in a charge or on the road.",
    "after_work_min": "All time since departure or the last break, waiting included.",
}
_TRIPS, _SHIFT, _DRIVING = (
    fields.described(VehicleType, names, _HELP)
    for names in ("max_trips reload_min", "shift_start shift_end max_shift_min", "max_driving_min")
)
_LENGTH, *_DUE = fields.described(Breaks, " ".join(Breaks.model_fields), _HELP)
_BREAK = [replace(_LENGTH, about=replace(_LENGTH.about, blank="No break")), *_DUE]


def load_and_trips(scenario: Scenario, kind: VehicleType, form: Form) -> None:
    *_, carries = form.row(_TRIPS, widths=(1, 1, 3))
    carries.multiselect(
        "Carries only",
        list(scenario.products),
        placeholder="Every product" if kind.products is None else "No product",
        help="A van with no fridge carries only ambient goods.",
        **form.bound("products", list(kind.products or ()), lambda names: names or None),
    )
    # The usual ones are offered too, since the fleet may be described before orders name them.
    used = {name.replace("_", " ") for name in scenario.measures}
    offered = [name for name in _USUAL_MEASURES if name not in used]
    measures = sorted([*scenario.measures, *offered][:MOST_MEASURES])

    def edit(scenario: Scenario, /, **changed: float | None) -> Scenario:
        room = kind.capacity_units | changed
        return form.edit(scenario, capacity_units={m: n for m, n in room.items() if n is not None})

    about = replace(FIELDS[VehicleType]["capacity_units"], kind="number")
    room = replace(
        form,
        key=f"{form.key}-capacity_units",
        edit=edit,
        part=kind.capacity_units,
        sources={name: form.sources.get(f"capacity_units.{name}", "") for name in measures},
    )
    labels = {name: f"{about.label} {escape_markdown(name)}" for name in measures}
    room.row([Field(name, replace(about, label=label)) for name, label in labels.items()])


def hours(kind: VehicleType, form: Form) -> None:
    def follow(scenario: Scenario, key: str | None) -> Scenario:
        ruled = under_rule(kind, key) if key else kind
        return form.edit(scenario, **{name: v for name, v in ruled if v != getattr(kind, name)})

    def edit_break(scenario: Scenario, **changes: Any) -> Scenario:
        given = dict(kind.breaks or {}) | changes
        if not given.get("minutes") and "minutes" not in changes:
            raise InputError("Give the length of the break first.")
        return form.edit(scenario, breaks=Breaks.parse(given) if given["minutes"] else None)

    rule = rule_of(kind)
    preset, *others = st.columns(form.columns)
    preset.selectbox(
        "Rules",
        list(RULES),
        index=None,
        format_func=lambda key: RULES[key].label,
        placeholder="Your own limits",
        help="Fills in the limits beside it.",
        **fields.bound(f"{form.key}-rule", rule, follow),
    )
    breaks = replace(form, key=f"{form.key}-breaks", part=kind.breaks or {}, edit=edit_break)
    boxes = [(replace(breaks, sources={}), field) for field in _BREAK]
    for column, (owner, field) in zip(others, [*boxes, (form, _DRIVING[0])], strict=True):
        with column:
            owner.box(field)
    if rule:
        told = RULES[rule]
        st.caption(escape_markdown(f"{told.source}. {told.not_covered}".removeprefix(". ")))
    elif kind.breaks and not (kind.breaks.after_driving_min or kind.breaks.after_work_min):
        st.caption("No break is planned until you say after how much driving or work it is due.")
    form.row(_SHIFT)
    if rule and under_rule(kind, rule) != kind:
        most_h = (RULES[rule].longest_shift_min or 0) / 60
        st.caption(f":orange[These rules allow a shift of {most_h:g} hours at most.]")
