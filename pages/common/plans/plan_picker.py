"""One row of buttons for the plan on show: a strategy, the chosen, edited or today's plan."""

import streamlit as st

from coldroute.decide.matrix import CHOSEN, EDITED, TODAY
from coldroute.decide.strategies import STRATEGIES
from coldroute.report.sentences.decision_text import column_label
from pages.common.session import decision, state

_KEY = "shown_plan"


def plan_picker() -> None:
    result = state.require_result()
    offered = {
        CHOSEN: state.work().chosen is not None,
        EDITED: result.edited is not None,
        TODAY: decision.today() is not None,
    }
    names = [*STRATEGIES, *(name for name, exists in offered.items() if exists)]
    st.session_state[_KEY] = decision.shown_name()
    st.segmented_control(
        "Plan",
        names,
        format_func=column_label,
        key=_KEY,
        required=True,
        on_change=lambda: decision.show(st.session_state[_KEY]),
        label_visibility="collapsed",
    )
