"""Moving a stop to another truck or position, and taking that back."""

import streamlit as st

from coldroute.decide.matrix import EDITED
from coldroute.evaluation.detail import PlanDetail
from coldroute.manual.editing import SpareTruck, spare_trucks
from coldroute.model.sites import Site
from coldroute.report import text
from pages.common.session import decision, state


def stop_mover(detail: PlanDetail, truck: int | None) -> None:
    """`truck` narrows the stops on offer to those of one route."""
    network = decision.rounds().network
    places = {
        visit.site.id: (index, position)
        for index, route in enumerate(detail.routes)
        for position, visit in enumerate(route.visits)
        if truck in (None, index)
    }
    labels = {
        name: f"{_site_label(network.customers[name])} · truck {index + 1}, stop {position + 1}"
        for name, (index, position) in places.items()
    } | {
        u.customer: f"{_site_label(network.customers[u.customer])} · not served"
        for u in detail.unserved
    }
    # The boxes start afresh for each plan, since their options then mean other things.
    version = hash((tuple(route.route for route in detail.routes), truck))
    customer = st.selectbox(
        "Stop", list(labels), format_func=labels.__getitem__, key=f"move_stop_{version}"
    )
    now = places.get(customer, (0, None))
    target = _target(detail, now[0], f"move_truck_{version}_{customer}")
    if target is None:
        st.caption("The fleet has no truck to take it.")
        return
    visits = () if isinstance(target, SpareTruck) else detail.routes[target].visits
    after = [f"After {_site_label(v.site)}" for v in visits if v.site.id != customer]
    position = st.selectbox(
        "Position",
        range(-1, len(after) + 1),
        index=now[1] + 1 if target == now[0] and now[1] is not None else 0,
        format_func=["First", *after, "Where it fits best"].__getitem__,
        key=f"move_position_{version}_{customer}_{target}",
    )
    _buttons(customer, target, None if position < 0 else position, (target, position) == now)


def _target(detail: PlanDetail, current: int, key: str) -> int | SpareTruck | None:
    rounds = decision.rounds()
    labels: dict[int | SpareTruck, str] = {
        index: f"Truck {index + 1} · {route.vehicle.id}, {text.kg(route.peak_load_kg)} of "
        f"{text.kg(route.vehicle.capacity_kg)}"
        for index, route in enumerate(detail.routes)
    }
    for spare in spare_trucks(rounds, detail.as_plan()):
        depot = rounds.network.chargers[spare.depot].label
        labels[spare] = f"Another truck · {spare.vehicle_type} from {depot}"
    return st.selectbox("To truck", list(labels), current, labels.__getitem__, key=key)


def _buttons(customer: str, target: int | SpareTruck, position: int | None, unmoved: bool) -> None:
    has_edit = state.require_result().edited is not None
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Move", type="primary", disabled=unmoved):
            with st.spinner("Timing the routes"):
                decision.move(customer, target, position)
            st.rerun()
        st.button("Discard edits", on_click=decision.discard_edits, disabled=not has_edit)
    if has_edit and decision.shown_name() != EDITED:
        st.caption("A move here starts a new edited plan. Undo brings the other one back.")
    else:
        st.caption("The trucks that change are timed and charged again.")


def _site_label(site: Site) -> str:
    return site.id if site.label == site.id else f"{site.label} ({site.id})"
