"""The three controls and the service floor. The working state, not the widget, holds each value."""

import streamlit as st

from coldroute.edits.apportion import electric_trucks
from coldroute.edits.controls import largest_payload_kg, real_sizes
from coldroute.edits.ev_share import ev_share_of
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.working import actions, following
from pages.common.number_box import number_box, number_text
from pages.common.session import state

_AS_IN_THE_FILE = -1.0
_TOLERANCES_MIN = (0.0, 15.0, 30.0, 45.0, 60.0, 90.0, 120.0, 180.0)


def three_controls() -> None:
    scenario, controls = state.scenario(), state.controls()
    _ev_share(scenario, controls)
    _capacity(scenario, controls)
    _strictness(scenario, controls)
    with st.container(
        horizontal=True,
        horizontal_alignment="distribute",
        vertical_alignment="center",
        gap="xxsmall",
    ):
        _follow_switch(scenario)
        st.button(
            "Reset",
            key="reset-controls",
            type="tertiary",
            size="small",
            disabled=controls == Controls(),
            on_click=state.set_controls,
            args=(Controls(),),
        )


def _follow_switch(scenario: Scenario) -> None:
    if not following.can_follow(scenario):
        st.caption(
            f"Above {following.MOST_CUSTOMERS:,} customers, a move waits for Find plans.", width=190
        )
        return
    st.toggle(
        "Follow the controls",
        help="Once there are plans, each move of these three plans again by itself, from the "
        "plans already seen. When off, a move waits for Find plans.",
        **state.remembered(following.SWITCH, True),
    )


def service_floor() -> None:
    st.slider(
        "Service floor :gray[· least satisfaction]",
        0,
        100,
        format="%d%%",
        help="Strategies pick only among plans with at least this satisfaction; the others fade "
        "on the chart. Satisfaction scores timeliness: it is 100% when every delivery starts "
        "inside its preferred window. Moving this needs no new search.",
        **state.bound(
            "service-floor",
            round(100 * state.work().service_floor),
            lambda percent: state.do(actions.set_service_floor, percent / 100),
            held=True,
        ),
    )


def _ev_share(scenario: Scenario, controls: Controls) -> None:
    own = ev_share_of(scenario)
    share = own if controls.ev_share is None else controls.ev_share
    trucks = scenario.trucks
    electric = f"{electric_trucks(share, trucks):,} of {text.count(trucks, 'truck')}"

    def keep(percent: int) -> None:
        _set(ev_share=None if percent == round(100 * own) else percent / 100)

    st.slider(
        f"Electric share :gray[· {electric}]",
        0,
        100,
        step=5,
        format="%d%%",
        help="The share of the available trucks that is electric. The number of trucks stays the "
        "same, and a plan may leave some of them at the depot.",
        **state.bound("ev-share", round(100 * share), keep, held=True),
    )


def _capacity(scenario: Scenario, controls: Controls) -> None:
    own_kg = largest_payload_kg(scenario)
    shown_kg = float(controls.capacity_kg or own_kg)
    sizes = {kg: name for name, kg in real_sizes(scenario).items()}

    def keep(kg: float | None) -> None:
        _set(capacity_kg=None if kg == own_kg else kg)

    with st.container(gap="xxsmall", key="capacity-control"):
        number_box(
            "Truck capacity (kg)",
            shown_kg,
            key="capacity",
            least=1.0,
            blank=number_text(own_kg),
            on_change=keep,
            help=f"The payload of the largest truck, {text.kg(own_kg)} in your fleet. The other "
            "trucks change in step. A bigger truck also costs more and uses more energy. The "
            "buttons give the payloads of trucks on sale, by their gross weight.",
        )
        st.segmented_control(
            "Truck sizes on sale",
            sorted(sizes),
            format_func=lambda kg: " ".join(sizes.get(kg, "").split()[:2]),
            label_visibility="collapsed",
            size="small",
            width="stretch",
            **state.bound("truck-size", shown_kg if shown_kg in sizes else None, keep),
        )


def _strictness(scenario: Scenario, controls: Controls) -> None:
    assumed = scenario.assumed_tolerance_min
    own = _AS_IN_THE_FILE if assumed is None else assumed
    shown = own if controls.tolerance_min is None else controls.tolerance_min
    st.selectbox(
        "Time-window strictness",
        sorted({own, shown, *_TOLERANCES_MIN}),
        format_func=_tolerance_label,
        filter_mode=None,
        help="How far outside a customer's preferred window a delivery may start. Satisfaction "
        "falls to zero over this margin, so the same delay scores higher under a wider one.",
        **state.bound("strictness", shown, lambda m: _set(tolerance_min=None if m == own else m)),
    )


def _tolerance_label(minutes: float) -> str:
    if minutes == _AS_IN_THE_FILE:
        return "As in the file"
    return f"Up to {minutes:g} min early or late" if minutes else "Inside the window only"


def _set(**changes: float | None) -> None:
    state.set_controls(state.controls().replace(**changes))
