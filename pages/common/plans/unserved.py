"""Notices about customers that cannot be served, before a solve and after it."""

import time
from collections import Counter
from collections.abc import Sequence

import streamlit as st

from coldroute.diagnose.never import Explanation, fleet_shortfall, never_served
from coldroute.edits.controls import apply_controls
from coldroute.model.errors import ColdRouteError
from coldroute.model.plan import Unserved
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from pages.common.layout import page_of
from pages.common.session import state

_ROWS_A_PAGE = 6
_MOST_SECONDS = 1.5  # that a page waits for the check
_ICON = ":material/warning:"


def never_served_notice() -> None:
    """Flag what the session's scenario, under its controls, cannot serve. Silent if nothing."""
    work = state.work()
    if work.out_of_date and work.solved_this_scenario:
        return  # only a control has moved, and the next plans say who is left out
    never, shortfall = _flags()
    told = text.escape_markdown(shortfall)
    if never:
        causes = Counter(entry.cause for entry in never).most_common()
        counted = ", ".join(f"{cause.lower()} ({number:,})" for cause, number in causes)
        told = (
            f"{text.count(len(never), 'customer')} can never be served with this fleet and these "
            f"settings: {counted}. {told}"
        )
    if told:
        st.warning(told, icon=_ICON)
    if never:
        _reasons(state.scenario(), never, key="never-served")


def unserved_notice(result: Result, *, key: str = "unserved") -> None:
    """Say that a result leaves customers out, and why. Silent if it serves everyone."""
    if result.unserved:
        st.warning(text.escape_markdown(text.unserved_note(result)), icon=_ICON)
        _reasons(result.scenario, result.unserved, key=key)


def _flags() -> tuple[tuple[Explanation, ...], str]:
    """Remembered by all that the answer depends on, so most moves of a control cost nothing."""
    scenario, controls = state.scenario(), state.controls()
    known = st.session_state.get("never-served-for")
    if known is None or known[0] is not scenario:
        st.session_state["never-served-for"] = scenario, {}, {}
    _, by_controls, by_fleet = st.session_state["never-served-for"]
    if controls not in by_controls:
        try:
            solved = apply_controls(scenario, controls)
        except ColdRouteError as error:
            return (), f"The controls on the Plan page do not fit this scenario. {error}"
        owned = tuple(kind.id for kind in solved.vehicle_types if kind.count)
        key = owned, controls.replace(ev_share=None)
        if key not in by_fleet:
            deadline = time.monotonic() + _MOST_SECONDS
            never = never_served(solved, lambda: time.monotonic() > deadline)
            by_fleet[key] = never, time.monotonic() <= deadline
        never, whole = by_fleet[key]
        more = "There may be more, which the plans will name." if never else ""
        by_controls[controls] = never, fleet_shortfall(solved, never) if whole else more
    return by_controls[controls]


def _reasons(scenario: Scenario, entries: Sequence[Unserved | Explanation], key: str) -> None:
    labels = {customer.id: customer.unique_label for customer in scenario.customers}
    with st.expander("Who, why and what to do", key=f"{key}-reasons"):
        rows = st.container(gap="xsmall")
        for entry in page_of(entries, _ROWS_A_PAGE, key=key):
            who, why = map(text.escape_markdown, (labels[entry.customer].strip(), entry.reason))
            rows.markdown(f"**{who}** · {why}")
