"""The Fleet page's list of truck types, and the boxes for the chosen one."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from coldroute.defaults import presets
from coldroute.defaults.sources import truck_sources
from coldroute.edits import fleet as fleet_edits
from coldroute.inputs.build.fleet.default_fleet import size_fleet
from coldroute.model.fleet import Power, VehicleType
from coldroute.model.scenario import Scenario
from coldroute.report import text
from pages.common.fleet import fields, working_rules
from pages.common.session import state

_CHOSEN = "fleet-truck"
_ANY_DEPOT = ""

_HELP = {
    "capacity_kg": "An electric truck usually carries a fifth less than a diesel of its size.",
    "fixed_cost": "Paid for each truck that is used, without its driver. For an electric truck "
    "this largely decides the best electric share, so put in your own figure.",
    "cost_per_km": "Maintenance and tolls, not energy.",
    "cost_per_min": "Paid from departure to return, breaks included.",
    "min_paid_min": "A shorter day costs as much as this one.",
    "overtime_per_min": "Added to the driver's rate for each hour of overtime.",
    "energy_empty_per_km": "Without the fridge.",
    "reserve": "The battery never falls below it.",
}
_BASICS, _COSTS, _PAY, _DRIVING, _BATTERY, _FRIDGE = (
    fields.described(VehicleType, names, _HELP)
    for names in (
        "id count capacity_kg",
        "fixed_cost cost_per_km",
        "cost_per_min min_paid_min overtime_after_min overtime_per_min",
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
        _add_truck(scenario)
        fields.remove_button(
            "Remove this type", "truck-remove", name, lambda s: fleet_edits.remove_truck(s, name)
        )
        fields.button(
            "Fit to the orders",
            "truck-fit",
            size_fleet,
            icon=":material/straighten:",
            help="Sets the numbers of trucks to what the orders need plus about 15%, "
            "in the present mix.",
        )
    with right:
        _sections(scenario, kinds[name])


def _summary(kind: VehicleType) -> str:
    summary = f"{kind.count:,} × {text.kg(kind.capacity_kg)}, {kind.power}"
    if kind.electric and kind.energy_laden_per_km:
        summary += f"\nUp to {text.km(kind.usable_kwh / kind.energy_laden_per_km)} fully laden"
    return summary


def _sections(scenario: Scenario, kind: VehicleType) -> None:
    # By position, so that a message about a refused name still finds its box.
    position = scenario.vehicle_types.index(kind)

    def edit(scenario: Scenario, **changes: Any) -> Scenario:
        changed = fleet_edits.change_truck(scenario, kind.id, **changes)
        st.session_state[_CHOSEN] = changed.vehicle_types[position].id
        return changed

    unit = "kWh" if kind.electric else "L"
    form = fields.Form(f"truck-{position}", kind, edit, truck_sources(scenario, kind), unit, 5)
    _basics(scenario, kind, form, edit)
    fields.section("Costs")
    form.row(_COSTS)
    form.row(_PAY)
    fields.section("Load and trips")
    working_rules.load_and_trips(scenario, kind, form)
    _barred(scenario, kind.id)
    fields.section("Drivers' hours")
    working_rules.hours(kind, form)
    fields.section("Energy")
    form.row(_DRIVING + (_BATTERY if kind.electric else []))
    form.row(_FRIDGE)


def _basics(
    scenario: Scenario, kind: VehicleType, form: fields.Form, edit: Callable[..., Scenario]
) -> None:
    power, home = form.row(_BASICS)
    power.selectbox(
        "Power",
        ("diesel", "electric"),
        format_func=str.capitalize,
        help="Changing it brings the consumption and battery of the nearest preset, and moves "
        "the costs in step. A payload that you typed stays.",
        **form.bound("power", kind.power),
    )
    depots = {_ANY_DEPOT: "Any depot"} | {d.id: d.unique_label for d in scenario.depots}
    home.selectbox(
        "Starts from",
        list(depots),
        format_func=depots.__getitem__,
        **form.bound("depot", kind.depot or _ANY_DEPOT, lambda depot: depot or None),
    )
    st.text_input(
        "Registrations",
        placeholder="None. List them with commas between, and drivers' sheets will use them.",
        **form.bound("names", ", ".join(kind.names), fleet_edits.names_in, held=True),
    )
    for name in ("power", "depot", "names"):
        fields.show_problem(f"{form.key}-{name}")


def _barred(scenario: Scenario, name: str) -> None:
    labels = {c.id: c.unique_label for c in scenario.customers}
    barred = [customer.id for customer in scenario.customers if not customer.admits(name)]
    st.multiselect(
        "Customers that this type may not visit",
        list(labels),
        format_func=labels.__getitem__,
        placeholder="None",
        help="For narrow streets and low bridges. Mark a zero-emission zone on the Customers "
        "page, so that it holds for every diesel.",
        **fields.bound("truck-barred", barred, lambda s, ids: fleet_edits.bar_truck(s, name, ids)),
    )


def _add_truck(scenario: Scenario) -> None:
    # The paper's trucks are for repeating its study, whose prices are in yuan.
    research = scenario.currency in ("", presets.currency_of("paper"))
    offered = [preset for preset in presets.TRUCKS if research or preset[0] != "paper"]
    with st.popover("Add a type", icon=":material/add:", key="truck-adding", on_change="rerun"):
        size, power = st.radio(
            "Start from a preset", offered, format_func=_preset_title, key="preset"
        )
        rate = fields.rate_box("truck-rate", presets.currency_of(size))

        def add(latest: Scenario) -> Scenario:
            added = fleet_edits.add_truck(latest, size, power, rate())
            st.session_state[_CHOSEN] = added.vehicle_types[-1].id
            return added

        fields.add_button("truck-add", add, lambda s: len(s.vehicle_types))


def _preset_title(preset: tuple[str, Power]) -> str:
    size, power = preset
    payload = text.kg(presets.TRUCKS[preset].capacity_kg)
    return f"{presets.SIZES[size]}, {power}: carries {payload}"
