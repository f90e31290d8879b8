"""The figures that look like slips, told for as long as they stand."""

import streamlit as st

from coldroute.defaults.queries import Query, queries
from pages.common.layout import bullets
from pages.common.session import state

_QUERIES = "edit-queries"
_MOST_SHOWN = 5


def open_queries() -> list[Query]:
    """Worked out once for each scenario, since every box asks."""
    scenario, known = state.scenario(), st.session_state.get(_QUERIES)
    if known is None or known[0] is not scenario:
        known = st.session_state[_QUERIES] = scenario, queries(scenario)
    return known[1]


def queries_notice(remedy: str = "") -> None:
    if doubts := open_queries():
        listed = bullets(list(map(str, doubts)), _MOST_SHOWN)
        st.warning(f"Are these right? They are used as they stand. {remedy}\n{listed}")
