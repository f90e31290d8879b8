"""The limits: what a plan must keep, and what to make best within them."""

import streamlit as st

from coldroute.decide.limits import Limits
from coldroute.decide.matrix import EDITED
from coldroute.model.record import LARGEST_FIGURE
from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.sentences.decision_text import choice_sentence
from coldroute.working import actions
from pages.common.number_box import number_box
from pages.common.session import decision, state

_GOALS = {"cost": "Cheapest", "co2": "Cleanest", "satisfaction": "Most punctual"}
# Each field of `Limits`, and what it is multiplied by on screen.
_SCALES = {"min_satisfaction": 100, "cost_margin": 100, "max_co2_kg": 1, "carbon_price_per_t": 1}
_EXAMPLES = {
    "Cheapest with 95% satisfaction": Limits(min_satisfaction=0.95),
    "Cleanest within 5% of the lowest cost": Limits(goal="co2", cost_margin=0.05),
}


def limit_form(result: Result) -> None:
    limits = state.work().limits or Limits()
    st.segmented_control(
        "Find the plan that is",
        list(_GOALS),
        format_func=_GOALS.__getitem__,
        required=True,
        **state.bound("limit_goal", limits.goal, lambda goal: _set(goal=goal)),
    )
    left, right = st.columns(2)
    with left:
        floor = f"{100 * result.service_floor:g}, the service floor"
        _field(limits, "min_satisfaction", "Satisfaction at least (%)", floor, most=100.0)
        _field(limits, "max_co2_kg", "CO₂ at most (kg a day)", "No cap")
    with right:
        _field(limits, "cost_margin", "Cost above the lowest, at most (%)", "No limit", most=1e4)
        label = text.cost_title(
            text.escape_markdown(result.scenario.currency), "Carbon price a tonne"
        )
        _field(limits, "carbon_price_per_t", label, "None")
    with st.container(horizontal=True, gap="xsmall"):
        for label, example in _EXAMPLES.items():
            st.button(label, on_click=state.do, args=(actions.set_limits, example), size="small")
        if state.work().limits:
            st.button("Clear", on_click=state.do, args=(actions.set_limits, None), size="small")
    _outcome(result)


def _field(limits: Limits, name: str, label: str, unset: str, most: float = LARGEST_FIGURE) -> None:
    value, is_price, scale = getattr(limits, name), name == "carbon_price_per_t", _SCALES[name]
    number_box(
        label,
        None if value is None or (is_price and not value) else value * scale,
        key=f"limit_{name}",
        most=most,
        blank=unset,
        on_change=lambda typed: _set(**{name: None if typed is None else typed / scale}),
        disabled=is_price and limits.goal != "cost",
        help="Counts when finding the cheapest plan. It is never added to the costs shown."
        if is_price
        else None,
    )


def _set(**changes: object) -> None:
    state.do(actions.set_limits, (state.work().limits or Limits()).replace(**changes))


def _outcome(result: Result) -> None:
    choice = state.work().choice
    if choice is None:
        st.caption("Set a limit: the best plan within it is selected, and the plans outside fade.")
        return
    sentence = text.escape_markdown(choice_sentence(result, choice))
    if choice.best is None:
        st.warning(sentence, icon=":material/block:")
        return
    st.info(sentence)
    if choice.best != state.work().selected or decision.shown_name() == EDITED:
        st.button("Select that plan", on_click=state.do, args=(actions.follow_limits,))
