"""The Fleet page's list of truck types, and the boxes for the chosen one."""

from typing import Any

import streamlit as st

from coldroute.defaults import presets
from coldroute.defaults.sources import truck_sources
from coldroute.edits import fleet as fleet_edits
from coldroute.inputs.build.default_fleet import size_fleet
from coldroute.model.fleet import Power, VehicleType
from coldroute.model.scenario import Scenario
from coldroute.report import text
from pages.common.fleet import fields
from pages.common.session import state

_CHOSEN = "fleet-truck"
_COLUMNS = 5
_ANY_DEPOT = ""

_HELP = {
    "fixed_cost": "Paid for each truck that is used, without its driver. For an electric truck "
    "this largely decides the best electric share, so put in your own figure.",
    "cost_per_km": "Maintenance and tolls, not energy.",
    "energy_empty_per_km": "Without the fridge.",
    "reserve": "The battery never falls below it.",
}
_BASICS, _COSTS, _DRIVING, _BATTERY, _FRIDGE = (
    fields.described(VehicleType, names, _HELP)
    for names in (
        "id count capacity_kg",
        "fixed_cost cost_per_km cost_per_min max_shift_min",
        "energy_empty_per_km energy_full_per_km",
        "battery_kwh reserve max_charge_kw",
        "cooling_closed_per_h cooling_open_per_h cooling_per_door",
    )
)


def truck_form() -> None:
    scenario = state.scenario()
    kinds = {kind.id: kind for kind in scenario.vehicle_types}
    left, right = st.columns((1, 4), gap="medium")
    with left:
        captions = [_summary(kind) for kind in kinds.values()]
        name = fields.pick("Truck types", _CHOSEN, {name: name for name in kinds}, captions)
        _add_truck()
        fields.remove_button(
            "Remove this type", "truck-remove", lambda s: fleet_edits.remove_truck(s, name)
        )
        st.button(
            "Fit to the orders",
            icon=":material/straighten:",
            help="Sets the numbers of trucks to what the orders need plus about 15%, "
            "in the present mix.",
            key="truck-fit",
            on_click=fields.on_click,
            args=("truck-fit", size_fleet),
        )
        fields.show_problem("truck-fit")
    with right:
        _boxes(scenario, kinds[name])
        _barred(scenario, name)


def _summary(kind: VehicleType) -> str:
    summary = f"{kind.count:,} × {text.kg(kind.capacity_kg)}, {kind.power}"
    if kind.electric and kind.energy_laden_per_km:
        summary += f"\nUp to {text.km(kind.usable_kwh / kind.energy_laden_per_km)} fully laden"
    return summary


def _boxes(scenario: Scenario, kind: VehicleType) -> None:
    # By position, so that a message about a refused name still finds its box.
    position = scenario.vehicle_types.index(kind)
    key, sources = f"truck-{position}", truck_sources(scenario, kind)

    def edit(scenario: Scenario, **changes: Any) -> Scenario:
        changed = fleet_edits.change_truck(scenario, scenario.vehicle_types[position].id, **changes)
        st.session_state[_CHOSEN] = changed.vehicle_types[position].id
        return changed

    *columns, power, home = st.columns(_COLUMNS)
    for field, column in zip(_BASICS, columns, strict=True):
        with column:
            fields.box(key, field, getattr(kind, field.name), edit, sources.get(field.name))
    power.selectbox(
        "Power",
        ("diesel", "electric"),
        format_func=str.capitalize,
        help="Changing it brings the consumption and battery of the nearest preset.",
        **fields.bound(f"{key}-power", kind.power, lambda s, chosen: edit(s, power=chosen)),
    )
    depots = {_ANY_DEPOT: "Any depot"} | {d.id: d.unique_label for d in scenario.depots}
    home.selectbox(
        "Starts from",
        list(depots),
        format_func=depots.__getitem__,
        **fields.bound(f"{key}-depot", kind.depot or "", lambda s, d: edit(s, depot=d or None)),
    )
    fields.show_problem(f"{key}-power")
    unit = "kWh" if kind.electric else "L"
    for row in (_COSTS, _DRIVING + (_BATTERY if kind.electric else []), _FRIDGE):
        fields.boxes(key, row, dict(kind), edit, sources, columns=_COLUMNS, energy=unit)


def _barred(scenario: Scenario, name: str) -> None:
    labels = {c.id: c.unique_label for c in scenario.customers}
    barred = [customer.id for customer in scenario.customers if not customer.admits(name)]
    st.multiselect(
        "Customers that this type may not visit",
        list(labels),
        format_func=labels.__getitem__,
        placeholder="None: it is admitted everywhere",
        help="For zero-emission zones and narrow streets.",
        **fields.bound("truck-barred", barred, lambda s, ids: fleet_edits.bar_truck(s, name, ids)),
    )


def _add_truck() -> None:
    with st.popover("Add a type", icon=":material/add:", key="truck-adding", on_change="rerun"):
        size, power = st.radio(
            "Start from a preset", list(presets.TRUCKS), format_func=_preset_title, key="preset"
        )
        rate = fields.rate_box("truck-rate", presets.currency_of(size))

        def add() -> None:
            if fields.apply("truck-add", lambda s: fleet_edits.add_truck(s, size, power, rate)):
                st.session_state[_CHOSEN] = state.scenario().vehicle_types[-1].id
                st.session_state["truck-adding"] = False

        st.button("Add", type="primary", key="truck-add", on_click=add)
        fields.show_problem("truck-add")


def _preset_title(preset: tuple[str, Power]) -> str:
    size, power = preset
    payload = text.kg(presets.TRUCKS[preset].capacity_kg)
    return f"{presets.SIZES[size]}, {power}: carries {payload}"
