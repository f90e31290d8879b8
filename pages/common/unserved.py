"""Notices about customers that cannot be served, before a solve and after it."""

from collections import Counter
from collections.abc import Sequence

import streamlit as st

from coldroute.decide.unserved import Explanation, fleet_shortfall, never_served
from coldroute.model.controls import apply_controls
from coldroute.model.errors import ColdRouteError
from coldroute.model.plan import Unserved
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from pages.common import state

_ROWS_A_PAGE = 6
_ICON = ":material/warning:"


def never_served_notice() -> None:
    """Flag what the session's scenario, under its controls, cannot serve. Silent if nothing."""
    never, shortfall = _flags()
    if shortfall:
        st.warning(text.escape_markdown(shortfall), icon=_ICON)
    if never:
        causes = Counter(entry.cause for entry in never).most_common()
        counted = ", ".join(f"{cause.lower()} ({number:,})" for cause, number in causes)
        st.warning(
            f"{text.count(len(never), 'customer')} can never be served with this fleet and these "
            f"settings: {counted}. Plans leave {'it' if len(never) == 1 else 'them'} out.",
            icon=_ICON,
        )
        _reasons(state.scenario(), never, key="never-served")


def unserved_notice(result: Result, *, key: str = "unserved") -> None:
    """Say that a result leaves customers out, and why. Silent if it serves everyone."""
    if result.unserved:
        st.warning(text.escape_markdown(text.unserved_note(result)), icon=_ICON)
        _reasons(result.scenario, result.unserved, key=key)


def _flags() -> tuple[tuple[Explanation, ...], str]:
    scenario, controls = state.scenario(), state.controls()
    known = st.session_state.get("never-served-for")
    if known is None or known[0] is not scenario or known[1] != controls:
        try:
            solved = apply_controls(scenario, controls)
        except ColdRouteError as error:
            return (), f"The controls on the Plan page do not fit this scenario. {error}"
        never = never_served(solved)
        known = scenario, controls, (never, fleet_shortfall(solved, never))
        st.session_state["never-served-for"] = known
    return known[2]


def _reasons(scenario: Scenario, entries: Sequence[Unserved | Explanation], key: str) -> None:
    labels = {customer.id: customer.unique_label for customer in scenario.customers}
    with st.expander("Who, why and what to do", key=f"{key}-reasons"):
        table, pages = st.container(), -(-len(entries) // _ROWS_A_PAGE)
        page = st.pagination(pages, key=f"{key}-page-of-{pages}") if pages > 1 else 1
        shown = entries[(page - 1) * _ROWS_A_PAGE : page * _ROWS_A_PAGE]
        who = [labels[entry.customer] for entry in shown]
        columns = {"Customer": who, "Why, and what to do": [entry.reason for entry in shown]}
        table.table(
            {title: list(map(text.escape_markdown, cells)) for title, cells in columns.items()},
            border="horizontal",
            hide_index=True,
        )
