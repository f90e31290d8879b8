"""Road work on any page: its progress, and the road lines of the plan that is shown."""

import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from coldroute.model.plan import Route
from coldroute.model.result import Result
from coldroute.report.text import escape_markdown
from coldroute.travel.lines import fetch_lines, lacks_lines
from coldroute.travel.notes import road_warnings
from coldroute.travel.osrm.truck_profile import with_capacity_alone
from coldroute.travel.progress import OnProgress
from pages.common.session import state

_FAILURE = "road_lines_failure"
_REDRAW_AFTER_S = 0.2


@contextmanager
def road_progress() -> Iterator[OnProgress]:
    """A bar that shows while the work lasts. A click anywhere on the page abandons the work."""
    place, started = st.empty(), time.monotonic()
    drawn = started

    def show(doing: str, share: float | None) -> None:
        nonlocal drawn
        if (now := time.monotonic()) - drawn >= _REDRAW_AFTER_S:
            drawn = now
            place.progress(share or 0.0, f"{doing} ({now - started:.0f} s)")

    try:
        yield show
    finally:
        place.empty()


def road_notices() -> None:
    """Name the sites that are off the road or cut off, and any other doubt about distances."""
    scenario = state.scenario()
    if not scenario.travel.estimated:
        for warning in road_warnings(with_capacity_alone(scenario, state.controls())):
            st.warning(escape_markdown(warning), icon=":material/wrong_location:")


def draw_roads(result: Result, routes: Sequence[Route]) -> None:
    """Add these routes' roads to `result.lines`, or say why they stay straight.

    A source that failed is not asked again until the user says so, or every click would wait.
    """
    if not lacks_lines(result, routes):
        return
    failed_for, problem = st.session_state.get(_FAILURE, (None, None))
    if failed_for is not result.lines:
        with road_progress() as on_progress:
            problem = fetch_lines(result, routes, on_progress)
    if problem:
        st.session_state[_FAILURE] = (result.lines, problem)
        st.warning(escape_markdown(problem), icon=":material/wrong_location:")
        # A fresh key lets one page draw several maps.
        st.button("Try the roads again", on_click=forget_failure, key=secrets.token_hex(8))


def forget_failure() -> None:
    st.session_state.pop(_FAILURE, None)
