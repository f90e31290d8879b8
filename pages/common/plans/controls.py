"""The three controls and the service floor. The session, not the widget, holds each value."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from coldroute.edits.apportion import electric_trucks
from coldroute.edits.controls import largest_payload_kg
from coldroute.edits.ev_share import ev_share_of
from coldroute.model.record import LARGEST_FIGURE
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.working import actions
from pages.common.session import state

_AS_IN_THE_FILE = -1.0
_TOLERANCES_MIN = (0.0, 15.0, 30.0, 45.0, 60.0, 90.0, 120.0, 180.0)
_TOLERANCE_NAMES = {0: "Exact", 45: "Strict", 90: "Relaxed"}


def three_controls() -> None:
    scenario, controls = state.scenario(), state.controls()
    _ev_share(scenario, controls)
    _capacity(scenario, controls)
    _strictness(scenario, controls)
    if controls != Controls():
        st.button(
            "Reset these three",
            key="reset-controls",
            type="tertiary",
            size="small",
            icon=":material/undo:",
            on_click=state.set_controls,
            args=(Controls(),),
        )


def service_floor() -> None:
    st.slider(
        "Service floor",
        0,
        100,
        format="%d%%",
        help="Strategies pick only among plans with at least this satisfaction; the others fade "
        "on the chart. Satisfaction is 100% when every order starts inside its preferred window, "
        "and larger orders count for more. Moving this needs no new search.",
        **_bound(
            "service-floor",
            round(100 * state.service_floor()),
            lambda percent: state.do(actions.set_service_floor, percent / 100),
        ),
    )


def _ev_share(scenario: Scenario, controls: Controls) -> None:
    share = ev_share_of(scenario) if controls.ev_share is None else controls.ev_share
    trucks = sum(kind.count for kind in scenario.vehicle_types)
    electric = f"{electric_trucks(share, trucks):,} of {text.count(trucks, 'truck')}"
    st.slider(
        f"Electric share :gray[· {electric}]",
        0,
        100,
        step=5,
        format="%d%%",
        help="The share of the available trucks that is electric. The number of trucks stays the "
        "same, and a plan may leave some of them at the depot.",
        **_bound("ev-share", round(100 * share), lambda percent: _set(ev_share=percent / 100)),
    )


def _capacity(scenario: Scenario, controls: Controls) -> None:
    own_kg = largest_payload_kg(scenario)
    shown_kg = float(controls.capacity_kg or own_kg)
    st.number_input(
        "Truck capacity (kg)",
        min(1.0, shown_kg),
        LARGEST_FIGURE,
        step=100.0 if own_kg >= 1000 else 10.0,
        format="%g",
        help=f"The payload of the largest truck, now {text.kg(own_kg)} in your fleet. The other "
        "trucks change in step. A bigger truck also costs more and uses more energy.",
        **_bound("capacity", shown_kg, lambda kg: _set(capacity_kg=None if kg == own_kg else kg)),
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
        **_bound("strictness", shown, lambda m: _set(tolerance_min=None if m == own else m)),
    )


def _tolerance_label(minutes: float) -> str:
    if minutes == _AS_IN_THE_FILE:
        return "As in the file"
    margin = f"{minutes:g} min either side" if minutes else "inside the window"
    name = _TOLERANCE_NAMES.get(minutes)  # type: ignore[call-overload]
    return f"{name}: {margin}" if name else margin


def _set(**changes: float | None) -> None:
    state.set_controls(state.controls().replace(**changes))


def _bound(key: str, value: float, keep: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value` and hand each change to `keep`."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: keep(st.session_state[key])}
