"""One row of buttons for the plan on show: a strategy, the chosen, edited or today's plan."""

import streamlit as st

from coldroute.decide.matrix import CHOSEN, EDITED, TODAY
from coldroute.decide.strategies import STRATEGIES
from coldroute.report import text
from pages.common.session import decision, state


def plan_picker(*, with_today: bool = True) -> None:
    result = state.require_result()
    offered = {
        CHOSEN: state.work().chosen is not None,
        EDITED: result.edited is not None,
        TODAY: with_today and bool(result.scenario.today),
    }
    names = [*STRATEGIES, *(name for name, exists in offered.items() if exists)]
    st.segmented_control(
        "Plan",
        names,
        format_func=text.strategy_label,
        required=True,
        label_visibility="collapsed",
        **state.bound("shown_plan", decision.shown_name(), decision.show),
    )
