"""Plan details: one plan truck by truck, and the planner's own changes to it."""

import streamlit as st

from coldroute.decide.matrix import EDITED, TODAY
from coldroute.report.trucks import truck_names
from pages.common.maps import plan_map
from pages.common.plans.detail_tabs import Shown, detail_tabs
from pages.common.plans.downloads import export_menu
from pages.common.plans.plan_notes import broken_rules, plan_totals, today_notes
from pages.common.plans.plan_picker import plan_picker
from pages.common.plans.stop_mover import stop_mover
from pages.common.plans.unserved import unserved_notice
from pages.common.session import decision, state

result = state.require_result()
name, detail = decision.shown_name(), decision.shown_detail()
today = decision.today() if name == TODAY else None
own_names = today.vehicles if today else ()


def choose_truck() -> int | None:
    named = zip(truck_names(detail, own_names), detail.routes, strict=True)
    labels = [f"{truck}: {route.vehicle.id}" for truck, route in named]
    wanted = st.session_state.get("truck")
    st.session_state["truck"] = wanted if wanted in range(len(labels)) else -1
    index = st.selectbox(
        "Truck",
        range(-1, len(labels)),
        format_func=[*labels, "All trucks"].__getitem__,
        key="truck",
        label_visibility="collapsed",
        width=300,
    )
    return None if index < 0 else index


with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Plan details", anchor=False, width="content")
    plan_picker()
    truck = choose_truck()
    st.space("stretch")
    export_menu(truck)

origin = decision.edit_origin()
plan_totals(detail, origin[1] if origin else None)
with st.container():  # one element, so that a notice coming or going leaves the map as it is
    if origin is not None:
        st.caption(f"Changes are from the {origin[0]} plan.")
    if today:
        today_notes(today)
    elif name == EDITED and not detail.faults:
        st.success("The edited plan keeps every rule.", icon=":material/check:")
    else:
        broken_rules(detail.faults)
    unserved_notice(result.model_copy(update={"plans": (detail.as_plan(),)}))

routes, editor = st.columns([2.2, 1], gap="medium")
with routes:
    plan_map(detail, key="details_map", highlight=truck, height=400, own_names=own_names)
with editor:
    st.subheader("Move a stop", anchor=False)
    if today:
        st.caption("Today's plan is shown as your file gives it. Pick a strategy to edit its plan.")
    else:
        stop_mover(detail, truck)

if detail.routes:
    detail_tabs(Shown(today.scenario if today else result.scenario, detail, truck, own_names))
