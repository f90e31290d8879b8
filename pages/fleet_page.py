"""Trucks, depots, products, prices and rules: every figure of the model but the customers."""

import streamlit as st

from coldroute.defaults.weather import describe_weather
from coldroute.edits.weather import with_weather
from coldroute.model.result import Controls
from coldroute.report import text
from pages.common.fleet import fields
from pages.common.fleet.depot_form import depot_form
from pages.common.fleet.price_form import price_form
from pages.common.fleet.product_form import product_form
from pages.common.fleet.queries import queries_notice
from pages.common.fleet.rule_form import assumption_form, rule_form
from pages.common.fleet.truck_form import truck_form
from pages.common.layout import tabs
from pages.common.plans.unserved import never_served_notice
from pages.common.saved.saving import save_button
from pages.common.session import state

FORMS = {
    "Trucks": truck_form,
    "Depots and chargers": depot_form,
    "Products": product_form,
    "Energy, CO₂ and currency": price_form,
    "Timeliness and rules": rule_form,
    "Notes and sources": assumption_form,
}
WEATHER = {"mild": "Mild weather", "winter": "Winter", "heat-wave": "Heat wave"}

scenario, controls = state.scenario(), state.controls()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Fleet and prices", anchor=False)
    st.segmented_control(
        "Weather",
        list(WEATHER),
        format_func=WEATHER.__getitem__,
        required=True,
        label_visibility="collapsed",
        **fields.bound("weather", scenario.weather, with_weather),
    )
    save_button(scenario, key="fleet-save")

# One container, so that a notice that comes or goes does not rebuild the boxes below it.
with st.container():
    trucks = scenario.trucks
    fleet_kg = sum(kind.count * kind.capacity_kg for kind in scenario.vehicle_types)
    st.caption(
        f"{text.count(trucks, 'truck')} with room for {text.kg(fleet_kg)}; "
        f"the orders weigh {text.kg(sum(c.demand_kg for c in scenario.customers))}. "
        f"Changes apply at once. {describe_weather(scenario.weather)}"
    )
    fields.show_problem("weather")
    if controls.ev_share is not None or controls.capacity_kg is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info("The electric share or capacity set on the Plan page rewrites this fleet.")
            st.button(
                "Use the fleet as it is here",
                on_click=state.set_controls,
                args=(Controls(tolerance_min=controls.tolerance_min),),
            )
    queries_notice()
    never_served_notice()

tabs(FORMS, key="fleet-tab")
